"""Runs every `$ command` in a console block of the README and docs/, and compares what it prints."""

import re

from support import ROOT, ProgramTest, dead_links, pages

PAGES = pages()
COMMAND_AND_OUTPUT = r"^\$ (.*<<'END'\n(?:.*\n)*?END|(?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)"


class Manual(ProgramTest):
    def test_examples_print_what_the_pages_say(self):
        ran = 0
        for page in PAGES:
            folder = self.dir / page.stem
            folder.mkdir()
            for name in ("examples", "properties", "ci", "specs"):
                (folder / name).symlink_to(ROOT / name)
            for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
                for command, expected in re.findall(COMMAND_AND_OUTPUT, block, re.MULTILINE):
                    with self.subTest(page=page.name, command=command):
                        self.assertEqual(self.shell(f"cd {page.stem} && ({command}\n) 2>&1", None).stdout, expected)
                    ran += 1
        self.assertGreaterEqual(ran, 12)
        written = self.dir / "first-language/calc.lang"
        self.assertEqual(written.read_text(), (ROOT / "examples/calc/calc.lang").read_text())

    def test_links_lead_somewhere(self):
        self.assertEqual(dead_links(ROOT), [])

    def test_it_stays_short_and_the_readme_leads_to_every_page(self):
        self.assertLessEqual(sum(len(page.read_text().split()) for page in PAGES), 18_000)
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_every_option_and_pair_is_in_the_manual(self):
        manual = "".join(page.read_text() for page in PAGES)
        for option in set(re.findall(r"--[a-z-]+", self.out("--help"))):
            self.assertIn(option, manual)
        for check in self.report("list")["checks"]:
            self.assertIn(f"`{check['id'].split('/')[0]}`", (ROOT / "docs/pairs.md").read_text())
