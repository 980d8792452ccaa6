#include <gtest/gtest.h>

#include <cstdlib>

#include "src/support/threads.hpp"

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1", 0);
  for (const char* name : {"PROPCHECK_MUTANT", "PROPCHECK_ISOLATE", "PROPCHECK_SEED"}) unsetenv(name);
  testing::InitGoogleTest(&argc, argv);
  int status = 1;
  propcheck::onDeepStack([&] { status = RUN_ALL_TESTS(); });
  return status;
}
