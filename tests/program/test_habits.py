"""Each bad habit of a setup gets the same verdict, in whichever way the programs are asked."""

import shlex
import shutil
from dataclasses import dataclass, field
from xml.etree import ElementTree

from support import BUILD, PYTHON, ROOT, ProgramTest

RULES = 'Val (n: Int 0..99) : E "Val $n"\nAdd (x: E) (y: E) : E "Add ($x) ($y)"\n'
SUM = "x = Add (Val 0) (Val 0)\n"
ONE_THREAD = "--jobs 1"


@dataclass
class Way:
    options: str
    file: str = ""
    subject: str = "--run"
    has_reference: bool = True
    is_function: bool = False


WAYS = {
    "a file for each case": Way("--language one.lang", file="{}"),
    "many cases in a file": Way("--language many.lang --batch 8", file="{}"),
    "language servers": Way("--language one.lang"),
    "grammar": Way("--grammar E.hs"),
    "pair": Way("--pair arith", has_reference=False),
    "compiler": Way("--pair arith --wire json", subject="--compiler", has_reference=False),
    "compare": Way("", is_function=True),
}


@dataclass
class Row:
    """A command is a habit's name, or a shell command in which [habit] runs the calculator."""

    reference: str
    subject: str
    status: int
    shows: list
    options: str = ONE_THREAD
    # The status and the text of replaying a sum, if they are others; None if there is nothing to replay.
    replay: tuple = ()
    ways: list = field(default_factory=lambda: list(WAYS))


COMMANDS = [name for name, way in WAYS.items() if not way.is_function]
VACUOUS = (3, ["the saved case is vacuous (eval failed)"])
ROWS = {
    "both are right": Row("right", "right", 0, ["ok "]),
    "the subject is wrong": Row("right", "wrong", 1, [SUM]),
    # No pass that checked nothing.
    "both refuse everything": Row("rejects", "rejects", 3, ["unchecked  x = ", "syntax error near"]),
    "both refuse in other words": Row("objects", "objects", 3, ["unchecked  x = ", "cannot do"], ways=COMMANDS),
    "both refuse in a pipeline": Row("[objects] | cat", "[objects] | cat", 3, ["cannot do"], ways=COMMANDS[:2]),
    "a stage is missing": Row("right", "absent-cc FILE | cat", 2, ["absent-cc"]),
    "it is missing on both sides": Row("absent-cc FILE | cat", "absent-cc FILE | cat", 2, ["absent-cc"]),
    "a stage crashes": Row("right", "[crashes] | cat", 1, [SUM, "signal 6"]),
    "a stage refuses": Row("right", "[refuses] | cat", 1, [SUM, "| sums are not supported"]),
    "the reference hangs": Row("hangs", "right", 3, ["INCONCLUSIVE"], "--time 300ms --timeout 1s", None, COMMANDS),
    # No wrong blame.
    "the reference crashes": Row("crashes", "right", 0, ["eval failed", "unchecked"], replay=VACUOUS),
    "it does so in a pipeline": Row("[crashes] | cat", "right", 0, ["eval failed", "signal 6"], replay=VACUOUS),
    "it does so under --isolate": Row("aborts", "right", 0, ["eval failed"], "--isolate", VACUOUS, ["compare"]),
    "only the reference refuses": Row("objects", "right", 3, ["cannot do"], ways=COMMANDS),
    "a command sets pipefail": Row("right", "set -o pipefail; [right]", 0, ["ok "]),
    "the reference is unsteady": Row("addresses", "right", 3, ["gives two answers to one program", "<object at"]),
    "the subject is misused": Row("right", "misused", 2, ["never answered", "unknown option --oops"]),
    "the reference skips and says why": Row("skips", "right", 3, ["skipped", "| no licence"], ways=COMMANDS),
    "two copies share a file": Row("right", "shares", 3, ["in each other's way", "--jobs 1"], "--jobs 2", None),
    # Nothing lost.
    "one fault takes one place": Row("right", "wrong", 1, ["1 failure in"], f"--failures 5 {ONE_THREAD}", None),
}


class Habits(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copy(ROOT / "tests/program/calculator.py", self.dir)
        (self.dir / "one.lang").write_text(f'start E\nprogram "$case\\n"\n{RULES}')
        (self.dir / "many.lang").write_text(f'start E\nprogram "$[$case\\n$]"\n{RULES}')
        (self.dir / "E.hs").write_text("data E = Val Int | Add E E")

    def command(self, way, reference, subject, replaying=False):
        """The command line; or None if the habits do not go with that way in."""
        verb = "replay found" if replaying else "--seed 1 --cases 80"
        if way.is_function:
            fits = reference.isalpha() and subject.isalpha()
            return f"REFERENCE={reference} SUBJECT={subject} '{BUILD}/tests/calculator' {verb}" if fits else None
        if reference != "right" and not way.has_reference:
            return None

        def quoted(text):
            text = f"[{text}]" if text.isalpha() else text
            return shlex.quote(
                text.replace("[", f"{PYTHON} -S calculator.py ").replace("]", " FILE").replace("FILE", way.file)
            )

        sides = f"--eval {quoted(reference)} " if way.has_reference else ""
        selection = "--spec 1" if way.subject == "--compiler" and not replaying else ""
        return f"propcheck {verb} {selection} {way.options} {sides}{way.subject} {quoted(subject)}"

    def expect(self, command, status, shows):
        (self.dir / "r.xml").write_text('<?xml version="1.0"?><testsuites name="of an earlier run"/>')
        done = self.shell(f"{command} --junit r.xml", status)
        for text in shows:
            self.assertIn(text, done.stdout + done.stderr)
        report = ElementTree.parse(self.dir / "r.xml").getroot()
        self.assertEqual((report.get("failures") != "0", report.get("errors") != "0"), (status == 1, status > 1))

    def test_each_habit_in_each_way(self):
        for way_name, way in WAYS.items():
            shutil.rmtree(self.dir / "found", ignore_errors=True)
            self.shell(self.command(way, "right", "wrong") + " --save found", 1)
            for name, row in ROWS.items():
                search = self.command(way, row.reference, row.subject)
                if way_name not in row.ways or not search:
                    continue
                with self.subTest(way=way_name, habit=name):
                    self.expect(f"{search} {row.options}", row.status, row.shows)
                if row.replay is not None:
                    with self.subTest(way=way_name, habit=name, replay=True):
                        replay = self.command(way, row.reference, row.subject, replaying=True)
                        self.expect(f"{replay} {row.options}", *(row.replay or (row.status, row.shows)))

    def test_a_limit_on_files_costs_no_counterexample(self):
        for name in ("language servers", "grammar", "pair", "compiler", "compare"):
            done = self.shell(f"ulimit -f 0; {self.command(WAYS[name], 'right', 'wrong')} --save found 2>&1", 2)
            self.assertRegex(done.stdout, r"(?s)smallest   x = Add.*could not save the counterexample", name)
