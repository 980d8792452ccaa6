#include "src/harness/counterexample.hpp"

#include <utility>

#include "src/harness/process_pool.hpp"
#include "src/harness/sequence.hpp"
#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

class Reduction {
 public:
  using Kind = Confirmation::Kind;

  Reduction(const Check& check, Counterexample found, const Shrinker& shrinker)
      : check_(check), shrinker_(shrinker), found_(std::move(found)) {
    found_.certificate.emplace();
  }

  std::optional<Counterexample> of(const Verdict& suspected, const EarlierCases& earlier) {
    const auto stopped = untilStopped([&] { confirmAndShrink(suspected, earlier); });
    if (stopped && stopped->why == Stop::program && !isConfirmed_) {
      throw StoppedWorking(stopped->cause + "\nSo this failure could not be confirmed: " +
                           check_.domain->shown(found_.sample, 2'000));
    }
    stop(stopped);
    return isWanted_ ? std::optional(std::move(found_)) : std::nullopt;
  }

  Counterexample byChance() {
    stop(untilStopped([&] { shrinkAndConfirm(Kind::flaky); }));
    return std::move(found_);
  }

 private:
  void confirmAndShrink(const Verdict& suspected, const EarlierCases& earlier) {
    Confirmation first = confirm(check_, alone(found_.sample), suspected);
    if (first.kind == Kind::unrepeated && earlier && failsAfter(earlier())) {
      if (!found_.earlier.empty() || stopped()) return;
      first = confirmAgain();
    }
    found_.confirmed = first.kind;
    if (first.kind == Kind::unsteadyReference) found_.details = first.verdict.details;
    if (!first.blames()) return;
    isConfirmed_ = true;
    take(first.verdict);
    if (found_.asFound.details.empty()) found_.asFound.details = found_.details;
    shrinkAndConfirm(first.kind);
  }

  /// If fresh processes fail after the earlier cases, it keeps as few of those as it can.
  bool failsAfter(Sequence cases) {
    if (cases.empty()) return false;
    cases.push_back(std::make_shared<const Sample>(found_.sample));
    std::optional<FreshRun> run = confirmSequence(check_, cases);
    if (!run) return false;
    isConfirmed_ = true;
    cases.resize(run->length);
    FailingSequence shortest = shorten(check_, {std::move(cases), std::move(run->verdict)}, shrinker_.watch);
    found_.sample = *shortest.cases.back();
    found_.earlier.assign(shortest.cases.begin(), shortest.cases.end() - 1);
    take(shortest.verdict);
    stop(shortest.stopped);
    if (!found_.earlier.empty() && canAsk()) found_.confirmed = confirmAgain().kind;
    if (found_.confirmed == Kind::unrepeated) found_.confirmed = Kind::flaky;
    return true;
  }

  /// Trials share processes and ask the reference once, which is quick. But that may lead to an innocent
  /// case, and then shrinking starts again, and confirms each step.
  void shrinkAndConfirm(Kind kind) {
    const Counterexample start = found_;
    if (!shrink(kind)) return;
    Kind result = confirmResult(kind);
    if (result == Kind::unsteadyReference ||
        (result == Kind::unrepeated && kind == Kind::steady && check_.outside)) {
      Counterexample first = std::exchange(found_, start);
      if (!shrink(result)) return;
      const bool firstWasInDoubt = std::exchange(result, confirmResult(kind)) == Kind::unrepeated;
      if (result == Kind::unsteadyReference) found_ = start;
      if (result == Kind::unrepeated && firstWasInDoubt && isSimpler(first, found_))
        found_ = std::move(first);
    }
    if (kind != Kind::flaky && result < Kind::flaky) return;
    found_.confirmed = Kind::flaky;
    found_.certificate = {.stopped = stopped()};
  }

  /// Gives whether the failure is still wanted.
  bool shrink(Kind kind) {
    ProcessPool pool;
    pool.remembers = kind == Kind::steady;
    const ProcessPool::Scope scope(pool);
    std::optional<Minimum> minimum = shrinker_.shrink(forShrinking(check_, kind), found_, shrinker_.watch);
    isWanted_ = minimum.has_value();
    if (minimum) {
      if (isSimpler(*minimum, found_)) found_.details = std::move(minimum->details);
      found_.sample = std::move(minimum->sample);
      found_.certificate = std::move(minimum->certificate);
      found_.accepted = minimum->accepted;
    }
    pool.end();
    return isWanted_;
  }

  Kind confirmResult(Kind before) {
    if (!canAsk()) return before;
    const Confirmation last = confirmAgain();
    if (last.blames() && last.verdict.symptom != found_.symptom) return Kind::unrepeated;
    if (last.blames()) take(last.verdict);
    return last.kind;
  }

  Confirmation confirmAgain() const {
    return confirm(check_, found_.cases(), Verdict::fails({}, found_.symptom));
  }

  void take(const Verdict& verdict) {
    found_.details = verdict.details;
    found_.symptom = verdict.symptom;
    found_.outcome = verdict.outcome;
  }

  bool isSimpler(const auto& a, const auto& b) const {
    return check_.domain->simpler(a.sample.view(), b.sample.view());
  }

  std::optional<Stopped> stopped() const { return found_.certificate.value_or(Certificate()).stopped; }

  bool canAsk() const {
    const auto why = stopped();
    return !check_.outside || (!interrupted() && (!why || why->why != Stop::program));
  }

  void stop(const std::optional<Stopped>& why) {
    if (why) found_.certificate = {.stopped = why};
  }

  const Check& check_;
  const Shrinker& shrinker_;
  Counterexample found_;
  bool isConfirmed_ = false;
  bool isWanted_ = true;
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

std::optional<Counterexample> confirmAndShrink(const Check& check, const Failure& failure,
                                               const EarlierCases& earlier, const Shrinker& shrinker) {
  return Reduction(check, asItIs(failure.sample, failure.verdict), shrinker).of(failure.verdict, earlier);
}

Counterexample shrinkByChance(const Check& check, Counterexample found, const Shrinker& shrinker) {
  return Reduction(check, std::move(found), shrinker).byChance();
}

}  // namespace propcheck
