#include "src/harness/investigate.hpp"

#include <utility>

#include "src/harness/cohort.hpp"
#include "src/harness/sequence.hpp"
#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

/// The check with another judge, which gets one case at a time.
Check judgedBy(Check check, Judge judge) {
  check.judge = std::move(judge);
  check.judgeBatch = {};
  check.batch = 1;
  return check;
}

/// Each case gets fresh processes.
Check alwaysFresh(const Check& check) {
  Check fresh = judgedBy(check, [&check](const Case& in, Observer& observer) {
    return judgeAfresh(check, alone(Sample(in)), observer).verdict;
  });
  fresh.effort = oneByOne;
  return fresh;
}

/// A failure counts only if fresh processes repeat it.
Check wary(const Check& check) {
  return judgedBy(check, [&check](const Case& in, Observer& observer) {
    Verdict verdict = judge(check, in, observer);
    if (!verdict.failed) return verdict;
    Cohort::current().end();
    return judgeAfresh(check, alone(Sample(in)), observer).verdict;
  });
}

/// A case has several chances to fail. Little effort goes into a certificate, which would prove nothing.
Check insistent(const Check& check) {
  if (check.batch > 1) return check;
  Check patient = judgedBy(check, [&check](const Case& in, Observer& observer) {
    constexpr std::size_t chances = 4;
    Verdict verdict;
    for (std::size_t i = 0; i < chances && !verdict.failed; ++i) verdict = judge(check, in, observer);
    return verdict;
  });
  patient.effort.smallerSamples /= 20;
  patient.effort.enumerated /= 20;
  return patient;
}

class Investigation {
 public:
  Investigation(const Check& check, Counterexample found, const Shrink& shrink, const Watch& watch)
      : check_(check), shrink_(shrink), watch_(watch), found_(std::move(found)) {
    found_.certificate.emplace();
  }

