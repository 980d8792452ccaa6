import json
from xml.etree import ElementTree

from support import ROOT, ProgramTest

FAULT = "--mutant exceptions/handler-drops-continuation"


class Gate(ProgramTest):
    def test_a_red_build_explains_itself_and_stays_fixed(self):
        step = self.shell(f"'{ROOT}/ci/properties' {FAULT} --format json", 1, PROPCHECK_REPORTS="reports")
        failed = [check for check in json.loads(step.stdout)["checks"] if check["status"] == "failed"]
        self.assertEqual([check["id"] for check in failed], ["exceptions/spec3", "exceptions/spec4"])
        found = failed[0]["counterexample"]
        self.assertEqual(found["expression"], "Catch Throw (Val 0)")

        failure = ElementTree.parse(self.dir / "reports/junit.xml").find(".//failure")
        self.assertEqual(failure.get("message"), found["expression"])
        self.assertIn(found["expression"], (self.dir / "reports/report.html").read_text())

        again = json.loads(self.shell(found["reproduce"] + " --format json", 1).stdout)
        self.assertEqual(again["checks"][0]["counterexample"], found)
        self.assertEqual(self.counterexample(f"replay reports/found {FAULT}")["values"], found["values"])
        self.out("replay reports/found")

    def test_the_nightly_search_keeps_what_it_finds(self):
        nightly = f"'{ROOT}/ci/nightly' 2/4 200ms --spec 3"
        seeds = {json.loads(self.shell(f"{nightly} --format json", PROPCHECK_REPORTS="r").stdout)["seed"] for _ in "ab"}
        self.assertEqual(len(seeds), 2)
        self.assertIn("--shard 2/4", self.shell(f"{nightly} {FAULT}", 1, PROPCHECK_REPORTS="r").stdout)
        self.assertEqual(len(list(self.dir.glob("r/found/*.case"))), 1)
