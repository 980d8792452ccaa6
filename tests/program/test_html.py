"""The page that --html writes, as far as that needs no browser. test_browser.py has the rest."""

import re
import shutil
from html.parser import HTMLParser

from support import BUILD, PYTHON, ROOT, ProgramTest

FAULTY = "--mutant exceptions/body-reuses-register --pair exceptions --seed 1"
HOSTILE = b"</script><script>document.title='owned'</script><img src=x onerror=alert(1)>\x00\x1b[31m\xff\xfe&amp;<!--"
SHOWN = r"</script><script>document.title='owned'</script><img src=x onerror=alert(1)>\x00\x1b[31m\xff\xfe&amp;<!--"


class Node:
    def __init__(self, tag="", attributes=()):
        self.tag, self.attributes, self.parts = tag, dict(attributes), []

    @property
    def text(self):
        return "".join(part if isinstance(part, str) else part.text for part in self.parts)

    def all(self, name=None):
        """The elements within it, of that tag or class."""
        inner = [each for part in self.parts if isinstance(part, Node) for each in (part, *part.all())]
        return [each for each in inner if name in (None, each.tag, *each.attributes.get("class", "").split())]

    def texts(self, name):
        return [each.text for each in self.all(name)]


def parsed(markup):
    path = [Node()]

    class Parser(HTMLParser):
        def handle_starttag(self, tag, attributes):
            path[-1].parts.append(Node(tag, attributes))
            if tag != "meta":
                path.append(path[-1].parts[-1])

        def handle_endtag(self, tag):
            assert path.pop().tag == tag

        def handle_data(self, data):
            path[-1].parts.append(data)

    Parser().feed(markup)
    (root,) = path
    return root


class PageTest(ProgramTest):
    def page(self, arguments, status, program="propcheck", **variables):
        self.shell(f"{program} {arguments} --html page.html", status, **variables)
        page = parsed((self.dir / "page.html").read_text(encoding="utf-8"))
        self.assertEqual([len(page.all(tag)) for tag in ("script", "style", "img")], [1, 1, 0])
        ids = [each.attributes["id"] for each in page.all() if "id" in each.attributes]
        self.assertEqual(len(ids), len(set(ids)))
        self.assertLessEqual({link.attributes["href"] for link in page.all("a")}, {f"#{each}" for each in ids})
        self.assertLess((self.dir / "page.html").stat().st_size, 5_000_000)
        return page

    def answering(self, expected, got, options=""):
        """The page for two commands that print the values of those Python expressions."""
        (self.dir / "e.lang").write_text('start E\nN (n: Int 0..999) : E "</pre><script>$n"')
        commands = []
        for name, value in (("eval", expected), ("run", got)):
            (self.dir / f"{name}.py").write_text(
                f"import sys\nn = int(open(sys.argv[1]).read()[14:])\nsys.stdout.buffer.write({value})"
            )
            commands.append(f'--{name} "{PYTHON} -S {name}.py {{}}"')
        return self.page(f"--language e.lang --seed 1 --jobs 1 --timeout 1m {' '.join(commands)} {options}", 1)

    def changed(self, name, right, wrong):
        (self.dir / name).write_text((ROOT / "specs" / name).read_text().replace(right, wrong))
        return name


def rows(run):
    return [[cell.text for cell in row.parts] for row in run.all("tr")]


