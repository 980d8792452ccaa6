"""Builds the C++ examples and the manual's snippets outside the checkout, in each way of getting the library."""

import os
import re
import shutil

from support import BUILD, ROOT, ProgramTest, dead_links, pages

EQUATIONS = ROOT / "examples/equations/CMakeLists.txt"
PARTS = ("cli", "cmake", "generators", "include", "properties", "specs", "src")


def blocks(kind, among=tuple(pages())):
    return [block for page in among for block in re.findall(rf"```{kind}\n(.*?)```", page.read_text(), re.DOTALL)]


def files(folder):
    return sorted(str(file.relative_to(folder)) for file in folder.rglob("*") if file.is_file())


def unindented(text):
    return re.sub(r"^ +", "", text, flags=re.MULTILINE)


TUTORIAL = blocks("text", [ROOT / "docs/first-pair.md"])


class Package(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/multiplication", self.dir / "example")
        self.source = self.dir / "example/multiplication.cpp"

    def build(self, options="", status=0):
        return self.shell(f"cmake -S example -B out {options} && cmake --build out -j {os.cpu_count()}", status)

    def install(self):
        self.shell(f"cmake --install '{BUILD}' --prefix prefix && prefix/bin/propcheck --spec 1")
        return f"-DCMAKE_PREFIX_PATH='{self.dir}/prefix'"

    def take_example(self, name):
        shutil.rmtree(self.dir / "example")
        shutil.copytree(ROOT / "examples" / name, self.dir / "example")

    def test_the_example_is_short(self):
        self.assertLess(sum(len(file.read_text().splitlines()) for file in (self.dir / "example").iterdir()), 100)

    def test_the_tutorial_on_the_installed_package(self):
        self.build(self.install())
        self.assertIn("0 tests failed out of 4", self.shell("ctest --test-dir out").stdout)

        right = self.source.read_text()
        self.source.write_text(right.replace("comp(x[1], next(r),", "comp(x[1], r,"))
        self.build()
        printed = self.shell("out/multiplication --gtest_filter=multiplication.compile", 1).stdout
        self.assertIn(TUTORIAL[0], printed)
        self.shell(printed.split("reproduce  ")[1].splitlines()[0], 1)

        unfit = right.replace("static Next step(", "static Next execute(") + 'constexpr Op<Expr(double)> Real{"Real"};'
        self.source.write_text(unfit)
        errors = self.build(status=2).stderr
        self.assertIn("HasStep", errors)
        self.assertIn("a constructor's fields may only be Int, bool", errors)

    def test_a_missing_dependency_is_fatal_only_if_the_package_is_required(self):
        options = f"{self.install()} -DCMAKE_DISABLE_FIND_PACKAGE_pugixml=ON"
        for manner, status in (("QUIET", 0), ("REQUIRED", 1)):
            (self.dir / "example/CMakeLists.txt").write_text(
                f"cmake_minimum_required(VERSION 3.22)\nproject(p CXX)\nfind_package(propcheck {manner})\n"
                "if(propcheck_FOUND)\n  message(FATAL_ERROR found)\nendif()\n"
            )
            self.shell(f"cmake -S example -B out {options}", status)

    def test_three_pairs_with_machines_of_their_own(self):
        self.take_example("pairs")
        self.build(self.install())
        faults = {
            "booleans": ("comp(x[2], r, c)", "comp(x[2], r, HALT())", TUTORIAL[1]),
            "log": ("comp(x[0], r, PRINT(c))", "PRINT(comp(x[0], r, c))", "minimal    global: 2 nodes"),
            "references": ("comp(x[1], next(r), WRITE", "comp(x[1], r, WRITE", "minimal    global: 6 nodes"),
        }
        for name, (right, wrong, _) in faults.items():
            shares = re.findall(r"^ok +\S+/comp.* (\d+)% vacuous$", self.shell(f"out/{name}").stdout, re.MULTILINE)
            self.assertEqual([int(share) < 20 for share in shares], [True, True], name)
            source = self.dir / f"example/{name}.cpp"
            source.write_text(source.read_text().replace(right, wrong))
        self.build()
        for name, (_, _, report) in faults.items():
            self.assertIn(report, self.shell(f"out/{name} --gtest_filter=*.compile", 1).stdout)

    def test_a_bytecode_compiler_gets_the_whole_engine(self):
        self.take_example("bytecode")
        self.build(self.install())
        self.shell("out/bytecode --seed 1 && out/bytecode --exhaustive 6")
        # The fault can also divide by zero, and shrinking keeps the symptom. This seed first meets a wrong answer.
        printed = self.shell("out/bytecode --seed 2 --isolate --save found", 1, TOY_FAULT="1").stdout
        self.assertIn("global: 7 nodes", printed)
        self.assertIn("source     (let v1 = 0 in ((let v1 = 1 in 0) + v1))\n", printed)
        self.shell("out/bytecode replay found", 1, TOY_FAULT="1")
        self.shell("out/bytecode replay found")
        self.assertIn("0 tests failed out of 1", self.shell("ctest --test-dir out").stdout)
        self.assertIn("(let v1 = 1 in 0)", self.shell("out/toy_test", 1, TOY_FAULT="1").stdout)
        script = self.shell("out/bytecode --completions bash").stdout
        self.assertIn("words='toy/run'", script)
        self.assertIn("complete -F _bytecode bytecode\n", script)

    def test_files_of_equations_as_tests(self):
        shutil.copytree(ROOT / "examples/equations", self.dir / "equations")
        self.shell(f"cmake -S equations -B out {self.install()}")
        self.assertIn("0 tests failed out of 3", self.shell("ctest --test-dir out -L properties").stdout)
        self.shell("sed -i 's/n - m : s/m - n : s/' equations/Let.hs")
        self.assertRegex(self.shell("ctest --test-dir out -L properties", 8).stdout, r"1 - Let \(Failed\)")

    def test_each_snippet_of_the_manual_is_a_program_or_is_from_an_example(self):
        project = self.dir / "example/CMakeLists.txt"
        self.assertCountEqual(blocks("cmake"), [project.read_text(), EQUATIONS.read_text()])
        examples = unindented("".join(file.read_text() for file in (ROOT / "examples").rglob("*.cpp")))
        target = "".join(line for line in project.read_text().splitlines(True) if line.startswith(("add_", "target_")))
        programs = [block for block in blocks("cpp") if "#include" in block]
        for excerpt in set(blocks("cpp")) - set(programs):
            self.assertIn(unindented(excerpt), examples)

        self.assertGreaterEqual(len(programs), 3)
        self.source.write_text(programs[0])
        names = ["multiplication", *(f"snippet{i}" for i in range(1, len(programs)))]
        for name, program in list(zip(names, programs))[1:]:
            (self.dir / f"example/{name}.cpp").write_text(program)
            with project.open("a") as file:
                file.write(target.replace("multiplication", name))
        self.build(self.install())
        for name in names:
            self.assertRegex(self.shell(f"out/{name}").stdout, r"PASSED  \] [1-9]|[1-9] passed, 0 failed")

    def test_fetch_content_from_a_git_url_with_clang(self):
        # A repository of the working tree, so that uncommitted changes are tested too.
        for part in PARTS:
            shutil.copytree(ROOT / part, self.dir / "repository" / part)
        shutil.copy(ROOT / "CMakeLists.txt", self.dir / "repository")
        self.shell(
            "cd repository && git init -qb main && git add . && git -c user.name=test -c user.email= commit -qm ."
        )
        # Unoptimised, which builds sooner.
        self.build(
            f"-DPROPCHECK_GIT_URL='file://{self.dir}/repository' -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_COMPILER=clang++"
        )
        # A seed must mean the same under either compiler, though they evaluate arguments in opposite orders.
        equations = f"'{ROOT}/specs/Lambda.hs' '{ROOT}/examples/equations/Typed.hs'"
        typed = f"sample --language '{ROOT}/examples/languages/python.lang'"
        for what in ("", "sample --language c", typed, equations):
            arguments = f"{what} --seed 1 --cases 300"
            self.assertEqual(self.shell(f"out/_deps/propcheck-build/propcheck {arguments}").stdout, self.out(arguments))
        self.assertIn("0 tests failed out of 4", self.shell("ctest --test-dir out").stdout)
        self.assertEqual(list((self.dir / "out").rglob("*_test*.o")), [])

    def test_the_packages(self):
        self.shell(f"cpack --config '{BUILD}/CPackConfig.cmake' -B .")
        self.shell("dpkg-deb -x propcheck_*.deb program && dpkg-deb -x libpropcheck-dev_*.deb library")
        self.shell("mkdir tarball && tar xzf *.tar.gz -C tarball --strip-components 1")
        program, library, tarball = (files(self.dir / name) for name in ("program/usr", "library/usr", "tarball"))
        self.assertEqual(sorted(program + library), tarball)
        self.assertEqual({file.split("/")[0] for file in program}, {"bin", "share"})
        self.assertEqual({file.split("/")[0] for file in library}, {"include", "lib"})
        needs = self.shell("dpkg-deb --field propcheck_*.deb Depends Recommends").stdout
        self.assertIn("libc6", needs)
        self.assertNotIn("-dev", needs)

        share = self.dir / "program/usr/share"
        self.assertEqual(dead_links(share / "doc/propcheck"), [])
        for file, option in {
            "man/man1/propcheck.1.gz": "--man",
            "bash-completion/completions/propcheck": "--completions bash",
            "zsh/vendor-completions/_propcheck": "--completions zsh",
        }.items():
            self.assertEqual(self.shell(f"zcat -f '{share / file}'").stdout, self.out(option))

        def installed(command, status):
            return self.shell(command, status, PATH=f"{self.dir}/program/usr/bin:{os.environ['PATH']}").stdout

        self.assertTrue((share / "doc/propcheck/docs/report.png").exists())
        self.assertIn(" proved, 0 failed, 0 inconclusive", installed("propcheck prove --html a.html --coq A.v", 0))
        self.assertIn("definition of exec", (self.dir / "a.html").read_text())
        installed(f"cd '{share}/doc/propcheck' && propcheck prove examples/proofs/*.hs specs/Stack.hs", 0)
        shutil.copytree(share / "doc/propcheck/examples", self.dir / "examples")
        (python,) = (block for block in blocks("sh", [share / "doc/propcheck/README.md"]) if "python3" in block)
        self.assertIn("smallest   x = Catch", installed(python, 1))

        gcc = "'gcc -w -fwrapv %s {} -o {}.out && {}.out'"
        check = f"propcheck --seed 1 --cases 100 --shrink-time 1s --timeout 1m --eval {gcc % ''}"
        self.assertIn("ok   language/run", installed(f"{check} --language c --run {gcc % '-fPIC'}", 0))
        file = share / "propcheck/languages/c.lang"
        report = installed(f"{check} --language '{file}' --run {gcc % '-Dshort=char'}", 1)
        self.assertRegex(report, r"(?s)FAILED language/run.*  source .*short")
