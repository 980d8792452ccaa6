// `vm FAULT FILE` runs each script of the file, and `vm` alone lists the faults.
#include <algorithm>
#include <fstream>
#include <iostream>
#include <sstream>

#include "tests/vm/bytecode.hpp"

int main(int count, char** arguments) {
  const auto* const name = std::ranges::find(vm::faultNames, count == 3 ? arguments[1] : "");
  if (name == vm::faultNames.end()) {
    for (const std::string_view each : vm::faultNames) std::cout << each << "\n";
    return count == 1 ? 0 : 2;
  }
  const auto fault = static_cast<vm::Fault>(name - vm::faultNames.begin());
  std::ostringstream source;
  source << std::ifstream(arguments[2]).rdbuf();
  for (const vm::Script& script : vm::compile(source.str(), fault))
    std::cout << vm::run(script, fault) << "====\n";
}
