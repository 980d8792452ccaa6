"""calculator.py HABIT [FILE]: answers each line, a sum of literals, with its value or its code, and one bad habit."""

import os
import sys
import time

habit, *files = sys.argv[1:]


def comp(x, r, c):
    return ["LOAD", x[1], c] if x[0] == "Val" else comp(x[1], r, ["STORE", r, comp(x[2], r + 1, ["ADD", r, c])])


def answer(line, error):
    if line.startswith("[["):
        import json  # Loading it takes longer than all the rest, and this program starts thousands of times.

        x, r, c = json.loads(line)
        return json.dumps(comp(["Add", x, ["Val", 1]] if error else x, r, c))
    total = sum(int(word.strip("()")) for word in line.split() if word.strip("()").lstrip("-").isdigit())
    return (total + error + 2**63) % 2**64 - 2**63


def through_a_shared_file(line):
    with open("shared", "w") as file:
        file.write(line)
    time.sleep(0.03)
    with open("shared") as file:
        return file.read() or line


if habit == "misused":
    sys.exit("unknown option --oops")
for line in open(files[0]) if files else sys.stdin:
    sums = line.count("Add")
    if habit in ("rejects", "objects"):
        print(f"syntax error near {line[:30]!r}" if habit == "rejects" else f"cannot do {line[:30]!r}", flush=True)
        sys.exit(65)
    if habit == "skips":
        print("no licence", file=sys.stderr, flush=True)
        print("skip", flush=True)
        if files:
            sys.exit(125)
        continue
    if habit == "crashes" and sums == 1:
        os.abort()
    if habit == "refuses" and sums:
        sys.exit("sums are not supported")
    if habit == "hangs" and sums:
        time.sleep(99)
    if habit == "shares":
        line = through_a_shared_file(line)
    if habit == "addresses" and sums:
        print(f"<object at {os.urandom(4).hex()}>", flush=True)
    else:
        print(answer(line, habit == "wrong" and sums > 0), flush=True)
