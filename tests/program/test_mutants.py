from collections import Counter

from support import BUILD, PYTHON, ROOT, ProgramTest


class Mutants(ProgramTest):
    def test_every_mutant_dies_and_every_check_kills(self):
        mutants = self.report("mutants --seed 1")["mutants"]
        checks = {check["id"] for check in self.report("list")["checks"]}
        self.assertEqual({check for mutant in mutants for check in mutant["killed_by"]}, checks)
        subjects = Counter(mutant["name"].split("/")[0] for mutant in mutants)
        self.assertEqual(len(subjects), 17)
        self.assertGreaterEqual(min(subjects.values()), 2)
        self.assertEqual(len({mutant["name"] for mutant in mutants}), len(mutants))

    def test_a_survivor_is_a_failure(self):
        text = self.out("mutants --mutant arith/add-saturates --check arith/preorder --seed 1", 1)
        self.assertIn("SURVIVED arith/add-saturates", text)

    def test_each_shrinks_to_its_true_minimum_on_a_few_seeds(self):
        self.shell(f"{PYTHON} '{ROOT}/bench/minima.py' '{BUILD}/propcheck' --seeds 3")
