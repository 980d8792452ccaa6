// A term grows from its goal, and types stay open until a rule or a variable decides them. Before a rule is
// taken, it is known that its children can be had and at what size, so little is ever taken back.
#include "generators/language/draw.hpp"

#include <numeric>
#include <utility>

#include "generators/language/budget.hpp"
#include "generators/language/complete.hpp"
#include "generators/language/repeats.hpp"
#include "generators/language/route.hpp"
#include "src/language/names.hpp"

namespace propcheck::language {
namespace {

using Role = Operand::Role;

class Draw {
 public:
  Draw(const Guide& guide, Dice& dice, Nodes size, Nodes most, std::size_t attempt)
      : guide_(guide),
        language_(guide.language),
        random_(dice.random),
        style_(guide, dice),
        typing_(language_),
        variables_(typing_, random_),
        router_(guide, typing_, style_, variables_, random_, weights_),
        repeats_(guide, typing_, style_, random_),
        mostSteps_(Steps{120} << attempt),
        fuel_(200 + (30 * size)),
        most_(most) {}

  Term program(Nodes size, bool prefersPlainType) {
    const Goal goal = typing_.start();
    // If the type is open, a tiny term mostly decides it: a function as the result would hide its body.
    if (prefersPlainType && language_.declarations().startVariables > 0 && random_.percent(80))
      term(goal, {language_[goal.sort].cheapest}, {});
    budget_ = {size};
    return term(goal, {size}, {});
  }

 private:
  Term term(const Goal& goal, Place place, Route route) {
    if (place.depth >= Style::deepest) place.size = 0;
    if (budget_.takenFromEnd > 0) place.size = std::min(place.size, std::max<Nodes>(budget_.left(), 3));
    Term made =
        route.isEmpty() ? counted(repeats_.earlier(goal, place)) : by(route.rule(), goal, place, route);
    if (!made) {
      const Nearby nearby = variables_.nearby(goal.scope, place.depth);
      made = byRoute(nearby, goal, place);
      if (!made) made = byAnyRule(goal, place, nearby);
    }
    if (!made) made = counted(complete(typing_, goal, mostSteps_));
    if (made) repeats_.note(made);
    return made;
  }

  Term counted(Term made) {
    if (made) budget_.spent += guide_.costOf(made);
    return made;
  }

  Scope variableFor(const Nearby& nearby, const Goal& goal, Place place) {
    // The percentage of small terms within statements.
    constexpr std::size_t aboutSubject = 40;
    if (goal.scope == emptyScope) return emptyScope;
    const Moment now{budget_.spent, place.depth};
    if (language_[goal.sort].isStatement) {
      // A large item is a block, whose own statements will see to the variables.
      if (place.isItem && place.size > 2 * style_.grain) return emptyScope;
      const bool isOneStatement = place.isItem || place.size <= style_.grain;
      return random_.percent(style_.focus / (isOneStatement ? 1 : 2)) ? variables_.subject(goal.scope, now)
                                                                      : emptyScope;
    }
    if (style_.isLastChance(place) && guide_.hasStatements() && random_.percent(aboutSubject))
      return variables_.subject(goal.scope, now);
    if (nearby.unreadCount == 0 || !random_.percent(style_.urgencyAt(place))) return emptyScope;
    // The nearest has the fewest chances left.
    return nearby.unread[random_.percent(50) ? 0 : random_.below(nearby.unreadCount)];
  }

  Term byRoute(const Nearby& nearby, const Goal& goal, Place place) {
    const Language::Sort& sort = language_[goal.sort];
    if (!sort.grows || fuel_ == 0 || place.size == 0) return {};
    if (sort.isStatement && style_.wantsJump(place) && random_.percent(60)) return {};
    Route route;
    if (sort.isStatement && random_.percent(style_.variety)) {
      route = router_.toAnyRule(goal, place);
    } else if (const Scope variable = variableFor(nearby, goal, place); variable != emptyScope) {
      route = router_.toVariable(variable, goal, place);
    }
    if (route.isEmpty() || (!sort.isStatement && !fills(route, place.size))) return {};
    return by(route.rule(), goal, place, route);
  }

  bool fills(Route route, Nodes size) const {
    while (route.rule().passes) route = route.onward();
    const Rule& rule = route.rule();
    bool canGrow = false;
    for (std::size_t i = 0; i < rule.children.size(); ++i)
      canGrow |= !route.enters(i) && language_[rule.children[i].sort].grows;
    return size <= rule.cheapest + 1 || (canGrow && (rule.recurs || size <= 2 * style_.grain));
  }

