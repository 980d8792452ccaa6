#include "generators/language/types_first.hpp"

#include "generators/language/context.hpp"
#include "generators/language/repeats.hpp"
#include "generators/language/weighted_choice.hpp"
#include "src/language/names.hpp"

namespace propcheck::language {
namespace {

class TypesFirst {
 public:
  TypesFirst(const Guide& guide, const Instances& table, Dice& dice)
      : guide_(guide),
        table_(table),
        random_(dice.random),
        style_(guide, dice),
        smallTypes_(random_.below(4)) {}

  Term program(Nodes size) {
    size_ = size;
    return term(table_.starts()[amongFirst(table_.starts().size())], {size});
  }

 private:
  /// A variable that is to be used, and the field that leads to it.
  struct Aim {
    Height variable = Context::none;
    std::size_t child = Style::noChild;
    std::size_t operand = Style::noChild;
  };

  struct Made {
    Term term;
    GoalId goal;
    std::size_t context;
  };

  Term term(GoalId goal, Place place, bool isTwin = false) {
    if (style_.repeats == 0) return newTerm(goal, place);
    Term made = isTwin || random_.percent(style_.repeats) ? earlier(goal, place) : Term();
    if (!made) made = newTerm(goal, place);
    made_.push_back({made, goal, context_.identity()});
    return made;
  }

  /// The latest term of about this size that is valid here too, if there is one.
  Term earlier(GoalId goal, Place place) {
    for (std::size_t age = 1; age <= std::min(made_.size(), Repeats::memory); ++age) {
      const Made& old = made_[made_.size() - age];
      const bool isValid = old.goal == goal && old.context == context_.identity();
      if (!isValid || 2 * old.term.nodes() < place.size || !Repeats::fits(guide_, old.term, place)) continue;
      spent_ += guide_.costOf(old.term);
      return style_.copyOf(old.term);
    }
    return {};
  }

  Term newTerm(GoalId goal, Place place) {
    if (place.depth >= Style::deepest) return by(*table_[goal].simplest, {0, place.depth}, {});
    if (context_.hasUnread() && random_.percent(style_.urgencyAt(place))) {
      const Height variable = context_.anyUnread(random_);
      const Instances::Ways& ways = table_.ways(goal, context_.typeOf(variable));
      // A way may bind a variable in its turn, and so lead to another without end.
      if (ways.cost <= place.size + slack && spent_ <= size_ + slack) {
        const Instances::Step step = random_.pick(std::span(ways.steps));
        const bool canGrow = step.instance->rule->children.size() > (step.isLast ? 0 : 1);
        if (canGrow || place.size <= ways.cost + 1) return by(step, variable, place);
      }
    }
    return by(choose(table_[goal], place), place, {});
  }

  const Instance& choose(const Instances::Goal& goal, Place place) {
    const VariableTypes visible = context_.visibleTypes();
    const std::size_t unread = context_.unreadCount();
    WeightedChoice rules(weights_, goal.choices.size());
    for (std::size_t i = 0; i < goal.choices.size(); ++i) {
      const Instances::Choice& choice = goal.choices[i];
      const bool fits = choice.instances.front().cheapest <= place.size &&
                        (choice.anyNeeded == 0 || (choice.anyNeeded & visible) != 0);
      rules.set(i, fits ? style_.weight(*choice.rule, place, unread) : 0);
    }
    if (rules.isEmpty()) return *goal.simplest;
    const std::vector<Instance>& instances = goal.choices[rules.take(random_)].instances;
    std::size_t affordable = instances.size();
    while (instances[affordable - 1].cheapest > place.size) --affordable;
    const std::size_t first = affordable == 1 ? 0 : amongFirst(affordable);
    for (std::size_t i = 0; i < affordable; ++i) {
      const Instance& instance = instances[first + i < affordable ? first + i : first + i - affordable];
      if ((instance.needs & ~visible) == 0) return instance;
    }
    return *goal.simplest;
  }

