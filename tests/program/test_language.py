"""--language, on programs that are lines of numbers, so that small shell commands can stand for compilers."""

import json
import shlex

from support import PYTHON, ROOT, ProgramTest, details

LINES = '''
start Expr
extension ".txt"
program "$[$case\\n$]"
Num (n: Int 0..99) : Expr "$n"
Pair (x: Expr) (y: Expr) : Expr "($x $y)"
'''
L = "--language l.lang --seed 1 --size 9"
RIGHT = "'cat {}'"
WRONG = shlex.quote("sed 's/ 7)/ 8)/' {}")
SMALLEST = "Pair (Num 0) (Num 7)"


class Language(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.dir / "l.lang").write_text(LINES)

    def check(self, arguments, status=0):
        return self.report(f"{L} {arguments}", status)["checks"][0]

    def test_a_failure_has_its_source_and_both_answers(self):
        found = self.counterexample(f"{L} --eval {RIGHT} --run {WRONG}")
        self.assertEqual((found["expression"], found["source"], found["minimal"]), (SMALLEST, "(0 7)\n", "global"))
        self.assertEqual(details(found), "--run gives '(0 8)'\n--eval gives '(0 7)'")
        self.assertIn("  source     (0 7)\n", self.shell(found["reproduce"], 1).stdout)

    def test_batches_and_threads_change_no_verdict(self):
        runs = [self.check(f"--eval {RIGHT} --run {WRONG} {more}", 1) for more in ("", "--batch 7 --jobs 3")]
        self.assertEqual(*[(run["cases"], run["counterexample"]["expression"]) for run in runs])

    def test_a_file_holds_up_to_a_batch(self):
        counting = shlex.quote("wc -l < {} >> sizes; cat {}")
        self.assertEqual(self.check(f"--eval {RIGHT} --run {counting} --cases 250 --batch 100")["cases"], 250)
        self.assertEqual(sorted(map(int, (self.dir / "sizes").read_text().split())), [50, 100, 100])

    def test_a_batch_that_goes_wrong_is_halved(self):
        for action, cause in {
            "kill -SEGV $$": "signal 11",
            "echo broken >&2; exit 1": "| broken",
            "seq 5000 >&2; exit 1": "| 1\n| 2\n| 3\n...\n| 4993",
            "cat {}; exit 3": "and status 3",
            "echo extra": "extra",
            "{}.unwritten; exit": "status 127",
        }.items():
            command = shlex.quote(f"if grep -q ' 7)' {{}}; then {action}; fi; cat {{}}")
            found = self.counterexample(f"{L} --eval {RIGHT} --run {command}")
            self.assertEqual(found["expression"], SMALLEST, action)
            self.assertIn(cause, details(found))

    def test_a_hang_is_a_failure(self):
        command = shlex.quote("grep -qx 1 {} && sleep 99; cat {}")
        found = self.counterexample(f"--language l.lang --exhaustive 1 --eval {RIGHT} --run {command} --timeout 1s")
        self.assertEqual(found["expression"], "Num 1")
        self.assertIn("did not end within 1s", details(found))

    def test_a_failure_that_needs_company_has_the_fewest_cases_and_replays(self):
        for command, lines in {
            "awk 'seen { sub(/^0$/, 5) } /\\(/ { seen = 1 } 1' {}": 2,
            "test $(wc -l < {}) -lt 5 || kill -ABRT $$; cat {}": 5,
        }.items():
            options = f"--eval {RIGHT} --run {shlex.quote(command)}"
            found = self.counterexample(f"{L} {options} --save found{lines} --shrink-time 8s")
            self.assertEqual(len(found["source"].splitlines()), lines, found["source"])
            self.assertEqual(found["minimal"], "local")
            self.assertIn(f"these {lines} cases in one file", details(found))
            self.out(f"replay found{lines} --language l.lang {options}", 1)
            self.out(f"replay found{lines} --language l.lang --eval {RIGHT} --run {RIGHT}")

    def test_run_never_sees_what_eval_skips(self):
        strict = shlex.quote("grep -q '(0 ' {} && echo unexpected; cat {}")
        for skipping in (
            shlex.quote("grep -q '(0 ' {} && exit 125; cat {}"),
            self.program("print('skip' if '(0 ' in line else json.loads(line).strip())") + " --wire source",
        ):
            self.assertGreater(self.check(f"--eval {skipping} --run {strict} --cases 60")["outcomes"]["skipped"], 0)

    def test_a_reference_that_fails_makes_a_case_vacuous_and_is_shown(self):
        for crashing in (
            shlex.quote("if grep -q '(0 ' {}; then echo oops >&2; exit 1; fi; cat {}"),
            self.program("sys.exit('oops') if '(0 ' in line else print(json.loads(line).strip())") + " --wire source",
        ):
            check = self.check(f"--eval {crashing} --run {RIGHT} --cases 60")
            self.assertEqual(check["outcomes"]["eval failed"], check["vacuous"])
            self.assertIn("(0 ", check["witness"]["source"])
            self.assertIn("| oops", details(check["witness"]))

    def test_no_pass_without_evidence(self):
        for command, note in {
            "echo 'syntax error' >&2; false {}": "failed on more than 90%",
            "cat {}; echo 'name error' >&2; false": "failed on more than 90%",
            "sleep 9; cat {}": "failed on more than 90%",
            "sed 's/.*/same/' {}": "one answer to everything",
            "true {}": "one answer to everything",
            "exit 125 # {}": "vacuous",
        }.items():
            quoted = shlex.quote(command)
            timeout = "50ms" if "sleep" in command else "30s"
            text = self.out(f"{L} --eval {quoted} --run {quoted} --cases 100 --timeout {timeout}", 3)
            self.assertIn(note, text)
            self.assertEqual("  source  " in text, note != "vacuous", text)
        broken = "'echo no >&2; false {}'"
        self.assertEqual(self.check(f"--eval {broken} --run {broken}", 3)["cases"], 64)
        self.refused(f"{L} --eval {RIGHT} --run './absent {{}}'", "did not find the command")
        self.refused(f"{L} --eval './absent {{}}' --run {RIGHT}", "did not find the command")

    def test_the_status_is_part_of_the_answer(self):
        (self.dir / "l.lang").write_text('start E\nExit (n: Int 0..120) : E "exit $n"')
        self.check("--eval 'sh {}' --run 'sh {}' --cases 20")
        self.check("--eval 'sh {}' --run 'echo warning >&2; sh {}' --cases 20")
        capped = shlex.quote("sh {}; exit $(($? % 64))")
        self.assertEqual(self.counterexample(f"{L} --eval 'sh {{}}' --run {capped}")["source"], "exit 64")

    def test_expect(self):
        judging = shlex.quote("sed 's/.* 7).*/no/; t; s/.*/ok/' {}")
        self.assertEqual(self.counterexample(f"{L} --expect ok --run {judging}")["expression"], SMALLEST)
        self.check("--expect ok --run 'test -s {} && echo ok' --cases 20")
        self.check("--expect '' --run 'test -s {}' --cases 600")
        self.check("--expect ok --run 'true {}'", 1)

    def test_the_wires(self):
        (self.dir / "l.lang").write_text(
            'start E\nUse (v: Var T) : E "$v"\nLet (v: New T) (o: "\\"") (b: Bool) (x: E with v) : E "$v$o\\n$x"'
        )
        recorder = self.program("open('requests', 'a').write(line)\nprint(line.strip())")
        for wire, request in {
            "text": r'Let "v1" "\"" False (Use "v1")',
            "json": r'["Let", "v1", "\"", false, ["Use", "v1"]]',
            "source": r'"v1\"\nv1"',
        }.items():
            self.out(f"--language l.lang --exhaustive 2 --jobs 1 --wire {wire} --eval cat --run {recorder}", None)
            self.assertEqual((self.dir / "requests").read_text().splitlines()[0], request)
            (self.dir / "requests").unlink()

    def test_a_path_stays_one_word_and_is_removed(self):
        scratch = self.dir / "it's a \"dir\" $HOME"
        scratch.mkdir()
        for command in ("cp {} {}.copy && cat {}.copy", 'cat "{}"', "cat '{}'"):
            self.out(f"{L} --cases 20 --eval {RIGHT} --run {shlex.quote(command)}", TMPDIR=str(scratch))
        self.assertEqual(list(scratch.iterdir()), [])

    def test_save_replay_and_without(self):
        self.out(f"{L} --eval {RIGHT} --run {WRONG} --save found", 1)
        case, source = sorted((self.dir / "found").iterdir())
        self.assertEqual((source.name, source.read_text()), (case.stem + ".txt", "(0 7)\n"))
        replay = "replay found --language l.lang"
        self.out(f"{replay} --eval {RIGHT} --run {WRONG} --without Pair", 1)
        self.out(f"{replay} --eval {RIGHT} --run {RIGHT}")
        self.out(f"{replay} --eval 'exit 125 # {{}}' --run {RIGHT}", 3)
        self.assertEqual(self.check(f"--eval {RIGHT} --run {WRONG} --without Pair --cases 300")["never_fired"], [])
        case.write_text(case.read_text().replace("Num 7", "Num 100"))
        self.refused(f"{replay} --eval {RIGHT} --run {RIGHT}", "make no case")

    def test_failures_reports_and_saves_each_fault(self):
        two = shlex.quote("sed 's/ 7)/ 8)/' {}; if grep -qx 99 {}; then kill -SEGV $$; fi")
        check = self.check(f"--eval {RIGHT} --run {two} --failures 3 --cases 600 --save found", 1)
        self.assertCountEqual([found["expression"] for found in check["counterexamples"]], [SMALLEST, "Num 99"])
        self.assertEqual(check["counterexample"], check["counterexamples"][0])
        self.assertEqual(len(list(self.dir.glob("found/*.case"))), 2)

    def test_sample_prints_what_a_run_checks(self):
        self.check(f"--eval {RIGHT} --run 'tee seen < {{}}' --cases 30")
        self.assertEqual(self.out(f"sample {L} --cases 30"), (self.dir / "seen").read_text())
        samples = json.loads(self.out("sample --language l.lang --exhaustive 1 --format json"))["samples"]
        self.assertEqual([(one["term"], one["source"]) for one in samples], [(["Num", 0], "0\n"), (["Num", 1], "1\n")])

    def test_python_against_a_python_that_ignores_shadowing(self):
        (self.dir / "wrong.py").write_text(
            "import ast, sys\n"
            "tree = ast.parse(open(sys.argv[1]).read())\n"
            "for outer in [node for node in ast.walk(tree) if isinstance(node, ast.Lambda)]:\n"
            "    for inner in ast.walk(outer.body):\n"
            "        if isinstance(inner, ast.arg) and inner.arg == outer.args.args[0].arg:\n"
            "            inner.arg += '_'\n"
            "exec(compile(tree, 'main', 'exec'))\n"
        )
        reference, wrong = (shlex.quote(f"{PYTHON} -S {script} {{}}") for script in ("", "wrong.py"))
        language = shlex.quote(str(ROOT / "examples/languages/python.lang"))
        # This fault can crash too, which takes more nodes, and shrinking keeps the symptom.
        searches = (f"--language {language} --seed {seed} --eval {reference} --run {wrong}" for seed in range(1, 9))
        found = self.counterexample(
            next(each for each in searches if self.counterexample(f"{each} --shrink-time 0")["symptom"] != "crash")
        )
        self.assertEqual((found["nodes"], found["source"].count("lambda v1")), (7, 2), found["source"])

    def test_bad_usage_names_the_cause(self):
        (self.dir / "bare.lang").write_text("start E\nZ : E\nOdd : Other")
        warning = self.shell("propcheck sample --language bare.lang").stderr
        self.assertIn("bare.lang:3:1: Odd can never be used", warning)
        for arguments, cause in {
            "--language l.lang --run cat": "--eval or --expect",
            "--language l.lang --eval cat --expect 1 --run cat": "contradict",
            "--language javascrip --eval cat --run cat": "did you mean javascript?",
            f"--language bare.lang --eval cat --run {RIGHT}": "bare.lang:2:1: Z has no template",
            "--pair arith --run cat --wire source": "needs --language",
            "sample": "needs --language",
            "sample --language l.lang --without Par": "did you mean Pair?",
            "sample --language l.lang --without Num": "has no program",
            "sample --language c --exhaustive 9": "more than 2,000,000",
        }.items():
            self.assertEqual(self.refused(arguments, cause).stdout, "")
