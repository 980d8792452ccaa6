// The clauses of the statements that have more than one. A test waives each in turn, to show that some
// mutant dies by it alone.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

namespace propcheck::specs {

enum class Clause : std::uint8_t {
  // Of the statements that compare two runs.
  sameEnding,
  relatedConfigurations,
  noMoreRegisters,
  onValue,
  onThrow,
  uncaughtAtOutermost,
  // Of soundness.
  hasValue,
  sameValue,
  // Of the statements that say "for some m'".
  restrictedWitness,
  // Of erasing `free`.
  erasedSameEnding,
  erasedSameAccumulator,
  // Of Property 5.
  memoryReflexive,
  memoryTransitive,
  // Of the preorder on configurations. From `accumulator` on they are changes that it must refuse.
  reflexive,
  transitive,
  largerMemory,
  accumulator,
  handler,
  environment,
  ownComponent,
  frameCount,
  marker,
  changedRegister,
  emptiedRegister,
  frameRegisters,
  eitherWayRound,
};
constexpr std::size_t clauseCount = static_cast<std::size_t>(Clause::eitherWayRound) + 1;

/// While it lasts, the statements on this thread pass over those clauses.
class Waiver {
 public:
  explicit Waiver(std::span<const Clause> clauses) : outer_(std::exchange(waived, clauses)) {}
  Waiver(const Waiver&) = delete;
  Waiver& operator=(const Waiver&) = delete;
  ~Waiver() { waived = outer_; }

  static bool covers(Clause clause) { return !waived.empty() && std::ranges::count(waived, clause) > 0; }

 private:
  static inline constinit thread_local std::span<const Clause> waived{};
  std::span<const Clause> outer_;
};

inline bool asks(Clause clause) { return !Waiver::covers(clause); }
/// Whether the clause is met, or is not asked.
inline bool meets(Clause clause, bool holds) { return holds || !asks(clause); }

}  // namespace propcheck::specs
