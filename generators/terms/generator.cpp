#include "generators/terms/generator.hpp"

#include <bit>

#include "src/term/edit.hpp"

namespace propcheck {

namespace {

/// One draw makes all the choices for a node, each from bits of its own.
struct Roll {
  /// Places in an urn.
  std::size_t branch() const { return bits & 15U; }
  std::size_t leaf() const { return (bits >> 4U) & 15U; }
  /// These are below 256.
  std::uint64_t forRepeat() const { return (bits >> 8U) & 255U; }
  std::uint64_t forTwins() const { return (bits >> 16U) & 255U; }
  std::uint64_t forSpine() const { return (bits >> 24U) & 255U; }
  bool heads() const { return (bits & (1U << 31U)) != 0; }
  Nodes below(Nodes n) const { return ((bits >> 32U) * n) >> 32U; }
  /// For a further child of the same node.
  Roll stirred() const { return {bits * 0x9E3779B97F4A7C15U}; }

  std::uint64_t bits;
};

}  // namespace

class TermGenerator::Draw {
 public:
  Draw(const Menu* menus, Dice& dice)
      : menus_(menus), diet_(dice.random.below(dietCount)), style_(dice.random.bits()), dice_(dice) {}

  // Half of all nodes are leaves, which are not worth a call.
  [[gnu::always_inline]] Term term(SortId sort, Nodes size, Int scope) {
    const Roll roll{dice_.random.bits()};
    const Menu& menu = menus_[static_cast<std::size_t>(sort)];
    const Diet& diet = menu.diets[diet_];
    const Production* production = &menu.productions[diet.branches[roll.branch()]];
    // A leaf with parts of its own would never fit if a branch took all the room that it could.
    const bool makesRoom = size <= menu.largestLeaf && roll.heads();
    // The first test mostly decides, and can be made long before the production is known.
    if (size < menu.smallestBranch || makesRoom || production->smallest > size) {
      production = &menu.productions[diet.leaves[roll.leaf()]];
      if (production->plainLeaf) return leaf(*production);
      if (production->smallest > size) production = menu.smallest;
    }
    if (style_.repeats != 0) return repeatOrBranch(*production, sort, size, scope, roll);
    return production->plainBinary ? binary(*production, size, scope, roll)
                                   : branch(*production, size, scope, roll, false);
  }

 private:
  struct Earlier {
    bool fits(SortId wanted, Nodes size, Int within) const {
      return term && sort == wanted && term.nodes() <= size && scope <= within;
    }
    Term term;
    SortId sort{};
    Int scope = 0;
  };

  /// It draws a literal even for a constructor without one, which is quicker than a random branch.
  [[gnu::always_inline]] Term leaf(const Production& production) {
    detail::Builder builder(*production.constructor, 0, 1);
    builder.add(dice_.literal());
    return builder.finish();
  }

  /// A repeat is the latest term of about this size, or else children that are twins.
  Term repeatOrBranch(const Production& production, SortId sort, Nodes size, Int scope, Roll roll) {
    Earlier& earlier = earlier_[std::bit_width(size) % earlier_.size()];
    if (roll.forRepeat() < style_.repeats && earlier.fits(sort, size, scope))
      return varied(earlier.term, scope);
    const bool twins = roll.forTwins() < style_.repeats;
    const Term made = production.plainBinary && !twins ? binary(production, size, scope, roll)
                                                       : branch(production, size, scope, roll, twins);
    earlier = {made, sort, scope};
    return made;
  }

  /// Mostly the term itself; or else one that differs in one place, which a careless equality misses.
  Term varied(Term term, Int scope) { return dice_.random.percent(60) ? term : changed(term, scope); }

  Term changed(Term term, Int scope) {
    Random& random = dice_.random;
    const std::size_t i = random.below(term.children());
    if (term.children() > 1 && random.percent(30)) {
      const std::size_t j = (i + 1) % term.children();
      const Field& one = childField(term, i);
      const Field& other = childField(term, j);
      if (one.sort == other.sort && one.binds == other.binds)
        return withChild(withChild(term, i, term[j]), j, term[i]);
    }
    if (term.operands() > 0 && (term.children() == 0 || random.percent(30))) {
      return withOperand(term, 0, operand(operandField(term, 0), scope));
    }
    if (term.children() == 0) return term;
    return withChild(term, i, changed(term[i], scope + static_cast<Int>(childField(term, i).binds)));
  }

  // What one child leaves unused goes to the next, so the whole comes close to its size.
  Term branch(const Production& production, Nodes size, Int scope, Roll roll, bool twins) {
    detail::Builder builder(*production.constructor);
    for (const Field* field : production.operands) builder.add(operand(*field, scope));
    // The children of bounded size get what they can use first.
    Nodes reserved = std::min(size - production.smallest, production.slack);
    Nodes spare = size - production.smallest - reserved;
    std::size_t later = production.growingChildren;
    Earlier sibling;
    for (const Production::Child& child : production.children) {
      Nodes share = 0;
      if (!child.grows) {
        share = std::min(reserved, child.slack);
      } else if (--later == 0) {
        share = spare;
      } else {
        share = twins ? spare / (later + 1) : shareOf(production, spare, later, roll);
        roll = roll.stirred();
      }
      const Int inner = scope + static_cast<Int>(child.binds);
      if (!twins || !sibling.fits(child.sort, child.smallest + share, inner)) {
        sibling = {term(child.sort, child.smallest + share, inner), child.sort, inner};
      } else {
        sibling.term = varied(sibling.term, inner);
      }
      builder.add(sibling.term);
      (child.grows ? spare : reserved) -= sibling.term.nodes() - child.smallest;
    }
    return builder.finish();
  }

