"""The shipped languages, on real compilers."""

import shlex

from support import ROOT, ProgramTest

GCC = "gcc -std=c11 -pedantic-errors -fwrapv {} -o {}.ref && {}.ref"
# -fwrapv turns off the check of left shifts, so this goes without; unoptimised, sums wrap all the same.
SHIFTS = "clang -std=c11 -w -O0 -fsanitize=shift -fsanitize-trap=shift {} -o {}.ref && {}.ref"


class Shipped(ProgramTest):
    def agree(self, language, reference, other, cases):
        (check,) = self.report(
            f"--language {language} --seed 1 --cases {cases} --timeout 2m "
            f"--eval {shlex.quote(reference)} --run {shlex.quote(other)}"
        )["checks"]
        self.assertEqual(check["never_fired"], [])
        return check

    def test_c_is_valid_and_has_no_undefined_behaviour(self):
        # gcc's checks of shifts take exponential time to compile, so the next test has clang's.
        sanitized = GCC.replace("gcc", "gcc -w -O1 -fsanitize=undefined -fno-sanitize=shift -fno-sanitize-recover=all")
        self.assertLess(self.agree("c", GCC, sanitized, 1500)["vacuous"], 5)

    def test_c_shifts_within_bounds(self):
        self.assertLess(self.agree("c", GCC, SHIFTS, 1500)["vacuous"], 5)
        text = (ROOT / "src/language/shipped/c.lang").read_text()
        (self.dir / "loose.lang").write_text(text.replace("(($x & 65535) << ($y & 15))", "($x << ($y & 15))"))
        commands = f"--eval {shlex.quote(GCC)} --run {shlex.quote(SHIFTS)} --timeout 2m --shrink-time 0"
        self.assertEqual(self.counterexample(f"--language loose.lang --seed 1 {commands}")["symptom"], "crash")

    def test_javascript_prints_every_digit_of_an_integer(self):
        (self.dir / "a.case").write_text(
            "propcheck counterexample version 1\ncheck language/run\nx = Main (Then (Print (Number 9007199254740991)) "
            '(Print (Arith (Number 1) "/" (Number 3))))\nend'
        )
        text = self.out("replay a.case --language javascript --eval 'node {}' --run 'node {}'")
        self.assertIn("number:9007199254740991 number:0.3333333333333 ", text)

    def test_javascript_means_the_same_in_strict_mode(self):
        self.assertEqual(self.agree("javascript", "node {}", "node --use-strict {}", 3000)["vacuous"], 0)

    def test_the_shipped_files_are_ordinary_and_short(self):
        for name in ("c", "javascript"):
            file = ROOT / f"src/language/shipped/{name}.lang"
            self.assertLessEqual(len(file.read_text().splitlines()), 210)
            self.assertEqual(*[self.out(f"sample --language '{each}' --seed 1 --cases 20") for each in (name, file)])

    def test_saved_cases_of_every_constructor_still_open(self):
        """Users have saved such cases, so a shipped constructor keeps its name, its fields and its texts."""
        for name, command in {"c": GCC, "javascript": "node {}"}.items():
            commands = f"--eval {shlex.quote(command)} --run {shlex.quote(command)} --timeout 2m"
            file = ROOT / f"tests/program/saved/{name}.case"
            (check,) = self.report(f"replay '{file}' --language {name} {commands}")["checks"]
            self.assertEqual((check["status"], check["never_fired"]), ("passed", []))
