#include "src/harness/collector.hpp"

#include <fmt/format.h>

#include "src/harness/health.hpp"
#include "src/harness/signals.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

bool isConfirmed(const Counterexample& found) { return Confirmation{found.confirmed}.blames(); }

}  // namespace

void addWayPast(const Check& check, Counterexample& found) {
  if (found.symptom != Symptom::refusal || !check.pastRefusal) return;
  const ArenaScope scope;
  found.details.push_back({"refusal", check.pastRefusal(found.sample.view(), found.accepted)});
}

Collector::Collector(const Check& check, const Plan& plan, const CommandFor& command,
                     const Listener& listener)
    : check_(check),
      plan_(plan),
      command_(command),
      listener_(listener),
      size_(plan.exhaustive.value_or(plan.size.value_or(check.domain->usualSize()))),
      triage_(check, size_),
      result_{.check = check} {}

bool Collector::isWorthExamining(const Failure& failure, const Tally& soFar) const {
  return !hasCounterexample() || triage_.isWorthExamining(failure, soFar.cases);
}

Collector::Reaction Collector::examine(const Failure& failure, const EarlierCases& earlier,
                                       const Tally& soFar) {
  result_.tally = soFar;
  const Reaction reaction =
      hasCounterexample() ? examineAnother(failure, earlier) : examineFirst(failure, earlier);
  return result_.counterexamples.size() == plan_.failures ? Reaction::stop : reaction;
}

