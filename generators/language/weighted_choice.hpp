// Weighted choice without allocation.
#pragma once

#include "src/harness/random.hpp"
#include "src/support/stack.hpp"

namespace propcheck::language {

/// Options with weights, of which one after another is drawn without being put back.
class WeightedChoice {
 public:
  /// Choices that are open at once may share their storage, if the later ends first.
  explicit WeightedChoice(Stack<float>& storage, std::size_t options)
      : weights_(storage), first_(storage.raise(options)), count_(options) {}
  WeightedChoice(const WeightedChoice&) = delete;
  WeightedChoice& operator=(const WeightedChoice&) = delete;
  ~WeightedChoice() { weights_.cutTo(first_); }

  /// Each option must be set once.
  void set(std::size_t option, float weight) { total_ += weights_[first_ + option] = weight; }
  bool isEmpty() const { return total_ <= 0; }
  std::size_t take(Random& random) {
    const float ticket = total_ * random.fraction();
    float passed = 0;
    std::size_t option = 0;
    // Counting has no branch to mispredict.
    for (std::size_t i = 0; i + 1 < count_; ++i) option += (passed += weights_[first_ + i]) <= ticket ? 1 : 0;
    return option;
  }
  void remove(std::size_t option) {
    weights_[first_ + option] = 0;
    total_ = 0;
    for (std::size_t i = 0; i < count_; ++i) total_ += weights_[first_ + i];
  }

 private:
  Stack<float>& weights_;
  Height first_;
  std::size_t count_;
  float total_ = 0;
};

}  // namespace propcheck::language
