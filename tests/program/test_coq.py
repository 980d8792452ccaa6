"""Coq checks what `prove --coq` writes, and its definitions mean what the equations do.

It needs Coq, so it is no test of ctest's: ci/proofs runs it.
"""

import itertools
import re
from concurrent.futures import ThreadPoolExecutor

from support import ROOT, ProgramTest

# The statements that pass their tests and are not proved; docs/proofs.md says why.
UNPROVED = {"Let/closed", "Let/open", "Loops/correct"}

EVALUATOR = """
Import Corners.
Fixpoint run (fuel : nat) {A} (e : Expression Call A) : option A :=
  match fuel, e with
  | S _, Return v => Some v
  | S rest_of_fuel, Invoke c => run rest_of_fuel (equations _ c)
  | S rest_of_fuel, Bind inner rest =>
      match run rest_of_fuel inner with Some v => run rest_of_fuel (rest v) | None => None end
  | _, _ => None
  end.
Open Scope Z_scope.
"""


class Coq(ProgramTest):
    def coqc(self, name, status=0):
        done = self.shell(f"coqc -q -noglob {name}.v", status)
        return done.stdout + done.stderr

    def check(self, name, files):
        """Gives the statements that are not proved."""
        arguments = " ".join(f"'{file}'" for file in files)
        checks = self.report(f"prove {arguments} --seed 1 --jobs 1 --cases 1000 --coq {name}.v", None)["checks"]
        proved = [check for check in checks if check["status"] == "proved"]
        self.assertNotRegex((self.dir / f"{name}.v").read_text(), r"\b(Admitted|admit|Axiom|Parameter|Abort)\b")
        self.assertEqual(self.coqc(name), "Closed under the global context\n" * len(proved))
        return {check["id"] for check in checks if check not in proved}

    def test_it_accepts_every_shipped_file_and_example_without_an_axiom(self):
        groups = {
            "Shipped": [],
            "Proofs": sorted((ROOT / "examples/proofs").glob("*hs")),
            "Equations": sorted((ROOT / "examples/equations").glob("*hs")),
            "Tests": sorted((ROOT / "tests/proofs").glob("*hs")),
        }
        with ThreadPoolExecutor(2) as pool:
            self.assertEqual(set().union(*pool.map(self.check, groups, groups.values())), UNPROVED)

    def test_it_refuses_a_proof_about_other_equations(self):
        self.out(f"prove '{ROOT}/specs/Stack.hs' --coq Right.v")
        right = (self.dir / "Right.v").read_text()
        wrong, changes = re.subn(r"\(n \+ m\) ::", "(n - m) ::", right, count=1)
        self.assertEqual(changes, 1)
        (self.dir / "Wrong.v").write_text(wrong)
        self.assertIn("Error", self.coqc("Wrong", 1))

    def test_its_definitions_give_what_the_evaluator_does(self):
        corners = ROOT / "tests/program/Corners.hs"
        self.out(f"prove '{corners}' --seed 1 --coq Run.v")
        numbers = [0, 1, -1, 2, 7, -7, 2**63 - 1, -(2**63)]
        calls = list(itertools.product(range(16), numbers, numbers))
        listed = "; ".join(f"({k}, {a}, {b})" for k, a, b in calls)
        with open(self.dir / "Run.v", "a") as file:
            file.write(f"{EVALUATOR}Compute map (fun '(k, a, b) => ")
            file.write(f"option_map signed (run 200 (corner (int k) (int a) (int b)))) [{listed}].\n")
        answers = re.findall(r"None|Some\s+\(?(-?\d+)", self.coqc("Run"))
        self.assertEqual(len(answers), len(calls))

        def literal(n):
            return "minBound" if int(n) == -(2**63) else str(n)

        def table(rows):
            return "[" + ", ".join("(" + ", ".join(map(literal, row)) + ")" for row in rows) + "]"

        defined = table((*call, answer) for call, answer in zip(calls, answers) if answer)
        undefined = table(call for call, answer in zip(calls, answers) if not answer)
        (self.dir / "Table.hs").write_text(
            f"{corners.read_text()}defined = {defined}\nothers = {undefined}\n"
            "-- spec same: (k, a, b, n) <- defined => corner k a b = n\n"
            "-- spec none: (k, a, b) <- others => False = (corner k a b < 0 || True)\n"
        )
        checks = self.report("Table.hs --cases 1 --fuel 1000000 --check '*/same' --check '*/none'", 3)["checks"]
        self.assertEqual([check["outcomes"] for check in checks], [{"checked": 1}, {"undefined": 1}])