Collector::Reaction Collector::examineFirst(const Failure& failure, const EarlierCases& earlier) {
  announce(fmt::format("{} failed on case {} ({}, {}); confirming and shrinking it", check_.id,
                       withCommas(static_cast<std::uint64_t>(failure.index) + 1),
                       nameOf(failure.verdict.symptom),
                       counted(check_.domain->nodesOf(failure.sample[check_.domain->principal()]), "node")));
  setLastWords("It had failed on " + check_.domain->shown(failure.sample, 20'000) + "\n");
  std::optional<Counterexample> found = confirmAndShrink(check_, failure, earlier, minimising());
  if (!found) return Reaction::isKnown;
  if (!isConfirmed(*found)) {
    found->reproduce = commandFor(failure, *found);
    unconfirmed_.push_back(std::move(*found));
    lastUnconfirmed_ = failure.index;
    return unconfirmed_.size() < retries::unrepeated ? Reaction::wasUnsteady : Reaction::stop;
  }
  const Reaction reaction = keep(failure, std::move(*found));
  // It may have shrunk into another fault than its own.
  if (reaction == Reaction::isNew && plan_.failures > 1 && !interrupted()) examineAnother(failure, {});
  return reaction;
}

Collector::Reaction Collector::examineAnother(const Failure& failure, const EarlierCases& earlier) {
  const bool knowsOneWithEarlier =
      std::ranges::any_of(result_.counterexamples, [&](const Counterexample& each) {
        return !each.earlier.empty() && each.symptom == failure.verdict.symptom;
      });
  std::optional<Counterexample> found =
      confirmAndShrink(check_, failure, knowsOneWithEarlier ? EarlierCases() : earlier,
                       {std::bind_front(&Triage::minimumIfNew, &triage_), watch()});
  if (found && !isConfirmed(*found)) return Reaction::wasUnsteady;
  // Until it has shrunk, it cannot be told from the known ones.
  if (!found || interrupted()) return Reaction::isKnown;
  announce(fmt::format("{} has another failure: {}", check_.id, check_.domain->shown(found->sample, 200)));
  return keep(failure, std::move(*found));
}

Collector::Reaction Collector::keep(const Failure& failure, Counterexample found) {
  if (isUndecided(found.outcome)) {
    undecided_ = std::move(found);
    return Reaction::stop;
  }
  const bool standsAlone = found.earlier.empty();
  found.reproduce = commandFor(failure, found);
  addWayPast(check_, found);
  result_.counterexamples.push_back(std::move(found));
  result_.status = Status::failed;
  if (listener_.onCounterexample) listener_.onCounterexample(result_);
  if (standsAlone && result_.counterexamples.size() < plan_.failures)
    triage_.remember(result_.counterexamples.back());
  return standsAlone ? Reaction::isNew : Reaction::wasUnsteady;
}

std::span<const Counterexample> Collector::onlyUnconfirmed() const {
  const bool onlyStalled = unconfirmed_.size() == 1 && unconfirmed_.front().symptom == Symptom::hang;
  return hasCounterexample() || onlyStalled ? std::span<const Counterexample>() : unconfirmed_;
}

Result Collector::conclude() {
  const auto isUnsteady = [](const Counterexample& each) {
    return each.confirmed == Confirmation::Kind::unsteadyReference;
  };
  if (undecided_ && !hasCounterexample())
    throw NoReference{whyUndecided(undecided_->outcome), {undecided_->sample, undecided_->details}};
  if (const auto doubtful = onlyUnconfirmed(); !doubtful.empty()) {
    if (const auto unsteady = std::ranges::find_if(doubtful, isUnsteady); unsteady != doubtful.end())
      throw NoReference{twoAnswers(check_.reference), {unsteady->sample, unsteady->details}};
    result_.counterexamples.push_back(shrinkByChance(check_, doubtful.front(), minimising()));
    result_.status = Status::failed;
    unconfirmed_.clear();
  }
  for (const Counterexample& once : unconfirmed_) {
    result_.warnings.push_back(
        {"warning", fmt::format("{}, on {}",
                                isUnsteady(once) ? check_.reference + " gave two answers"
                                                 : fmt::format("one {} did not repeat", nameOf(once.symptom)),
                                check_.domain->shown(once.sample, 200))});
  }
  return std::move(result_);
}

Shrinker Collector::minimising() const {
  return {[this](const Check& trials, const Counterexample& found, const Watch& bound) {
            return minimise(trials, found.sample, size_, {found.symptom}, bound);
          },
          watch()};
}

Watch Collector::watch() const {
  const auto onTrial = [this, trials = std::uint64_t{0}, told = Clock::now(),
                        noted = Sample()](const Sample& best) mutable {
    const Variable& x = check_.domain->principal();
    if (!check_.outside && best[x].identity() != noted[x].identity()) {
      noted = best;
      setLastWords("It had failed on " + check_.domain->shown(best, 20'000) + "\n");
    }
    ++trials;
    if (!listener_.progress || Clock::now() - told < Seconds(0.1)) return;
    told = Clock::now();
    listener_.progress(fmt::format("{}: shrinking, {} after {}", check_.id,
                                   counted(check_.domain->nodesOf(best[x]), "node"),
                                   counted(trials, "trial")));
  };
  return {plan_.shrinkTime || !check_.outside ? plan_.shrinkTime : defaultShrinkTime, onTrial};
}

void Collector::announce(const std::string& text) const {
  if (listener_.announce) listener_.announce(text);
}

/// Without the time limit, and with enough cases to reach this failure.
std::string Collector::commandFor(const Failure& failure, const Counterexample& found) const {
  Plan plan = plan_;
  const std::uint64_t endOfBatch =
      static_cast<std::uint64_t>(failure.index) + 1 + ((check_.casesPerFile() - 1) * plan.shard.parts);
  const std::uint64_t enough = std::max(defaultCases, endOfBatch);
  plan.cases = check_.casesPerFile() > 1 ? std::min(plan.cases, enough) : enough;
  plan.time.reset();
  plan.failures = result_.counterexamples.size() + 1;
  plan.jobsMatter = !found.earlier.empty();
  // Other threads take cases away from the one that fills up.
  if (plan.jobsMatter && plan.jobs > 1)
    plan.cases = std::max(plan.cases, std::min(plan_.cases, 2 * endOfBatch));
  return command_(check_, plan);
}

}  // namespace propcheck
