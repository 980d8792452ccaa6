#!/usr/bin/env python3
"""A compiler and a machine for the exceptions language, on propcheck's JSON wire.

    propcheck --pair exceptions --wire json --compiler 'python3 exceptions.py comp'
    propcheck --pair exceptions --wire json --run 'python3 exceptions.py run'

Add --fault after comp or run to see a failure: a Catch's body then reuses the handler's register.
"""

import json
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NewType

Term = list[Any]
Reg = NewType("Reg", int)

FAULT = "--fault" in sys.argv


def comp(x: Term, r: Reg, c: Term) -> Term:
    following = Reg(r + 1)
    if x[0] == "Val":
        return ["LOAD", x[1], c]
    if x[0] == "Add":
        return comp(x[1], r, ["STORE", r, comp(x[2], following, ["ADD", r, c])])
    if x[0] == "Throw":
        return ["THROW"]
    return ["MARK", r, comp(x[2], r, c), comp(x[1], r if FAULT else following, ["UNMARK", c])]


def wrap(n: int) -> int:
    """propcheck's integers have 64 bits."""
    return (n + 2**63) % 2**64 - 2**63


def execute(code: Term) -> str:
    accumulator = 0
    handler: Any = None
    memory: dict[Reg, Any] = {}
    while code[0] != "HALT":
        if code[0] == "THROW":
            if handler is None:
                return "uncaught"
            code, accumulator, handler = handler[0], 0, memory[handler[1]]
            continue
        if code[0] == "LOAD":
            accumulator = code[1]
        elif code[0] == "STORE":
            memory[code[1]] = accumulator
        elif code[0] == "ADD":
            accumulator = wrap(memory[code[1]] + accumulator)
        elif code[0] == "MARK":
            memory[code[1]], handler = handler, (code[2], code[1])
        elif code[0] == "UNMARK":
            handler = memory[handler[1]]
        code = code[-1]
    return str(accumulator)


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        if sys.argv[1] == "comp":
            print(json.dumps(comp(*request)), flush=True)
        else:
            print(execute(comp(request, Reg(0), ["HALT"])), flush=True)


if __name__ == "__main__":
    # Large terms nest deeper than Python allows by default.
    sys.setrecursionlimit(1_000_000)
    threading.stack_size(64 * 2**20)
    ThreadPoolExecutor().submit(main).result()
