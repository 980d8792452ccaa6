#include "generators/language/repeats.hpp"

namespace propcheck::language {

Term Repeats::earlier(const Goal& goal, Place place) {
  if (style_.repeats == 0 || !random_.percent(style_.repeats)) return {};
  for (std::size_t age = 1; age <= std::min(made_.size(), memory); ++age) {
    const Term old = made_[made_.size() - age];
    if (2 * old.nodes() < place.size) continue;
    if (const Term again = copy(old, goal, place)) return again;
  }
  return {};
}

Term Repeats::copy(Term old, const Goal& goal, Place place) {
  if (!old || guide_.language.ruleOf(old).sort != goal.sort || !fits(guide_, old, place)) return {};
  const Typing::Mark before = typing_.mark();
  if (typing_.check(old, goal)) return style_.copyOf(old);
  typing_.undo(before);
  return {};
}

}  // namespace propcheck::language
