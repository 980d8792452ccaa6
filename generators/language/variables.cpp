#include "generators/language/variables.hpp"

namespace propcheck::language {
namespace {

/// How much likelier a subject is if it is unread, and if it belongs to a block further out.
constexpr float ofUnread = 3;
constexpr float ofCaptured = 4;
/// After so many nodes without a mention, it is half as likely.
constexpr float halfLife = 20;
// Percentages of assignments.
constexpr std::size_t goingOutwards = 80;
constexpr std::size_t overwritingUnread = 25;

}  // namespace

void Variables::declare(Scope inner, Scope outer, Moment now, Nodes definition) {
  constexpr Nodes nodesPerRead = 6;
  constexpr Nodes mostReads = 4;
  usages_.raise(static_cast<Height>(inner) + 1 - std::min(usages_.height(), static_cast<Height>(inner) + 1));
  for (Scope at = inner; at != outer; at = typing_[at].outer) {
    (*this)[at] = {static_cast<std::uint32_t>(now.spent), static_cast<std::uint16_t>(now.depth), 0,
                   static_cast<std::uint16_t>(std::min(mostReads, 1 + (definition / nodesPerRead))), false};
  }
}

Nearby Variables::nearby(Scope scope, std::size_t depth) const {
  Nearby found;
  const auto note = [&](Visible each) {
    found.unread[found.unreadCount] = each.variable;
    found.unreadCount += isUnread(each.variable, depth) ? 1 : 0;
    found.locals += (*this)[each.variable].declaredAt >= depth ? 1 : 0;
    return false;
  };
  typing_.anyVisible(scope, note, found.unread.size());
  return found;
}

Scope Variables::subject(Scope scope, Moment now) {
  constexpr std::size_t nearest = 24;
  Scope chosen = emptyScope;
  float total = 0;
  const auto consider = [&](Visible each) {
    const Usage& usage = (*this)[each.variable];
    const auto age = static_cast<float>(now.spent - std::min<Nodes>(now.spent, usage.mentioned));
    const bool isCaptured = usage.declaredAt > 0 && usage.declaredAt < now.depth;
    const float weight = (isUnread(each.variable, now.depth) ? ofUnread : 1) * (isCaptured ? ofCaptured : 1) /
                         (1 + (age / halfLife));
    total += weight;
    if (total * random_.fraction() < weight) chosen = each.variable;
    return false;
  };
  typing_.anyVisible(scope, consider, nearest);
  return chosen;
}

/// To any of the `nearest` that suit.
template <class Suits>
Scope Variables::referToAny(Use& use, std::size_t operand, std::size_t nearest, Suits suits) {
  candidates_.clear();
  typing_.anyVisible(use.scope, [&](Visible each) {
    if (suits(each.variable) && typing_.mayRefer(use, operand, each.variable)) candidates_.push_back(each);
    return candidates_.size() == nearest;
  });
  for (; !candidates_.empty(); candidates_.pop_back()) {
    std::swap(candidates_.back(), candidates_[random_.below(candidates_.size())]);
    if (typing_.refer(use, operand, candidates_.back())) return candidates_.back().variable;
  }
  return emptyScope;
}

Scope Variables::choose(Use& use, std::size_t operand, Scope wanted, Scope other) {
  if (wanted != emptyScope) return referToAny(use, operand, 1, [&](Scope each) { return each == wanted; });
  const auto isAnother = [&](Scope each) { return each != other; };
  Scope chosen = emptyScope;
  if (!use.rule->assigns) {
    const std::size_t nearest = random_.pick(std::array<std::size_t, 4>{2, 4, 8, Typing::reach});
    chosen = referToAny(use, operand, nearest, isAnother);
    if (nearest == Typing::reach) return chosen;
  } else if (other != emptyScope && random_.percent(goingOutwards)) {
    // A value outlives its block in a variable from further out.
    chosen = referToAny(use, operand, Typing::reach,
                        [&](Scope each) { return (*this)[each].declaredAt < (*this)[other].declaredAt; });
  }
  return chosen != emptyScope ? chosen : referToAny(use, operand, Typing::reach, isAnother);
}

bool Variables::refer(Use& use, std::size_t operand, Scope wanted, Scope other, Moment now) {
  const Scope variable = choose(use, operand, wanted, other);
  if (variable == emptyScope) return false;
  Usage& usage = (*this)[variable];
  const bool assigns = use.rule->assigns;
  if (assigns && usage.isJustAssigned && usage.assignedAt == now.depth && !random_.percent(overwritingUnread))
    return false;
  usage.mentioned = static_cast<std::uint32_t>(now.spent);
  usage.isJustAssigned = assigns;
  if (assigns) {
    usage.assignedAt = static_cast<std::uint16_t>(now.depth);
    usage.readsDue = std::max<std::uint16_t>(usage.readsDue, 1);
  } else if (now.depth < usage.assignedAt) {
    usage.assignedAt = 0;
    usage.readsDue = 2;
  } else if (usage.readsDue > 0) {
    --usage.readsDue;
  }
  return true;
}

}  // namespace propcheck::language
