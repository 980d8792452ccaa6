// The subterms of a term, as places to change.
#pragma once

#include "src/term/syntax.hpp"

namespace propcheck {

struct Site {
  Term term;
  SortId sort;
  Int binders;           ///< Above it.
  std::size_t parent;    ///< Among the sites, of which the root is the first.
  std::size_t position;  ///< Among the parent's children.
};

/// Parents first, so the sites within one are the next `term.nodes() - 1`.
std::vector<Site> sitesOf(const Syntax& syntax, SortId sort, Term value);

/// `root` has the shape of the sites' own term, as far as the way down to that site goes.
Term subtermAt(const std::vector<Site>& sites, Term root, std::size_t site);

/// `outer` has the shape of the term at site `from`, as far as the way down to site `to` goes.
Term replacedAt(const std::vector<Site>& sites, std::size_t from, Term outer, std::size_t to,
                Term replacement);

}  // namespace propcheck
