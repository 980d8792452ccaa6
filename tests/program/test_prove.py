"""`prove` on the command line."""

import re
from xml.etree import ElementTree

from support import ROOT, ProgramTest


class Prove(ProgramTest):
    def setUp(self):
        super().setUp()
        self.right = (ROOT / "specs/Arith.hs").read_text()
        (self.dir / "Arith.hs").write_text(self.right)

    def statuses(self, arguments, status=0):
        return {check["id"]: check["status"] for check in self.report(f"prove {arguments}", status)["checks"]}

    def test_without_a_file_it_proves_what_is_shipped(self):
        statuses = self.statuses("--cases 200 --seed 1")
        self.assertEqual(set(statuses.values()), {"proved"})
        wanted = "Arith/spec1 Arith/spec2 Exceptions/spec3 Exceptions/spec4 Lambda/spec5 Exceptions/property9"
        self.assertLessEqual({*wanted.split(), "Lambda/property8", "Cleanup/comp", "Stack/comp"}, set(statuses))
        (check,) = self.report("prove --spec 4 --seed 1")["checks"]
        self.assertEqual((check["id"], check["status"]), ("Exceptions/spec4", "proved"))
        self.assertIn("the C++ pairs are tested against", check["note"])

    def test_the_calculation_is_the_papers_in_text_and_in_json(self):
        proof = self.report("prove Arith.hs --spec 2")["checks"][0]["proof"]
        self.assertEqual([case["conditions"] for case in proof["cases"]], [["Val n"], ["Add x y"]])
        case = proof["cases"][1]
        self.assertEqual(case["start"], "exec c (eval (Add x y), m)")
        self.assertEqual(case["steps"][-1]["expression"], "exec (comp (Add x y) r c) (a, m)")
        reasons = [reason for step in case["steps"] for reason in step["reasons"]]
        for text in ("statement property8", "Property 2", "Property 3", "Property 4", "induction hypothesis for y"):
            self.assertIn(text, [reason["text"] for reason in reasons])
        self.assertTrue(self.right.splitlines()[reasons[-1]["line"] - 1].startswith("comp (Add x y)"))

        shown = re.findall(r"^    (.)   \{ (.*) \}\n      (.*)$", self.out("prove Arith.hs --spec 2"), re.MULTILINE)
        steps = [step for case in proof["cases"] for step in case["steps"]]
        signs = {"=": "=", "<=": "⊑"}
        self.assertEqual(
            shown,
            [(signs[s["relation"]], ", ".join(r["text"] for r in s["reasons"]), s["expression"]) for s in steps],
        )

    def test_each_step_of_a_calculation_is_a_true_statement(self):
        files = ["specs/Stack.hs", "specs/Exceptions.hs", "tests/proofs/ThreeAddress.hs"]
        for file in [*files, "examples/proofs/Output.hs", "examples/proofs/Lists.hs"]:
            text = (ROOT / file).read_text().split("-- spec")[0]
            proofs = [check["proof"] for check in self.report(f"prove '{ROOT / file}' --cases 300 --seed 1")["checks"]]
            proof = max((each for each in proofs if "<=" not in each["statement"]), key=lambda each: len(each["cases"]))
            free = "freeFrom r m" if "freeFrom" in proof["statement"] else "True"
            steps = []
            for case in proof["cases"]:
                premises = ", ".join([free, *case["conditions"][1:]])
                before = case["start"]
                for step in case["steps"]:
                    relation = step["relation"].replace("<", ">")
                    if "…" not in before:
                        steps.append(f"{premises} => {step['expression']} {relation} {before}")
                    before = step["expression"]
            (self.dir / "Steps.hs").write_text(text + "".join(f"-- spec s{i}: {s}\n" for i, s in enumerate(steps)))
            checks = self.report("Steps.hs --cases 100 --seed 1", None)["checks"]
            self.assertGreater(sum(check["status"] == "passed" for check in checks), 10)
            self.assertEqual([step for step, check in zip(steps, checks) if check["status"] == "failed"], [])

    def test_a_false_statement_fails_with_a_smallest_counterexample_and_is_no_theorem(self):
        (self.dir / "Arith.hs").write_text(self.right.replace("comp y (next r)", "comp y r"))
        wanted = {"Arith/spec1": "failed", "Arith/spec2": "failed", "Arith/property8": "proved"}
        self.assertEqual(self.statuses("Arith.hs --coq out.v --junit out.xml --save found", 1), wanted)
        self.assertEqual(re.findall(r"^Theorem (\w+)", (self.dir / "out.v").read_text(), re.MULTILINE), ["property8"])
        cases = list(ElementTree.parse(self.dir / "out.xml").iter("testcase"))
        self.assertEqual([len(case) for case in cases], [2, 2, 1])
        found = self.counterexample("prove Arith.hs --spec 2")
        self.assertEqual(found["nodes"], 5)
        self.assertIn(found["expression"], self.shell(found["reproduce"], 1).stdout)
        self.out("replay found", 1)

    def test_what_is_not_proved_gets_all_its_tests_and_says_where_it_stopped(self):
        (check,) = self.report("prove Arith.hs --check '*/it' --statement 'it: eval (Add x x) = 2 * eval x'")["checks"]
        self.assertEqual((check["status"], check["cases"]), ("proved", 1000))
        arguments = "prove Arith.hs --check '*/it' --statement 'it: even (eval (Add x x)) = True'"
        (check,) = self.report(arguments, 3)["checks"]
        self.assertEqual((check["status"], check["cases"]), ("inconclusive", 10000))
        self.assertIn(check["stopped"]["why"], self.out(arguments, 3))

    def test_a_memory_of_its_own_must_keep_the_laws(self):
        own = (ROOT / "examples/equations/OwnMemory.lhs").read_text()
        (self.dir / "Own.lhs").write_text(own)
        self.assertEqual(self.statuses("Own.lhs"), {"Own/comp": "proved"})
        self.refused("prove Own.lhs --check '*/memory-laws'", "nothing to prove")
        (self.dir / "Own.lhs").write_text(own.replace("next r = r + 1", "next r = r"))
        wanted = {"Own/comp": "inconclusive", "Own/memory-laws": "failed"}
        self.assertEqual(self.statuses("Own.lhs --cases 200", 1), wanted)

    def test_bad_usage_is_refused_and_loses_nothing(self):
        self.refused("prove --coq Arith.hs", "--coq names the file to write")
        self.assertEqual((self.dir / "Arith.hs").read_text(), self.right)
        self.refused("Arith.hs --coq out.v", "--coq does not go with")
        self.refused("prove Arith.hs --coq missing/out.v", "missing/out.v")
        self.refused("prove --pair arith", "--pair does not go with prove")
        self.refused("prove --property 3", "selects no check")
