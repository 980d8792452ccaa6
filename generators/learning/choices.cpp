#include "generators/learning/choices.hpp"

namespace propcheck::learning {
namespace {

std::size_t slotOf(Digest digest) { return static_cast<std::uint64_t>(digest) % optionSlots; }

}  // namespace

std::size_t Lottery::draw(Random& random) const {
  const double at = total() * static_cast<double>(random.bits() >> 11U) / 0x1p53;
  return static_cast<std::size_t>(std::upper_bound(sums_.begin(), sums_.end() - 1, at) - sums_.begin());
}

void Average::add(double value) {
  constexpr double fade = 0.99;
  count_ = (count_ * fade) + 1;
  sum_ = (sum_ * fade) + value;
}

Average& Average::operator+=(const Average& other) {
  count_ += other.count_;
  sum_ += other.sum_;
  return *this;
}

std::size_t Chooser::among(std::span<const Option> options) {
  Lottery lottery;
  lottery.reserve(options.size());
  for (const Option& option : options) lottery.add(option.prior * weights_[slotOf(option.digest)]);
  const std::size_t chosen = lottery.draw(random_);
  taken_.push_back(options[chosen].digest);
  return chosen;
}

void Experience::note(std::span<const Digest> taken, double gain) {
  for (const Digest option : taken) gains_[slotOf(option)].add(gain);
}

ChoiceWeights Experience::choiceWeights() const {
  // What has never paid off is still tried, since it may once more is known.
  constexpr double least = 0.05;
  Average all;
  for (const Average& gain : gains_) all += gain;
  const double usual = all.mean(0.1, 1);
  ChoiceWeights choiceWeights{};
  for (std::size_t i = 0; i < optionSlots; ++i) {
    const double ratio = gains_[i].mean(usual, 6) / usual;
    choiceWeights[i] = static_cast<float>(least + (ratio * ratio));
  }
  return choiceWeights;
}

}  // namespace propcheck::learning
