// The shrinker's passes. Each proposes changes at one subterm; the shrinker keeps only those that
// go down the order of "simpler", so a pass need not care whether it does.
#pragma once

#include "harness/domain.hpp"

namespace propcheck {

/// A subterm of one variable's value.
struct Site {
  Term term;
  SortId sort;
  Int binders;           ///< Above it.
  std::size_t parent;    ///< Among the variable's sites, of which the root is the first.
  std::size_t position;  ///< Among the parent's children.
};

/// All the sites of a value, parents first.
std::vector<Site> sitesOf(const Syntax& syntax, SortId sort, Term value);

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
enum class PlainPass : std::uint8_t {
  plainContext,
  hoist,
  evaluate,
  inlineBinder,
  equalSubterms,
  inStep,
  dropVariable,
  smallTerms,
  reshape,
  rewrap,
  scale,
  equalOperands,
  operand,
  transfer,
  hoistTwice
};

Pass plainPass(PlainPass which);
std::vector<Pass> plainPasses();

}  // namespace propcheck
