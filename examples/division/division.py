#!/usr/bin/env python3
"""A false claim, known as a test of shrinkers: without a literal 0 as a divisor, nothing divides by zero.

    propcheck --grammar Division.hs --wire json --eval 'python3 division.py claim' --run 'python3 division.py run'
"""

import json
import sys
from typing import Any

Term = list[Any]


def has_literal_zero_divisor(x: Term) -> bool:
    if x[0] == "Lit":
        return False
    return (x[0] == "Div" and x[2] == ["Lit", 0]) or any(map(has_literal_zero_divisor, x[1:]))


def value(x: Term) -> int:
    if x[0] == "Lit":
        return int(x[1])
    return value(x[1]) + value(x[2]) if x[0] == "Add" else value(x[1]) // value(x[2])


def claim(x: Term) -> str:
    return "skip" if has_literal_zero_divisor(x) else "fine"


def run(x: Term) -> str:
    try:
        value(x)
    except ZeroDivisionError:
        return "division by zero"
    return "fine"


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)  # Large terms nest deeper than Python allows by default.
    answer = {"claim": claim, "run": run}[sys.argv[1]]
    for line in sys.stdin:
        print(answer(json.loads(line)), flush=True)
