#include "generators/language/route.hpp"

namespace propcheck::language {
namespace {

/// How much likelier a step is if it takes a compound type apart, as a call does; if it comes nearer to the
/// goal; if it assigns the value of a local variable; and if it opens a block.
constexpr float takingApart = 12;
constexpr float comingNearer = 6;
constexpr float leavingBlock = 6;
constexpr float intoBlock = 0.25F;
/// A variable should be used even in a program that otherwise leaves out the rule which does so.
constexpr float leastFavour = 0.2F;
constexpr float mostFavour = 3;
/// The percentage of routes within a statement that may overspend.
constexpr std::size_t overspending = 70;

bool isCompound(const Pattern& type) { return !type.arguments.empty(); }

/// Whether the term has to be a sequence to fill its place.
bool mustGoOn(const Language& language, const Goal& goal, Place place) {
  constexpr Nodes lastStatement = 8;
  return language[goal.sort].isSequence && !place.isItem && place.size > lastStatement;
}

}  // namespace

Route Router::toVariable(Scope variable, const Goal& goal, Place place) {
  variable_ = variable;
  // A walk may go astray, and without statements this may be the variable's last chance.
  Route route;
  for (int walks = guide_.hasStatements() ? 1 : 4; walks > 0 && route.isEmpty(); --walks)
    route = walk(&Router::beginAtVariable, goal, place);
  return route;
}

Route Router::toAnyRule(const Goal& goal, Place place) {
  constexpr Nodes roomForLargeRule = 12;
  variable_ = emptyScope;
  place.size += place.isItem ? roomForLargeRule : 0;
  return walk(&Router::beginAtRule, goal, place);
}

Route Router::walk(Begin begin, const Goal& goal, Place place) {
  const Typing::Mark before = typing_.mark();
  length_ = 0;
  isCaptured_ = false;
  // In a long program some variable is always unread, and every leaf would grow into a route.
  const bool overspends =
      guide_.language[goal.sort].isStatement || !guide_.hasStatements() || random_.percent(overspending);
  mostCost_ = place.size + (overspends ? slack : 0);
  costWithDetours_ = guide_.language[goal.sort].isStatement ? std::min(place.size, style_.grain) : 0;
  bool goesOn = (this->*begin)(goal, place);
  while (goesOn && !mayEnd(goal, place)) goesOn = length_ < longest && goOutwards(goal, place);
  typing_.undo(before);
  if (!goesOn) return {};
  auto* const kept = static_cast<Slot*>(detail::allocate(length_ * sizeof(Slot)));
  std::ranges::copy(std::span(slots_).last(length_), kept);
  return {kept, static_cast<std::uint32_t>(length_), variable_};
}

bool Router::beginAtRule(const Goal& goal, Place place) {
  const std::vector<Rule>& rules = guide_.language.declarations().rules;
  WeightedChoice choice(weights_, rules.size());
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const Rule& rule = rules[i];
    const bool fits = rule.usable && rule.grows && typing_.meetsNeeds(rule, goal.scope) && !rule.refers &&
                      !rule.passes && !rule.rest && !guide_.language[rule.sort].isStatement &&
                      rule.cheapest <= place.size &&
                      guide_.distance(goal.sort, rule.sort) != Guide::unreachable;
    choice.set(i, fits ? style_.favour(rule) : 0);
  }
  if (choice.isEmpty()) return false;
  const Rule& rule = rules[choice.take(random_)];
  cost_ = rule.cheapest;
  take({&rule, 0}, typing_.types().frame(rule.variables));
  return true;
}

void Router::take(Slot slot, Row frame) {
  slots_[longest - ++length_] = slot;
  indices_ = typing_.types().instances(slot.rule->result.arguments, frame);
}

bool Router::beginAtVariable(const Goal& goal, Place place) {
  Types& types = typing_.types();
  const Typing::Binding& binding = typing_[variable_];
  const std::span<const Slot> references = guide_.references();
  WeightedChoice choice(weights_, references.size());
  for (std::size_t i = 0; i < references.size(); ++i) {
    const Rule& rule = *references[i].rule;
    const Operand& field = rule.operands[references[i].field];
    const bool fits =
        guide_.distance(goal.sort, rule.sort) != Guide::unreachable &&
        (field.role == Operand::Role::index) == (binding.kind == Typing::Binding::Kind::nameless) &&
        types.mayMatch(field.type, binding.type);
    float weight = fits && rule.cheapest <= mostCost_
                       ? std::clamp(style_.favour(rule), leastFavour * rule.weight, mostFavour * rule.weight)
                       : 0;
    // To assign a variable that nobody has read would lose its value.
    if (rule.assigns && variables_.isUnread(variable_, place.depth)) weight /= 4;
    if (guide_.language[rule.sort].isStatement && !guide_.language[goal.sort].isStatement) weight *= seldom;
    choice.set(i, weight);
  }
  if (choice.isEmpty()) return false;
  const Slot slot = references[choice.take(random_)];
  const Row frame = types.frame(slot.rule->variables);
  if (!types.match(slot.rule->operands[slot.field].type, frame, binding.type)) return false;
  // A label may have no other use than a jump, which would cut off the rest of its block.
  if (slot.rule->jumps && !random_.percent(10)) return false;
  cost_ = slot.rule->cheapest;
  take(slot, frame);
  return true;
}

