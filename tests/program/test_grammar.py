"""--grammar, on files as people write them, and with a reference that skips most terms."""

import shlex
from collections import Counter

from support import PYTHON, ROOT, ProgramTest

ECHO = "--eval cat --run cat --seed 1 --cases 200"
OOPS = "--eval cat --run 'sed -u s/Neg/Oops/' --seed 1"


def example(grammar, script, fault=""):
    server = f"{PYTHON} -S {shlex.quote(str(ROOT / 'examples' / script))}"
    model, run = shlex.quote(f"{server} model"), shlex.quote(f"{server} run {fault}")
    return f"--grammar {shlex.quote(str(ROOT / 'examples' / grammar))} --wire json --eval {model} --run {run}"


def substitution(fault=""):
    return example("substitution/Typed.hs", "substitution/substitution.py", fault)


def trees(fault=""):
    return example("red-black/Trees.hs", "red-black/trees.py", fault)


class Grammar(ProgramTest):
    def test_a_constructor_that_needs_another_module_is_named_until_that_is_given(self):
        (self.dir / "L.hs").write_text("import Source\ndata E = Z | S E | Neg Pos E")
        (self.dir / "Source.hs").write_text("module Source where\ndata Pos = Pos {line :: Word}")
        self.assertRegex(self.out(f"--grammar L.hs {OOPS} --cases 200"), "left out +L.hs:2:20: Neg needs Pos")
        found = self.counterexample(f"--grammar L.hs --grammar Source.hs {OOPS}")
        self.assertEqual(found["expression"], "Neg (Pos {line = 0}) Z")
        self.assertIn("Neg", self.shell(found["reproduce"], 1).stdout)

    def test_a_finite_first_type_points_to_start(self):
        (self.dir / "L.hs").write_text("data Op = Plus | Minus\ndata E = Z | Neg E | Bin Op E E")
        self.assertRegex(self.out(f"--grammar L.hs {ECHO}"), "only Op is generated.*--start chooses another: E")
        self.assertEqual(self.counterexample(f"--grammar L.hs --start E {OOPS}")["expression"], "Neg Z")

    def test_every_notation_is_saved_and_replayed(self):
        (self.dir / "L.hs").write_text("data É = Z | [(String, Maybe Double)] :+ É | Neg Char Word8")
        run = "--grammar L.hs --eval cat --run 'sed -u /Just.*:+.*Neg/s/^/x/'"
        text = self.out(f"{run} --seed 1 --save found", 1)
        self.assertIn("""x = [("x",Just 0.0)] :+ Neg 'a' 0\n""", text)
        self.assertIn("2 values of each String, Char or Double", text)
        self.out(f"replay found {run}", 1)
        self.out("replay found --grammar L.hs --eval cat --run cat")

    def test_learning_gives_one_result_on_any_number_of_threads(self):
        def without_times(arguments, status):
            check = self.report(arguments, status)["checks"][0]
            return {key: value for key, value in check.items() if key != "seconds"}

        passing = f"{trees()} --seed 1 --cases 1500"
        self.assertEqual(without_times(f"{passing} --jobs 1", 0), without_times(f"{passing} --jobs 5", 0))
        for shard in ("1/1", "2/3"):
            failing = f"{substitution('replace-nothing')} --seed 2 --shard {shard}"
            one = without_times(f"{failing} --jobs 1", 1)
            self.assertEqual(one, without_times(f"{failing} --jobs 5", 1))
            self.assertEqual(one["counterexample"]["expression"], "App (Abs Truth (Var 0)) (Bool False)")
            again = without_times(one["counterexample"]["reproduce"].removeprefix("propcheck "), 1)
            self.assertEqual(one, again)

    def test_learning_reaches_deep_balanced_trees(self):
        arguments = f"{trees('joined-blacks-turn-red')} --seed 1 --cases 5000 --shrink-time 100ms"
        self.out(arguments, 1)
        self.out(f"{arguments} --no-learning")

    def test_a_learning_search_ends_on_time(self):
        check = self.report(f"{substitution()} --seed 1 --time 1s --jobs 3")["checks"][0]
        self.assertGreater(check["cases"], check["vacuous"])

    def test_shrinking_repeats_no_request(self):
        (self.dir / "L.hs").write_text("data E = L Int | A E E")
        body = "log.write(line)\nprint(line.strip() if line.count('L') < 5 else 'wrong')"
        logs = self.program(body, before="log = open(f'{os.getpid()}.log', 'w', buffering=1)")
        self.assertEqual(self.counterexample(f"--grammar L.hs --eval cat --run {logs} --seed 1 --jobs 1")["nodes"], 9)
        requests = max((log.read_text().splitlines() for log in self.dir.glob("*.log")), key=len)
        self.assertGreater(len(requests), 100)
        self.assertEqual(Counter(requests).most_common(1)[0][1], 1)
