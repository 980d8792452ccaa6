// The parts and the choices from which one case is made.
#pragma once

#include <optional>

#include "generators/learning/knowledge.hpp"
#include "generators/terms/generator.hpp"
#include "generators/terms/sites.hpp"

namespace propcheck::learning {

using Sites = std::vector<Site>;

/// The sites' own term, with another at that site. Null if the replacement is.
Term replaced(const Sites& sites, std::size_t at, Term replacement);

/// What lies between a site and one of its sort within it.
struct Frame {
  Nodes nodes() const { return sites[outer].term.nodes() - sites[inner].term.nodes(); }
  Term around(Term term) const { return replacedAt(sites, outer, sites[outer].term, inner, term); }
  /// Whether that site hangs off the way from the outer to the inner one.
  bool hasAtItsSide(std::size_t site) const;

  Sites sites;
  std::size_t outer;
  std::size_t inner;
};

class Mutator {
 public:
  /// Terms are of the sort `start`, and should get no more than `size` nodes.
  Mutator(const TermGenerator& terms, SortId start, Nodes size, const Knowledge& known, Random& source);

  const Syntax& syntax() const { return terms_.syntax(); }
  SortId start() const { return start_; }
  Sites sitesOf(Term term) const { return propcheck::sitesOf(syntax(), start_, term); }
  /// How many more nodes the term may have.
  Nodes room(Term term) const { return size_ - std::min(size_, term.nodes()); }

  template <class Suits>
  std::optional<std::size_t> pickSite(const Sites& sites, Suits suits) {
    std::optional<std::size_t> picked;
    for (std::size_t at = 0, count = 0; at < sites.size(); ++at) {
      if (suits(at) && random.below(++count) == 0) picked = at;
    }
    return picked;
  }
  /// These two learn their weights for each purpose apart.
  std::size_t chooseSite(const Sites& sites, std::string_view purpose);
  std::optional<Frame> chooseFrame(Term donor, SortId sort, Nodes most, std::string_view purpose);

  /// An accepted term; there must be one.
  Term donor();
  Term smallDonor();
  Term safest(SortId sort) const { return knowledge.safest[static_cast<std::size_t>(sort)].term(); }
  /// A small random term.
  Term fresh(SortId sort);
  /// A part of the donor, or else a fresh term.
  Term borrowed(Term donor, SortId sort, Nodes most);
  Parts withOperands(const Production& production);

  const Knowledge& knowledge;
  Random& random;
  Chooser chooser;
  Dice dice;

 private:
  const TermGenerator& terms_;
  SortId start_;
  Nodes size_;
};

}  // namespace propcheck::learning
