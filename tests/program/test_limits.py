"""Under a limit on memory, which the sanitizers cannot bear."""

from support import ProgramTest

DEEP = 30_000


class Limits(ProgramTest):
    def limited(self, kilobytes, arguments, status=0):
        return self.shell(f"ulimit -v {kilobytes}; propcheck {arguments}", status)

    def test_a_gigabyte_of_address_space_serves_any_number_of_jobs(self):
        for jobs in (1, 2, 64, 1024):
            self.limited(1_000_000, f"--seed 1 --cases 2000 --jobs {jobs}")
        self.limited(1_000_000, "--seed 1 --size 10000 --cases 8 --jobs 8 --pair lambda --pair exceptions")
        self.limited(1_000_000, "--seed 1 --spec 5 --mutant lambda/dynamic-scope --jobs 64 --isolate", 1)
        self.shell("ulimit -v 1000000; PROPCHECK_JOBS=64 properties_test --gtest_filter=lambda.spec5")

    def test_deep_terms_need_little_memory(self):
        sums = "Add (App (Abs (Var 0)) (Val 1)) (" * DEEP + "Val 0" + ")" * DEEP
        for pair in ("lambda-frames", "lambda-exceptions"):
            (self.dir / "in").write_text(sums)
            self.assertEqual(self.limited(1_000_000, f"run --pair {pair} --file in").stdout, f"{DEEP}\n")

    def test_running_out_of_memory_is_said_plainly(self):
        grows = "(Abs (Add (Val 1) (App (Var 0) (Var 0))))"
        (self.dir / "in").write_text(f"App {grows} {grows}")
        done = self.limited(300_000, "run --pair lambda --fuel 50000000 --file in", 2)
        self.assertIn("out of memory (ulimit allows 292 MiB)", done.stderr)
