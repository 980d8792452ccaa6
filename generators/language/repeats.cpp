#include "generators/language/repeats.hpp"

namespace propcheck::language {

Term Repeats::earlier(const Goal& goal, Place place) {
  constexpr std::size_t memory = 40;
  if (style_.repeats == 0 || !random_.percent(style_.repeats)) return {};
  for (std::size_t age = 1; age <= std::min(made_.size(), memory); ++age) {
    const Term old = made_[made_.size() - age];
    if (2 * old.nodes() < place.size) continue;
    if (const Term again = copy(old, goal, place)) return again;
  }
  return {};
}

Term Repeats::copy(Term old, const Goal& goal, Place place) {
  constexpr std::size_t unchanged = 60;
  if (!old || guide_.language.ruleOf(old).sort != goal.sort || old.nodes() > place.size) return {};
  if (place.depth + guide_.depthOf(old) > Style::deepest) return {};
  const Typing::Mark before = typing_.mark();
  if (typing_.check(old, goal)) return random_.percent(unchanged) ? old : changed(old);
  typing_.undo(before);
  return {};
}

/// The term with one literal or text drawn again, which a careless equality misses.
Term Repeats::changed(Term term) {
  constexpr std::size_t aboveLeaves = 30;
  const Rule& rule = guide_.language.ruleOf(term);
  const std::size_t i = random_.below(term.operands());
  const bool isValue = term.operands() > 0 && !rule.operands[i].binds() && !rule.operands[i].refers();
  if (isValue && (term.children() == 0 || random_.percent(aboveLeaves)))
    return withOperand(term, i, style_.value(rule, i));
  if (term.children() == 0) return term;
  const std::size_t child = random_.below(term.children());
  return withChild(term, child, changed(term[child]));
}

}  // namespace propcheck::language
