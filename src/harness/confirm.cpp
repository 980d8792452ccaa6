#include "src/harness/confirm.hpp"

#include "src/harness/cohort.hpp"
#include "src/harness/signals.hpp"

namespace propcheck {
namespace {

/// Miscompiled code may read garbage, which is now and then right, so one pass does not clear a case.
constexpr std::size_t tries = 6;
constexpr std::size_t repetitions = 3;

Verdict judgeKept(const Check& check, const Sample& sample, Observer& observer) {
  const ArenaScope scope;
  return judge(check, sample.view(), observer);
}

}  // namespace

void forEachStretch(const Sequence& cases, const std::function<void(const Sample&, std::size_t)>& visit) {
  for (auto from = cases.begin(); from != cases.end();) {
    const auto to = std::find_if(from, cases.end(), [&](const auto& each) { return each != *from; });
    visit(**from, static_cast<std::size_t>(to - from));
    from = to;
  }
}

Fresh judgeAfresh(const Check& check, const Sequence& cases, Observer& observer, std::size_t again) {
  Cohort cohort;
  const Cohort::Scope scope(cohort);
  Fresh fresh;
  while (fresh.length < cases.size() && !fresh.verdict.failed)
    fresh.verdict = judgeKept(check, *cases[fresh.length++], observer);

  fresh.repeats = fresh.verdict.failed;
  // Each hang costs a whole timeout.
  for (; again > 0 && fresh.repeats && !fresh.verdict.symptom.isHang(); --again)
    fresh.repeats = judgeKept(check, *cases[fresh.length - 1], observer).failed;

  const bool used = cohort.isUsed();
  Verdict parting = cohort.end();
  // The processes were killed, so that what they had left to say is unknown.
  if (used && interrupted()) throw Interrupted();
  if (parting.failed) {
    fresh.verdict = std::move(parting);
    fresh.repeats = false;
  } else {
    fresh.warnings = std::move(parting.details);
  }
  return fresh;
}

Confirmation confirm(const Check& check, const Sequence& cases, Symptom symptom) {
  Observer observer{.explaining = true};
  Confirmation found;
  std::optional<Symptom> other;
  bool repeats = false;
  for (std::size_t i = 0; i < tries && !found.failure; ++i) {
    Fresh fresh = judgeAfresh(check, cases, observer, cases.size() == 1 ? repetitions : 0);
    repeats = fresh.repeats;
    if (!fresh.verdict.failed) {
      found.flaky = true;
    } else if (fresh.verdict.symptom == symptom || fresh.verdict.symptom == other) {
      found.failure = std::move(fresh.verdict);
    } else {
      other = fresh.verdict.symptom;
    }
  }
  if (!found.failure) return {.flaky = true};
  if (found.flaky || repeats) return found;

  found.flaky = !check.outside;
  for (std::size_t i = 0; i < tries && !found.flaky; ++i)
    found.flaky = !judgeAfresh(check, cases, observer).verdict.failed;
  found.needsFresh = !found.flaky;
  return found;
}

}  // namespace propcheck
