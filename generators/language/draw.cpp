// A term grows from its goal, and types stay open until a rule or a variable decides them. Before a rule is
// taken, a short search shows that its children can be had and at what size, so little is ever taken back.
#include "generators/language/draw.hpp"

#include <numeric>
#include <utility>

#include "generators/language/complete.hpp"
#include "generators/language/style.hpp"
#include "src/language/names.hpp"

namespace propcheck::language {
namespace {

using Role = Operand::Role;

/// The position whose share of the weights has that ticket. Counting has no branch to mispredict.
std::size_t holderOf(std::size_t ticket, std::span<const std::size_t> weights) {
  std::size_t passed = 0;
  std::size_t sum = 0;
  for (const std::size_t weight : weights) passed += static_cast<std::size_t>((sum += weight) <= ticket);
  return passed;
}

class Draw {
 public:
  Draw(const Language& language, Dice& dice, Nodes size, Nodes most, std::size_t attempt)
      : language_(language),
        random_(dice.random),
        style_(language, dice),
        typing_(language),
        mostSteps_(Steps{120} << attempt),
        fuel_(200 + (30 * size)),
        most_(most) {}

  Term program(Nodes size, bool prefersPlainType) {
    const Goal goal = typing_.start();
    // If the type is open, a tiny term mostly decides it: a function as the result would hide its body.
    if (prefersPlainType && language_.declarations().startVariables > 0 && random_.percent(80))
      term(goal, language_[goal.sort].smallest, {});
    begun_ = 0;
    return term(goal, size, {});
  }

 private:
  /// What is left of a route to a variable.
  struct Errand {
    std::span<const Turn> turns{};
    Scope variable{};

    bool endsHere() const { return turns.size() == 1; }
    std::optional<std::size_t> child() const {
      return turns.size() > 1 ? std::optional(turns[0].field) : std::nullopt;
    }
  };

  /// Among the nearest binders. Further ones have had their chances.
  struct Unused {
    std::array<Scope, 16> nearestFirst{};
    std::size_t count = 0;
  };

  Unused unusedIn(Scope scope) const {
    Unused unused;
    const auto note = [&](Visible each) {
      unused.nearestFirst[unused.count] = each.variable;
      unused.count += typing_[each.variable].used ? 0 : 1;
      return false;
    };
    typing_.anyVisible(scope, note, unused.nearestFirst.size());
    return unused;
  }

  Term term(const Goal& goal, Nodes size, Errand errand) {
    Term made = errand.turns.empty() ? repeat(goal, size) : by(*errand.turns[0].rule, goal, size, errand);
    if (!made) {
      const Unused unused = unusedIn(goal.scope);
      made = usingOneOf(std::span(unused.nearestFirst).first(unused.count), goal, size);
      if (!made) made = byAnyRule(goal, size, unused.count);
    }
    if (!made) made = complete(typing_, goal, mostSteps_);
    if (made && style_.repeats > 0) earlier_.push_back(made);
    return made;
  }

  /// The latest term of about this size, if it is valid here too.
  Term repeat(const Goal& goal, Nodes size) {
    constexpr std::size_t memory = 40;
    if (style_.repeats == 0 || !random_.percent(style_.repeats)) return {};
    for (std::size_t age = 1; age <= std::min(earlier_.size(), memory); ++age) {
      const Term old = earlier_[earlier_.size() - age];
      if (2 * old.nodes() < size) continue;
      if (const Term again = copy(old, goal, size)) return again;
    }
    return {};
  }

  Term copy(Term old, const Goal& goal, Nodes size) {
    if (!old || language_.ruleOf(old).sort != goal.sort || old.nodes() > size) return {};
    const Typing::Mark before = typing_.mark();
    if (typing_.check(old, goal)) return random_.percent(60) ? old : changed(old);
    typing_.undo(before);
    return {};
  }

