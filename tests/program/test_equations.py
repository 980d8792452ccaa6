"""Files of equations on the command line."""

import shutil
from xml.etree import ElementTree

from support import ROOT, ProgramTest

# Every kind of value that a saved case can hold.
KINDS = """
data T = Int :+ Bool | R { name :: String, letter :: Char } | L [Maybe (Int, ())] | M (Memory Integer)
f :: T -> T -> T -> T -> String -> Char -> Bool -> Reg -> Bool
f (n :+ True) (R "own text" 'q') (L [Just _]) (M m) "if" '\\n' True r = n >= 0 || freeFrom r m
f _ _ _ _ _ _ _ _ = True
-- spec it's: f a b c d s k t r = True
"""


class Equations(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copy(ROOT / "specs/Stack.hs", self.dir)
        self.right = (ROOT / "specs/Arith.hs").read_text()
        (self.dir / "Arith.hs").write_text(self.right.replace("comp y (next r)", "comp y r"))

    def statuses(self, arguments, status):
        return {check["id"]: check["status"] for check in self.report(arguments, status)["checks"]}

    def test_each_statement_of_each_file_is_a_check(self):
        wanted = {"Stack/compile": "passed", "Stack/comp": "passed", "Arith/spec1": "failed", "Arith/spec2": "failed"}
        wanted["Arith/property8"] = "passed"
        self.assertEqual(self.statuses("Stack.hs Arith.hs --cases 500 --junit out.xml", 1), wanted)
        cases = list(ElementTree.parse(self.dir / "out.xml").iter("testcase"))
        self.assertEqual([case.find("failure") is not None for case in cases], [False, False, True, True, False])
        self.assertEqual([check["id"] for check in self.report("list Stack.hs Arith.hs")["checks"]], list(wanted))
        self.assertEqual(self.statuses("check Arith.hs --check '*/prop*' --cases 50", 0), {"Arith/property8": "passed"})
        self.assertEqual(self.statuses("Stack.hs --exhaustive 5 --check Stack/comp", 0), {"Stack/comp": "passed"})

    def test_a_seed_decides_the_run_whatever_the_threads(self):
        def run(options):
            checks = self.report(f"'{ROOT}/specs/Lambda.hs' --spec 5 --cases 600 {options}")["checks"]
            return [(check["nodes"], check["outcomes"]) for check in checks]

        self.assertEqual(run("--seed 3 --jobs 1"), run("--seed 3 --jobs 4"))
        self.assertNotEqual(run("--seed 3"), run("--seed 4"))

    def test_a_counterexample_is_certified_reproduced_saved_and_replayed(self):
        found = self.counterexample("Arith.hs --spec 2 --save found")
        self.assertEqual((found["nodes"], found["minimal"]), (5, "global"))
        self.assertEqual(found["values"], {"x": found["expression"], "r": "0", "m": "empty", "c": "HALT", "a": "0"})
        self.assertIn(found["expression"], self.shell(found["reproduce"], 1).stdout)
        self.assertIn(found["expression"], self.out("replay found", 1))
        (self.dir / "fixed").mkdir()
        (self.dir / "fixed/Arith.hs").write_text(self.right)
        self.assertEqual(self.statuses("replay found fixed/Arith.hs", 0), {"Arith/spec2": "passed"})
        (self.dir / "Arith.hs").unlink()
        self.refused("replay found", "Arith.hs, which is not there")

    def test_any_value_and_any_name_of_a_file_can_be_saved(self):
        (self.dir / "odd -- [name].hs").write_text(KINDS)
        found = self.counterexample("'odd -- [name].hs' --seed 1 --cases 100000 --save found")
        self.assertEqual(self.counterexample("replay found")["values"], found["values"])
        self.shell(found["reproduce"], 1)

    def test_statements_on_the_command_line(self):
        given = "--statement 'zero: eval x = 0' --statement \"ite: eval (Ite k x x') = eval (Lite k x x')\""
        statuses = self.statuses(f"Stack.hs {given} --cases 200 --save found", 1)
        self.assertEqual((len(statuses), statuses["Stack/zero"], statuses["Stack/ite"]), (4, "failed", "passed"))
        self.assertIn("x = Val 1", self.out("replay found", 1))
        self.refused("Stack.hs --statement 'a: evl x = 0'", "--statement:1:4: unknown name 'evl'")
        self.refused("Stack.hs --statement 'eval x = 0'", "begins with a name and a colon")
        self.refused("--statement 'a: 1 = 1'", "needs a file of equations")

    def test_a_saved_statement_keeps_its_layout(self):
        nested = "n: 0 = case x of\n  Val n -> case n of\n    0 -> 0\n  _ -> 1"
        self.out(f"Stack.hs --check Stack/n --statement '{nested}' --save found", 1)
        self.assertIn("right      1", self.out("replay found", 1))

    def test_a_saved_case_is_not_replayed_on_another_file_of_that_name(self):
        (self.dir / "other").mkdir()
        shutil.copy(self.dir / "Arith.hs", self.dir / "other")
        self.out("Arith.hs --spec 1 --save found/a", 1)
        self.out("other/Arith.hs --spec 1 --save found/b", 1)
        (self.dir / "Arith.hs").write_text(self.right)
        self.refused("replay found", "both give a check Arith/spec1")
        self.out("replay found/b", 1)

    def test_fuel(self):
        long = "Stack.hs --statement 'long: 5000 = length (replicate 5000 x)' --check '*/long' --cases 20"
        self.assertIn("has not ended at the limit", self.out(long, 3))
        self.out(f"{long} --fuel 100000")

    def test_bad_usage(self):
        self.refused("Absent.hs", "Absent.hs")
        self.refused("Stack.hs --pair arith", "--pair does not go with a file of equations")
        self.refused("Stack.hs Stack.hs", "both give a check Stack/compile")
        self.refused("Stack.hs notes.txt", "unexpected 'notes.txt'")
        (self.dir / "Bad.hs").write_text("-- spec a: f x = x\nf x = (x\n")
        self.assertEqual(self.refused("Stack.hs Bad.hs", "Bad.hs:2:9: syntax error").stdout, "")
