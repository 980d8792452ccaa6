#!/usr/bin/env python3
"""Measures propcheck beside its peers and against itself, and prints a Markdown table.

The two sides of each ratio run back to back, and the median of the rounds is reported, because a
shared machine's speed drifts from one second to the next.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
ONE_CORE = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
CATS = ("--eval", "cat", "--run", "cat")
GRAMMAR = ("--grammar", str(EXAMPLES / "division/Division.hs"), *CATS)
# With a size, short and long runs have the same kind of case.
LANGUAGE = ("--language", str(EXAMPLES / "languages/lambda.lang"), "--size", "61", *CATS)
# gcc has a known crash on commas, and the run should go to its end.
GCC = "gcc -w -Wno-psabi -fwrapv {} -o {}.exe && {}.exe"
C = ("--language", "c", "--without", "Comma", "--eval", GCC, "--run", GCC, "--timeout", "1m")
SMALL_C = (*C, "--size", "61")


@dataclass
class Timing:
    nodes: int
    seconds: float
    cases: int

    def nodes_per_second(self) -> float:
        return self.nodes / self.seconds

    def cases_per_second(self) -> float:
        return self.cases / self.seconds


def output_of(*command: str, stdin: str = "", status: int = 0) -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, text=True)
    if done.returncode != status:
        raise subprocess.CalledProcessError(done.returncode, command, done.stdout, done.stderr)
    return done.stdout


def run(program: str, cases: int, *options: str, jobs: int = 1) -> Timing:
    """One thread is kept to one core, with the programs that it starts."""
    command = (program, "--seed", "1", "--cases", str(cases), "--jobs", str(jobs), "--format", "json", *options)
    check = json.loads(output_of(*(ONE_CORE if jobs == 1 else ()), *command))["checks"][0]
    return Timing(check["nodes"], check["seconds"], check["cases"])


def baseline(cases: int, *command: str) -> Timing:
    nodes, seconds = output_of(*ONE_CORE, *command, str(cases)).split()
    return Timing(int(nodes), float(seconds), cases)


def stage(stages: str, name: str, field: str = "cpu_time") -> float:
    report = json.loads(output_of(stages, f"--benchmark_filter=^{name}$", "--benchmark_format=json"))
    return float(report["benchmarks"][0][field])


def own_share(program: str, cases: int) -> float:
    """A process that has ended tells its own time and its children's, until it is reaped."""
    command = (*ONE_CORE, program, "--seed", "1", "--cases", str(cases), "--jobs", "1", *C)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        ticks = [int(each) for each in Path(f"/proc/{process.pid}/stat").read_text().split()[13:17]]
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    return 100 * sum(ticks[:2]) / sum(ticks)


def peak_megabytes(program: str, cases: int, *options: str) -> float:
    command = ["/usr/bin/time", "-f", "%M", program, "--jobs", "2", "--cases", str(cases), *options]
    return int(subprocess.run(command, capture_output=True, text=True, check=True).stderr) / 1024


def wall_seconds(*command: str, stdin: str = "", status: int = 0) -> float:
    start = time.monotonic()
    output_of(*command, stdin=stdin, status=status)
    return time.monotonic() - start


def cost_of_depth(program: str, pair: str) -> float:
    """About 10 if `run` is linear in nesting, and 100 if it is quadratic."""
    level = "App (App Plus (Val 1)) (" if pair == "typed" else "Add (App (Abs (Var 0)) (Val 1)) ("

    def seconds(depth: int) -> float:
        return wall_seconds(program, "run", "--pair", pair, stdin=level * depth + "Val 0" + ")" * depth)

    return seconds(40_000) / seconds(4_000)


