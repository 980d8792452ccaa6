"""The shipped languages, on real compilers."""

import re
import shlex

from support import ROOT, ProgramTest

GCC = "gcc -std=c11 -pedantic-errors -fwrapv {} -o {}.ref && {}.ref"
# -fwrapv turns off the check of left shifts, so this goes without; unoptimised, sums wrap all the same.
SHIFTS = "clang -std=c11 -w -O0 -fsanitize=shift -fsanitize-trap=shift {} -o {}.ref && {}.ref"
SIXTEEN_BITS = shlex.quote(str(ROOT / "tests/program/sixteen_bits")) + " {}"
SIM65 = "cl65 -t sim6502 {} -o {}.bin && sim65 {}.bin"
WASM = "wat2wasm {} -o {}.wasm && wasm-interp --run-all-exports {}.wasm"
NAMES = ("c", "c89", "javascript", "wasm")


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
        sanitized = GCC.replace("gcc", "gcc -w -O1 -fsanitize=undefined,float-cast-overflow -fno-sanitize=shift")
        sanitized = sanitized.replace("-O1", "-O1 -fno-sanitize-recover=all")
        self.assertLess(self.agree("c", GCC, sanitized, 700)["vacuous"], 5)

    def test_c_shifts_within_bounds(self):
        self.assertLess(self.agree("c", GCC, SHIFTS, 700)["vacuous"], 5)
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

    def test_javascript_throws_only_its_own_values(self):
        output = self.shell("propcheck sample --language javascript --seed 2 --cases 1000 >a.js && node a.js").stdout
        self.assertEqual(output.count("\n"), 1000)
        self.assertNotIn("Error", output)

    def test_javascript_keeps_to_es5_when_asked(self):
        newer = r"=>|`|\.\.\.|\?[?.]|\b(let|const|class|yield|of)\b|function\*|[{,] ?\[[^]]*\]:"
        self.assertRegex(self.out("sample --language javascript --seed 1 --cases 20"), newer)
        older = self.out("sample --language javascript --without Let,Shadow,ForLet,Arrow --seed 1 --cases 500")
        self.assertIsNone(re.search(newer, older))

    def test_c89_is_well_defined_with_sixteen_bits(self):
        """A trap in a case would make it vacuous."""
        text = (ROOT / "src/language/shipped/c89.lang").read_text()
        (self.dir / "large.lang").write_text("extends c89\nbatch 256")
        self.assertEqual(self.agree("large.lang", SIXTEEN_BITS, SIXTEEN_BITS, 700)["vacuous"], 0)
        (self.dir / "loose.lang").write_text(text.replace("($x >> 1) $op $y / 2", "$x $op $y") + "weight 9 AddHalves")
        commands = f"--expect '' --run {shlex.quote(SIXTEEN_BITS + ' >/dev/null')} --shrink-time 0"
        self.assertEqual(self.counterexample(f"--language loose.lang --seed 1 {commands}")["symptom"], "crash")

    def test_c89_finds_a_bug_in_the_optimiser_of_cc65(self):
        optimised = SIM65.replace("cl65", "cl65 -Osir")
        commands = f"--eval {shlex.quote(SIM65)} --run {shlex.quote(optimised)} --shrink-time 3s"
        found = self.counterexample(f"--language c89 --seed 1 {commands}")
        (self.dir / "bug.c").write_text(found["source"])
        right, wrong = (self.shell(each.replace("{}", "bug.c")).stdout for each in (SIM65, optimised))
        self.assertNotEqual(right, wrong)

    def test_wasm_is_valid_and_never_traps(self):
        features = "saturating-float-to-int sign-extension simd multi-value bulk-memory reference-types mutable-globals"
        strict = WASM.replace("wat2wasm", "wat2wasm" + "".join(f" --disable-{each}" for each in features.split()))
        command = shlex.quote(f"{strict} | sed 's/i64:[0-9]*$//'")
        (check,) = self.report(f"--language wasm --seed 1 --cases 800 --expect 'main() =>' --run {command}")["checks"]
        self.assertEqual(check["never_fired"], [])

    def test_the_shipped_files_are_ordinary_and_short(self):
        for name in NAMES:
            file = ROOT / f"src/language/shipped/{name}.lang"
            self.assertLessEqual(len(file.read_text().splitlines()), {"c": 420, "javascript": 240}.get(name, 210))
            self.assertEqual(*[self.out(f"sample --language '{each}' --seed 1 --cases 20") for each in (name, file)])

    def test_saved_cases_of_every_constructor_still_open(self):
        """Users have saved such cases, so a shipped constructor keeps its name, its fields and its texts."""
        for name, command in zip(NAMES, (GCC, SIXTEEN_BITS, "node {}", WASM)):
            commands = f"--eval {shlex.quote(command)} --run {shlex.quote(command)} --timeout 2m"
            checks = self.report(f"replay '{ROOT}/tests/program/saved/{name}' --language {name} {commands}")["checks"]
            self.assertEqual({check["status"] for check in checks}, {"passed"})
            self.assertEqual(set.intersection(*(set(check["never_fired"]) for check in checks)), set())