class Html(PageTest):
    def test_failures_come_first_and_each_check_tells_of_its_cases(self):
        arguments = "--mutant arith/empty-reads-as-zero --pair arith --seed 1 --cases 300"
        page = self.page(arguments, 1)
        checks = sorted(self.report(arguments, 1)["checks"], key=lambda check: check["status"] != "failed")
        self.assertEqual([row[:2] for row in rows(page.all("verdicts")[0])], [[c["status"], c["id"]] for c in checks])
        self.assertEqual((checks[0]["status"], checks[-1]["status"]), ("failed", "passed"))
        for check, section in zip(checks, page.all("section")[1:], strict=True):
            counts = [int(row[1]) for table in section.all("histogram") for row in rows(table)]
            self.assertEqual(counts, [*check["sizes"].values(), *check["outcomes"].values()])
        self.assertRegex(self.page("--spec 4 --size 1 --seed 1", 0).text, "Never fired: .*ADD")

    def test_a_counterexample_of_a_machine(self):
        for isolated in ("", "--isolate"):
            page = self.page(f"{FAULTY} --spec 3 {isolated}", 1)
            self.assertEqual(page.all("tree")[0].texts("span"), ["Catch", "Add", "Val 0", "Val 0", "Val 0"])
            self.assertIn("MARK 0 (LOAD 0 HALT) (LOAD 0 (STORE 0 (LOAD 0 (ADD 0 (UNMARK HALT)))))", page.texts("code"))
            left, right = page.all("run")
            self.assertEqual(rows(left)[0], ["step", "instruction", "Acc", "Han", "Reg 0"])
            self.assertEqual(rows(left)[4], ["3", "STORE 0", "0", "(LOAD 0 HALT,0)", "VAL 0"])
            self.assertEqual(left.texts("mark"), ["(LOAD 0 HALT,0)", "HAN Outermost", "VAL 0"])
            self.assertEqual([row[1] for row in rows(right)[1:]], ["start", "HALT"])
            self.assertIn("x = Catch (Add", self.shell(page.texts("command")[0], 1).stdout)

    def test_a_counterexample_of_equations(self):
        page = self.page(f"{self.changed('Exceptions.hs', '(UNMARK c))', 'c)')} --spec 4 --seed 1", 1)
        self.assertEqual(page.all("answers")[0].texts("mark")[0], "Handler (LOAD 0 HALT) 0")
        (run,) = page.all("run")
        self.assertEqual(rows(run)[0], ["step", "instruction", "a", "h", "m"])
        self.assertEqual(rows(run)[2][1:], ["exec (LOAD 0 HALT)", "0", "Handler (LOAD 0 HALT) 0", "{0: HAN Outermost}"])

    def test_only_the_difference_of_two_answers_is_marked(self):
        page = self.answering("b'same\\nit is %d, in all\\nsame' % n", "b'new\\nsame\\nit is 7, in all\\nsame'")
        got, expected = page.all("answers")[0].all("figure")
        self.assertEqual((got.texts("mark"), expected.texts("mark")), (["new\n", "7"], ["0"]))
        self.assertEqual(page.texts("code")[0], "</pre><script>0")

    def test_a_comparison_in_the_library(self):
        page = self.page("--seed 1 --isolate", 1, BUILD / "tests/calculator", REFERENCE="right", SUBJECT="wrong")
        self.assertEqual(page.all("answers")[0].texts("figcaption"), ["the implementation", "the reference"])

    def test_what_a_program_prints_stays_text(self):
        self.assertIn(SHOWN, self.answering("b'%d' % n", repr(HOSTILE)).texts("samp"))
        name = "<img src=x>&.hs"
        shutil.copy(ROOT / "specs/Arith.hs", self.dir / name)
        self.assertIn(name, self.page(f"prove '{name}' --seed 1", 0).texts("figcaption"))

    def test_long_answers_are_shown_around_their_difference(self):
        for filler in ("b'<line>\\n' * 700_000", "'é'.encode() * 2_500_000"):
            answers = (f"{filler} + {middle} + {filler}" for middle in ("b' %d ' % n", "b' -1 '"))
            page = self.answering(*answers, "--shrink-time 0")
            for answer in page.all("answers")[0].all("figure"):
                self.assertRegex("".join(answer.texts("mark")), r"\A-?\d+\Z")
                self.assertRegex(" ".join(answer.texts("omitted")), r"the first 4,\S+ bytes.*the last 4,\S+ bytes")
                self.assertNotIn("\\x", answer.text)

    def test_a_long_run_is_shown_by_its_ends(self):
        page = self.page(f"{self.changed('Exceptions.hs', '(UNMARK c))', 'c)')} --spec 3 --seed 1 --fuel 100000", 1)
        run = page.all("run")[0]
        last = int(rows(run)[-1][0].replace(",", ""))
        self.assertGreater(last, 1_000_000)
        self.assertEqual(run.texts("omitted"), [f"Left out: {last + 1 - len(run.all('step')):,} steps."])

    def test_a_page_that_is_full_says_so(self):
        self.out(f"{self.changed('Exceptions.hs', '(UNMARK c))', 'c)')} --spec 4 --seed 1 --save found", 1)
        (case,) = (self.dir / "found").glob("*.case")
        for i in range(1_100):
            shutil.copy(case, self.dir / f"found/{i}.case")
        page = self.page("replay found Exceptions.hs", 1)
        self.assertIn("1101 failed", page.texts("h1")[0])
        self.assertRegex(" ".join(page.texts("omitted")), r"the details of \d+ checks.*101 more verdicts")

    def test_each_step_of_a_proof_leads_to_what_it_cites(self):
        page = self.page("prove --seed 1", 0)
        targets = {f"#{each.attributes['id']}": each.text for each in page.all() if "id" in each.attributes}
        kinds = set()
        for link in (link for hint in page.all("hint") for link in hint.all("a")):
            target = targets[link.attributes["href"]]
            kinds.add(link.text.split()[0])
            if link.text == "Property 2":
                self.assertEqual(target, "get r (set r v m) = v")
            if link.text == "definition of comp":
                self.assertRegex(target, r"^\d+comp ")
            if link.text.startswith("induction"):
                self.assertRegex(target, "^(statement|lemma) ")
            if link.text.startswith("lemma"):
                self.assertTrue(target.startswith(link.text))
        self.assertLessEqual({"definition", "Property", "lemma", "statement", "induction"}, kinds)
        proofs = [check["proof"] for check in self.report("prove --seed 1")["checks"]]
        cases = [case for proof in proofs for each in (proof, *proof["lemmas"]) for case in each["cases"]]
        self.assertEqual(
            [calculation.texts("code") for calculation in page.all("calculation")],
            [[case["start"], *(step["expression"] for step in case["steps"])] for case in cases],
        )

    def test_a_proof_that_stops_and_a_run_that_checks_nothing(self):
        self.assertIn("stopped", self.page(f"prove '{ROOT}/examples/equations/Loops.hs' --seed 1", 3).texts("dt"))
        page = self.page("--language c --eval 'false {}' --run 'cat {}' --seed 1", 3)
        self.assertEqual(page.texts("verdict"), ["inconclusive"] * 2)

    def test_mutants(self):
        page = self.page(f"mutants {FAULTY}", 0)
        self.assertEqual(page.texts("h1"), ["1 killed, 0 survived (seed 1)"])
        self.assertTrue(page.all("run"))

    def test_an_error_replaces_an_earlier_page_but_no_other_file(self):
        self.page("--spec 1", 0)
        page = self.page("--spec 99", 2)
        self.assertEqual((page.texts("h1"), page.texts("verdict")), (["No verdict"], []))
        self.assertIn("99", page.texts("error")[0])
        (self.dir / "mine.html").write_text("<p>mine")
        self.refused("--spec 99 --html mine.html", "99")
        self.assertEqual((self.dir / "mine.html").read_text(), "<p>mine")
        self.refused("--html Mine.hs", "names the file to write")
        self.assertFalse((self.dir / "Mine.hs").exists())
        self.refused("--html both --junit both", "a file of its own")
        self.assertEqual(self.refused("--html absent/page.html", "absent").stdout, "")

    def test_nothing_is_loaded_from_elsewhere(self):
        self.page(FAULTY, 1)
        self.assertIsNone(re.search(r"\bsrc=|url\(|@import|https?:|<link", (self.dir / "page.html").read_text()))
