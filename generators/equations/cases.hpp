// Draws the cases of one statement.
#pragma once

#include "generators/equations/domain.hpp"
#include "generators/equations/holes.hpp"
#include "generators/terms/generator.hpp"

namespace propcheck::equations {

class CaseGenerator {
 public:
  explicit CaseGenerator(Subject subject);

  /// As `Domain::draw`.
  Case draw(Dice& dice, Nodes size, Term given);

 private:
  /// How the program is chosen. The other variables always come from narrowing.
  enum class Strategy : std::uint8_t {
    blind,        ///< By the grammar alone, which gives the most varied shapes.
    bySemantics,  ///< So that the premises hold and the right side is defined.
    avoiding,     ///< The same, and so that few calls give Nothing or the like.
    byCompiler,   ///< So that it matches the compiler's patterns, however special.
  };
  /// The values of the variables, and whether they make a case that is not vacuous.
  struct Attempt {
    evaluator::Frame frame;
    Holes holes;
    bool counts = false;
    Fuel steps = 0;
  };

  const std::vector<Variable>& variables() const { return subject_.sorts.variables(); }
  const core::Variable& program() const { return subject_.statement.variables[0]; }
  void findAvoidable();
  void findCompilation();

  Nodes sizeOf(std::size_t variable, Random& random, Nodes size) const;
  Term blindValue(std::size_t variable, Dice& dice, Nodes size) const;
  Case blind(Dice& dice, Nodes size, Term given) const;
  /// `start` is the program, which may have holes or be one.
  Attempt attempt(Strategy strategy, Value start, Dice& dice, Nodes size) const;
  Value holeOf(Nodes size) const { return Holes::make(&program().type, static_cast<Room>(size)); }
  /// Nothing if the values are too large, or no terms. `known` is the program, if it is a term already.
  std::optional<Case> caseOf(Attempt& attempt, Nodes size, Term known = {}) const;
  std::optional<Case> grown(Dice& dice, Nodes size) const;
  Strategy anyStrategy(Random& random) const;
  /// If that strategy fails, it goes on with others.
  Case narrowed(Strategy strategy, Dice& dice, Nodes size, Term given) const;

  // ---- calibration.cpp
  /// Tries some cases of its own, the same in every run, to see what this statement needs.
  void calibrate();
  void findSmallFieldsAndSteps(Random& random);
  /// For each equation, in how many cases it applied; and last, how many were not vacuous.
  std::vector<std::size_t> reachOf(bool narrows, Random& random) const;

  Subject subject_;
  TermGenerator terms_;
  Shapes shapes_;
  std::vector<SortId> sortIds_;
  /// The constructors that the file's functions give: those that mostly mean failure, and those of types that
  /// have none such.
  std::vector<const core::Constructor*> failures_;
  std::vector<const core::Constructor*> results_;
  const core::Expr* compilation_ = nullptr;

  std::once_flag isCalibrated_;
  /// In percent: the cases that use narrowing; of those, the ones with a blind program; and of the rest, the
  /// ones whose program is grown from a small one.
  std::size_t narrowedShare_ = 0;
  std::size_t blindShare_ = 0;
  std::size_t grownShare_ = 0;
  /// What nearly every attempt that succeeds stays within. Most that go past it are in a loop.
  std::optional<Fuel> stepsForEachNode_;
};

}  // namespace propcheck::equations
