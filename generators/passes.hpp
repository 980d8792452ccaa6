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
};

constexpr std::size_t passCount = 15;

/// The cases that a pass proposes, the boldest first.
std::vector<Case> propose(std::size_t pass, const Focus& focus);

}  // namespace propcheck
