// `ctest -L properties`: one test for each check, which first replays its saved regressions.
#include <propcheck/gtest.hpp>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  propcheck::registerTests(propcheck::Suite::builtin().replaying(PROPCHECK_REGRESSIONS));
  return RUN_ALL_TESTS();
}
