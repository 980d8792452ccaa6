import shlex

from support import PYTHON, ROOT, ProgramTest

MUTANT = "--mutant exceptions/unmark-to-outermost"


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

    def test_a_vacuous_case_is_no_pass(self):
        file = self.saved()
        file.write_text(file.read_text().replace("m = Empty", "m = Set 5 (VAL 0) Empty"))
        self.assertIn("checks nothing", self.out("replay found", 3))

    def test_damage_is_named(self):
        file = self.saved()
        text = file.read_text()
        for damaged, cause in {
            text.replace("version 1", "version 2"): "format version 2 is unknown",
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
