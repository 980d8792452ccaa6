// From a seed to the random numbers of one case.
#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

namespace propcheck {

enum class Seed : std::uint64_t {};
/// The position of a case in a check's sequence, from 0.
enum class CaseIndex : std::uint64_t {};

/// wyrand, seeded through SplitMix64's mixer. It is the same on every platform, which the standard
/// distributions are not, and it costs nothing to start, which matters because each case has its own.
class Random {
 public:
  explicit Random(Seed seed) : state_(static_cast<std::uint64_t>(seed)) {}
  Random(Seed stream, CaseIndex index)
      : state_(mix(static_cast<std::uint64_t>(stream) + mix(static_cast<std::uint64_t>(index)))) {}

  std::uint64_t bits() {
    state_ += 0xA0761D6478BD642FU;
    const auto product = __uint128_t{state_} * (state_ ^ 0xE7037ED1A0B428DBU);
    return static_cast<std::uint64_t>(product >> 64U) ^ static_cast<std::uint64_t>(product);
  }
  /// From 0 to n - 1, for n up to 2^32.
  std::size_t below(std::size_t n) { return ((bits() >> 32U) * n) >> 32U; }
  bool percent(std::size_t chance) { return below(100) < chance; }
  /// From 0 up to 1.
  float fraction() { return static_cast<float>(bits() >> 41U) * 0x1p-23F; }
  template <class Range>
  auto pick(const Range& range) {
    return range[below(std::size(range))];
  }

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

 private:
  std::uint64_t state_;
};

/// A seed of its own for each name, such as a check's id.
constexpr Seed streamOf(Seed seed, std::string_view name) {
  auto state = Random::mix(static_cast<std::uint64_t>(seed) + 1);
  for (const char letter : name) state = Random::mix(state + static_cast<std::uint8_t>(letter));
  return Seed{state};
}

}  // namespace propcheck