  Term byAnyRule(const Goal& goal, Place place, const Nearby& nearby) {
    const std::vector<const Rule*>& rules = language_[goal.sort].rules;
    WeightedChoice choice(weights_, rules.size());
    for (std::size_t i = 0; i < rules.size(); ++i) {
      const Rule& rule = *rules[i];
      const bool fits = rule.cheapest <= place.size && typing_.mayApply(rule, goal) &&
                        (!rule.refers || goal.scope != emptyScope);
      choice.set(i, fits ? style_.weight(rule, typing_.types(), goal, place, nearby) : 0);
    }
    // Where only variables lead to a term, most rules fail, and each after a long search.
    for (std::size_t failures = 0; !choice.isEmpty() && fuel_ > 0; ++failures) {
      const std::size_t chosen =
          failures == 1 && needsVariable(goal) ? surestAmong(rules, goal) : choice.take(random_);
      if (const Term made = by(*rules[chosen], goal, place, {})) return made;
      choice.remove(chosen);
    }
    return {};
  }

  bool needsVariable(const Goal& goal) const {
    return std::ranges::all_of(language_[goal.sort].rules,
                               [](const Rule* rule) { return rule->needs.any(); });
  }

  /// The position of the rule with which a simple term begins.
  std::size_t surestAmong(const std::vector<const Rule*>& rules, const Goal& goal) {
    const Typing::Mark before = typing_.mark();
    const Term witness = complete(typing_, goal, mostSteps_);
    typing_.undo(before);
    return witness ? static_cast<std::size_t>(std::ranges::find(rules, &language_.ruleOf(witness)) -
                                              rules.begin())
                   : 0;
  }

  /// A child that an earlier one's type leaves without a term goes first the next time, and so decides that
  /// type.
  Term by(const Rule& rule, const Goal& goal, Place place, Route route) {
    std::size_t first = route.length > 1 ? route.slots->field : 0;
    for (std::size_t round = 0; round < 2 && fuel_ > 0; ++round) {
      const Budget earlier = budget_;
      budget_.spent += rule.passes ? 0 : 1;
      // Each route may lead to another. Such a term would be too large anyway, and as deep as its fuel.
      if (budget_.spent > most_) fuel_ = 0;
      const Typing::Mark before = typing_.mark();
      const std::size_t tried = first;
      std::optional<Use> use = typing_.apply(rule, goal);
      if (use && fillOperands(*use, route, place.depth) && fillChildren(*use, place, route, first))
        return use->parts.build();
      typing_.undo(before);
      fuel_ -= std::min<Steps>(fuel_, 1 + budget_.spent - earlier.spent);
      budget_ = earlier;
      if (first == tried) break;
    }
    return {};
  }

  bool fillOperands(Use& use, Route route, std::size_t depth) {
    for (std::size_t i = 0; i < use.rule->operands.size(); ++i) {
      const Operand& field = use.rule->operands[i];
      if (field.refers()) {
        if (!variables_.refer(use, i, route.endsIn(i) ? route.variable : emptyScope, route.variable,
                              {budget_.spent, depth}))
          return false;
      } else {
        use.parts.operands[i] = field.binds() ? name(use, i) : style_.value(*use.rule, i);
      }
    }
    return true;
  }

  Int name(const Use& use, std::size_t operand) {
    if (use.rule->operands[operand].role == Role::shadowing && random_.percent(style_.shadowing)) {
      if (const std::vector<Visible> outer = typing_.shadowable(use, operand); !outer.empty())
        return random_.pick(outer).operand;
    }
    return typing_.freshName();
  }

  /// The least cost of each child, and of the whole; 0 if the child `first` has no term.
  Nodes leastCosts(Use& use, std::span<const std::uint8_t> order, Nodes size, Style::Shares& least,
                   std::size_t& first) {
    const Nodes own = use.rule->passes ? 0 : 1;
    Nodes needed = own;
    bool areClosed = true;
    for (const std::size_t i : order) {
      least[i] =
          static_cast<std::uint32_t>(guide_.closedCost(typing_.types(), use.rule->children[i], use.frame));
      areClosed &= least[i] > 0;
      needed += least[i];
    }
    if (areClosed && needed <= size) return needed;

    // A variable may be the only term of its type, or a smaller one.
    needed = own;
    const Typing::Mark before = typing_.mark();
    for (const std::size_t i : order) {
      const Term witness =
          complete(typing_, typing_.goalOf(use, i), least[i] > 0 ? mostSteps_ / 8 : mostSteps_);
      if (witness) least[i] = static_cast<std::uint32_t>(guide_.costOf(witness));
      if (least[i] == 0) {
        first = i;
        return 0;
      }
      needed += least[i];
    }
    typing_.undo(before);
    return needed;
  }

