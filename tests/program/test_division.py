import shlex
from concurrent.futures import ThreadPoolExecutor

from support import PYTHON, ROOT, ProgramTest


class Division(ProgramTest):
    def test_one_answer_on_a_hundred_seeds(self):
        example = shlex.quote(str(ROOT / "examples/division"))
        claim, run = (shlex.quote(f"{PYTHON} -S {example}/division.py {mode}") for mode in ("claim", "run"))
        options = f"--grammar {example}/Division.hs --wire json --eval {claim} --run {run} --jobs 1"
        with ThreadPoolExecutor(2) as pool:
            found = list(pool.map(lambda seed: self.counterexample(f"{options} --seed {seed}"), range(100)))
        self.assertEqual(
            {(each["expression"], each["nodes"], each["minimal"]) for each in found},
            {("Div (Lit 0) (Add (Lit 0) (Lit 0))", 5, "global")},
        )
