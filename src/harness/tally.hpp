// What the cases up to the end of a search exercised.
#pragma once

#include <map>
#include <unordered_map>

#include "src/harness/verdict.hpp"

namespace propcheck {

/// What a reference said, as far as that bears on whether agreeing with it means anything.
class AnswerTally {
 public:
  /// Only the first so many different ones are counted, so that memory stays flat.
  static constexpr std::size_t mostDistinct = 1'000;

  struct Count {
    Digest digest;
    std::string excerpt;
    std::uint64_t cases;
  };
  /// The first answer of the most telling kind: a failure, an error status, a skip with a message, any value.
  struct Example {
    std::uint64_t position;
    std::shared_ptr<const Answer> answer;
  };

  void count(std::uint64_t position, const std::shared_ptr<const Answer>& answer);
  /// The sum does not depend on where the cases were cut into parts.
  void add(const AnswerTally& later);

  std::size_t distinct() const { return counts_.size(); }
  std::uint64_t cases() const { return cases_; }
  /// There must be one.
  const Count& commonest() const;
  bool areAllTheSame() const { return distinct() == 1 && cases_ > 1; }
  bool allReadAsErrors() const;
  /// The most values that came with a message and one error status, or with any and standard error.
  std::uint64_t errors() const;
  const std::optional<Example>& example() const { return example_; }

 private:
  void note(const Example& later);

  /// In the order of their first appearance.
  std::vector<Count> counts_;
  std::unordered_map<Digest, std::size_t> positions_;
  std::uint64_t cases_ = 0;
  /// By status; 0 stands for those with standard error.
  std::map<int, std::uint64_t> errors_;
  std::optional<Example> example_;
};

struct Tally {
  std::uint64_t cases = 0;
  std::uint64_t nodes = 0;
  /// The number of expressions of 1, 2 to 3, 4 to 7, ... nodes.
  std::array<std::uint64_t, 16> sizes{};
  Nodes largest = 0;
  std::array<std::uint64_t, outcomeNames.size()> outcomes{};
  RuleSet fired;
  AnswerTally answers;

  std::uint64_t operator[](Outcome outcome) const { return outcomes[static_cast<std::size_t>(outcome)]; }
  std::uint64_t vacuous() const;
  std::uint64_t referenceFailures() const {
    return (*this)[Outcome::evalFailed] + (*this)[Outcome::evalHung];
  }
  /// Whether the reference has failed on every case, and on so many that going on would be a waste.
  bool hopeless() const;
  void count(Outcome outcome, Nodes size);
  void add(const Tally& other);
};

}  // namespace propcheck
