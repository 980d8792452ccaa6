// Random terms of any grammar.
#pragma once

#include <mutex>

#include "generators/literals.hpp"
#include "term/syntax.hpp"

namespace propcheck {

/// A size from 1 to `most`, all equally likely even where terms have only odd sizes.
inline Nodes drawSize(Random& random, Nodes most) {
  return std::min(most, 1 + random.below(most + (most % 2)));
}

/// Each term has a style, which fixes its shape and how much it repeats itself, and a diet, which
/// fixes its share of each constructor (often none). One blend for all would seldom reach the extremes.
class TermGenerator {
 public:
  explicit TermGenerator(const Grammar& grammar) : syntax_(grammar) {}
  TermGenerator(const TermGenerator&) = delete;
  TermGenerator& operator=(const TermGenerator&) = delete;

  /// A term of close to `size` nodes, and of no more unless the sort has none so small.
  /// Its indices are nearly all bound, by its own binders or by `scope` outer ones.
  Term draw(Dice& dice, SortId sort, Nodes size, Int scope = 0) const;
  const Syntax& syntax() const { return syntax_; }

 private:
  class Draw;
  enum class Split : std::uint8_t { uniform, even, toFirst, toLast, toAny, byConstructor };
  using Urn = std::array<const Production*, 16>;
  struct Urns {
    Nodes smallestBranch;
    Nodes largestLeaf;  ///< Of those with children, and one more; 0 if there are none.
    Urn branches;
    Urn leaves;
    const Production* smallest;
  };
  /// How much of each constructor: an entry for each sort.
  using Diet = std::vector<Urns>;
  struct Style {
    explicit Style(std::uint64_t bits);
    Split split;
    bool illScoped;
    unsigned spineSlack;  ///< The most spare nodes that a child off the spine gets.
    unsigned repeats;     ///< Of 256 nodes.
    std::uint64_t salt;   ///< Gives each constructor its own side for the spine.
  };

  static Urn fill(Random& random, const std::vector<const Production*>& productions);

  void makeDiets() const;

  Syntax syntax_;
  // Made on first use: a run needs few of the catalogue's generators.
  mutable std::once_flag dietsMade_;
  mutable std::vector<Diet> diets_;
};

}  // namespace propcheck