bool Router::mayEnd(const Goal& goal, Place place) {
  if (top().sort != goal.sort) return false;
  if (mustGoOn(guide_.language, goal, place) && !top().rest && !top().passes) return false;
  Types& types = typing_.types();
  const std::size_t count = top().result.arguments.size();
  // Where any type will do, a function is as often called as passed on.
  const bool couldBeCalled = count == 1 && types.isOpen(types.nth(goal.indices, 0)) &&
                             types.isCompound(types.nth(indices_, 0)) &&
                             !guide_.language[goal.sort].isStatement;
  if (couldBeCalled && cost_ < place.size && random_.percent(50)) return false;
  const Types::Mark before = types.mark();
  if (types.unifyAll(indices_, goal.indices, count)) return true;
  types.undo(before);
  return false;
}

float Router::weightOfStatement(const Rule& rule, Place place, bool goesOn) const {
  float weight = 1;
  // The rest of a sequence is lost in an item, and what follows a jump never runs.
  if (rule.rest && !goesOn) weight *= seldom;
  if (rule.jumps && (place.isItem || goesOn)) weight *= seldom;
  if (rule.assigns && variable_ != emptyScope && variables_.isLocal(variable_)) weight *= leavingBlock;
  // A variable alone, as a statement, does nothing.
  if (top().children.empty() && rule.layout.size() == 1 && !rule.prints && !rule.jumps) weight *= seldom;
  return weight;
}

float Router::weightOf(Slot slot, const Goal& goal, Place place) const {
  const Language& language = guide_.language;
  const Types& types = typing_.types();
  const Rule& rule = *slot.rule;
  const Child& child = rule.children[slot.field];
  const std::size_t distance = guide_.distance(goal.sort, rule.sort);
  if (distance == Guide::unreachable || !typing_.meetsNeeds(rule, goal.scope) ||
      !types.mayMatch(child.type.arguments, indices_))
    return 0;
  if (cost_ + rule.cheapest - language[child.sort].cheapest > mostCost_) return 0;
  const bool goesOn = mustGoOn(language, goal, place);
  // A child that wants just what its parent does is no nearer.
  const bool isOperator = !language[rule.sort].isStatement && cost_ + rule.cheapest < costWithDetours_;
  if (child.type == rule.result && !isOperator && !(goesOn && rule.rest)) return 0;

  float weight = std::max(style_.favour(rule), leastFavour * rule.weight);
  if (rule.hasBlock) weight *= intoBlock;
  // As an argument it needs a new function, whose parameter is then unread in its turn.
  if (rule.wraps && !guide_.hasStatements() && std::ranges::none_of(child.type.arguments, isCompound))
    weight *= seldom;
  // Unlike a loop, a function is a value or has a name for the rest to use.
  const bool isFunction = rule.hasBlock && child.isScope() && (rule.rest || !language[rule.sort].isStatement);
  if (isFunction && !isCaptured_ && variable_ != emptyScope && variables_.isLocal(variable_))
    weight *= style_.capturing;
  if (language[rule.sort].isStatement && !language[goal.sort].isStatement) weight *= seldom;
  if (distance < guide_.distance(goal.sort, child.sort)) weight *= comingNearer;
  if (distance > guide_.distance(goal.sort, child.sort)) weight /= comingNearer;
  if (distance == 0 && !types.mayMatch(rule.result.arguments, goal.indices)) weight /= comingNearer;
  if (distance == 0 && language[rule.sort].isStatement && !rule.onlyJoins)
    weight *= weightOfStatement(rule, place, goesOn);
  for (std::size_t i = 0; i < child.type.arguments.size() && !language[child.sort].isStatement; ++i) {
    if (child.type.arguments[i].arguments.empty()) continue;
    weight *= types.isOpen(types.nth(indices_, i)) ? 1 : takingApart;
  }
  return weight;
}

bool Router::goOutwards(const Goal& goal, Place place) {
  const std::span<const Slot> slots = guide_.slotsFor(top().sort);
  WeightedChoice choice(weights_, slots.size());
  for (std::size_t i = 0; i < slots.size(); ++i) choice.set(i, weightOf(slots[i], goal, place));
  if (choice.isEmpty()) return false;
  const Slot slot = slots[choice.take(random_)];
  const Child& child = slot.rule->children[slot.field];
  Types& types = typing_.types();
  const Row frame = types.frame(slot.rule->variables);
  if (!types.matchAll(child.type.arguments, frame, indices_)) return false;
  isCaptured_ |= slot.rule->hasBlock;
  cost_ += slot.rule->cheapest - guide_.language[child.sort].cheapest;
  take(slot, frame);
  return true;
}

}  // namespace propcheck::language
