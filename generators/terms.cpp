#include "generators/terms.hpp"

#include <bit>

namespace propcheck {

class TermGenerator::Draw {
 public:
  Draw(const Style& style, Dice& dice) : style_(style), dice_(dice) {}

  Term term(SortId sort, Nodes size, Int scope) {
    const std::uint64_t bits = dice_.random.bits();
    const Urns& urns = style_.sorts[static_cast<std::size_t>(sort)];
    const Production* production = urns.branches[bits & 15U];
    if (production->smallest > size) {
      production = urns.leaves[(bits >> 4U) & 15U];
      if (production->smallest > size) production = urns.smallest;
    }
    if (style_.repeats == 0) return build(*production, size, scope, bits);

    Earlier& earlier = earlier_[std::bit_width(size) % earlier_.size()];
    const bool fits =
        earlier.term && earlier.sort == sort && earlier.term.nodes() <= size && earlier.scope <= scope;
    if (fits && ((bits >> 8U) & 255U) < style_.repeats) return earlier.term;
    const Term made = build(*production, size, scope, bits);
    earlier = {made, sort, scope};
    return made;
  }

 private:
  struct Earlier {
    Term term;
    SortId sort{};
    Int scope = 0;
  };

  // What one child leaves unused goes to the next, so the whole comes close to its size.
  Term build(const Production& production, Nodes size, Int scope, std::uint64_t bits) {
    detail::Builder builder(*production.constructor);
    for (const Field::Kind kind : production.operands) builder.add(operand(kind, scope));
    Nodes spare = size - std::min(size, production.smallest);
    std::size_t growing = production.growingChildren;
    const std::size_t spine = spineAmong(growing, bits);
    const bool twins = ((bits >> 16U) & 255U) < style_.repeats;
    Earlier sibling;
    for (const Production::Child& child : production.children) {
      Nodes share = 0;
      if (child.grows && --growing == 0) {
        share = spare;
      } else if (child.grows) {
        share = twins ? spare / (growing + 1) : shareOf(spare, growing, growing == spine);
      }
      const Int inner = scope + (child.binds ? 1 : 0);
      const bool twin = twins && sibling.term && sibling.sort == child.sort && sibling.scope <= inner &&
                        sibling.term.nodes() <= child.smallest + share;
      sibling = {twin ? sibling.term : term(child.sort, child.smallest + share, inner), child.sort, inner};
      builder.add(sibling.term);
      spare -= sibling.term.nodes() - child.smallest;
    }
    return builder.finish();
  }

  /// The child that carries the spine, as the number of growing children after it.
  std::size_t spineAmong(std::size_t growing, std::uint64_t bits) const {
    if (style_.split == Split::toAny) return (((bits >> 24U) & 255U) * growing) >> 8U;
    return style_.split == Split::toFirst ? growing - 1 : 0;
  }

  Nodes shareOf(Nodes spare, std::size_t laterChildren, bool onSpine) {
    if (style_.split == Split::uniform)
      return std::min(spare, dice_.random.below((2 * (spare + 2) / (laterChildren + 1))));
    if (style_.split == Split::even) return spare / (laterChildren + 1);
    const Nodes slack = std::min(spare, dice_.random.below(style_.spineSlack + 1));
    return onSpine ? spare - slack : slack;
  }

  Int operand(Field::Kind kind, Int scope) {
    Random& random = dice_.random;
    if (kind == Field::Kind::integer) return dice_.literal();
    if (kind == Field::Kind::boolean) return static_cast<Int>(random.below(2));
    if (kind == Field::Kind::reg) return static_cast<Int>(random.below(6));
    return static_cast<Int>(random.below(static_cast<std::size_t>(scope) + (random.below(200) == 0 ? 2 : 0)));
  }

  const Style& style_;
  Dice& dice_;
  std::array<Earlier, 6> earlier_{};  ///< The latest term of each order of size.
};

TermGenerator::Urn TermGenerator::fill(Random& random, const std::vector<const Production*>& productions,
                                       bool evenly) {
  constexpr std::array<std::size_t, 6> weights{0, 0, 1, 4, 4, 12};
  std::vector<const Production*> tickets;
  while (tickets.empty()) {
    for (const Production* production : productions) {
      // Constructors with operands have more to vary, and one like Throw cuts evaluation short.
      const std::size_t bias = production->operands.empty() ? 1 : 3;
      tickets.insert(tickets.end(), bias * (evenly ? 1 : random.pick(weights)), production);
    }
  }
  Urn urn{};
  const std::size_t phase = random.below(tickets.size());
  for (std::size_t i = 0; i < urn.size(); ++i) urn[i] = tickets[((i * tickets.size()) + phase) / urn.size()];
  return urn;
}

TermGenerator::TermGenerator(const Grammar& grammar) : syntax_(grammar), styles_(256) {
  constexpr std::array splits{Split::uniform, Split::uniform, Split::uniform, Split::even,
                              Split::toFirst, Split::toLast,  Split::toLast,  Split::toAny};
  Random random(Seed{});
  for (Style& style : styles_) {
    style.split = random.pick(splits);
    style.spineSlack = random.pick(std::array{0U, 0U, 3U, 6U});
    style.repeats = random.pick(std::array{0U, 0U, 0U, 0U, 0U, 0U, 24U, 80U});
  }
  for (const Syntax::Sort& sort : syntax_.sorts()) {
    const Production* const smallest =
        &*std::ranges::min_element(sort.productions, {}, &Production::smallest);
    std::vector<const Production*> branches;
    std::vector<const Production*> leaves;
    for (const Production& production : sort.productions) {
      (production.growingChildren > 0 ? branches : leaves).push_back(&production);
    }
    if (leaves.empty()) leaves = branches;
    if (branches.empty()) branches = leaves;
    for (Style& style : styles_) {
      const bool evenly = random.percent(25);
      style.sorts.push_back({fill(random, branches, evenly), fill(random, leaves, evenly), smallest});
    }
  }
}

Term TermGenerator::draw(Dice& dice, SortId sort, Nodes size, Int scope) const {
  return Draw(styles_[dice.random.below(styles_.size())], dice).term(sort, size, scope);
}

}  // namespace propcheck
