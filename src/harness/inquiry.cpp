#include "src/harness/inquiry.hpp"

#include <fmt/format.h>

#include "src/harness/signals.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

/// After so many failures that do not repeat, the search for one that does is given up.
constexpr std::size_t mostUnrepeated = 3;

}  // namespace

Inquiry::Inquiry(const Check& check, const Plan& plan, const CommandFor& command, const Voice& voice)
    : check_(check),
      plan_(plan),
      command_(command),
      voice_(voice),
      size_(plan.exhaustive.value_or(plan.size)),
      triage_(check, size_) {}

bool Inquiry::isWorthALook(const Failure& failure, std::uint64_t casesSoFar) const {
  return found_.empty() || triage_.isWorthALook(failure, casesSoFar);
}

Reaction Inquiry::lookInto(const Failure& failure, const Recall& earlier) {
  const Reaction reaction =
      found_.empty() ? lookForFirst(failure, earlier) : lookForAnother(failure, earlier);
  return found_.size() == plan_.failures ? Reaction::stop : reaction;
}

Reaction Inquiry::lookForFirst(const Failure& failure, const Recall& earlier) {
  announce(fmt::format("{} failed on case {} ({}, {}); confirming and shrinking it", check_.id,
                       withCommas(static_cast<std::uint64_t>(failure.index) + 1),
                       failure.verdict.symptom.name(),
                       counted(failure.sample[check_.domain->principal()].nodes(), "node")));
  setLastWords("It had failed on " + check_.domain->shown(failure.sample, 20'000) + "\n");
  Finding finding = investigate(check_, failure, earlier, minimising(), watch());
  if (!finding.counterexample) return Reaction::isKnown;
  if (!finding.repeated) {
    finding.counterexample->reproduce = commandFor(failure, *finding.counterexample);
    unrepeated_.push_back(std::move(*finding.counterexample));
    return unrepeated_.size() < mostUnrepeated ? Reaction::wasUnsteady : Reaction::stop;
  }
  const Reaction reaction = keep(failure, std::move(*finding.counterexample));
  // It may have shrunk into another fault than its own.
  if (reaction == Reaction::isNew && found_.size() < plan_.failures && !interrupted())
    lookForAnother(failure, {});
  return reaction;
}

Reaction Inquiry::lookForAnother(const Failure& failure, const Recall& earlier) {
  const bool knowsOneWithEarlier = std::ranges::any_of(found_, [&](const Counterexample& each) {
    return !each.earlier.empty() && each.symptom == failure.verdict.symptom;
  });
  Finding finding = investigate(check_, failure, knowsOneWithEarlier ? Recall() : earlier,
                                std::bind_front(&Triage::minimumIfNew, &triage_), watch());
  if (!finding.repeated) return Reaction::wasUnsteady;
  // Until it has shrunk, it cannot be told from the known ones.
  if (!finding.counterexample || interrupted()) return Reaction::isKnown;
  announce(fmt::format("{} has another failure: {}", check_.id,
                       check_.domain->shown(finding.counterexample->sample, 200)));
  return keep(failure, std::move(*finding.counterexample));
}

Reaction Inquiry::keep(const Failure& failure, Counterexample counterexample) {
  const bool standsAlone = counterexample.earlier.empty();
  if (standsAlone) triage_.remember(counterexample.sample, counterexample.symptom);
  counterexample.reproduce = commandFor(failure, counterexample);
  found_.push_back(std::move(counterexample));
  return standsAlone ? Reaction::isNew : Reaction::wasUnsteady;
}

bool Inquiry::hasFailure() const {
  const bool onlyStalled = unrepeated_.size() == 1 && unrepeated_.front().symptom.isHang();
  return !found_.empty() || (!unrepeated_.empty() && !onlyStalled);
}

void Inquiry::conclude(Result& result) {
  if (found_.empty() && hasFailure()) {
    found_.push_back(shrinkByChance(check_, unrepeated_.front(), minimising(), watch()));
    unrepeated_.clear();
  }
  for (const Counterexample& once : unrepeated_) {
    result.warnings.push_back({"warning", fmt::format("one {} did not repeat, on {}", once.symptom.name(),
                                                      check_.domain->shown(once.sample, 200))});
  }
  result.counterexamples = std::move(found_);
}

Shrink Inquiry::minimising() const {
  return [this](const Check& trials, const Sample& sample, Symptom symptom, const Watch& bound) {
    return minimise(trials, sample, size_, {symptom}, bound);
  };
}

Watch Inquiry::watch() const {
  const auto onTrial = [this, trials = std::uint64_t{0}, told = Clock::now(),
                        noted = Sample()](const Sample& best) mutable {
    const Variable& x = check_.domain->principal();
    if (!check_.outside && best[x].identity() != noted[x].identity()) {
      noted = best;
      setLastWords("It had failed on " + check_.domain->shown(best, 20'000) + "\n");
    }
    ++trials;
    if (!voice_.progress || Clock::now() - told < Seconds(0.1)) return;
    told = Clock::now();
    voice_.progress(fmt::format("{}: shrinking, {} after {}", check_.id, counted(best[x].nodes(), "node"),
                                counted(trials, "trial")));
  };
  return {plan_.shrinkTime || !check_.outside ? plan_.shrinkTime : defaultShrinkTime, onTrial};
}

void Inquiry::announce(const std::string& text) const {
  if (voice_.announce) voice_.announce(text);
}

/// Without the time limit, and with enough cases to reach this failure.
std::string Inquiry::commandFor(const Failure& failure, const Counterexample& counterexample) const {
  Plan plan = plan_;
  const std::uint64_t endOfBatch =
      static_cast<std::uint64_t>(failure.index) + 1 + ((check_.batch - 1) * plan.shard.parts);
  const std::uint64_t enough = std::max(defaultCases, endOfBatch);
  plan.cases = check_.batch > 1 ? std::min(plan.cases, enough) : enough;
  plan.time.reset();
  plan.failures = found_.size() + 1;
  plan.jobsMatter = !counterexample.earlier.empty();
  // Other threads take cases away from the one that fills up.
  if (plan.jobsMatter && plan.jobs > 1)
    plan.cases = std::max(plan.cases, std::min(plan_.cases, 2 * endOfBatch));
  return command_(check_, plan);
}

}  // namespace propcheck
