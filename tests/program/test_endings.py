"""Nothing lost and nothing left behind, however a run ends."""

import json
import shlex
import signal
import time
from pathlib import Path

from support import ProgramTest

RUN = "--pair arith --seed 1 --jobs 1 --run"
MUTANT = "--mutant arith/add-saturates --spec 1 --seed 1"
RIGHT = "print(value(line))"
# Shrinking would take minutes. The file tells that a case of 3 to 5 sums has failed, and another is being asked.
SLOW = """
if small: open('shrunk', 'w').close()
small |= 3 <= line.count('Add') <= 5 and seen
seen |= line.count('Add') > 5
time.sleep(0.03)
print(value(line) + (line.count('Add') >= 3))
"""
LINES = 'start E\nN (n: Int 0..9) : E "$n"\n'
RECORD = "print(os.getpid(), file=open('pids', 'a'))"
# It leaves the process group, and its parent goes at once.
ESCAPE = "(setsid sh -c 'echo $$ >> pids; exec sleep 99' &)"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Endings(ProgramTest):
    def slow(self):
        return self.program(SLOW, before="small, seen = False, os.path.exists('seen')\nopen('seen', 'w').close()")

    def survivors(self):
        pids = (self.dir / "pids").read_text().split()
        self.assertTrue(pids)
        return [pid for pid in pids if is_running(pid)]

    def test_a_failure_is_announced_and_a_signal_keeps_the_best_case(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            for name in ("shrunk", "seen"):
                (self.dir / name).unlink(missing_ok=True)
            with self.running(f"{RUN} {self.slow()} --format json --save found{number}") as process:
                self.assertRegex(process.stderr.readline(), r"arith/run failed on case \d+")
                self.await_file("shrunk", process)
                process.send_signal(number)
                found = json.load(process.stdout)["checks"][0]["counterexample"]
                self.assertEqual(process.wait(), -number)
            self.assertEqual(found["stopped"], "interrupt")
            self.assertLess(found["nodes"], found["nodes_as_found"])
            (saved,) = (self.dir / f"found{number}").iterdir()
            self.assertIn(f"x = {found['expression']}\n", saved.read_text())

    def test_an_interrupt_that_ends_the_reader_too_leaves_the_case_on_standard_error(self):
        with self.running(f"{RUN} {self.slow()}") as process:
            process.stderr.readline()
            process.stdout.close()
            self.await_file("shrunk", process)
            process.send_signal(signal.SIGINT)
            self.assertIn("smallest   x = Add", process.stderr.read())
            self.assertEqual(process.wait(), -signal.SIGINT)

    def test_shrink_time_bounds_shrinking(self):
        self.assertIn("--shrink-time 0.5s ran out", self.out(f"{RUN} {self.slow()} --shrink-time 500ms", 1))
        found = self.counterexample(f"{MUTANT} --shrink-time 0")
        self.assertEqual((found["stopped"], found["nodes"]), ("time", found["nodes_as_found"]))

    def test_a_report_that_cannot_be_written_costs_no_counterexample(self):
        spoils = self.program("print(value(line) + ('Add' in line))", before="os.system('rm -rf out')")
        for option in ("--junit out/r.xml", "--save out"):
            for form in ("text", "json"):
                (self.dir / "out").mkdir()
                done = self.refused(f"{RUN} {spoils} {option} --format {form}", "cannot write")
                self.assertIn("Add (Val 0) (Val 0)", done.stdout)
        self.assertIn("smallest   x = Add", self.refused(f"{MUTANT} --format json > /dev/full", "No space").stderr)

    def test_a_program_that_breaks_in_a_later_check_costs_no_counterexample(self):
        wrong = self.program(
            "print('HALT')", before="open('starts', 'a').write('x')\nif os.path.getsize('starts') > 4: sys.exit(1)"
        )
        report = self.report(f"--pair arith --seed 1 --jobs 1 --compiler {wrong}", 2)
        self.assertEqual(report["checks"][0]["status"], "failed")
        self.assertTrue(report["not_run"])

    def test_a_report_to_an_open_file_is_added_to_it(self):
        for redirection in ("/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/5 5>> log"):
            (self.dir / "log").write_text("earlier\n")
            self.shell(f"propcheck {MUTANT} --junit {redirection}", 1)
            self.assertRegex((self.dir / "log").read_text(), r"(?s)^earlier\n.*</testsuites>", redirection)

    def test_no_descendant_outlives_the_run(self):
        (self.dir / "l.lang").write_text(LINES)
        hangs = shlex.split(self.program(f"if 'Add' in line: time.sleep(99)\n{RIGHT}", before=RECORD))[0]
        escapes = f"{ESCAPE}; until test -s pids; do sleep 0.01; done"
        for arguments, status in {
            f"{RUN} {shlex.quote(f'timeout 99 {hangs}; true')} --timeout 1s --shrink-time 0": 1,
            f"{RUN} {shlex.quote(f'{escapes}; {hangs}')} --size 1 --cases 5": 0,
            f"--language l.lang --cases 30 --eval 'cat {{}}' --run {shlex.quote(escapes + '; cat {}')}": 0,
        }.items():
            (self.dir / "pids").write_text("")
            self.out(arguments, status)
            self.assertEqual(self.survivors(), [], arguments)

    def test_no_descendant_outlives_a_run_that_is_interrupted_or_killed(self):
        command = shlex.quote(f"{ESCAPE}; until test -s pids; do sleep 0.01; done; touch ready; timeout 99 sleep 99")
        for number in (signal.SIGINT, signal.SIGKILL):
            for name in ("pids", "ready"):
                (self.dir / name).unlink(missing_ok=True)
            with self.running(f"{RUN} {command} --timeout 60s") as process:
                self.await_file("ready", process)
                process.send_signal(number)
                process.wait()
            for _ in range(500):
                if self.survivors():
                    time.sleep(0.02)
            self.assertEqual(self.survivors(), [])

    def test_a_daemon_serves_later_commands(self):
        (self.dir / "l.lang").write_text(LINES)
        client = f"test -s pids || {ESCAPE}; until test -s pids; do sleep 0.01; done; kill -0 $(cat pids) && cat {{}}"
        self.out(f"--language l.lang --cases 30 --jobs 1 --eval 'cat {{}}' --run {shlex.quote(client)}")
        self.assertEqual(self.survivors(), [])

    def test_closed_streams_are_not_passed_on(self):
        self.shell(f"propcheck {RUN} {self.program(RIGHT)} --cases 20 <&-")
        self.shell(f"propcheck {RUN} {self.program(RIGHT)} --cases 20 <&- 2>&-")
