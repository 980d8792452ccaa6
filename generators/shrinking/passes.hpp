// The shrinker's passes. Each proposes changes at one subterm; the shrinker keeps only those that
// go down the order of "simpler", so a pass need not care whether it does.
#pragma once

#include "generators/terms/sites.hpp"
#include "src/harness/domain.hpp"

namespace propcheck {

struct Focus {
  const Domain& domain;
  const Evaluate& evaluate;
  const Case& in;
  const Variable& variable;
  const std::vector<Site>& sites;
  std::size_t at;

  /// These two take any term with the shape of the variable's value.
  Term subterm(Term root, std::size_t site) const;
  Term replaced(Term root, std::size_t site, Term replacement) const;
};

/// The cases that it proposes, the boldest first.
using Pass = std::function<std::vector<Case>(const Focus&)>;

/// The passes that work from a grammar alone, in the order in which they are tried.
std::vector<Pass> plainPasses();

/// Those of them that change a term's shape, and suit typed terms too.
namespace passes {
std::vector<Case> hoist(const Focus& focus);
std::vector<Case> evaluate(const Focus& focus);
std::vector<Case> inlineBinder(const Focus& focus);
std::vector<Case> reshape(const Focus& focus);
std::vector<Case> hoistTwice(const Focus& focus);
}  // namespace passes

}  // namespace propcheck