  /// Fills `first`, and then the others in their order. After a failure, `first` is the child that had no
  /// term.
  bool fillChildren(Use& use, Place place, Route route, std::size_t& first) {
    const Rule& rule = *use.rule;
    if (rule.children.empty()) return true;
    std::array<std::uint8_t, Constructor::maxFields> positions{};
    const std::span order = std::span(positions).first(rule.children.size());
    std::iota(positions.begin(), positions.end(), 0);
    if (first > 0) std::rotate(order.data(), order.data() + first, order.data() + first + 1);

    Style::Shares least{};
    // A route may overspend, and later siblings make up for it.
    const Nodes affordable = place.size + (route.isEmpty() ? 0 : slack + budget_.left());
    const Nodes needed = leastCosts(use, order, affordable, least, first);
    if (needed == 0 || needed > affordable) return false;

    const bool twins = route.isEmpty() && !rule.rest && random_.percent(style_.repeats);
    const Nodes spare = place.size - std::min(place.size, needed);
    const Nodes extra = extraForBlock(rule, spare, place.depth);
    const Style::Shares shares = style_.shares(rule, {spare + extra, place.depth},
                                               route.length > 1 ? route.slots->field : Style::noChild, twins);
    const Nodes start = budget_.spent;
    const Nodes chargedBefore = budget_.charged();
    Nodes allotted = chargedBefore;
    Term sibling;
    for (const std::size_t i : order) {
      allotted += least[i] + shares[i];
      const Place within{std::max<Nodes>(least[i], allotted - std::min(allotted, budget_.charged())),
                         place.depth + static_cast<std::uint32_t>(rule.children[i].nesting),
                         rule.passes || i == rule.rest ? place.isItem : rule.onlyJoins};
      const Goal goal = typing_.goalOf(use, i);
      if (goal.scope != use.scope)
        variables_.declare(goal.scope, use.scope, {budget_.spent, within.depth},
                           i == rule.rest ? budget_.spent - start : 0);
      sibling = twins ? counted(repeats_.copy(sibling, goal, within)) : Term();
      if (!sibling) sibling = term(goal, within, route.enters(i) ? route.onward() : Route());
      if (!sibling) {
        first = i;
        return false;
      }
      use.parts.children[i] = sibling;
    }
    if (budget_.charged() > chargedBefore + place.size)
      budget_.takenFromEnd += std::min(extra, budget_.charged() - chargedBefore - place.size);
    constexpr std::size_t ofSelfAssignments = 10;
    return !assignsItself(use) || random_.percent(ofSelfAssignments);
  }

  /// A small block would do nothing, so it may take room from the end of the program.
  Nodes extraForBlock(const Rule& rule, Nodes spare, std::size_t depth) {
    constexpr Nodes smallest = 8;
    constexpr Nodes largest = 24;
    if (!rule.hasBlock || rule.rest || spare >= smallest || !budget_.canSpare(largest)) return 0;
    return random_.percent(style_.enlarged * 4 / (3 + depth))
               ? largest - random_.below(largest - (smallest / 2))
               : 0;
  }

  static bool assignsItself(const Use& use) {
    const Term value = use.parts.children[0];
    return use.rule->assigns && use.rule->children.size() == 1 && value.nodes() == 1 &&
           value.operands() == 1 && operandKind(value, 0) == Field::Kind::name &&
           value.operand(0) == use.parts.operands[0];
  }

  const Guide& guide_;
  const Language& language_;
  Random& random_;
  Style style_;
  Typing typing_;
  Variables variables_;
  /// Of every open choice.
  Stack<float> weights_;
  Router router_;
  Repeats repeats_;
  /// For each search for a simple term.
  Steps mostSteps_;
  /// For what is taken back. Once it is spent, every open goal gets its simplest term.
  Steps fuel_;
  Nodes most_;
  Budget budget_;
};

}  // namespace

Term drawProgram(const Guide& guide, Dice& dice, Nodes size, Nodes most, std::size_t attempt) {
  const Term term = Draw(guide, dice, size, most, attempt).program(size, attempt == 0);
  return term ? renamed(guide.language, term) : Term();
}

}  // namespace propcheck::language
