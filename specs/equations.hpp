// What a statement in a file of equations says of one case.
#pragma once

#include <atomic>

#include "src/evaluator/interpreter.hpp"
#include "src/evaluator/sorts.hpp"
#include "src/harness/verdict.hpp"

namespace propcheck::specs {

class StatedEquation {
 public:
  /// The statement must be one of the program's. `fuel` replaces the right side's usual limit.
  StatedEquation(std::shared_ptr<const core::Program> whole, const core::Statement& one,
                 std::optional<Fuel> fuel);

  Verdict judge(const Case& in, Observer& observer) const;
  /// For each equation, whether it applies in the case. Null if the case is vacuous.
  const bool* applied(const Case& in) const;
  /// Of the premises and the right side together.
  Fuel fuelFor(Nodes size) const { return fuel_.value_or(2'000 + (100 * size)); }
  /// The equations and the branches of the right side that the statement can reach.
  std::vector<const Constructor*> rules() const;

  const std::shared_ptr<const core::Program> program;
  const core::Statement& statement;
  const evaluator::Sorts sorts;

 private:
  struct Rule {
    std::string name;
    Constructor asConstructor{"", {}};
    /// One for each type that its function is used at.
    std::vector<core::EquationId> equations{};
  };
  struct Instance {
    const Case& in;
    evaluator::Frame frame;
    evaluator::Strict right;
  };
  using Conclusion = std::function<Verdict(Instance&, evaluator::Value right)>;

  void addRule(std::string name, const core::Equation& equation);
  Instance instanceOf(const Case& in, std::vector<evaluator::Call>* calls) const;
  /// Evaluates the premises from that one on, and then the right side.
  Verdict supposing(std::size_t premise, Instance& instance, const Conclusion& conclusion) const;
  Verdict compare(Instance& instance, evaluator::Value right, const Observer& observer) const;
  Verdict whenUndefined(Instance& instance, evaluator::Value right, const evaluator::Run& usual,
                        const Observer& observer) const;
  bool isSmall(const Case& in) const;
  /// Evaluates the left side again, to say what it did.
  template <class Interpreter>
  std::vector<Detail> account(const Instance& instance, evaluator::Value right, Fuel fuel) const;

  std::optional<Fuel> fuel_;
  std::deque<Rule> rules_;
  /// Whether some case has needed laziness. That rules out a pass, so from then on no time is spent on
  /// telling a strict evaluation that is long from one that never ends.
  mutable std::atomic<bool> needsLaziness_ = false;
};

}  // namespace propcheck::specs
