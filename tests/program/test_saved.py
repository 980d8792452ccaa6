import shlex

from support import PYTHON, ROOT, ProgramTest

MUTANT = "--mutant exceptions/unmark-to-outermost"
SEQUENCE = ROOT / "tests/program/sequence/version2.case"
HALTS = "print('HALT')"


class Saved(ProgramTest):
    def saved(self, arguments=f"{MUTANT} --spec 3"):
        self.out(f"{arguments} --seed 1 --save found", 1)
        (file,) = (self.dir / "found").iterdir()
        return file

    def test_a_saved_case_fails_with_the_fault_and_passes_without(self):
        self.assertIn("h = Handler HALT 0\n", self.saved().read_text())
        found = self.counterexample(f"replay found {MUTANT}")
        self.assertEqual(found["values"], self.counterexample(f"{MUTANT} --spec 3 --seed 1")["values"])
        self.shell(found["reproduce"], 1)
        self.out("replay found")

    def test_every_kept_regression_still_catches_its_fault(self):
        """They are also the samples of format version 1, which every release must read."""
        files = sorted((ROOT / "properties/regressions").glob("*.case"))
        planted = [file for file in files if "--mutant " in file.read_text()]
        self.assertGreaterEqual(len(planted), 10)
        for file in planted:
            self.out(f"replay '{file}' --mutant {file.read_text().split('--mutant ')[1].split()[0]}", 1)

    def test_ctest_replays_the_regressions(self):
        test = "properties_test --gtest_filter=exceptions.spec3"
        failure = self.shell(test, 1, PROPCHECK_MUTANT=MUTANT.split()[1]).stdout
        self.assertRegex(failure, r"reproduce  propcheck replay .*regressions/exceptions-spec3-")

    def test_replay_against_a_users_program(self):
        example = f"{PYTHON} -S {shlex.quote(str(ROOT / 'examples/python/exceptions.py'))} comp"
        self.saved("--mutant exceptions/body-reuses-register --spec 3")
        options = "replay found --pair exceptions --wire json --compiler"
        self.out(f"{options} {shlex.quote(example)}")
        self.out(f"{options} {shlex.quote(example + ' --fault')}", 1)
        self.refused("replay found --mutant arith/add-saturates", "none of these files")

    def test_replay_of_a_users_language(self):
        (self.dir / "L.hs").write_text("data E = Z | S { rest :: E }")
        self.saved("--grammar L.hs --eval cat --run 'sed -u s/S/T/'")
        self.out("replay found --grammar L.hs --eval cat --run 'sed -u s/S/T/'", 1)
        self.out("replay found --grammar L.hs --eval cat --run cat")
        self.refused("replay found", "give the --pair, --run, --grammar")

    def test_a_file_saved_again_by_an_editor(self):
        file = self.saved()
        file.write_bytes(file.read_text().replace("\n", " \r\n\r\n").encode("utf-16"))
        self.out(f"replay found {MUTANT}", 1)

    def test_a_case_that_a_fix_made_vacuous_passes_on_fresh_cases(self):
        self.saved("--check lambda/spec5 --mutant lambda/empty-reads-as-zero")
        self.assertRegex(self.out("replay found"), r"ok .* vacuous \(stuck\); the check holds on 1,000 fresh cases")

    def test_a_vacuous_case_does_not_hide_a_fault(self):
        file = self.saved()
        file.write_text(file.read_text().replace("m = Empty", "m = Set 5 (VAL 0) Empty"))
        text = self.out(f"replay found {MUTANT}", 1)
        self.assertIn("vacuous (premise false), but a fresh case fails", text)
        self.shell(text.split("reproduce  ")[1].splitlines()[0], 1)

    def test_a_reference_that_skips_everything_replays_to_no_pass(self):
        (self.dir / "L.hs").write_text("data E = Z | S E")
        self.saved("--grammar L.hs --eval cat --run 'sed -u s/S/T/'")
        text = self.out("replay found --grammar L.hs --eval 'sed -u s/.*/skip/' --run ./absent", 3)
        self.assertIn("checks nothing", text)

    def test_a_replay_says_when_the_built_in_compiler_stands_in(self):
        compiler = f"--pair arith --compiler {self.program(HALTS)}"
        self.saved(f"--spec 1 {compiler}")
        self.assertIn("the built-in compiler was checked instead", self.out("replay found"))
        self.assertNotIn("built-in", self.out(f"replay found {compiler}", 1))
        self.assertNotIn("built-in", self.out(f"replay '{ROOT}/properties/regressions'"))

    def test_the_sample_of_version_2(self):
        program = self.program("count += 1\nprint(value(line) + (count == 5))", before="count = 0")
        found = self.counterexample(f"replay '{SEQUENCE}' --pair arith --run {program}")
        self.assertEqual(
            [(each["expression"], each["times"]) for each in found["earlier"]], [("Val 1", 3), ("Val (-2)", 1)]
        )
        self.assertEqual(found["expression"], "Add (Val 0) (Val 3)")

    def test_damage_to_a_sequence_is_named(self):
        text = SEQUENCE.read_text()
        for damaged, cause in {
            text.replace("version 2", "version 1"): "'times' is no variable",
            text.replace("times 3", "times 0"): "expected a count",
            text.replace("times 3", "times 99999999999"): "expected a count",
            text.replace("times 3", "times"): "expected a count",
            text.replace("x = Val (-2)\n", ""): "the value of x is missing",
            text.replace("end\n", "times 2\n"): "cut short",
        }.items():
            (self.dir / "a.case").write_text(damaged)
            self.refused("replay a.case --pair arith --run cat", cause)

    def test_damage_is_named(self):
        file = self.saved()
        text = file.read_text()
        for damaged, cause in {
            text.replace("version 1", "version 3"): "format version 3 is unknown",
            text.replace("end\n", ""): "cut short",
            text.replace("r = 0\n", ""): "the value of r is missing",
            text.replace("r = 0\n", "r = 0\nr = 1\n"): "given twice",
            text.replace("r = 0\n", "z = 0\n"): "no variable of this check",
            text.replace("x = Catch", "x = Cach"): "did you mean Catch?",
            text.replace("\ncheck exceptions/spec3", "\ncheck exceptions/spec9"): "there is no check",
            text + "more": "after 'end'",
            "": "no saved counterexample",
        }.items():
            file.write_text(damaged)
            self.assertIn(file.name, self.refused("replay found", cause).stderr)
        file.unlink()
        self.refused("replay found", "holds no saved counterexample")
