"""The evaluator against GHC, on every first-order function of the files that we ship and of tests/ghc.

It needs GHC, so it is no test of ctest's: ci/examples runs it.
"""

import re
import shlex

from support import BUILD, ROOT, ProgramTest

FOLDERS = [ROOT / "specs", ROOT / "examples/equations", ROOT / "examples/proofs", ROOT / "tests/ghc"]
FILES = [file for folder in FOLDERS for file in sorted(folder.glob("*hs")) if file.name != "Memory.hs"]

MAIN = """{{-# LANGUAGE ScopedTypeVariables #-}}
import Control.Exception (SomeException, catch, evaluate)
import Prelude hiding (fail)
import {module}
{memory}
say :: Show a => a -> IO ()
say x = (evaluate (length (show x)) >> print x) `catch` \\(_ :: SomeException) -> putStrLn "undefined"
main :: IO ()
main = sequence_ [
  {calls}]
"""
# Our terms write a register as its number.
MEMORY = "import Memory\ninstance Num Reg where fromInteger n = iterate next first !! fromInteger n"


def first_order_functions(file):
    """Each name that has a signature without variables or functions among its arguments, with its arity."""
    for names, signature in re.findall(r"^(?:> )?([a-z][\w', ]*?)\s*:: (.*)", file.read_text(), re.MULTILINE):
        has_own_memory = file.suffix == ".lhs" and "Mem" in signature
        if not re.search(r"\b[a-z]|\([^()]*->", signature) and not has_own_memory:
            yield from ((name, signature.count("->")) for name in names.split(", "))


class Agreement(ProgramTest):
    def rows(self, file):
        functions = list(first_order_functions(file))
        words = [str(word) for word in (BUILD / "tests/calls", file, *sum(functions, ()))]
        rows = [line.split("\t") for line in self.shell(shlex.join(words)).stdout.splitlines()]
        self.assertEqual({call.split()[0] for call, _, _ in rows}, {name for name, _ in functions})
        return rows

    def test_both_evaluations_give_what_ghc_does(self):
        compared = undefined = 0
        for file in FILES:
            rows = self.rows(file)
            calls = ",\n  ".join(f"say ({file.stem}.{call})" for call, _, _ in rows)
            memory = MEMORY if "import Memory" in file.read_text() else ""
            (self.dir / "Main.hs").write_text(MAIN.format(module=file.stem, memory=memory, calls=calls))
            folders = shlex.quote(":".join(map(str, (file.parent, FOLDERS[0]))))
            answers = self.shell(f"runghc -w -i{folders} Main.hs").stdout.splitlines()
            self.assertEqual(len(answers), len(rows))
            for (call, strict, lazy), answer in zip(rows, answers):
                with self.subTest(file=file.name, call=call):
                    self.assertEqual(lazy, answer)
                    self.assertIn(strict, (answer, "undefined"))
                    # Only what is named so may need laziness.
                    if file.parent.name == "ghc" and not call.startswith("lazy") and answer != "undefined":
                        self.assertEqual(strict, answer)
            compared += len(rows)
            undefined += answers.count("undefined")
        print(f"{compared} calls agree with GHC, {undefined} of them undefined")
        self.assertGreater(compared, 1500)
        self.assertGreater(undefined, 20)

    def test_the_corpus_uses_all_of_our_prelude(self):
        prelude = re.sub(r"--.*", "", (ROOT / "src/core/prelude.hs").read_text())
        corpus = "".join(file.read_text() for file in FILES)
        words = set(re.findall(r"[A-Za-z][\w']*|[-!$&*+./<=>^|\\]+", corpus))
        names = set(re.findall(r"^([a-z]\w{2,}|id|or|on|ap) ", prelude, re.MULTILINE))
        names |= {name.strip("`,") for line in re.findall(r"^infix\w? \d (.*)", prelude, re.M) for name in line.split()}
        self.assertEqual(names - words - {"infix", "infixl", "infixr", ":"}, set())
