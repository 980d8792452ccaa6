#include "generators/equations/cases.hpp"

namespace propcheck::equations {
namespace {

constexpr std::size_t trials = 200;
constexpr Nodes trialSize = 25;

/// The number of trials that give true.
std::size_t countTrials(Random& random, const std::function<bool(Dice&)>& trial) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < trials; ++i) {
    const ArenaScope scope;
    Dice dice(random);
    count += trial(dice) ? 1 : 0;
  }
  return count;
}

}  // namespace

void CaseGenerator::findSmallFieldsAndSteps(Random& random) {
  struct Counts {
    std::size_t small = 0;
    std::size_t large = 0;
  };
  std::map<FieldId, Counts> fields;
  std::vector<Fuel> steps;
  countTrials(random, [&](Dice& dice) {
    const Attempt made =
        attempt(Strategy::avoiding, holeOf(drawSize(dice.random, trialSize)), dice, trialSize);
    for (const Hole* each : made.counts ? made.holes.filled() : std::span<Hole* const>()) {
      if (!each->value.is(evaluator::heads::number)) continue;
      Counts& counts = fields[each->field];
      ++(0 <= each->value.number && each->value.number < 10 ? counts.small : counts.large);
    }
    if (made.counts) steps.push_back(made.steps);
    return made.counts;
  });
  for (const auto& [field, counts] : fields) {
    if (counts.small >= 10 * (counts.large + 1)) shapes_.small.insert(field);
  }
  std::ranges::sort(steps);
  if (!steps.empty()) stepsForEachNode_ = 4 + (2 * steps[steps.size() * 9 / 10] / trialSize);
}

std::vector<std::size_t> CaseGenerator::reachOf(bool narrows, Random& random) const {
  std::vector<std::size_t> counts(subject_.program.equations);
  const std::size_t checked = countTrials(random, [&](Dice& dice) {
    const Strategy strategy = dice.random.pick(std::array{Strategy::avoiding, Strategy::byCompiler});
    const bool* const applied =
        subject_.applied(narrows ? narrowed(strategy, dice, trialSize, {}) : blind(dice, trialSize, {}));
    for (std::size_t i = 0; applied != nullptr && i < counts.size(); ++i) counts[i] += applied[i] ? 1 : 0;
    return applied != nullptr;
  });
  counts.push_back(checked);
  return counts;
}

void CaseGenerator::calibrate() {
  if (subject_.statement.variables.empty()) return;
  Random random(streamOf(Seed{}, "calibration"));
  findSmallFieldsAndSteps(random);
  const std::size_t blindPrograms = countTrials(random, [&](Dice& dice) {
    return attempt(Strategy::blind, subject_.sorts.valueOf(blindValue(0, dice, trialSize)), dice, trialSize)
        .counts;
  });
  blindShare_ = 5 + (45 * blindPrograms / trials);
  const std::size_t largePrograms = countTrials(random, [&](Dice& dice) {
    Attempt made = attempt(Strategy::avoiding, holeOf(trialSize), dice, trialSize);
    const std::optional<Case> in = made.counts ? caseOf(made, 2 * trialSize) : std::nullopt;
    return in && 2 * (*in)[variables()[0]].nodes() > trialSize;
  });
  if (2 * blindPrograms < trials && shapes_.of(*program().type).grows)
    grownShare_ = 5 * largePrograms < 2 * trials ? 70 : 40;

  // Narrowing is several times slower, so it is used only as far as it reaches something that chance does
  // not.
  const std::vector<std::size_t> byChance = reachOf(false, random);
  const std::vector<std::size_t> byNarrowing = reachOf(true, random);
  const bool reachesMore = !std::ranges::equal(
      byChance, byNarrowing, [](std::size_t few, std::size_t many) { return many < (4 * few) + 2; });
  const bool isMostlyChecked = 10 * byChance.back() >= 9 * trials;
  narrowedShare_ = byNarrowing.back() == 0 ? 2 : !isMostlyChecked ? 100 : reachesMore ? 50 : 0;
}

}  // namespace propcheck::equations
