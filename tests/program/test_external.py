import shlex

from support import PYTHON, ROOT, ProgramTest, details

RUN = "--pair arith --seed 1 --cases 300 --run"
SMALLEST_SUM = "Add (Val 0) (Val 0)"
EXAMPLE = f"{PYTHON} -S {shlex.quote(str(ROOT / 'examples/python/exceptions.py'))}"

# comp for all three pairs on the JSON wire; a closure's body starts at register BODY.
COMPILER = """
def comp(x, r, c):
    if x[0] == "Val": return ["LOAD", x[1], c]
    if x[0] == "Var": return ["LOOKUP", x[1], c]
    if x[0] == "Abs": return ["ABS", comp(x[1], BODY, ["RET"]), c]
    save, use = ("STORE", "ADD") if x[0] == "Add" else ("STC", "APP")
    return comp(x[1], r, [save, r, comp(x[2], r + 1, [use, r, c])])
print(json.dumps(comp(*json.loads(line))))
"""


class External(ProgramTest):
    def test_a_compiler_is_checked_by_the_statements_about_compilers(self):
        options = "--seed 1 --cases 300 --wire json --compiler"
        right = self.program(COMPILER.replace("BODY", "1"))
        checks = self.report(f"--pair lambda {options} {right}")["checks"]
        self.assertEqual([check["id"] for check in checks], ["lambda/spec5", "lambda/compile", "lambda/soundness"])
        self.assertEqual(len(self.report(f"--pair arith {options} {right}")["checks"]), 4)
        wrong = self.program(COMPILER.replace("BODY", "0"))
        found = self.counterexample(f"--pair lambda --check '*/compile' {options} {wrong}")
        self.assertEqual((found["expression"], found["minimal"]), ("Abs (Add (Val 0) (Val 0))", "global"))

    def test_requests_on_the_text_wire(self):
        recorder = self.program("open('requests', 'a').write(line)\nprint('HALT')")
        self.out(f"--pair arith --spec 1 --exhaustive 1 --jobs 1 --seed 1 --compiler {recorder}", 1)
        self.assertEqual((self.dir / "requests").read_text().splitlines()[0], "(Val 0, 0, HALT)")

    def test_code_stays_small_as_a_tree(self):
        command = shlex.quote(f"{EXAMPLE} comp | tee answers")
        self.out(
            f"--pair exceptions --spec 3 --size 200 --cases 300 --jobs 1 --seed 1 --wire json --compiler {command}"
        )
        self.assertLess(max(map(len, (self.dir / "answers").read_text().splitlines())), 100_000)

    def test_run_is_one_check_and_starts_once_for_each_worker(self):
        command = self.program("open(f'pid{os.getpid()}', 'w').close()\nprint(f'  {value(line)} \\r')")
        self.assertEqual([check["id"] for check in self.report(f"{RUN} {command} --jobs 2")["checks"]], ["arith/run"])
        self.assertLessEqual(len(list(self.dir.glob("pid*"))), 2)

    def test_run_gets_only_terms_that_have_a_value(self):
        command = self.program("open('requests', 'a').write(line)\nprint('closure')")
        self.out(f"--pair lambda --seed 1 --jobs 1 --run {command}", 1)
        self.assertNotRegex(self.out("eval --pair lambda --file requests"), "stuck|fuel")

    def test_each_way_to_fail_on_an_input_shrinks(self):
        for action, cause in {
            "sys.exit('last words')": "| last words",
            "os.kill(os.getpid(), 9)": "signal 9",
            "time.sleep(99)": "no answer within 1s",
            "print('nonsense')": "gives 'nonsense'",
            "os.write(1, b'1\\n2\\n')": "more than one line",
            "os.write(1, b'1' * 17_000_000)": "limit of 16 MiB",
            "subprocess.Popen(['sleep', '99']); sys.exit(3)": "exited with status 3",
        }.items():
            command = self.program(f"if 'Add' in line: {action}\nelse: print(value(line))")
            found = self.counterexample(f"{RUN} {command} --timeout {'1s' if 'sleep(' in action else '30s'}")
            self.assertEqual((found["expression"], found["flaky"]), (SMALLEST_SUM, False), action)
            self.assertIn(cause, details(found))

    def test_an_answer_that_is_no_code(self):
        found = self.counterexample(f"--pair arith --spec 1 --seed 1 --compiler {self.program('print(chr(76))')}")
        self.assertIn("unknown constructor 'L'", details(found))

    def test_a_program_that_never_answers_is_unusable(self):
        self.refused(f"{RUN} ./no-such-program", "did not find the command")
        self.refused(f"{RUN} 'echo broken >&2; exit 1'", "| broken")
        self.refused(f"{RUN} 'sleep 99' --timeout 200ms", "not flushed")
        self.refused(f"{RUN} 'tr a a' --timeout 300ms", "flush its output after each line")

    def test_a_failure_that_does_not_repeat_is_flaky(self):
        command = self.program(
            "first = not os.path.exists('seen')\nopen('seen', 'w').close()\nprint(value(line) + first)"
        )
        found = self.counterexample(f"{RUN} {command} --jobs 1")
        self.assertTrue(found["flaky"])
        self.assertIn("Val", found["expression"])

    def test_long_lines_and_a_full_standard_error_do_not_deadlock(self):
        noisy = self.program("sys.stderr.write('x' * 200_000)\nprint(value(line))")
        self.out(f"--pair arith --seed 1 --cases 30 --size 10000 --timeout 60s --run {noisy}")

    def test_the_python_examples_bear_large_terms(self):
        large = "--size 1000 --cases 60 --seed 1 --wire json --timeout 60s"
        self.out(f"--pair exceptions --spec 3 {large} --compiler {shlex.quote(EXAMPLE + ' comp')}")
        self.out(f"--pair exceptions {large} --run {shlex.quote(EXAMPLE + ' run')}")
        deep = '["Add", ["Lit", 1], ' * 3000 + '["Lit", 1]' + "]" * 3000 + "\n"
        for role in ("claim", "run"):
            done = self.shell(f"{PYTHON} '{ROOT}/examples/division/division.py' {role}", stdin=deep.encode())
            self.assertEqual(done.stdout, "fine\n")

    def test_a_language_that_skips_everything_is_inconclusive(self):
        (self.dir / "L.hs").write_text("data E = Z | S E")
        skip = self.program("print('skip')")
        self.out(f"--grammar L.hs --eval {skip} --run cat --cases 50", 3)
        self.out("--grammar L.hs --eval cat --run cat --cases 50")
        self.assertEqual(self.counterexample("--grammar L.hs --eval cat --run 'sed -u s/S.Z/Z/'")["expression"], "S Z")
