"""Runs every `$ command` in a console block of the README and docs/, and compares what it prints."""

import re

from support import ROOT, ProgramTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Manual(ProgramTest):
    def test_examples_print_what_the_pages_say(self):
        for name in ("examples", "properties", "ci"):
            (self.dir / name).symlink_to(ROOT / name)
        ran = 0
        for page in PAGES:
            for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
                for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                    with self.subTest(page=page.name, command=command):
                        self.assertEqual(self.shell(f"({command}) 2>&1", None).stdout, expected)
                    ran += 1
        self.assertGreaterEqual(ran, 12)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
            for target in re.findall(r"\]\(([^)#]+)[^)]*\)", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_every_option_and_pair_is_in_the_manual(self):
        manual = "".join(page.read_text() for page in PAGES)
        for option in set(re.findall(r"--[a-z-]+", self.out("--help"))):
            self.assertIn(option, manual)
        for check in self.report("list")["checks"]:
            self.assertIn(f"`{check['id'].split('/')[0]}`", (ROOT / "docs/pairs.md").read_text())
