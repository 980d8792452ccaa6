#!/usr/bin/env python3
"""Runs every mutant over many seeds: is it always killed, and always shrunk to its true minimum?

Prints a Markdown table with a row for each subject. Exits 1 unless the answer is yes.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

# Beyond this, enumerating the smaller expressions takes too long to tell.
LARGEST_ENUMERATED = 10


@dataclass
class Record:
    """What the seeds made of one mutant."""

    survivals: int = 0
    sizes: set[int] = field(default_factory=set)
    cases: list[int] = field(default_factory=list)
    certified: int = 0
    check: str = ""
    has_expression: bool = False
    sizes_by_check: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))

    def add(self, mutant: dict[str, Any]) -> None:
        found = mutant["counterexample"]
        if found is None:
            self.survivals += 1
            return
        self.sizes.add(found["nodes"])
        self.cases.append(min(kill["cases"] for kill in mutant["kills"]))
        self.certified += found["minimal"] == "global"
        self.check = found["check"]
        self.has_expression = "x" in found["values"]
        for kill in mutant["kills"]:
            self.sizes_by_check[kill["id"]].append(kill["nodes"])


def propcheck(program: str, *arguments: str) -> dict[str, Any]:
    done = subprocess.run([program, *arguments, "--format", "json"], stdout=subprocess.PIPE, check=False)
    if done.returncode not in (0, 1, 3):
        sys.exit(f"{program} {' '.join(arguments)} exited with status {done.returncode}")
    report: dict[str, Any] = json.loads(done.stdout)
    return report


def has_smaller(program: str, name: str, record: Record) -> bool:
    """Whether --exhaustive, whose contexts are its own, finds a smaller failing expression."""
    size = min(min(record.sizes) - 1, LARGEST_ENUMERATED)
    if not record.has_expression or size == 0:
        return False
    report = propcheck(program, "--mutant", name, "--check", record.check, "--exhaustive", str(size), "--seed", "0")
    return bool(report["checks"][0]["status"] == "failed")


def row(label: str, records: list[Record]) -> str:
    cases = [count for record in records for count in record.cases] or [0]
    runs = sum(len(record.cases) + record.survivals for record in records)
    return (
        f"| {label} | {len(records)} | {sum(len(record.cases) for record in records):,} of {runs:,} "
        f"| {statistics.median(cases):g} | {max(cases):,} | {sum(len(record.sizes) == 1 for record in records)} "
        f"| {sum(record.certified for record in records):,} |"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of propcheck")
    parser.add_argument("--seeds", type=int, default=100, help="use seeds 1 to this")
    parser.add_argument("--pair", action="append", default=[], help="only the mutants of this subject")
    options = parser.parse_args()
    selection = [word for pair in options.pair for word in ("--pair", pair)]

    def hunt(seed: int) -> dict[str, Any]:
        return propcheck(options.program, "mutants", "--seed", str(seed), "--jobs", "1", *selection)

    records: dict[str, Record] = defaultdict(Record)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for report in pool.map(hunt, range(1, options.seeds + 1)):
            for mutant in report["mutants"]:
                records[mutant["name"]].add(mutant)

    print("| subject | mutants | runs killed | median cases | most cases | one size | runs `global` |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for subject in dict.fromkeys(name.split("/")[0] for name in records):
        print(row(f"`{subject}`", [record for name, record in records.items() if name.startswith(subject + "/")]))
    print(row("all", list(records.values())))

    by_check = [(name, *each) for name, record in records.items() for each in record.sizes_by_check.items()]
    varying = [(name, check, sizes) for name, check, sizes in by_check if len(set(sizes)) > 1]
    print(f"\nCheck by check, {len(by_check) - len(varying)} of {len(by_check)} kills always had one size.")
    for name, check, sizes in varying:
        print(f"- {name} in {check}: {min(sizes)} in {sizes.count(min(sizes))} of {len(sizes)}, at most {max(sizes)}")

    faults = []
    for name, record in records.items():
        if record.survivals:
            faults.append(f"{name} survived {record.survivals} seeds")
        elif len(record.sizes) > 1:
            faults.append(f"{name} shrank to {sorted(record.sizes)} nodes")
        elif has_smaller(options.program, name, record):
            faults.append(f"{name} has a smaller counterexample than {min(record.sizes)} nodes")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
