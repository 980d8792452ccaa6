"""Faults that need several steps, in the virtual machine of tests/vm, with no option but the seed."""

import re
import shlex
from concurrent.futures import ThreadPoolExecutor

from support import BUILD, ROOT, ProgramTest

VM = shlex.quote(str(BUILD / "tests/vm_with_faults"))
FOLDER = shlex.quote(str(ROOT / "tests/vm"))


def options(language, fault, seed):
    right, wrong = (shlex.quote(f"{VM} {each} {{}}") for each in ("none", fault))
    return f"--language {FOLDER}/{language}.lang --eval {right} --run {wrong} --seed {seed}"


class VirtualMachine(ProgramTest):
    def test_without_a_fault_it_agrees_with_node_and_few_programs_are_silent(self):
        for language in ("declarations", "closures"):
            self.out(f"sample --language {FOLDER}/{language}.lang --seed 1 --cases 600 >all.js")
            ours, theirs = (
                self.shell(command).stdout.split("====\n")[:-1]
                for command in (f"{VM} none all.js", f"node -r {FOLDER}/prelude.js all.js")
            )
            # The machine alone limits numbers and strings.
            self.assertEqual([a for a, b in zip(ours, theirs) if a != b and not a.endswith("too large\n")], [])
            self.assertEqual((len(ours), len(theirs)), (600, 600))
            self.assertLess(ours.count(""), 90)

    def test_nine_faults_in_ten_are_found_on_each_seed(self):
        faults = self.shell(VM).stdout.split()[1:]
        self.assertEqual(len(faults), 14)
        for seed in (1, 2):

            def survives(fault):
                command = f"propcheck {options('declarations', fault, seed)} --shrink-time 0"
                return self.shell(command, None).returncode != 1

            with ThreadPoolExecutor(2) as pool:
                survivors = [fault for fault, lives in zip(faults, pool.map(survives, faults)) if lives]
            self.assertLessEqual(len(survivors), 1, survivors)

    def test_a_counterexample_has_no_idle_statement(self):
        fault = "closed-upvalue-is-not-written"
        found = self.counterexample(options("closures", fault, 1))
        self.assertLessEqual(found["nodes"], 20, found["source"])
        lines = found["source"].splitlines()
        statements = [i for i, line in enumerate(lines) if re.fullmatch(r"(?!.*(}|tick)).*;", line)]
        self.assertGreaterEqual(len(statements), 2)
        for i in statements:
            (self.dir / "less.js").write_text("\n".join(lines[:i] + lines[i + 1:]))
            right, wrong = (self.shell(f"{VM} {each} less.js").stdout for each in ("none", fault))
            self.assertTrue(right == wrong or "return" in lines[i], f"{lines[i]} is idle in\n{found['source']}")