  std::size_t amongFirst(std::size_t count) {
    for (std::size_t i = 0; i < smallTypes_; ++i) count = 1 + random_.below(count);
    return random_.below(count);
  }

  Term by(Instances::Step step, Height variable, Place place) {
    return by(*step.instance, place,
              step.isLast ? Aim{variable, Style::noChild, step.field} : Aim{variable, step.field});
  }

  Term by(const Instance& instance, Place place, Aim aim) {
    const Rule& rule = *instance.rule;
    spent_ += rule.passes ? 0 : 1;
    Parts parts(*rule.constructor);
    for (std::size_t i = 0; i < rule.operands.size(); ++i) {
      if (rule.operands[i].refers()) {
        parts.operands[i] =
            context_.read(i == aim.operand ? aim.variable : context_.anyOf(instance.operands[i], random_));
      } else {
        parts.operands[i] = rule.operands[i].binds() ? name(rule, i, parts, aim) : style_.value(rule, i);
      }
    }
    if (!rule.children.empty()) fillChildren(instance, place, aim, parts);
    return parts.build();
  }

  Int name(const Rule& rule, std::size_t operand, const Parts& parts, Aim aim) {
    const bool shadows =
        rule.operands[operand].role == Operand::Role::shadowing && random_.percent(style_.shadowing);
    const std::optional<Int> outer = shadows ? context_.anyToShadow(aim.variable, random_) : std::nullopt;
    return outer && std::ranges::count(std::span(parts.operands).first(operand), *outer) == 0 ? *outer
                                                                                              : ++lastName_;
  }

  void fillChildren(const Instance& instance, Place place, Aim aim, Parts& parts) {
    const Rule& rule = *instance.rule;
    const auto waysOf = [&](std::size_t i) -> const Instances::Ways& {
      return table_.ways(instance.children[i], context_.typeOf(aim.variable));
    };
    const auto least = [&](std::size_t i) {
      return instance.roomForUses[i] +
             (i == aim.child ? waysOf(i).cost : table_[instance.children[i]].cheapest);
    };
    Nodes needed = instance.cheapest;
    if (aim.child != Style::noChild)
      needed += waysOf(aim.child).cost - table_[instance.children[aim.child]].cheapest;
    const bool twins = aim.child == Style::noChild && style_.repeats > 0 && random_.percent(style_.repeats);
    const Nodes spare = place.size - std::min(place.size, needed);
    const Style::Shares shares = rule.children.size() == 1 || spare == 0
                                     ? Style::Shares{static_cast<std::uint32_t>(spare)}
                                     : style_.shares(rule, {spare, place.depth}, aim.child, twins);
    const Height outer = context_.size();
    Nodes allotted = spent_;
    for (std::size_t i = 0; i < rule.children.size(); ++i) {
      const Child& child = rule.children[i];
      allotted += least(i) + shares[i];
      const Place within{std::max(least(i), allotted - std::min(allotted, spent_)),
                         place.depth + static_cast<std::uint32_t>(child.nesting)};
      for (const std::size_t j : child.sees)
        context_.declare(instance.operands[j], rule.operands[j].role, parts.operands[j]);
      if (child.under) context_.declare(instance.under[i], Operand::Role::index, 0);
      parts.children[i] = i == aim.child ? by(random_.pick(std::span(waysOf(i).steps)), aim.variable, within)
                                         : term(instance.children[i], within, twins && i > 0);
      context_.cutTo(outer);
    }
  }

  const Guide& guide_;
  const Instances& table_;
  Random& random_;
  Style style_;
  /// The higher, the more this program keeps to the smallest types.
  std::size_t smallTypes_;
  Context context_;
  Stack<float> weights_;
  detail::ArenaVector<Made> made_;
  Nodes size_ = 0;
  Nodes spent_ = 0;
  Int lastName_ = 0;
};

}  // namespace

Term drawTypesFirst(const Guide& guide, const Instances& table, Dice& dice, Nodes size) {
  return renamed(guide.language, TypesFirst(guide, table, dice).program(size));
}

}  // namespace propcheck::language
