"""Runs the built program as a user would."""

import contextlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PROPCHECK_BUILD_DIR", ROOT / "build"))
PYTHON = shlex.quote(sys.executable)

# Whatever the surrounding job sets must not reach the runs under test.
INHERITED = ("GITHUB_", "PROPCHECK_", "RC_PARAMS", "SPDLOG_", "NO_COLOR", "LC_")
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(INHERITED)}
ENVIRONMENT.update(PATH=f"{BUILD}:{os.environ['PATH']}", LANG="C.UTF-8", TERM="xterm", PROPCHECK_BUILD_DIR=str(BUILD))


def pages(root=ROOT):
    return [root / "README.md", *sorted((root / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def dead_links(root):
    """The links of the manual under `root` that lead to no file, or to no heading."""
    dead = []
    for page in pages(root):
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page)):
            target = page.parent / (file or page.name)
            headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE) if anchor and target.exists() else []
            anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
            if not target.exists() or anchor not in ["", *anchors]:
                dead.append(f"{page.name}: {file}#{anchor}")
    return dead


def details(case):
    return "\n".join(detail["text"] for detail in case["details"])


class ProgramTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def shell(self, command, status=0, stdin=b"", **variables):
        """Runs a command line in the scratch directory, and expects that exit status."""
        done = subprocess.run(
            command, shell=True, cwd=self.dir, input=stdin, capture_output=True, env={**ENVIRONMENT, **variables}
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        if status is not None:
            self.assertEqual(done.returncode, status, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done

    def out(self, arguments, status=0, **options):
        return self.shell(f"propcheck {arguments}", status, **options).stdout

    def report(self, arguments, status=0):
        return json.loads(self.out(f"{arguments} --format json", status))

    def counterexample(self, arguments):
        return next(
            check["counterexample"] for check in self.report(arguments, 1)["checks"] if "counterexample" in check
        )

    @contextlib.contextmanager
    def running(self, arguments):
        """propcheck in the background, with both its streams as pipes of text."""
        with subprocess.Popen(
            shlex.split(f"propcheck {arguments}"),
            cwd=self.dir,
            env=ENVIRONMENT,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    def await_file(self, name, process):
        while not (self.dir / name).exists():
            self.assertIsNone(process.poll())
            time.sleep(0.02)

    def refused(self, arguments, cause, **options):
        done = self.shell(f"propcheck {arguments}", 2, **options)
        self.assertIn(cause, done.stderr, arguments)
        return done

    def program(self, body, name="program.py", before="", after=""):
        """A quoted command that runs `body` for each request, given as `line`."""
        indented = "".join(f"    {line}\n" for line in body.splitlines())
        text = f"{ARITH}{before}\nfor line in sys.stdin:\n{indented}{after}\n"
        # Loading the last two takes longer than all the rest.
        modules = ["os", "sys", "time", *(each for each in ("json", "subprocess") if each in text)]
        (self.dir / name).write_text(f"import {', '.join(modules)}\n{text}")
        return shlex.quote(f"{PYTHON} -u -S {name}")


# The value of an arith expression on the text wire.
ARITH = """
def value(line):
    total = sum(int(word.strip("()")) for word in line.split() if word.strip("()").lstrip("-").isdigit())
    return (total + 2**63) % 2**64 - 2**63
"""
