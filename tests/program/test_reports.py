import html
import json
import re
import shlex
from xml.etree import ElementTree

from support import ROOT, ProgramTest

HOSTILE = b'<b>&"]]> | `x` %0A \x1b[2J \xff\x00 ##[error]'


class Reports(ProgramTest):
    def test_junit(self):
        self.out("--mutant arith/add-saturates --seed 1 --junit r.xml", 1)
        suite = ElementTree.parse(self.dir / "r.xml").getroot().find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures"), suite.get("errors")), ("6", "4", "0"))
        self.assertIn("reproduce  propcheck --check arith/spec1", suite.find("testcase/failure").text)
        self.assertEqual([file.name for file in self.dir.iterdir()], ["r.xml"])
        self.out("--spec 1 --cases 1 --shard 2/2 --junit r.xml", 3)
        self.assertEqual(ElementTree.parse(self.dir / "r.xml").find(".//error").get("type"), "inconclusive")

    def test_an_unwritable_path_is_an_error_before_the_run(self):
        (self.dir / "file").write_text("kept")
        for option in ("--junit missing/r.xml", "--junit .", "--save file/found", "--save file"):
            self.assertEqual(self.refused(f"--time 1h {option}", "cannot").stdout, "")
        self.refused("--pair arith --run ./missing --junit file", "never answered")
        self.assertEqual((self.dir / "file").read_text(), "kept")

    def test_a_users_text_stays_text_in_every_format(self):
        program = self.program(f"os.write(2, b'::error::forged\\n' + {HOSTILE!r})\nos.write(1, {HOSTILE!r} + b'\\n')")
        command = shlex.quote(shlex.split(program)[0] + " # it's $(touch hacked) `é` | 100%\n:")
        arguments = f"--pair arith --seed 1 --run {command} --junit r.xml"
        github = {"GITHUB_ACTIONS": "true", "GITHUB_STEP_SUMMARY": "summary.md"}

        text = self.out(arguments, 1, **github)
        self.assertNotRegex(text, r"[\x00-\x09\x0b-\x1f]|##\[")
        commands = [line for line in text.splitlines() if line.lstrip().startswith("::")]
        self.assertEqual(len(commands), 1)
        self.assertRegex(commands[0], r"^::error title=arith/run failed::.*x = Val 0%0A.*%250A")

        self.assertIn(
            '<b>&"]]> | `x` %0A \\x1b[2J \\xff\\x00', ElementTree.parse(self.dir / "r.xml").find(".//failure").text
        )

        found = json.loads(self.out(f"{arguments} --format json", 1, **github))["checks"][0]["counterexample"]
        row = next(line for line in (self.dir / "summary.md").read_text().splitlines() if "failed |" in line)
        self.assertEqual(row.count("|"), 6)
        self.assertIn(f"<code>{found['reproduce']}</code>", html.unescape(row))
        self.assertNotIn("`", row)

        again = json.loads(self.shell(found["reproduce"] + " --format json", 1).stdout)
        self.assertEqual(again["checks"][0]["counterexample"]["reproduce"], found["reproduce"])
        self.assertFalse((self.dir / "hacked").exists())

    def test_annotations_stay_within_what_github_shows(self):
        def annotations(arguments):
            text = self.out(arguments, 1, GITHUB_ACTIONS="true")
            return [line for line in text.splitlines() if line.startswith("::error")]

        (long,) = annotations("--mutant arith/add-reuses-register --spec 1 --seed 1 --size 10000 --shrink-time 0")
        self.assertLessEqual(len(long), 4096)
        self.assertRegex(long, "smallest .*reproduce  propcheck --check arith/spec1 .*add-reuses-register$")

        self.out("--mutant arith/add-saturates --spec 1 --seed 1 --save found", 1)
        (file,) = (self.dir / "found").iterdir()
        for copy in range(12):
            (self.dir / f"found/{copy}.case").write_text(file.read_text())
        many = annotations("replay found --mutant arith/add-saturates")
        self.assertEqual((len(many), "".join(many).count("propcheck replay")), (10, 13))

    def test_no_workflow_needs_node_20(self):
        texts = [file.read_text() for file in (*ROOT.glob(".github/workflows/*"), ROOT / "docs/gate.md")]
        used = re.findall(r"uses: actions/([\w-]+)@v(\d+)", "".join(texts))
        self.assertTrue(used)
        for action, version in used:
            self.assertGreaterEqual(int(version), {"checkout": 5, "upload-artifact": 6, "cache": 5}[action], action)

    def test_no_annotation_outside_github(self):
        self.assertNotIn("::error", self.out("--mutant arith/add-saturates --spec 1 --seed 1", 1))
