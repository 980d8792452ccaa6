#!/usr/bin/env python3
"""How many cases it takes to find each fault of the two examples that skip most terms, with and without learning.

Prints a Markdown table.
"""

import argparse
import json
import math
import os
import shlex
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
PROBLEMS = [("substitution/Typed.hs", "substitution/substitution.py"), ("red-black/Trees.hs", "red-black/trees.py")]


def cases_to_find(command: list[str]) -> float:
    done = subprocess.run([*command, "--format", "json"], capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1, 3):
        sys.exit(f"{shlex.join(command)} exited with status {done.returncode}:\n{done.stderr}")
    return float(json.loads(done.stdout)["checks"][0]["cases"]) if done.returncode == 1 else math.inf


def cells(command: list[str], seeds: int) -> tuple[int, str]:
    """On how many seeds the fault was found, and the median of the cases over all of them."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        cases = list(pool.map(lambda seed: cases_to_find([*command, "--seed", str(seed)]), range(1, seeds + 1)))
    median = statistics.median(cases)
    return sum(map(math.isfinite, cases)), f"{median:,.0f}" if math.isfinite(median) else "–"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of propcheck")
    parser.add_argument("--seeds", type=int, default=10, help="use seeds 1 to this")
    options = parser.parse_args()

    print("| fault | seeds, learning | median cases | seeds, not learning | median cases |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for grammar, script in PROBLEMS:
        server = [sys.executable, "-S", str(EXAMPLES / script)]
        for fault in subprocess.check_output([*server, "faults"], text=True).split():
            command = [options.program, "--grammar", str(EXAMPLES / grammar), "--wire", "json", "--jobs", "1"]
            command += ["--eval", shlex.join([*server, "model"]), "--run", shlex.join([*server, "run", fault])]
            command += ["--shrink-time", "1ms"]
            learning, blind = cells(command, options.seeds), cells([*command, "--no-learning"], options.seeds)
            print(f"| `{fault}` |", " | ".join(map(str, (*learning, *blind))), "|", flush=True)


if __name__ == "__main__":
    main()
