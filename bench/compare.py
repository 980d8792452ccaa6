#!/usr/bin/env python3
"""Measures propcheck beside its peers and against itself, and prints a Markdown table.

The two sides of each ratio run back to back, and the median of the rounds is reported, because a
shared machine's speed drifts from one second to the next.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial


@dataclass
class Timing:
    nodes: int
    seconds: float
    cases: int

    def nodes_per_second(self) -> float:
        return self.nodes / self.seconds


def output_of(*command: str, stdin: str = "") -> str:
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True).stdout


def spec4(program: str, cases: int, *options: str) -> Timing:
    report = json.loads(output_of(program, "--spec", "4", "--cases", str(cases), "--format", "json", *options))
    check = report["checks"][0]
    return Timing(check["nodes"], check["seconds"], check["cases"])


def baseline(cases: int, *command: str) -> Timing:
    nodes, seconds = output_of(*command, str(cases)).split()
    return Timing(int(nodes), float(seconds), cases)


def peak_megabytes(program: str, cases: int) -> float:
    command = ["/usr/bin/time", "-f", "%M", program, "--spec", "4", "--cases", str(cases)]
    return int(subprocess.run(command, capture_output=True, text=True, check=True).stderr) / 1024


def wall_seconds(*command: str, stdin: str = "") -> float:
    start = time.monotonic()
    output_of(*command, stdin=stdin)
    return time.monotonic() - start


def cost_of_depth(program: str, pair: str) -> float:
    """About 10 if `run` is linear in nesting, and 100 if it is quadratic."""
    level = "App (App Plus (Val 1)) (" if pair == "typed" else "Add (App (Abs (Var 0)) (Val 1)) ("

    def seconds(depth: int) -> float:
        return wall_seconds(program, "run", "--pair", pair, stdin=level * depth + "Val 0" + ")" * depth)

    return seconds(40_000) / seconds(4_000)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("propcheck")
    parser.add_argument("--combinators", required=True, help="the RapidCheck baseline")
    parser.add_argument("--quickcheck", help="the QuickCheck baseline")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--long-run", type=int, default=100_000_000, help="cases for the memory figure")
    options = parser.parse_args()
    program = options.propcheck

    def row(label: str, unit: str, measure: Callable[[], float]) -> None:
        values = [measure() for _ in range(options.rounds)]
        print(
            f"| {label} | {statistics.median(values):.2f}{unit} | {min(values):.2f} to {max(values):.2f} |", flush=True
        )

    def one_core() -> float:
        return spec4(program, 1_000_000, "--jobs", "1").nodes_per_second()

    def seconds_per_case(size: int) -> float:
        timing = spec4(program, 40_000_000 // size, "--jobs", "1", "--size", str(size))
        return timing.seconds / timing.cases

    def against(cases: int, *command: str) -> Callable[[], float]:
        return lambda: one_core() / baseline(cases, *command).nodes_per_second()

    print("| measure | median | range |\n| --- | ---: | ---: |")
    row("one core, million nodes a second", "", lambda: one_core() / 1e6)
    if options.quickcheck:
        row("one core against QuickCheck", "×", against(300_000, options.quickcheck, "whole"))
        row("the same, if QuickCheck never builds dead subterms", "×", against(600_000, options.quickcheck, "lazy"))
    else:
        print("QuickCheck is left out: it needs ghc and libghc-quickcheck2-dev.", file=sys.stderr)
    row("one core against RapidCheck's combinators", "×", against(80_000, options.combinators))
    row(
        "two threads against one", "×", lambda: spec4(program, 2_000_000, "--jobs", "2").nodes_per_second() / one_core()
    )
    row("time for a case at `--size 610` against 61", "×", lambda: seconds_per_case(610) / seconds_per_case(61))
    for pair in ("lambda-frames", "lambda-exceptions", "typed"):
        row(f"`run --pair {pair}`, 40,000 deep against 4,000", "×", partial(cost_of_depth, program, pair))
    row("the whole catalogue on two threads", " s", lambda: wall_seconds(program, "--jobs", "2"))
    for cases in (100_000, options.long_run):
        print(f"| peak memory at {cases:,} cases | {peak_megabytes(program, cases):.1f} MB | one run |", flush=True)


if __name__ == "__main__":
    main()