  /// The term with one literal or text drawn again, which a careless equality misses.
  Term changed(Term term) {
    const Rule& rule = language_.ruleOf(term);
    const std::size_t i = random_.below(term.operands());
    const bool isValue = term.operands() > 0 && !rule.operands[i].binds() && !rule.operands[i].refers();
    if (isValue && (term.children() == 0 || random_.percent(30)))
      return withOperand(term, i, style_.value(rule, i));
    if (term.children() == 0) return term;
    const std::size_t child = random_.below(term.children());
    return withChild(term, child, changed(term[child]));
  }

  Term usingOneOf(std::span<const Scope> unused, const Goal& goal, Nodes size) {
    constexpr Nodes lastChance = 4;
    if (unused.empty() || !language_[goal.sort].grows || fuel_ == 0) return {};
    if (!random_.percent(size <= lastChance ? 85 : style_.urgency)) return {};
    // The nearest has the fewest chances left.
    const Scope variable = random_.percent(50) ? unused[0] : random_.pick(unused);
    const std::vector<Turn> route = routeTo(typing_, goal, variable, random_.below(1024));
    if (route.empty()) return {};

    const Errand errand{route, variable};
    const Rule& rule = *route[0].rule;
    const bool fillsRoom = style_.canGrow(rule, errand.child()) && (rule.recurs || size <= 2 * style_.grain);
    return fillsRoom || size <= rule.smallest + 1 ? by(rule, goal, size, errand) : Term();
  }

  Term byAnyRule(const Goal& goal, Nodes size, std::size_t unused) {
    const std::vector<const Rule*>& rules = language_[goal.sort].rules;
    const std::size_t first = weights_.size();
    std::size_t total = 0;
    for (const Rule* rule : rules) {
      if (rule->smallest > size) break;
      const bool matches = typing_.mayApply(*rule, goal);
      total += weights_.emplace_back(matches ? style_.weight(*rule, typing_.types(), goal, size, unused) : 0);
    }
    Term made;
    while (!made && total > 0 && fuel_ > 0) {
      const std::size_t chosen = first + holderOf(random_.bits() % total, std::span(weights_).subspan(first));
      total -= std::exchange(weights_[chosen], 0);
      made = by(*rules[chosen - first], goal, size, {});
    }
    weights_.resize(first);
    return made;
  }

  /// A child that an earlier one's type leaves without a term goes first the next time, and so decides that
  /// type.
  Term by(const Rule& rule, const Goal& goal, Nodes size, Errand errand) {
    std::size_t first = errand.child().value_or(0);
    for (std::size_t round = 0; round < 2 && fuel_ > 0; ++round) {
      const Nodes begun = begun_++;
      // Each errand may lead to another. Such a term would be too large anyway, and as deep as its fuel.
      fuel_ = begun_ > most_ ? 0 : fuel_ - 1;
      const Typing::Mark before = typing_.mark();
      const std::size_t tried = first;
      std::optional<Use> use = typing_.apply(rule, goal);
      if (use && fillOperands(*use, errand) && fillChildren(*use, size, errand, first))
        return use->parts.build();
      typing_.undo(before);
      begun_ = begun;
      if (first == tried) break;
    }
    return {};
  }

  bool fillOperands(Use& use, Errand errand) {
    for (std::size_t i = 0; i < use.rule->operands.size(); ++i) {
      const Operand& field = use.rule->operands[i];
      if (field.refers()) {
        if (!refer(use, i, errand.endsHere() && errand.turns[0].field == i ? errand.variable : emptyScope))
          return false;
      } else {
        use.parts.operands[i] = field.binds() ? name(use, i) : style_.value(*use.rule, i);
      }
    }
    return true;
  }