  Finding run(const Recall& earlier) {
    bool repeated = true;
    const auto stopped = untilStopped([&] { repeated = confirmAndShrink(earlier); });
    if (stopped && stopped->why == Stop::program && !confirmed_) {
      throw StoppedWorking(stopped->cause + "\nSo this failure could not be confirmed: " +
                           check_.domain->shown(found_.sample, 2'000));
    }
    stop(stopped);
    return {wanted_ ? std::optional(std::move(found_)) : std::nullopt, repeated};
  }

  Counterexample byChance() {
    stop(untilStopped([&] { shrinkFlaky(); }));
    return std::move(found_);
  }

 private:
  bool confirmAndShrink(const Recall& earlier) {
    Confirmation first = confirm(check_, alone(found_.sample), found_.symptom);
    if (!first.failure && earlier && shortenWith(earlier())) {
      if (!found_.earlier.empty() || isStopped()) return true;
      first = confirm(check_, alone(found_.sample), found_.symptom);
    }
    found_.flaky = first.flaky;
    if (!first.failure) return false;
    confirmed_ = true;
    take(*first.failure);
    if (found_.asFound.details.empty()) found_.asFound.details = found_.details;
    if (first.flaky) {
      shrinkFlaky();
    } else {
      shrinkSteady(first.needsFresh);
    }
    return true;
  }

  /// Gives whether fresh processes fail after the earlier cases.
  bool shortenWith(Sequence cases) {
    if (cases.empty()) return false;
    cases.push_back(std::make_shared<const Sample>(found_.sample));
    Observer observer{.explaining = true};
    Fresh fresh = judgeAfresh(check_, cases, observer);
    cases.resize(fresh.length);
    // Among so many cases, a flaky fault is likely to show somewhere.
    if (!fresh.verdict.failed) return false;
    const Fresh again = judgeAfresh(check_, cases, observer);
    if (!again.verdict.failed || again.length != fresh.length) return false;
    confirmed_ = true;

    FailingSequence shortest = shorten(check_, {std::move(cases), std::move(fresh.verdict)}, watch_);
    found_.sample = *shortest.cases.back();
    found_.earlier.assign(shortest.cases.begin(), shortest.cases.end() - 1);
    take(shortest.verdict);
    stop(shortest.stopped);
    if (!found_.earlier.empty() && canAsk())
      found_.flaky = confirm(check_, shortest.cases, found_.symptom).flaky;
    return true;
  }

  /// Trials share processes, which is quick. But what they keep may lead to an innocent case, and then
  /// it starts again with more care.
  void shrinkSteady(bool needsFresh) {
    const Counterexample start = found_;
    const bool hasResult = needsFresh ? shrinkBy(alwaysFresh(check_)) : shrinkBy(check_);
    if (!hasResult || reconfirm() || !check_.outside || needsFresh) return;
    Counterexample unconfirmed = std::exchange(found_, start);
    if (shrinkBy(wary(check_)) && !reconfirm() &&
        check_.domain->simpler(unconfirmed.sample.view(), found_.sample.view()))
      found_ = std::move(unconfirmed);
  }

  void shrinkFlaky() {
    if (shrinkBy(insistent(check_))) found_.certificate = {.stopped = certificate().stopped};
    if (found_.details.empty() && canAsk()) reconfirm();
    found_.flaky = true;
  }

  /// Gives whether there is a result to confirm.
  bool shrinkBy(const Check& trials) {
    Cohort cohort;
    // The other checks are there to ask again.
    cohort.remembers = &trials == &check_;
    const Cohort::Scope scope(cohort);
    std::optional<Minimum> minimum = shrink_(trials, found_.sample, found_.symptom, watch_);
    wanted_ = minimum.has_value();
    if (minimum) {
      if (check_.domain->simpler(minimum->sample.view(), found_.sample.view()))
        found_.details = std::move(minimum->details);
      found_.sample = std::move(minimum->sample);
      found_.certificate = std::move(minimum->certificate);
    }
    cohort.end();
    return wanted_;
  }

  /// Gives false if fresh processes do not fail on it.
  bool reconfirm() {
    if (!canAsk()) return true;
    const Confirmation last = confirm(check_, alone(found_.sample), found_.symptom);
    const bool failed = last.failure && last.failure->symptom == found_.symptom;
    if (failed) take(*last.failure);
    found_.flaky = last.flaky || !failed;
    if (found_.flaky) found_.certificate = {.stopped = certificate().stopped};
    return failed;
  }

  void take(const Verdict& verdict) {
    found_.details = verdict.details;
    found_.symptom = verdict.symptom;
  }

  Certificate certificate() const { return found_.certificate.value_or(Certificate()); }
  bool isStopped() const { return certificate().stopped.has_value(); }

  bool canAsk() const {
    const auto stopped = certificate().stopped;
    const bool brokeDown = stopped && stopped->why == Stop::program;
    return !check_.outside || (!interrupted() && !brokeDown);
  }

  void stop(const std::optional<Stopped>& stopped) {
    if (stopped) found_.certificate = {.stopped = stopped};
  }

  const Check& check_;
  const Shrink& shrink_;
  const Watch& watch_;
  Counterexample found_;
  bool confirmed_ = false;
  bool wanted_ = true;
};

}  // namespace

Sequence Counterexample::cases() const {
  Sequence all = earlier;
  all.push_back(std::make_shared<const Sample>(sample));
  return all;
}

Counterexample asItIs(const Sample& sample, const Verdict& verdict) {
  return {sample, verdict.details, verdict.symptom, {sample, verdict.details}};
}

Finding investigate(const Check& check, const Failure& failure, const Recall& earlier, const Shrink& shrink,
                    const Watch& watch) {
  return Investigation(check, asItIs(failure.sample, failure.verdict), shrink, watch).run(earlier);
}

Counterexample shrinkByChance(const Check& check, Counterexample found, const Shrink& shrink,
                              const Watch& watch) {
  return Investigation(check, std::move(found), shrink, watch).byChance();
}

}  // namespace propcheck
