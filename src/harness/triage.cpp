#include "src/harness/triage.hpp"

#include "src/term/edit.hpp"

namespace propcheck {
namespace {

/// The nodes with children.
Nodes branchesOf(Term term) {
  Nodes branches = 0;
  forEachSubterm(term, [&](Term part) { branches += part.children() > 0 ? 1 : 0; });
  return branches;
}

}  // namespace

// If the simplest program fails, nearly every case shrinks to it. Then another fault must be well above it.
bool Triage::isKnown(const Case& in, Size size, Symptom symptom, const std::vector<Detail>& details) const {
  const Features features = featuresOf(check_, in);
  const bool isTiny = size == Size::asFound ||
                      branchesOf(in[check_.domain->principal()]) <= (check_.domain->smallest() - 1) + 1;
  return std::ranges::any_of(known_, [&](const Signature& known) {
    return known.symptom() == symptom &&
           (known.hasMessageOf(details) || (known.needsNothing() ? isTiny : known.isMetBy(features)));
  });
}

bool Triage::isWorthExamining(const Failure& failure, std::uint64_t casesSoFar) const {
  return triedInVain_ <= casesSoFar + check_.effort.smallerSamples ||
         !isKnown(failure.sample.view(), Size::asFound, failure.verdict.symptom, failure.verdict.details);
}

Confinement Triage::awayFromKnown(const Sample& from, Symptom symptom, Related related) const {
  return {symptom, [this, symptom, related, own = featuresOf(check_, from.view())](const Case& in) {
            const Features features = featuresOf(check_, in);
            return std::ranges::none_of(known_, [&](const Signature& known) {
              if (known.symptom() != symptom) return false;
              if (known.needsNothing())
                return branchesOf(in[check_.domain->principal()]) <= (check_.domain->smallest() - 1);
              if (related == Related::allowed && known.isRelatedTo(own)) return false;
              return known.isMetBy(features) && !std::ranges::includes(own, features);
            });
          }};
}

// First it only loses parts, which leaves what it needs. Then it may turn into a known fault that it has
// something in common with, so that the forms of one fault meet. What is still new is shrunk in earnest.
std::optional<Minimum> Triage::minimumIfNew(const Check& trials, const Counterexample& found,
                                            const Watch& watch) {
  const Symptom symptom = found.symptom;
  Minimum best{.sample = found.sample, .details = found.details};
  // Examining restarts the user's programs, which takes as long as a great many requests.
  std::uint64_t cost = check_.outside && check_.casesPerFile() == 1 ? 200 : 0;
  const auto staysNew = [&](Minimum next) {
    cost += next.cost;
    if (next.details.empty()) next.details = std::move(best.details);
    best = std::move(next);
    return !isKnown(best.sample.view(), Size::shrunk, symptom, best.details);
  };
  if (staysNew(reduce(trials, best.sample, awayFromKnown(best.sample, symptom), watch)) &&
      staysNew(reduce(trials, best.sample, awayFromKnown(best.sample, symptom, Related::allowed), watch)) &&
      staysNew(minimise(trials, best.sample, size_, awayFromKnown(best.sample, symptom), watch)))
    return best;
  triedInVain_ += cost;
  return {};
}

}  // namespace propcheck
