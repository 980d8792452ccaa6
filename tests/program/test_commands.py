"""Shell commands as people write them, and what a run keeps when it is cut short."""

import os
import shlex
import signal
import subprocess
from xml.etree import ElementTree

from support import ENVIRONMENT, PYTHON, ProgramTest, details

RULES = '''
Num (n: Int 0..99) : E "$n"
Neg (x: E) : E "(-$x)"
Op (x: E) (op: "+" | "*") (y: E) : E "($x $op $y)"
'''
LINES = f'start E\nprogram "$[$case\\n$]"{RULES}'
L = "--language l.lang --seed 1 --size 9"


def sides(reference, subject):
    return f"--eval {shlex.quote(reference)} --run {shlex.quote(subject)}"


class Commands(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.dir / "l.lang").write_text(LINES)

    def check(self, arguments, status=0, cases=60):
        return self.report(f"{L} --cases {cases} {arguments}", status)["checks"][0]

    def starts(self):
        return len((self.dir / "starts").read_text())

    def test_a_stage_that_has_not_failed_does_not_count(self):
        floods = shlex.quote("import sys\nwhile True: print(open(sys.argv[1]).read(), flush=True)")
        for subject in (
            "yes | cat {}",
            "yes \"$(cat {})\" | head -n $(wc -l < {})",
            "set -o pipefail; yes \"$(cat {})\" | head -n $(wc -l < {})",
            f"{PYTHON} -S -c {floods} {{}} | head -n $(wc -l < {{}})",
            "grep absent {} | cat; cat {}",
            "if yes | grep -q y; then cat {}; fi",
            "(cat {}; exit $(wc -c < {})) | cat; true {a,b}",
            "(cat {}; echo warning >&2; exit 1) | cat",
            "test \"$(echo 'a\\nb' | wc -l)\" = 2 && cat {}",
        ):
            with self.subTest(subject):
                self.assertEqual(self.check(sides("cat {}", subject) + " --batch 1", cases=4)["vacuous"], 0)
        self.check("--expect '' --run 'cat {} 2>&1 | grep \"internal error\" | head -1'")

    def test_a_stage_counts_wherever_its_pipeline_stands(self):
        crash = "sh -c '! grep -q \"(-\" $0 || kill -SEGV $$' {}"
        for subject in (
            f"{crash} | cat",
            f"true | {crash} | cat; true",
            f"({crash} | cat)",
            f"x=$({crash} | cat)",
            f"f() {{ {crash} | cat; }}; f",
            f"{crash} 2>/dev/null | grep error | cat",
        ):
            found = self.counterexample(f"{L} --expect '' --run {shlex.quote(subject)}")
            self.assertEqual((found["expression"], found["symptom"]), ("Neg (Num 0)", "crash"), subject)
        for subject in ("absent-cc {} 2>&1 | grep error | cat", "absent-cc {}; test $? -lt 128"):
            self.refused(f"{L} --expect '' --run {shlex.quote(subject)}", "did not find the command")

    def test_a_server_that_dies_behind_another_stage_has_crashed(self):
        dies = shlex.split(self.program("os.abort() if 'Add' in line else print(value(line))"))[0]
        found = self.counterexample(f"--pair arith --seed 1 --timeout 500ms --run {shlex.quote('cat | ' + dies)}")
        self.assertEqual((found["nodes"], found["symptom"]), (3, "crash"))

    def test_an_answer_status_is_compared(self):
        def failing_at(text):
            return f"if grep -q '{text}' {{}}; then echo 'runtime error' $$ >&2; exit 70; fi; cat {{}}"

        misses = sides(failing_at("(-"), "cat {}")
        self.assertGreater(self.check(misses)["vacuous"], 0)
        for option in ("70", "65,70", "65 --answer-status 70"):
            found = self.counterexample(f"{L} {misses} --answer-status {option}")
            self.assertEqual((found["expression"], found["symptom"]), ("Neg (Num 0)", "wrong answer"))
        self.assertIn("--eval gives '' and status 70", self.shell(found["reproduce"], 1).stdout)
        piped = f"({failing_at('(-')}) | cat"
        self.assertEqual(self.check(f"{sides(piped, failing_at('(-'))} --answer-status 70")["vacuous"], 0)
        self.refused(f"{L} {misses} --answer-status 256", "from 1 to 255")

    def test_a_language_names_its_file(self):
        (self.dir / "l.lang").write_text(LINES + 'file "Main.java"')
        self.check(sides("cat {}", "cat $(dirname {})/Main.java"))
        self.check(sides("cat {}", "sed s/7/8/ {}") + " --save found", 1)
        self.assertEqual(len(list(self.dir.glob("found/*.java"))), 1)

    def test_cases_print_many_lines_between_separators(self):
        for program in ("$[$case\\n#$number\\n--\\n$]", "$[--\\n$case\\n#$number\\n$]"):
            (self.dir / "l.lang").write_text(f'start E\nseparator "--"\nprogram "{program}"{RULES}')
            (self.dir / "starts").write_text("")
            self.assertEqual(self.check(sides("cat {}", "echo >> starts; cat {}"))["vacuous"], 0)
            self.assertEqual(self.starts(), 1)
            found = self.counterexample(f"{L} {sides('cat {}', 'sed s/-7/7/ {}')}")
            self.assertEqual(found["expression"], "Neg (Num 7)")
            self.assertIn("--run gives 2 lines, of which these differ:\nline 1: '(7)'", details(found))

    def test_answers_that_hold_their_place_in_the_file_survive_halving(self):
        crashes = "grep -q '(-(-' {} && kill -SEGV $$; cat -n {}"
        found = self.counterexample(f"{L} {sides('cat -n {}', crashes)}")
        self.assertEqual((found["expression"], found["flaky"]), ("Neg (Neg (Num 0))", False))

    def test_a_reference_that_other_cases_disturb_blames_nobody(self):
        disturbed = "awk 'seen { sub(/^0$/, 5) } /\\(/ { seen = 1 } 1' {}"
        self.assertIn("two answers", self.check(sides(disturbed, "cat {}") + " --jobs 1", 3, 600)["note"])

    def test_a_command_holds_literal_braces(self):
        self.check(sides("echo {{}}; cat {}", "printf '\\173\\175\\n'; cat {}") + " --batch 1")
        self.check(sides("sed -u 's/^/{{}}/'", "sed -u 's/^/\\x7b\\x7d/'"))

    def test_the_folder_of_a_file_is_no_part_of_an_answer(self):
        (self.dir / "real").mkdir()
        (self.dir / "link").symlink_to("real")
        paths = "realpath {}; dirname {}; realpath --relative-to=/usr {}; cat {}"
        self.out(f"{L} --cases 9 {sides(paths, paths)}", TMPDIR=str(self.dir / "link"))

    def test_the_lines_that_differ_are_shown_with_their_numbers(self):
        for change, shown in {
            "18s/$/!/": "--run gives 31 lines, of which these differ:\nline 18: '18!'\n--eval gives 31 lines",
            "5s/^/a\\n/": "line 5: 'a'\n--eval gives 31 lines, without the other's line 5",
            "s/$/!/": "line 8: '8!'\nand 23 more",
        }.items():
            listing = "seq 30; cat {}"
            found = self.counterexample(f"{L} {sides(listing, f'({listing}) | sed {shlex.quote(change)}')}")
            self.assertIn(shown, details(found))

    def test_a_refusal_says_how_to_get_past_it(self):
        refuses = sides("cat {}", "if grep -q '(-' {}; then echo unsupported >&2; exit 1; fi; cat {}")
        found = self.counterexample(f"{L} {refuses}")
        self.assertEqual(found["symptom"], "refusal")
        self.assertIn("--without Neg gets past it", details(found))
        self.check(f"{refuses} --without Neg")

    def test_each_failure_is_saved_and_printed_at_once(self):
        arguments = f"--language l.lang --seed 1 --failures 5 --time 10m {sides('cat {}', 'sed s/-7/7/ {}')}"
        for form, stream in (("text", "stdout"), ("json", "stderr")):
            with self.running(f"{arguments} --save {form} --format {form}") as process:
                saved = next(line for line in getattr(process, stream) if line.startswith("  saved"))
            self.assertIn("x = Neg (Num 7)", (self.dir / saved.split()[1]).read_text())

    def test_one_common_fault_costs_few_starts(self):
        crashes = "echo >> starts; grep -q '[*]' {} && kill -ABRT $$; cat {}"
        arguments = f"--language l.lang --seed 1 --cases 60 --jobs 1 {sides('echo >> starts; cat {}', crashes)}"
        (check,) = self.report(f"{arguments} --failures 5", 1)["checks"]
        self.assertEqual((len(check["counterexamples"]), check["cases"]), (1, 60))
        self.assertLessEqual(self.starts(), 400)

    def test_a_fault_behind_many_constructors_is_one(self):
        for subject in (
            "grep -q '<<' {} && kill -SEGV $$; cksum < {}",
            "grep -qE 'while|for' {} && { echo 'line 3: no loops yet' >&2; exit 1; }; cksum < {}",
        ):
            arguments = f"--language c --seed 1 --size 15 --cases 150 --batch 1 {sides('cksum < {}', subject)}"
            (check,) = self.report(f"{arguments} --failures 5", 1)["checks"]
            self.assertEqual(len(check["counterexamples"]), 1, subject)

    def test_time_cuts_a_long_wait_short(self):
        hangs = sides("grep -q '(' {} && sleep 9999; cat {}", "cat {}")
        self.assertIn("a stall used up the time", self.out(f"{L} {hangs} --time 100ms --timeout 1h", 3))

    def test_a_report_of_an_earlier_run_does_not_outlast_an_error(self):
        def problem():
            return ElementTree.parse(self.dir / "r.xml").find(".//error").get("message")

        for arguments, cause in {"--sped 3": "unknown option", "--pair arith --run ./absent": "never answered"}.items():
            self.out("--spec 1 --junit r.xml")
            self.refused(f"{arguments} --junit r.xml", cause)
            self.assertIn(cause, problem())
        self.out("--spec 1 --junit r.xml")
        with self.running("--spec 1 --time 1h --junit r.xml") as process:
            process.stdout.readline()
        self.assertEqual(problem(), "the run did not finish")

    def test_an_interrupt_ends_a_loop_of_the_shell(self):
        loop = ["bash", "-c", "for seed in 1 2; do propcheck --spec 1 --seed $seed --time 30s; done"]
        with subprocess.Popen(loop, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True, preexec_fn=os.setsid) as shell:
            shell.stdout.readline()
            os.killpg(shell.pid, signal.SIGINT)
            rest = shell.stdout.read()
        self.assertEqual((shell.returncode, "interrupted" in rest, "seed 2" in rest), (-signal.SIGINT, True, False))
