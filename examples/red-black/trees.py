#!/usr/bin/env python3
"""A red-black tree keeps its invariant, and holds what a set would.

    propcheck --grammar Trees.hs --wire json --eval 'python3 trees.py model' --run 'python3 trees.py run'

`run FAULT` plants one of the faults that `faults` lists.
"""

import json
import sys
from typing import Any, NamedTuple, Optional

FAULTS = [
    "new-node-is-black",
    "key-is-inserted-twice",
    "insert-left-does-not-balance",
    "insert-right-does-not-balance",
    "left-left-swaps-subtrees",
    "right-left-swaps-subtrees",
    "short-left-keeps-nephew-black",
    "short-right-keeps-nephew-black",
    "joined-blacks-turn-red",
    "join-drops-the-middle",
]
FAULT = sys.argv[2] if len(sys.argv) > 2 else None
RED, BLACK = True, False


class Node(NamedTuple):
    red: bool
    left: "Tree"
    key: int
    right: "Tree"


Tree = Optional[Node]


def read(term: list[Any]) -> Tree:
    return None if term == ["Leaf"] else Node(term[1] == ["Red"], read(term[2]), term[3], read(term[4]))


def keys(tree: Tree) -> list[int]:
    return [*keys(tree.left), tree.key, *keys(tree.right)] if tree else []


def black_height(tree: Tree, under_red: bool = False) -> int | None:
    if not tree:
        return 0
    left, right = black_height(tree.left, tree.red), black_height(tree.right, tree.red)
    return None if left is None or left != right or (tree.red and under_red) else left + (not tree.red)


def is_valid(tree: Tree) -> bool:
    return black_height(tree) is not None and keys(tree) == sorted(set(keys(tree)))


def model(operation: str, key: int, tree: Tree) -> str:
    if not is_valid(tree):
        return "skip"
    return str(sorted(set(keys(tree)) | {key} if operation == "Insert" else set(keys(tree)) - {key}))


def paint(red: bool, tree: Tree) -> Tree:
    return tree and tree._replace(red=red)


def balance(left: Tree, key: int, right: Tree) -> Node:
    """A black node, or three in its place if a red child has a red child."""
    match left, right:
        case Node(True, Node(True, a, x, b), y, c), d:
            z, (c, d) = key, (d, c) if FAULT == "left-left-swaps-subtrees" else (c, d)
        case Node(True, a, x, Node(True, b, y, c)), d:
            z = key
        case a, Node(True, Node(True, b, y, c), z, d):
            x, (b, c) = key, (c, b) if FAULT == "right-left-swaps-subtrees" else (b, c)
        case a, Node(True, b, y, Node(True, c, z, d)):
            x = key
        case _:
            return Node(BLACK, left, key, right)
    return Node(RED, Node(BLACK, a, x, b), y, Node(BLACK, c, z, d))


def insert(key: int, tree: Tree) -> Tree:
    if not tree:
        return Node(FAULT != "new-node-is-black", None, key, None)
    if key == tree.key and FAULT != "key-is-inserted-twice":
        return tree
    if key < tree.key:
        side, grown = "left", tree._replace(left=insert(key, tree.left))
    else:
        side, grown = "right", tree._replace(right=insert(key, tree.right))
    return grown if tree.red or FAULT == f"insert-{side}-does-not-balance" else balance(*grown[1:])


def short_left(left: Tree, key: int, right: Tree) -> Tree:
    """A node whose left side has lost one black level."""
    match left, right:
        case Node(True), _:
            return Node(RED, paint(BLACK, left), key, right)
        case _, Node(True, Node(False, a, y, b), z, nephew):
            far = paint(FAULT != "short-left-keeps-nephew-black", nephew)
            return Node(RED, Node(BLACK, left, key, a), y, balance(b, z, far))
    return balance(left, key, paint(RED, right))


def short_right(left: Tree, key: int, right: Tree) -> Tree:
    match left, right:
        case _, Node(True):
            return Node(RED, left, key, paint(BLACK, right))
        case Node(True, nephew, x, Node(False, a, y, b)), _:
            far = paint(FAULT != "short-right-keeps-nephew-black", nephew)
            return Node(RED, balance(far, x, a), y, Node(BLACK, b, key, right))
    return balance(paint(RED, left), key, right)


def join(left: Tree, right: Tree) -> Tree:
    if not left or not right:
        return left or right
    if right.red and not left.red:
        return right._replace(left=join(left, right.left))
    if left.red and not right.red:
        return left._replace(right=join(left.right, right))
    middle = join(left.right, right.left)
    if middle and middle.red:
        red = left.red or FAULT == "joined-blacks-turn-red"
        return Node(RED, Node(red, left.left, left.key, middle.left), middle.key, Node(red, middle.right, *right[2:]))
    rest = right._replace(left=None if FAULT == "join-drops-the-middle" else middle)
    return left._replace(right=rest) if left.red else short_left(left.left, left.key, rest)


def delete(key: int, tree: Tree) -> Tree:
    if not tree:
        return None
    _, left, here, right = tree
    if key < here:
        rest = delete(key, left)
        return short_left(rest, here, right) if left and not left.red else Node(RED, rest, here, right)
    if key > here:
        rest = delete(key, right)
        return short_right(left, here, rest) if right and not right.red else Node(RED, left, here, rest)
    return join(left, right)


def run(operation: str, key: int, tree: Tree) -> str:
    result = paint(BLACK, insert(key, tree) if operation == "Insert" else delete(key, tree))
    return str(keys(result)) if is_valid(result) else "no red-black tree"


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)  # Large terms nest deeper than Python allows by default.
    if sys.argv[1] == "faults":
        print("\n".join(FAULTS))
    elif FAULT not in (None, *FAULTS):
        sys.exit(f"no such fault: {FAULT}")
    else:
        answer = {"model": model, "run": run}[sys.argv[1]]
        for line in sys.stdin:
            name, number, term = json.loads(line)
            print(answer(name, number, read(term)), flush=True)
