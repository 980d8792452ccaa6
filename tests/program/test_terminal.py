import os
import pty
import shlex
import signal
import subprocess

from support import ENVIRONMENT, ProgramTest


class Terminal(ProgramTest):
    def on_terminal(self, arguments, interrupt_at=None, **variables):
        ours, theirs = pty.openpty()
        process = subprocess.Popen(
            ["propcheck", *shlex.split(arguments)],
            cwd=self.dir,
            stdout=theirs,
            stderr=theirs,
            env={**ENVIRONMENT, **variables},
        )
        os.close(theirs)
        seen = b""
        with open(ours, "rb", buffering=0) as screen:
            try:
                while block := screen.read(4096):
                    seen += block
                    if interrupt_at and interrupt_at in seen:
                        process.send_signal(signal.SIGINT)
                        interrupt_at = None
            except OSError:  # How Linux ends a terminal's output.
                pass
        return process.wait(), seen.decode()

    def test_colour_only_on_a_terminal(self):
        self.assertIn("\x1b[32mok", self.on_terminal("--spec 1")[1])
        self.assertNotIn("\x1b[32m", self.on_terminal("--spec 1", NO_COLOR="1")[1])
        piped = self.shell("propcheck --spec 1 --time 300ms")
        self.assertEqual((piped.stdout.count("\x1b"), piped.stderr), (0, ""))

    def test_an_interrupt_prints_what_is_established(self):
        status, screen = self.on_terminal("--spec 1 --spec 2 --time 1h", interrupt_at=b"\rarith/spec1: ")
        self.assertEqual(status, -signal.SIGINT)
        self.assertRegex(screen, r"INCONCLUSIVE.* arith/spec1 [\d,]+ cases.*interrupted")
        self.assertIn("interrupted with 1 not run", screen)

    def test_shrinking_shows_its_progress(self):
        slow = self.program("time.sleep(0.02)\nprint(value(line) + (line.count('Add') >= 3))")
        screen = self.on_terminal(f"--pair arith --seed 1 --run {slow} --shrink-time 1s")[1]
        self.assertRegex(screen, r"\rarith/run: shrinking, \d+ nodes after \d+ trials")

    def test_symbols_follow_the_locale(self):
        self.assertIn("m ⊑ m'", self.out("list --property 6"))
        self.assertIn("m <= m'", self.out("list --property 6", LC_ALL="C"))
        plain = self.out("list", LANG="C") + self.out("mutants --pair memory-dense --seed 1", LANG="")
        self.assertTrue(plain.isascii())
        self.assertNotIn("\\x", plain)

    def test_logs_go_to_standard_error_on_request(self):
        self.assertIn("info: arith/spec1", self.shell("propcheck --spec 1 -v").stderr)
        self.assertIn("info: arith/spec1", self.shell("propcheck --spec 1", SPDLOG_LEVEL="info").stderr)

    def test_a_closed_pipe_ends_quietly_and_a_full_disk_does_not(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run(["propcheck"], stdout=writer, stderr=subprocess.PIPE, env=ENVIRONMENT)
        os.close(writer)
        self.assertEqual((done.returncode, done.stderr), (141, b""))
        self.refused("list > /dev/full", "No space left")
