#include "src/harness/tally.hpp"

#include <bit>

namespace propcheck {

std::uint64_t Tally::vacuous() const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    total += isVacuous(static_cast<Outcome>(i)) ? outcomes[i] : 0;
  return total;
}

bool Tally::hopeless() const {
  // Each hang costs a whole timeout.
  const std::uint64_t failed = (*this)[Outcome::evalFailed];
  const std::uint64_t hung = (*this)[Outcome::evalHung];
  return failed + hung == cases && failed + (8 * hung) >= 64;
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
