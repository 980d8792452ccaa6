"""No wrong blame: programs that keep state, stall, fail to start, or have two faults."""

import shlex

from support import ProgramTest, details

RUN = "--pair arith --seed 1 --jobs 1 --run"
RIGHT = "print(value(line))"
WRONG_ON_TWO_SUMS = "print(value(line) + (line.count('Add') >= 2))"
LINES = 'start E\nprogram "$[$case\\n$]"\nN (n: Int 0..9) : E "$n"\nP (x: E) (y: E) : E "($x $y)"\n'


def requests(found):
    return [each["expression"] for each in found["earlier"] for _ in range(each["times"])] + [found["expression"]]


class Blame(ProgramTest):
    def test_a_failure_that_needs_an_earlier_request_is_a_sequence(self):
        spoilt = self.program(
            "print(value(line) + spoilt)\nspoilt |= line.count('Add') >= 2", before="spoilt = False"
        )
        found = self.counterexample(f"{RUN} {spoilt} --save found")
        self.assertEqual(requests(found), ["Add (Val 0) (Add (Val 0) (Val 0))", "Val 0"])
        self.assertEqual((found["minimal"], found["flaky"]), ("local", False))
        self.assertIn("only after 1 earlier request", self.shell(found["reproduce"], 1).stdout)
        self.assertEqual(requests(self.counterexample(f"replay found --pair arith --run {spoilt}")), requests(found))
        self.out(f"replay found --pair arith --run {self.program(RIGHT)}")

    def test_something_that_fills_up_is_filled_by_one_request(self):
        pool = self.program("used += line.count('Val')\nprint(value(line) + (used > 600))", before="used = 0")
        for jobs in (1, 2):
            found = self.counterexample(f"--pair arith --seed 1 --jobs {jobs} --run {pool} --save found")
            self.assertGreater(sum(each.count("Val") for each in requests(found)), 600)
            self.assertLessEqual(len(requests(found)), 30)
            self.assertLessEqual(len(set(requests(found))), 2)
        self.assertEqual(self.out(f"replay found --pair arith --run {pool}", 1).count("ok "), 0)

    def test_state_does_not_lead_shrinking_to_an_innocent_case(self):
        sticky = self.program("bad |= line.count('Add') >= 2\nprint(value(line) + bad)", before="bad = False")
        found = self.counterexample(f"{RUN} {sticky}")
        self.assertEqual((found["nodes"], found["earlier"], found["flaky"]), (5, [], False))

    def test_a_program_that_does_not_start_again_is_no_counterexample(self):
        once = self.program(
            f"if served and line.count('Add') >= 9: sys.exit(1)\n{RIGHT}\nserved = True",
            before="served = False\nif os.path.exists('lock'): sys.exit('locked')\nopen('lock', 'w').close()",
        )
        done = self.refused(f"{RUN} {once}", "does not start again")
        self.assertRegex(done.stderr, r"\| locked\nSo this failure could not be confirmed: x = Add")

    def test_a_program_that_stops_starting_keeps_the_failure_so_far(self):
        tiring = self.program(
            f"if line.count('Add') >= 2: sys.exit(1)\n{RIGHT}",
            before="open('starts', 'a').write('x')\nif os.path.getsize('starts') > 16: sys.exit('no licence')",
        )
        found = self.counterexample(f"{RUN} {tiring}")
        self.assertEqual((found["stopped"], found["minimal"]), ("program", "local"))
        self.assertGreaterEqual(found["expression"].count("Add"), 2)

    def test_a_command_on_files_that_breaks_down_is_no_counterexample(self):
        (self.dir / "l.lang").write_text(LINES)
        breaks = shlex.quote("echo >> runs; test $(wc -l < runs) -lt 3 || { echo disk full >&2; exit 1; }; cat {}")
        self.refused(f"--language l.lang --seed 1 --jobs 1 --eval 'cat {{}}' --run {breaks}", "| disk full")

    def test_one_stall_does_not_make_a_fault_flaky(self):
        for when in ("'Add' not in line", "line.count('Add') >= 2"):
            (self.dir / "stalled").unlink(missing_ok=True)
            stalls = self.program(
                f"if {when} and not os.path.exists('stalled'): open('stalled', 'w').close(); time.sleep(99)\n"
                + WRONG_ON_TWO_SUMS
            )
            found = self.counterexample(f"{RUN} {stalls} --timeout 2s")
            self.assertEqual((found["nodes"], found["flaky"], found["symptom"]), (5, False, "wrong answer"), when)

    def test_one_stall_does_not_fail_a_right_program(self):
        (self.dir / "l.lang").write_text(LINES)
        once = "if not os.path.exists('stalled'): os.mkdir('stalled'); time.sleep(99)\n"
        server = f"{RUN} {self.program(once + RIGHT)} --timeout 2s"
        stalls = shlex.quote("mkdir stalled && sleep 99; cat {}")
        files = f"--language l.lang --seed 1 --batch 1 --timeout 2s --eval 'cat {{}}' --run {stalls}"
        for arguments in (server, files):
            self.assertRegex(self.out(f"{arguments} --cases 50"), r"50 cases .*\n  warning    one hang did not repeat")
            (self.dir / "stalled").rmdir()
        self.assertIn("a stall used up the time", self.out(f"{server} --time 1s", 3))

    def test_stalls_that_recur_are_a_flaky_failure(self):
        stalls = self.program(
            "if not os.path.exists(str(line.count('Add'))) and line.count('Add') in (8, 9):\n"
            "    os.mkdir(str(line.count('Add'))); time.sleep(99)\n" + RIGHT
        )
        found = self.counterexample(f"{RUN} {stalls} --timeout 2s --cases 500 --shrink-time 0")
        self.assertEqual((found["symptom"], found["flaky"]), ("hang", True))

    def test_a_flaky_fault_keeps_its_shrinking(self):
        # The count outlasts the process, so that one request in three escapes the fault.
        flaky = self.program(
            "if line.count('Add') >= 2: open('count', 'a').write('x')\n"
            "print(value(line) + (line.count('Add') >= 2 and os.path.getsize('count') % 3 != 2))"
        )
        found = self.counterexample(f"{RUN} {flaky}")
        self.assertEqual((found["nodes"], found["flaky"], found["minimal"]), (5, True, "local"))

    def test_shrinking_keeps_the_kind_of_failure(self):
        for lesser, symptom in (("sys.exit(1)", "crash"), ("time.sleep(99)", "hang")):
            two = self.program(f"if line.strip() == 'Add (Val 0) (Val 0)': {lesser}\n{WRONG_ON_TWO_SUMS}")
            found = self.counterexample(f"{RUN} {two} --timeout 1s")
            self.assertEqual((found["nodes"], found["symptom"], found["minimal"]), (5, "wrong answer", "local"))
        self.assertIn(f"fails in another way: a {symptom}", self.shell(found["reproduce"], 1).stdout)

    def test_shrinking_keeps_the_program_that_fails(self):
        (self.dir / "L.hs").write_text("data E = Z | S E")
        reference = self.program("if line.strip() == 'S Z': sys.exit(1)\nprint(1)", "eval.py")
        tested = self.program("if line.count('S') >= 3: sys.exit(1)\nprint(1)", "run.py")
        found = self.counterexample(f"--grammar L.hs --seed 2 --jobs 1 --eval {reference} --run {tested}")
        self.assertEqual((found["expression"], found["in_reference"]), ("S (S (S Z))", False))

    def test_the_case_as_found_is_kept(self):
        two = self.program(f"if line.strip() == 'Val 0': print('-0')\nelse: {WRONG_ON_TWO_SUMS}")
        first, second = self.report(f"{RUN} {two} --failures 2", 1)["checks"][0]["counterexamples"]
        self.assertEqual((first["expression"], second["nodes"]), ("Val 0", 5))
        self.assertEqual(first["as_found"]["nodes"], first["nodes_as_found"])
        self.assertGreaterEqual(first["as_found"]["expression"].count("Add"), 2)
        self.assertNotIn("'-0'", details(first["as_found"]))

    def test_a_certificate_says_what_it_covers(self):
        (self.dir / "L.hs").write_text("data E = P Int Int")
        large = self.program("print(all(int(word.strip('()')) > 8 for word in line.split()[1:]))")
        text = self.out(f"--grammar L.hs --seed 1 --eval 'sed -u s/.*/False/' --run {large}", 1)
        self.assertNotIn("nothing smaller", text)
        self.assertIn("only the number of nodes is certified: smaller literals may fail too", text)
        deep = f"{RUN} " + self.program("print(value(line) + (line.count('Add') >= 9))")
        self.assertIn("the budget ran out before all terms with fewer nodes were tried", self.out(deep, 1))
        self.assertTrue(self.counterexample(deep)["out_of_budget"])
