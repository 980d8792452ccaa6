// The constructors of a data declaration, with their types still as tokens.
#pragma once

#include "src/haskell/module.hpp"

namespace propcheck::haskell {

struct Alternative {
  struct Member {
    Tokens type;
    std::string label{};
  };

  Token name;
  bool isInfix = false;
  std::vector<Member> members{};
  /// In GADT syntax, the type that it makes.
  Tokens result{};
};

/// They point into the declaration. Throws Error if it is malformed.
std::vector<Alternative> alternativesOf(const Declaration& declaration);

}  // namespace propcheck::haskell
