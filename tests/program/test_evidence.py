"""No pass without evidence: programs that agree for the wrong reason."""

from xml.etree import ElementTree

from support import ProgramTest, details

RUN = "--pair arith --seed 1 --cases 60 --jobs 1 --run"
GRAMMAR = "--grammar L.hs --seed 1 --cases 60 --jobs 1"
LANGUAGE = "--language l.lang --wire text --seed 1 --cases 60 --jobs 1"
RIGHT = "print(value(line))"


class Evidence(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.dir / "L.hs").write_text("data E = N Int | P E E")
        (self.dir / "l.lang").write_text("start E\nN (n: Int 0..99) : E\nP (x: E) (y: E) : E\n")

    def test_a_result_shows_how_varied_the_answers_were(self):
        arguments = f"{GRAMMAR} --eval 'sed -u s/\\ .*//' --run 'sed -u s/\\ .*//'"
        self.assertRegex(self.out(arguments), r"; 2 different answers, the commonest in \d+%")
        (check,) = self.report(arguments)["checks"]
        self.assertEqual((check["answers"]["distinct"], check["answers"]["commonest"]), (2, "P"))
        self.assertEqual(check["warnings"], [])

    def test_the_variety_does_not_depend_on_the_threads(self):
        arguments = "--grammar L.hs --seed 1 --cases 3000 --eval cat --run cat --jobs"
        self.assertEqual(*[self.report(f"{arguments} {jobs}")["checks"][0]["answers"] for jobs in (1, 3)])

    def test_one_answer_to_everything_is_shown_in_every_format(self):
        arguments = f"{GRAMMAR} --eval 'sed -u s/.*/unreadable/' --run 'sed -u s/.*/unreadable/' --junit r.xml"
        warning = "every answer was the same, so agreeing may mean nothing: 'unreadable'"
        text = self.out(arguments, GITHUB_ACTIONS="true", GITHUB_STEP_SUMMARY="summary.md")
        self.assertIn(f"\n  warning    {warning}\n", text)
        self.assertRegex(text, f"\n::warning title=grammar/run has a warning::.*{warning}")
        self.assertIn("every answer was the same", (self.dir / "summary.md").read_text())
        self.assertIn(warning, ElementTree.parse(self.dir / "r.xml").find(".//system-out").text)
        self.assertEqual(self.report(arguments)["checks"][0]["warnings"][0]["text"], warning)

    def test_a_banner_is_found_whatever_the_timing(self):
        for pause in (0, 0.01):
            late = self.program(f"time.sleep({pause})\n{RIGHT}", before=f"print('v1 ready')\ntime.sleep({pause})")
            for arguments in (RUN, f"{GRAMMAR} --eval {late} --run", f"{LANGUAGE} --eval {late} --run"):
                self.assertIn("| v1 ready", self.refused(f"{arguments} {late}", "out of step").stderr)

    def test_a_last_answer_that_comes_late_is_waited_for(self):
        late = self.program(f"time.sleep(0.5)\n{RIGHT}", before="print('v1 ready')")
        self.refused(f"--grammar L.hs --cases 1 --eval {late} --run {late}", "out of step")

    def test_a_line_after_each_answer_or_at_the_end_is_no_fault_of_a_case(self):
        self.refused(f"{RUN} {self.program(RIGHT + chr(10) + 'time.sleep(0.01); print(7)')}", "given one request")
        self.refused(f"{RUN} {self.program(RIGHT, after='print(7)')}", "given no request")

    def test_a_late_line_on_some_cases_is_their_fault(self):
        chatty = self.program(f"{RIGHT}\nif line.count('Add') >= 2: time.sleep(0.01); print('debug')")
        found = self.counterexample(f"{RUN} {chatty} --shrink-time 20s")
        self.assertEqual((found["nodes"], found["earlier"], found["flaky"]), (5, [], False))
        self.assertIn("more than one line", details(found))

    def test_a_case_that_stalled_is_no_evidence(self):
        skips = "'mkdir probed || { mkdir stalled && sleep 99; }; sed -u s/.*/skip/'"
        text = self.out(f"--grammar L.hs --seed 1 --jobs 1 --cases 10 --timeout 1s --eval {skips} --run ./absent", 3)
        self.assertIn("vacuous or stalled", text)

    def test_how_a_program_ends_is_shown(self):
        text = self.out(f"{RUN} {self.program(RIGHT, after='sys.exit(str(48) + chr(66))')}")
        self.assertIn("at the end of its input the --run program exited with status 1\n  stderr     | 48B", text)
        self.assertIn("went on running", self.out(f"{RUN} {self.program(RIGHT, after='time.sleep(99)')} --timeout 2s"))
        self.assertNotIn("warning", self.out(f"{RUN} {self.program(RIGHT)}"))
