#include "generators/learning/habits.hpp"

#include <cmath>

namespace propcheck::learning {
namespace {

std::size_t slotOf(Digest digest) { return static_cast<std::uint64_t>(digest) % optionSlots; }

}  // namespace

std::size_t pickByWeight(std::span<const double> sums, Random& random) {
  const double at = sums.back() * static_cast<double>(random.bits() >> 11U) / 0x1p53;
  return static_cast<std::size_t>(std::upper_bound(sums.begin(), sums.end() - 1, at) - sums.begin());
}

std::size_t Chooser::among(std::span<const Option> options) {
  std::vector<double> sums;
  sums.reserve(options.size());
  for (const Option& option : options) sums.push_back((sums.empty() ? 0 : sums.back()) + (option.prior * habits_[slotOf(option.digest)]));
  const std::size_t chosen = pickByWeight(sums, random);
  taken_.push_back(static_cast<OptionSlot>(slotOf(options[chosen].digest)));
  return chosen;
}

void Experience::note(std::span<const OptionSlot> taken, double gain) {
  for (const OptionSlot slot : taken) {
    Record& record = records_[static_cast<std::size_t>(slot)];
    const double fade = 1 - 1 / KNOB(MEM, 100);
    record = {(record.tries * fade) + 1, (record.gain * fade) + gain};
  }
}

Habits Experience::habits() const {
  Record all{1, 0.1};
  for (const Record& record : records_) all = {all.tries + record.tries, all.gain + record.gain};
  const double mean = all.gain / all.tries;
  const double doubt = KNOB(DOUBT, 6);
  Habits habits{};
  for (std::size_t i = 0; i < optionSlots; ++i) {
    const double ratio = ((records_[i].gain / mean) + doubt) / (records_[i].tries + doubt);
    habits[i] = static_cast<float>(KNOB(FLOOR, 0.05) + (KNOB(POW, 1) == 2 ? ratio * ratio : KNOB(POW, 1) == 0 ? 1 : ratio));
  }
  return habits;
}

}  // namespace propcheck::learning