  /// To the variable that is wanted, if any; or else to any that fits.
  bool refer(Use& use, std::size_t operand, Scope wanted) {
    auto& variables = candidates_;
    variables.clear();
    typing_.anyVisible(use.scope, [&](Visible each) {
      const bool isWanted = each.variable == wanted;
      if (isWanted || (wanted == emptyScope && typing_.mayRefer(use, operand, each.variable)))
        variables.push_back(each);
      return isWanted;
    });
    for (; !variables.empty(); variables.pop_back()) {
      std::swap(variables.back(), variables[random_.below(variables.size())]);
      if (!typing_.refer(use, operand, variables.back())) continue;
      typing_[variables.back().variable].used = true;
      return true;
    }
    return false;
  }

  Int name(const Use& use, std::size_t operand) {
    if (use.rule->operands[operand].role == Role::hiding && random_.percent(style_.hiding)) {
      if (const std::vector<Visible> outer = typing_.hideable(use, operand); !outer.empty())
        return random_.pick(outer).operand;
    }
    return typing_.freshName();
  }

  /// Of a simple term for the goal; 0 if none is found.
  Nodes witnessSize(const Goal& goal) {
    const Term witness = complete(typing_, goal, mostSteps_);
    return witness ? witness.nodes() : 0;
  }

  /// Fills `first`, and then the others in their order. After a failure, `first` is the child that had no
  /// term.
  bool fillChildren(Use& use, Nodes size, Errand errand, std::size_t& first) {
    const std::size_t count = use.rule->children.size();
    if (count == 0) return true;
    std::array<std::uint8_t, Constructor::maxFields> positions{};
    const std::span order = std::span(positions).first(count);
    std::iota(positions.begin(), positions.end(), 0);
    if (first > 0) std::rotate(order.data(), order.data() + first, order.data() + first + 1);

    std::array<Nodes, Constructor::maxFields> least{};
    Nodes needed = 1;
    const Typing::Mark before = typing_.mark();
    for (const std::size_t i : order) {
      least[i] = use.rule->children[i].takesLeaf ? 1 : witnessSize(typing_.goalOf(use, i));
      if (least[i] == 0) {
        first = i;
        return false;
      }
      needed += least[i];
    }
    typing_.undo(before);
    // An errand may overspend, and later siblings make up for it.
    if (needed > size && errand.turns.empty()) return false;

    const bool twins = errand.turns.empty() && random_.percent(style_.repeats);
    const auto shares = style_.shares(*use.rule, size - std::min(size, needed), errand.child(), twins);
    Term sibling;
    Nodes allotted = 0;
    Nodes spent = 0;
    for (const std::size_t i : order) {
      allotted += least[i] + shares[i];
      const Errand onward = i == errand.child() ? Errand{errand.turns.subspan(1), errand.variable} : Errand();
      const Nodes room = std::max(least[i], allotted - std::min(allotted, spent));
      const Goal goal = typing_.goalOf(use, i);
      sibling = twins ? copy(sibling, goal, room) : Term();
      if (!sibling) sibling = term(goal, room, onward);
      if (!sibling) {
        first = i;
        return false;
      }
      use.parts.children[i] = sibling;
      spent += sibling.nodes();
    }
    return true;
  }

  const Language& language_;
  Random& random_;
  Style style_;
  Typing typing_;
  /// For each search for a simple term.
  Steps mostSteps_;
  /// For the whole draw. Once it is spent, every open goal gets its simplest term.
  Steps fuel_;
  Nodes most_;
  /// The nodes that rules have been taken for, and not taken back.
  Nodes begun_ = 0;
  detail::ArenaVector<Term> earlier_;
  /// These two are kept only to spare allocations. The weights are those of every open choice of a rule.
  detail::ArenaVector<std::size_t> weights_;
  detail::ArenaVector<Visible> candidates_;
};

}  // namespace

Term drawProgram(const Language& language, Dice& dice, Nodes size, Nodes most, std::size_t attempt) {
  const Term term = Draw(language, dice, size, most, attempt).program(size, attempt == 0);
  return term && term.nodes() <= most ? renamed(language, term) : Term();
}

}  // namespace propcheck::language
