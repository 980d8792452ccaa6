// Choices that are made more often where they have paid off.
#pragma once

#include <vector>

#include "src/harness/digest.hpp"

namespace propcheck::learning {

/// Draws positions in proportion to their weights.
class Lottery {
 public:
  void reserve(std::size_t count) { sums_.reserve(count); }
  void add(double weight) { sums_.push_back(total() + weight); }
  double total() const { return sums_.empty() ? 0 : sums_.back(); }
  /// The total must not be 0.
  std::size_t draw(Random& random) const;

 private:
  std::vector<double> sums_;
};

/// A mean in which the latest hundred or so values count most.
class Average {
 public:
  void add(double value);
  /// As if there had first been `doubt` values of `guess`.
  double mean(double guess, double doubt) const { return (sum_ + (guess * doubt)) / (count_ + doubt); }
  Average& operator+=(const Average& other);

 private:
  double count_ = 0;
  double sum_ = 0;
};

struct Option {
  Digest digest;
  double prior = 1;
};

/// Options are known by their digests, and those with one slot share their fortunes.
constexpr std::size_t optionSlots = 4'096;

/// How much each option is favoured; about 1 if nothing is known.
using ChoiceWeights = std::array<float, optionSlots>;

/// The choices for one case.
class Chooser {
 public:
  Chooser(const ChoiceWeights& choiceWeights, Random& random) : weights_(choiceWeights), random_(random) {}

  /// The position of one of the options, of which there is at least one.
  std::size_t among(std::span<const Option> options);
  const std::vector<Digest>& taken() const { return taken_; }

 private:
  const ChoiceWeights& weights_;
  Random& random_;
  std::vector<Digest> taken_;
};

class Experience {
 public:
  /// `gain` is from 0 to about 1.
  void note(std::span<const Digest> taken, double gain);
  ChoiceWeights choiceWeights() const;

 private:
  std::vector<Average> gains_ = std::vector<Average>(optionSlots);
};

}  // namespace propcheck::learning
