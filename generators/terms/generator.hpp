// Random terms of any grammar.
#pragma once

#include <mutex>

#include "generators/terms/literals.hpp"
#include "src/term/syntax.hpp"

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
  explicit TermGenerator(Syntax syntax) : syntax_(std::move(syntax)) {}
  TermGenerator(const TermGenerator&) = delete;
  TermGenerator& operator=(const TermGenerator&) = delete;

  /// A term of close to `size` nodes, and of no more unless the sort has none so small.
  /// Its indices are nearly all bound, by its own binders or by `scope` outer ones.
  Term draw(Dice& dice, SortId sort, Nodes size, Int scope = 0) const;
  const Syntax& syntax() const { return syntax_; }

 private:
  class Draw;
  enum class Split : std::uint8_t { uniform, even, toFirst, toLast, toAny, byConstructor };
  /// Sixteen equally likely productions, by their rank.
  using Urn = std::array<std::uint16_t, 16>;
  /// How much of each constructor of one sort.
  struct Diet {
    Urn branches;
    Urn leaves;
  };
  static constexpr std::size_t dietCount = 256;
  struct Menu {
    const Production* productions;
    const Production* smallest;
    Nodes smallestBranch;
    Nodes largestLeaf;  ///< Of those with children, and one more; 0 if there are none.
    std::array<Diet, dietCount> diets;
  };
  struct Style {
    explicit Style(std::uint64_t bits);
    Split split;
    bool illScoped;
    unsigned spineSlack;  ///< The most spare nodes that a child off the spine gets.
    unsigned repeats;     ///< Of 256 nodes.
    std::uint64_t salt;   ///< Gives each constructor its own side for the spine.
  };

  static Urn fill(Random& random, const Syntax::Sort& sort,
                  const std::vector<const Production*>& productions);

  void makeMenus() const;

  Syntax syntax_;
  // Made on first use: a run needs few of the catalogue's generators.
  mutable std::once_flag menusMade_;
  mutable std::vector<Menu> menus_;
};

}  // namespace propcheck
