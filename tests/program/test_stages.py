from support import ProgramTest

DEEP = 10_000


class Stages(ProgramTest):
    def test_every_pair_has_its_stages(self):
        subjects = {check["id"].split("/")[0] for check in self.report("list")["checks"]}
        pairs = sorted(name for name in subjects if not name.startswith("memory-"))
        self.assertEqual(len(pairs), 15)
        for pair in pairs:
            for command in ("eval", "run"):
                self.assertEqual(self.out(f"{command} --pair {pair} Val -7"), "-7\n")
            for command in ("compile", "trace"):
                if pair == "stlc":
                    self.refused(f"{command} --pair stlc 'Val 7'", "no compiler or machine")
                else:
                    self.assertRegex(self.out(f"{command} --pair {pair} 'Val 7'"), r"(LOAD|PUSH) 7")
        self.refused("eval --pair memory-dense 'Val 7'", "is a memory model")

    def test_a_file_holds_any_number_of_expressions(self):
        text = "-- first\nVal 1\n\nCatch\nThrow\n(Val 2)\nThrow\n"
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
            data = text.replace("\n", "\r\n").encode(encoding)
            (self.dir / "in").write_bytes(data)
            self.assertEqual(self.out("eval --pair exceptions --file in"), "1\n2\nuncaught\n")
            self.assertEqual(self.out("run --pair exceptions", stdin=data), "1\n2\nuncaught\n")

    def test_bad_input_gives_its_place_and_no_output(self):
        (self.dir / "in").write_text("Val 1\n  App Plus True\n")
        self.assertEqual(
            self.refused("eval --pair typed --file in", "in:2:3: ill-typed: 'True' has type bool").stdout, ""
        )
        self.refused("eval --pair arith --file missing", "cannot read missing: No such file")
        self.refused("eval --pair arith --file .", "Is a directory")
        self.refused("eval --pair arith --file /dev/zero", "larger than the limit of 64 MiB")
        self.refused("eval --pair arith", "limit of 100,000", stdin=b"Add (Val 1) (" * 200_000)
        self.refused("eval --pair arith", "found the end of the input", stdin=b"(" * 1_000_000)

    def test_deep_terms_and_their_code(self):
        for pair, text, value in (
            ("arith", "Add (Val 1) (" * DEEP + "Val 0" + ")" * DEEP, DEEP),
            ("cleanup", "Add (" * DEEP + "Val 0" + ") (Val 1)" * DEEP, DEEP),
            ("exceptions", "Add (Catch (Val 1) Throw) (" * DEEP + "Val 0" + ")" * DEEP, DEEP),
            ("stack", "Lite (Val 1) (" * DEEP + "Val 5" + ") (Val 0)" * DEEP, 5),
            ("lambda-frames", "App (Abs (" * DEEP + f"Var {DEEP - 1}" + ")) (Val 3)" * DEEP, 3),
            ("typed", "App (App Plus (Val 1)) (" * DEEP + "Val 0" + ")" * DEEP, DEEP),
            ("stlc", "App (Lam (Var 0)) (" * DEEP + "Val 4" + ")" * DEEP, 4),
        ):
            for command in ("eval", "run"):
                self.assertEqual(self.out(f"{command} --pair {pair}", stdin=text.encode()), f"{value}\n")
            if pair != "stlc":
                code = self.out(f"compile --pair {pair}", stdin=text.encode())
                self.assertEqual(self.out(f"run --pair {pair} --code", stdin=code.encode()), f"{value}\n")
                self.assertIn("more steps", self.out(f"trace --pair {pair}", stdin=text.encode()))

    def test_a_term_that_never_ends_is_out_of_fuel(self):
        omega = "App (Abs (App (Var 0) (Var 0))) (Abs (App (Var 0) (Var 0)))"
        for command in ("eval", "run", "trace --fuel 50000"):
            self.assertTrue(self.out(f"{command} --pair lambda '{omega}'").count("out of fuel\n"))

    def test_dot_shares_the_continuation(self):
        dot = self.out("compile --pair exceptions --format dot 'Catch (Val 1) (Val 2)'")
        self.assertEqual(dot.count('"HALT"'), 1)
        halt = next(line.split()[0] for line in dot.splitlines() if "HALT" in line)
        self.assertEqual(dot.count(f"-> {halt};"), 2)
