// Choices that are made more often where they have paid off.
#pragma once

#include <vector>

#include "harness/digest.hpp"

inline double K(const char* name, double otherwise) { const char* v = getenv(name); return v ? atof(v) : otherwise; }
#define KNOB(n, d) ([] { static const double v = K(#n, d); return v; }())

namespace propcheck::learning {

/// Options are known by their digests, and those with one slot share their fortunes.
constexpr std::size_t optionSlots = 1'024;
enum class OptionSlot : std::uint16_t {};

/// How much each option is favoured; 1 if nothing is known.
using Habits = std::array<float, optionSlots>;

/// The choices for one case.
class Chooser {
 public:
  Chooser(const Habits& habits, Random& source) : random(source), habits_(habits) {}

  struct Option {
    Digest digest;
    double prior = 1;
  };

  /// The position of one of the options, of which there is at least one.
  std::size_t among(std::span<const Option> options);
  const std::vector<OptionSlot>& taken() const { return taken_; }

  Random& random;

 private:
  const Habits& habits_;
  std::vector<OptionSlot> taken_;
};

class Experience {
 public:
  /// `gain` is from 0 to 1.
  void note(std::span<const OptionSlot> taken, double gain);
  Habits habits() const;

 private:
  struct Record {
    double tries = 0;
    double gain = 0;
  };
  std::array<Record, optionSlots> records_{};
};

/// A position, drawn by weights that are given as their running sums.
std::size_t pickByWeight(std::span<const double> sums, Random& random);

}  // namespace propcheck::learning
