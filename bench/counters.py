#!/usr/bin/env python3
"""How much of gcc's optimiser the language c reaches, beside Csmith, on equal bytes of source.

It counts the distinct pairs of a pass and a counter that `gcc -O3 -fdump-statistics` reports, and prints a
Markdown table. It needs Debian's csmith and libcsmith-dev.
"""

import argparse
import itertools
import json
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

Counter = tuple[str, str]


def first_bytes(programs: Iterable[str], size: int) -> list[str]:
    """It passes over a program that would overshoot by more than a twentieth."""
    taken: list[str] = []
    for program in programs:
        if sum(map(len, taken)) + len(program) <= size * 1.05:
            taken.append(program)
        if sum(map(len, taken)) >= size:
            break
    return taken


def from_csmith(seed: int, folder: str) -> Iterator[str]:
    """Without its comments, which are no program."""
    for number in itertools.count(1_000 * seed):
        text = subprocess.check_output(["csmith", "--seed", str(number)], text=True, cwd=folder)
        yield re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def from_propcheck(program: str, seed: int) -> list[str]:
    command = [program, "sample", "--language", "c", "--seed", str(seed), "--cases", "1000", "--format", "json"]
    return [each["source"] for each in json.loads(subprocess.check_output(command))["samples"]]


def counters_of(programs: list[str]) -> set[Counter]:
    flags = ["-O3", "-w", "-Wno-psabi", "-fwrapv", "-I/usr/include/csmith", "-fdump-statistics"]
    found: set[Counter] = set()
    for program in programs:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.c").write_text(program)
            subprocess.run(["gcc", *flags, "-c", "a.c"], cwd=folder, check=True)
            for dump in Path(folder).glob("*.statistics"):
                # The bars of a histogram count as one.
                found.update(re.findall(r'^\d+ (\S+) "(.*?)(?: == \d+)?"', dump.read_text(), re.MULTILINE))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of propcheck")
    parser.add_argument("--seeds", type=int, default=5, help="use seeds 1 to this")
    parser.add_argument("--bytes", type=int, default=210_000, help="of source, for each side and seed")
    options = parser.parse_args()

    print("| seed | `c` | Csmith | ratio | `c` has a loop vectorised |")
    print("| ---: | ---: | ---: | ---: | --- |")
    for seed in range(1, options.seeds + 1):
        ours = counters_of(first_bytes(from_propcheck(options.program, seed), options.bytes))
        with tempfile.TemporaryDirectory() as folder:
            theirs = counters_of(first_bytes(from_csmith(seed, folder), options.bytes))
        vectorises = "yes" if ("vect", "Vectorized loops") in ours else "no"
        print(f"| {seed} | {len(ours)} | {len(theirs)} | {len(ours) / len(theirs):.2f} | {vectorises} |", flush=True)


if __name__ == "__main__":
    main()
