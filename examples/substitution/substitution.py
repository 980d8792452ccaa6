#!/usr/bin/env python3
"""Reducing all the redexes of a well-typed term at once: with an environment, and by substitution.

    propcheck --grammar Typed.hs --wire json --eval 'python3 substitution.py model' --run 'python3 substitution.py run'

`run FAULT` plants one of the faults that `faults` lists.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

Term = list[Any]
Type = list[Any]
# What each variable stands for, under so many binders.
Environment = list[Callable[[int], Term]]

FAULTS = [
    "shift-nothing",
    "shift-bound-variables",
    "shift-misses-the-cutoff",
    "shift-keeps-the-cutoff",
    "replace-every-variable",
    "replace-nothing",
    "argument-is-captured",
    "index-stays-under-a-binder",
    "argument-is-not-raised",
    "result-is-not-lowered",
]
FAULT = sys.argv[2] if len(sys.argv) > 2 else None


def type_of(x: Term, context: list[Type]) -> Type | None:
    match x:
        case ["Var", i]:
            return context[int(i)] if 0 <= i < len(context) else None
        case ["Abs", argument, body]:
            result = type_of(body, [argument, *context])
            return result and [":->", argument, result]
        case ["App", f, a]:
            function = type_of(f, context)
            return function[2] if function and function[0] == ":->" and function[1] == type_of(a, context) else None
    return ["Truth"]


def develop(x: Term, environment: Environment, depth: int) -> Term:
    match x:
        case ["Var", i]:
            return environment[int(i)](depth)
        case ["Abs", argument, body]:
            return ["Abs", argument, develop(body, [lambda use: ["Var", use - depth - 1], *environment], depth + 1)]
        case ["App", ["Abs", _, body], a]:
            return develop(body, [lambda use: develop(a, environment, use), *environment], depth)
        case ["App", f, a]:
            return ["App", develop(f, environment, depth), develop(a, environment, depth)]
    return x


def model(x: Term) -> str:
    return json.dumps(develop(x, [], 0)) if type_of(x, []) else "skip"


def shift(x: Term, by: int, cutoff: int = 0) -> Term:
    match x:
        case ["Var", i]:
            is_free = i > cutoff if FAULT == "shift-misses-the-cutoff" else i >= cutoff
            moves = (is_free or FAULT == "shift-bound-variables") and FAULT != "shift-nothing"
            return ["Var", i + by] if moves else x
        case ["Abs", argument, body]:
            return ["Abs", argument, shift(body, by, cutoff if FAULT == "shift-keeps-the-cutoff" else cutoff + 1)]
        case ["App", f, a]:
            return ["App", shift(f, by, cutoff), shift(a, by, cutoff)]
    return x


def replace(x: Term, index: int, new: Term) -> Term:
    match x:
        case ["Var", i]:
            return new if (i == index or FAULT == "replace-every-variable") and FAULT != "replace-nothing" else x
        case ["Abs", argument, body]:
            index = index if FAULT == "index-stays-under-a-binder" else index + 1
            return ["Abs", argument, replace(body, index, new if FAULT == "argument-is-captured" else shift(new, 1))]
        case ["App", f, a]:
            return ["App", replace(f, index, new), replace(a, index, new)]
    return x


def reduce(x: Term) -> Term:
    match x:
        case ["Abs", argument, body]:
            return ["Abs", argument, reduce(body)]
        case ["App", ["Abs", _, body], a]:
            result = replace(reduce(body), 0, reduce(a) if FAULT == "argument-is-not-raised" else shift(reduce(a), 1))
            return result if FAULT == "result-is-not-lowered" else shift(result, -1)
        case ["App", f, a]:
            return ["App", reduce(f), reduce(a)]
    return x


def run(x: Term) -> str:
    return json.dumps(reduce(x))


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)  # Large terms nest deeper than Python allows by default.
    if sys.argv[1] == "faults":
        print("\n".join(FAULTS))
    elif FAULT not in (None, *FAULTS):
        sys.exit(f"no such fault: {FAULT}")
    else:
        answer = {"model": model, "run": run}[sys.argv[1]]
        for line in sys.stdin:
            print(answer(json.loads(line)), flush=True)
