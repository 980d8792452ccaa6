"""The help, the man page and the completions, the last as they work at a real prompt."""

import os
import pty
import re
import subprocess

from support import ENVIRONMENT, ProgramTest

SHELLS = {
    "bash": ("bash --norc -i", "source <(propcheck --completions bash)"),
    "zsh from fpath": ("zsh -f -i", "bindkey -e; fpath=($PWD/zsh $fpath); autoload compinit; compinit -u -D"),
    "zsh sourced": ("zsh -f -i", "bindkey -e; autoload compinit; compinit -u -D; source zsh/_propcheck"),
}


class About(ProgramTest):
    def options(self):
        return re.findall(r"^  (?:-., )?(--[a-z-]+)", self.out("--help"), re.MULTILINE)

    def completed(self, shell, lines):
        """The arguments that propcheck gets if each line is typed, and then a tab."""
        command, setup = SHELLS[shell]
        script = [setup, 'propcheck() { echo "$*" >> typed; }', *(f"propcheck {line}\t" for line in lines), "exit"]
        terminal, its_end = pty.openpty()
        with subprocess.Popen(
            ["setsid", "--ctty", "--wait", *command.split()],
            cwd=self.dir,
            env={**ENVIRONMENT, "HOME": str(self.dir), "PS1": "<ready>", "INPUTRC": os.devnull},
            stdin=its_end,
            stdout=its_end,
            stderr=its_end,
        ):
            os.close(its_end)
            for line in script:
                shown = b""
                while b"<ready>" not in shown:
                    shown += os.read(terminal, 4096)
                os.write(terminal, f"{line}\n".encode())
        os.close(terminal)
        # Shells differ in what they add after a folder or an option.
        typed = [line.rstrip("/=") for line in (self.dir / "typed").read_text().splitlines()]
        (self.dir / "typed").unlink()
        return typed

    def test_the_version(self):
        self.assertRegex(self.out("--version"), r"^propcheck \d+\.\d+\.\d+\n$")

    def test_the_help_groups_options_by_the_way_in(self):
        text = self.out("--help")
        self.assertEqual(self.out("list -h"), text)
        self.assertIn("Examples:", text)
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        for title, option in {
            "papers": "--spec",
            "source text": "--language",
            "line by line": "--compiler",
            "C++": "--isolate",
        }.items():
            group = next(part for part in text.split("\n\n") if f"\n  {option} " in part)
            self.assertIn(title, group.splitlines()[0])

    def test_the_man_page_sets_without_warnings_and_has_all_of_the_help(self):
        done = self.shell("propcheck --man | groff -man -ww -Tutf8 -P-cbou -rLL=200n")
        self.assertEqual(done.stderr, "")
        page = " ".join(done.stdout.split())
        lines = [line for line in self.out("--help").splitlines() if line.startswith("  ")]
        self.assertGreater(len(lines), 50)
        for line in lines:
            self.assertIn(" ".join(line.split()), page)

    def test_completions(self):
        self.shell("mkdir zsh found && touch 'my own.lang' fact Sums.hs Sums.o")
        self.shell("propcheck --completions zsh > zsh/_propcheck")
        wanted = {
            "sam": "sample",
            "--seed 1 mut": "--seed 1 mutants",
            "--pair lambda-f": "--pair lambda-frames",
            "--pair=wh": "--pair=while",
            "--pair=arith tr": "--pair=arith trace",
            "--check exceptions/spec3 --check lambda/so": "--check exceptions/spec3 --check lambda/soundness",
            "--mutant stack/ite-s": "--mutant stack/ite-swaps-branches",
            "--language ja": "--language javascript",
            "--language my": "--language my own.lang",
            "--wire j": "--wire json",
            "--junit fa": "--junit fact",
            "replay fa": "replay fact",
            "Su": "Sums.hs",
            "list Su": "list Sums.hs",
            "--eval replay fa": "--eval replay fa",
            "--seed fa": "--seed fa",
            "--save fo": "--save found",
        }
        options = self.options()
        self.assertGreater(len(options), 30)
        # Without its last letter, --coq is also the start of other options.
        starts = [option if option == "--coq" else option[:-1] for option in options]
        for shell in SHELLS:
            with self.subTest(shell):
                self.assertEqual(self.completed(shell, wanted), list(wanted.values()))
                self.assertEqual(self.completed(shell, starts), options)

    def test_an_unknown_shell_is_refused(self):
        self.refused("--completions fish", "there are bash, zsh")