  /// What `branch` does, without its loops, for the commonest form of constructor.
  Term binary(const Production& production, Nodes size, Int scope, Roll roll) {
    const Production::Child* const children = production.children.data();
    const Term x =
        term(children[0].sort,
             children[0].smallest + shareOf(production, size - production.smallest, 1, roll), scope);
    const Term y = term(children[1].sort, size - 1 - x.nodes(), scope);
    detail::Builder builder(*production.constructor, 2, 2);
    builder.add(x);
    builder.add(y);
    return builder.finish();
  }

  /// How many of the spare nodes a child gets, with `later` growing children to come.
  [[gnu::always_inline]] Nodes shareOf(const Production& production, Nodes spare, std::size_t later,
                                       Roll roll) const {
    if (style_.split == Split::uniform)
      return std::min(spare, roll.below(later == 1 ? spare + 2 : 2 * (spare + 2) / (later + 1)));
    if (style_.split == Split::even) return later == 1 ? spare / 2 : spare / (later + 1);
    bool onSpine = style_.split == Split::toFirst && later + 1 == production.growingChildren;
    if (style_.split >= Split::toAny) {
      const auto op = static_cast<std::uint64_t>(production.constructor->op);
      const std::uint64_t choice =
          style_.split == Split::toAny ? roll.forSpine() : (((op + later) * style_.salt) >> 40U) & 255U;
      onSpine = choice * (later + 1) < 256;
    }
    const Nodes slack = std::min(spare, roll.below(style_.spineSlack + 1));
    return onSpine ? spare - slack : slack;
  }

  Int operand(const Field& field, Int scope) {
    const bool strays = field.kind == Field::Kind::index && style_.illScoped && dice_.random.percent(20);
    return dice_.operand(field, scope + (strays ? 2 : 0));
  }

  const Menu* menus_;
  std::size_t diet_;
  Style style_;
  Dice& dice_;
  std::array<Earlier, 6> earlier_{};  ///< The latest term of each order of size.
};

TermGenerator::Style::Style(std::uint64_t bits) : illScoped((bits & 31U) == 0), salt(bits | 1U) {
  using enum Split;
  static constexpr std::array<Split, 8> splits{uniform, uniform, even,          toFirst,
                                               toLast,  toAny,   byConstructor, byConstructor};
  static constexpr std::array<unsigned, 4> slacks{0, 0, 3, 6};
  static constexpr std::array<unsigned, 8> repeatRates{0, 0, 0, 0, 0, 0, 24, 80};
  split = splits[(bits >> 5U) & 7U];
  spineSlack = slacks[(bits >> 8U) & 3U];
  repeats = repeatRates[(bits >> 10U) & 7U];
}

/// All the productions alike, one alone, or some in unequal shares.
TermGenerator::Urn TermGenerator::fill(Random& random, const Syntax::Sort& sort,
                                       const std::vector<const Production*>& productions) {
  constexpr std::array<std::size_t, 6> weights{0, 0, 1, 4, 4, 12};
  const bool evenly = random.percent(40);
  std::vector<const Production*> tickets;
  while (tickets.empty()) {
    for (const Production* production : productions) {
      // Constructors with operands have more to vary, and one like Throw cuts evaluation short.
      const std::size_t bias = production->operands.empty() ? 1 : 3;
      tickets.insert(tickets.end(), bias * (evenly ? 1 : random.pick(weights)), production);
    }
  }
  if (evenly && random.percent(40)) tickets = {random.pick(tickets)};
  Urn urn{};
  const std::size_t phase = random.below(tickets.size());
  for (std::size_t i = 0; i < urn.size(); ++i) {
    urn[i] = static_cast<std::uint16_t>(tickets[((i * tickets.size()) + phase) / urn.size()] -
                                        sort.productions.data());
  }
  return urn;
}

void TermGenerator::makeMenus() const {
  Random random(Seed{});
  for (const Syntax::Sort& sort : syntax_.sorts()) {
    const Production* const smallest =
        &*std::ranges::min_element(sort.productions, {}, &Production::smallest);
    std::vector<const Production*> branches;
    std::vector<const Production*> leaves;
    for (const Production& production : sort.productions) {
      (production.growingChildren > 0 ? branches : leaves).push_back(&production);
    }
    Nodes largestLeaf = 0;
    for (const Production* leaf : leaves) {
      if (!leaf->children.empty()) largestLeaf = std::max(largestLeaf, leaf->smallest + leaf->slack + 1);
    }
    if (leaves.empty()) leaves = branches;
    if (branches.empty()) branches = leaves;
    const Nodes smallestBranch = std::ranges::min(branches, {}, &Production::smallest)->smallest;
    Menu& menu =
        menus_.emplace_back(Menu{sort.productions.data(), smallest, smallestBranch, largestLeaf, {}});
    for (Diet& diet : menu.diets) diet = {fill(random, sort, branches), fill(random, sort, leaves)};
  }
}

Term TermGenerator::draw(Dice& dice, SortId sort, Nodes size, Int scope) const {
  std::call_once(menusMade_, [this] { makeMenus(); });
  return Draw(menus_.data(), dice).term(sort, std::max(size, syntax_[sort].smallest), scope);
}

}  // namespace propcheck
