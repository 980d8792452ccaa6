#include "src/pairs/further.hpp"

namespace propcheck {

const std::vector<Pair>& builtinPairs() {
  static const std::vector<Pair> pairs{arith::pair(),
                                       exceptions::pair(),
                                       lambda::pair(),
                                       cleanup::pair(),
                                       cleanup::pairWithVariables(),
                                       stack::pair(),
                                       stack::pairWithJoin(),
                                       two::pair(),
                                       state::globalPair(),
                                       state::localPair(),
                                       loops::pair(),
                                       frames::pair(),
                                       frames::pairWithExceptions()};
  return pairs;
}

Pair builtinPair(std::string_view name) {
  const auto found = std::ranges::find(builtinPairs(), name, &Pair::name);
  if (found == builtinPairs().end())
    throw Error("no built-in pair of the form Pair is named " + std::string(name));
  return *found;
}

}  // namespace propcheck