class Table:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.program: str = options.propcheck

    def row(self, label: str, unit: str, measure: Callable[[], float], slow: bool = False) -> None:
        values = [measure() for _ in range(max(1, self.options.rounds // 3) if slow else self.options.rounds)]
        median = statistics.median(values)
        print(f"| {label} | {median:.2f}{unit} | {min(values):.2f} to {max(values):.2f} |", flush=True)

    def spec(self, number: int, program: str = "") -> float:
        cases = 1_000_000 if number == 4 else 150_000
        return run(program or self.program, cases, "--spec", str(number)).nodes_per_second()

    def against(self, number: int, cases: int, *command: str) -> Callable[[], float]:
        return lambda: self.spec(number) / baseline(cases, *command).nodes_per_second()

    def in_process(self) -> None:
        program, options = self.program, self.options

        def seconds_per_case(size: int) -> float:
            return 1 / run(program, 40_000_000 // size, "--spec", "4", "--size", str(size)).cases_per_second()

        def on_two_threads() -> float:
            return run(program, 2_000_000, "--spec", "4", jobs=2).nodes_per_second() / self.spec(4)

        self.row("Specification 4, million nodes a second", "", lambda: self.spec(4) / 1e6)
        if options.quickcheck:
            peer = str(options.quickcheck / "Exceptions")
            self.row("against QuickCheck", "×", self.against(4, 300_000, peer, "whole"))
            self.row("the same, if QuickCheck never builds dead subterms", "×", self.against(4, 600_000, peer, "lazy"))
        self.row("against RapidCheck's combinators", "×", self.against(4, 80_000, options.combinators))
        self.row("two threads against one", "×", on_two_threads)
        self.row("time for a case at size 610 against 61", "×", lambda: seconds_per_case(610) / seconds_per_case(61))
        self.row("Specification 5, million nodes a second", "", lambda: self.spec(5) / 1e6)
        if options.quickcheck:
            self.row("against QuickCheck", "×", self.against(5, 150_000, str(options.quickcheck / "Lambda"), "spec5"))
        if options.release:
            self.row("against the first release", "×", lambda: self.spec(5) / self.spec(5, options.release))
        for pair in ("lambda-frames", "lambda-exceptions", "typed"):
            self.row(f"`run --pair {pair}`, 40,000 deep against 4,000", "×", partial(cost_of_depth, program, pair))
        self.row("the whole catalogue on two threads", " s", lambda: wall_seconds(program, "--jobs", "2"))

    def equations(self) -> None:
        file = ROOT / "specs/Exceptions.hs"
        runghc = ("runghc", f"-i{file.parent}", str(ROOT / "bench/Interpreted.hs"))

        def speed() -> float:
            return run(self.program, 400_000, str(file), "--spec", "4").nodes_per_second()

        def answer(pair: str, right: str, wrong: str) -> float:
            with tempfile.NamedTemporaryFile("w", suffix=".hs") as faulty:
                faulty.write((ROOT / f"specs/{pair}.hs").read_text().replace(right, wrong))
                faulty.flush()
                return wall_seconds(self.program, faulty.name, "--jobs", "2", status=1)

        self.row("Specification 4 from equations, million nodes a second", "", lambda: speed() / 1e6)
        if self.options.quickcheck:
            self.row(
                "against QuickCheck under `runghc`", "×", lambda: speed() / baseline(20_000, *runghc).nodes_per_second()
            )
        self.row("against the pair in C++", "×", lambda: speed() / self.spec(4))
        for label, fault in {
            "`Exceptions.hs` without `UNMARK`": ("Exceptions", "(UNMARK c))", "c)"),
            "`Lambda.hs` with the caller's environment": ("Lambda", "(a, a : e', m : l", "(a, a : e, m : l"),
            "`Stack.hs` with a machine that loops": ("Stack", "exec c (n + m : s)", "exec (ADD c) (m : n : s)"),
        }.items():
            self.row(f"every statement of {label}", " s", partial(answer, *fault))

    def proofs(self) -> None:
        def seconds(*arguments: str, status: int = 0) -> float:
            return wall_seconds(self.program, "prove", *arguments, "--jobs", "2", status=status)

        files = [str(file) for file in (ROOT / "specs").glob("*.hs") if file.name != "Memory.hs"]
        files += map(str, (EXAMPLES / "proofs").glob("*.hs"))
        self.row("`propcheck prove`: all that is shipped", " s", seconds)
        self.row("the slowest file in `specs/` and `examples/proofs/`", " s", lambda: max(map(seconds, files)))
        loops = str(EXAMPLES / "equations/Loops.hs")
        self.row("`Loops.hs`, for which the search reaches its bound", " s", partial(seconds, loops, status=3))

    def typed_terms(self) -> None:
        stages, quickcheck = self.options.stages, self.options.quickcheck

        def from_file() -> float:
            return stage(stages, "lambdaFromFile/61", "nodes")

        def by_quickcheck() -> float:
            return baseline(200_000, str(quickcheck / "Lambda"), "generate").nodes_per_second()

        def growth(name: str) -> float:
            return stage(stages, f"{name}/610") / stage(stages, f"{name}/61")

        self.row("terms of `lambda.lang`, million nodes a second", "", lambda: from_file() / 1e6)
        if quickcheck:
            self.row("against a hand-written QuickCheck generator", "×", lambda: from_file() / by_quickcheck())
        self.row("time to draw one at size 610 against 61", "×", partial(growth, "lambdaFromFile"))
        self.row("the same for `c`", "×", partial(growth, "cFromFile"))
        self.row("time to shrink one at size 610 against 61", "×", partial(growth, "shrinkingTyped"), slow=True)

    def outside(self) -> None:
        program = self.program

        def gain(cases: int, singly: int, *options: str) -> float:
            one_at_a_time = run(program, singly, *options, "--batch", "1")
            return run(program, cases, *options).cases_per_second() / one_at_a_time.cases_per_second()

        def on_two_threads() -> float:
            alone = run(program, 2_560, *SMALL_C)
            return run(program, 2_560, *SMALL_C, jobs=2).cases_per_second() / alone.cases_per_second()

        for label, options in (
            ("`--grammar --no-learning`", (*GRAMMAR, "--no-learning")),
            ("`--grammar`", GRAMMAR),
            ("`--language lambda.lang`", LANGUAGE),
        ):
            self.row(f"{label} on `cat`, against `--batch 1`", "×", partial(gain, 100_000, 100_000, *options), True)
        self.row("`--language c` on gcc, against `--batch 1`", "×", partial(gain, 2_560, 40, *SMALL_C), slow=True)
        self.row("propcheck's share of the time, as sizes grow", "%", partial(own_share, program, 1_024), slow=True)
        self.row("two threads against one", "×", on_two_threads, slow=True)

    def memory(self) -> None:
        long_run: int = self.options.long_run
        for label, options, most in (
            ("Specification 4", ("--spec", "4"), long_run),
            ("`--grammar`", GRAMMAR, long_run // 20),
            ("`--language`", LANGUAGE, long_run // 50),
        ):
            for cases in (100_000, most):
                peak = peak_megabytes(self.program, cases, *options)
                print(f"| peak memory of {label} at {cases:,} cases | {peak:.1f} MB | one run |", flush=True)


def main() -> None:
    parts = {"in-process": Table.in_process, "equations": Table.equations, "typed": Table.typed_terms}
    parts |= {"proofs": Table.proofs, "outside": Table.outside, "memory": Table.memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("propcheck")
    parser.add_argument("--combinators", required=True, help="the RapidCheck baseline")
    parser.add_argument("--stages", required=True, help="the Google Benchmark cases")
    parser.add_argument("--quickcheck", type=Path, help="the folder of the QuickCheck baselines")
    parser.add_argument("--release", help="the first release's propcheck")
    parser.add_argument("--rounds", type=int, default=9, help="a third as many for the slow rows")
    parser.add_argument("--long-run", type=int, default=100_000_000, help="cases for the memory figure")
    parser.add_argument("--only", choices=parts, help="one part of the table")
    options = parser.parse_args()
    if not options.quickcheck:
        print("QuickCheck is left out: it needs ghc and libghc-quickcheck2-dev.", file=sys.stderr)

    print("| measure | median | range |\n| --- | ---: | ---: |")
    for name, part in parts.items():
        if options.only in (None, name):
            part(Table(options))


if __name__ == "__main__":
    main()
