// How the two sides of a statement about a machine are run and compared.
#pragma once

#include "src/harness/verdict.hpp"
#include "src/machine/exec.hpp"
#include "src/machine/layout.hpp"

namespace propcheck::specs {

/// A statement about a pair, on the current memory model.
using PairStatement = Verdict (*)(const LaidOutPair&, const Case&, Observer&);

/// For a right side, which runs only a generated continuation.
constexpr Fuel rightFuel = 2'000;

/// For the semantics of an expression.
inline Fuel semanticsFuel(Expr x) { return 1'000 + (64 * x.nodes()); }
/// For a left side: so far beyond the work of the right that running out is a fault.
inline Fuel leftFuel(Fuel work) { return 10'000 + (100 * work); }

enum class Relation : std::uint8_t { above, equal };

/// The side that is under test.
struct Left {
  Next start;
  const Conf& s;
  Fuel fuel;
};

/// The side that says what is right.
struct Right : Run {
  /// Its steps, if a report wants them.
  std::shared_ptr<const StepTable> table{};
};

Right runRight(const LaidOutPair& pair, Next start, Conf&& s, Fuel fuel, const Observer& observer);

/// As in "the handler h".
std::string titleOf(const declared::Component& component);

Run run(const LaidOutPair& pair, const Left& left, Observer& observer);

/// The reason that a run which has not finished gives for a vacuous case.
Verdict unfinished(const Run& run);

/// `left ⊒ right` or `left = right`: vacuous unless the right side has finished, and then the left
/// must end in the same way, in a related configuration.
Verdict compare(const LaidOutPair& pair, const Left& left, Relation relation, const Right& right,
                Observer& observer);

/// A failure that shows the left side's code, end and trace.
Verdict refute(const LaidOutPair& pair, const Left& left, const Run& end, const std::string& right,
               const std::string& difference, const Observer& observer, const StepTable* ofRight = nullptr);

}  // namespace propcheck::specs
