"""Builds the C++ example outside the checkout, in each way that a user can get the library."""

import os
import shutil

from support import BUILD, ROOT, ProgramTest

PARTS = ("cli", "cmake", "generators", "include", "properties", "specs", "src")


class Package(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/multiplication", self.dir / "example")
        self.source = self.dir / "example/multiplication.cpp"

    def build(self, options="", status=0):
        return self.shell(f"cmake -S example -B out {options} && cmake --build out -j {os.cpu_count()}", status)

    def test_the_example_is_short(self):
        self.assertLess(sum(len(file.read_text().splitlines()) for file in (self.dir / "example").iterdir()), 100)

    def test_the_tutorial_on_the_installed_package(self):
        self.shell(f"cmake --install '{BUILD}' --prefix prefix && prefix/bin/propcheck --spec 1")
        self.build(f"-DCMAKE_PREFIX_PATH='{self.dir}/prefix'")
        self.assertIn("0 tests failed out of 4", self.shell("ctest --test-dir out").stdout)

        right = self.source.read_text()
        self.source.write_text(right.replace("comp(x[1], next(r),", "comp(x[1], r,"))
        self.build()
        printed = self.shell("out/multiplication --gtest_filter=multiplication.compile", 1).stdout
        self.assertIn((ROOT / "docs/tutorial.md").read_text().split("```text\n")[1].split("```")[0], printed)
        self.shell(printed.split("reproduce  ")[1].splitlines()[0], 1)

        self.source.write_text(right.replace("static Next step(", "static Next execute("))
        self.assertIn("HasStep", self.build(status=2).stderr)

    def test_fetch_content_from_a_git_url(self):
        # A repository of the working tree, so that uncommitted changes are tested too.
        for part in PARTS:
            shutil.copytree(ROOT / part, self.dir / "repository" / part)
        shutil.copy(ROOT / "CMakeLists.txt", self.dir / "repository")
        self.shell(
            "cd repository && git init -qb main && git add . && git -c user.name=test -c user.email= commit -qm ."
        )
        # Unoptimised, which builds sooner.
        self.build(f"-DPROPCHECK_GIT_URL='file://{self.dir}/repository' -DCMAKE_BUILD_TYPE=None")
        self.assertIn("0 tests failed out of 4", self.shell("ctest --test-dir out").stdout)
        self.assertEqual(list((self.dir / "out").rglob("*_test*.o")), [])

    def test_cpack_makes_a_deb_and_a_tarball(self):
        self.shell(f"cpack --config '{BUILD}/CPackConfig.cmake' -B packages")
        for listing in ("dpkg-deb --contents packages/*.deb", "tar tzf packages/*.tar.gz"):
            files = self.shell(listing).stdout
            for wanted in ("bin/propcheck", "include/propcheck/pair.hpp", "libpropcheck.a", "propcheck-config.cmake",
                           "share/propcheck/languages/c.lang"):
                self.assertIn(wanted, files)
