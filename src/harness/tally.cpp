#include "src/harness/tally.hpp"

#include <bit>

#include "src/support/text.hpp"

namespace propcheck {

void AnswerTally::count(std::uint64_t position, const std::shared_ptr<const Answer>& answer) {
  if (answer->kind != Answer::Kind::skip || !answer->details.empty()) note({position, answer});
  if (!answer->isValue()) return;
  const std::string status = answer->status == 0 ? "" : " (status " + std::to_string(answer->status) + ")";
  const Digest digest = digestOf(answer->text) + static_cast<std::uint64_t>(answer->status);
  const auto [at, isNew] = positions_.try_emplace(digest, counts_.size());
  if (isNew) counts_.push_back({digest, excerpt(answer->text, 120) + status, 0});
  ++counts_[at->second].cases;
  ++cases_;
  if (answer->errorStatus != 0 && !answer->text.empty())
    ++errors_[answer->details.empty() ? answer->errorStatus : 0];
}

void AnswerTally::note(const Example& later) {
  const auto rank = [](const Answer& answer) {
    return std::tuple(answer.isFailure(), answer.isValue() && answer.errorStatus != 0, !answer.isValue());
  };
  if (!example_ || rank(*later.answer) > rank(*example_->answer)) example_ = later;
}

void AnswerTally::add(const AnswerTally& later) {
  for (const Count& count : later.counts_) {
    if (const auto known = positions_.find(count.digest); known != positions_.end()) {
      counts_[known->second].cases += count.cases;
    } else if (counts_.size() < mostDistinct) {
      positions_.emplace(count.digest, counts_.size());
      counts_.push_back(count);
    }
  }
  cases_ += later.cases_;
  for (const auto& [status, cases] : later.errors_) errors_[status] += cases;
  if (later.example_) note(*later.example_);
}

const AnswerTally::Count& AnswerTally::commonest() const {
  return *std::ranges::max_element(counts_, {}, &Count::cases);
}

bool AnswerTally::allReadAsErrors() const {
  return cases_ > 0 && std::ranges::all_of(counts_, readsAsError, &Count::excerpt);
}

std::uint64_t AnswerTally::errors() const {
  std::uint64_t most = 0;
  for (const auto& [status, cases] : errors_) most = std::max(most, cases);
  return most;
}

std::uint64_t Tally::vacuous() const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    total += isVacuous(static_cast<Outcome>(i)) ? outcomes[i] : 0;
  return total;
}

bool Tally::hopeless() const {
  // Each hang costs a whole timeout.
  return referenceFailures() == cases && cases + (7 * (*this)[Outcome::evalHung]) >= 64;
}

void Tally::count(Outcome outcome, Nodes size) {
  ++cases;
  ++outcomes[static_cast<std::size_t>(outcome)];
  if (size == 0) return;
  nodes += size;
  largest = std::max(largest, size);
  ++sizes[std::min<std::size_t>(std::bit_width(size), sizes.size()) - 1];
}

void Tally::add(const Tally& other) {
  cases += other.cases;
  nodes += other.nodes;
  largest = std::max(largest, other.largest);
  std::ranges::transform(sizes, other.sizes, sizes.begin(), std::plus<>());
  std::ranges::transform(outcomes, other.outcomes, outcomes.begin(), std::plus<>());
  for (const Opcode rule : other.fired.all()) fired.insert(rule);
  answers.add(other.answers);
}

}  // namespace propcheck
