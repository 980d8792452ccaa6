// propcheck's generators and shrinker, for your own RapidCheck properties:
//
//   RC_GTEST_PROP(Optimiser, KeepsTheValue, ()) {
//     const propcheck::Kept x = *propcheck::gen::expression(pair);
//     RC_ASSERT(evalToText(pair, optimise(x.expr())) == evalToText(pair, x.expr()));
//   }
//
// RapidCheck's size, plus one, is the most nodes in a term.
#pragma once

#include <rapidcheck.h>

#include <propcheck/pair.hpp>

namespace propcheck::gen {

/// Terms of one sort of any grammar. If it has a `Binder`, they are closed.
rc::Gen<Kept> term(const Grammar& grammar, std::string_view sort = "Expr");

/// Closed expressions of a pair. Most lambda terms are well typed, and most loops end.
rc::Gen<Kept> expression(const Pair& pair);

struct Program {
  /// Empty if the language has no templates.
  std::string source;
  Kept term;
  /// The term points into it.
  std::shared_ptr<const void> language;
};
std::ostream& operator<<(std::ostream& out, const Program& program);

/// Valid programs of a language file, given by its text or its path, or of a shipped language.
rc::Gen<Program> program(const std::string& language);

}  // namespace propcheck::gen
