// A language's rules with small types in place of their variables. A term can be drawn from these without
// unification, and without ever taking a step back.
#pragma once

#include "generators/language/guide.hpp"

namespace propcheck::language {

/// A sort with indices that have no variable.
enum class GoalId : std::uint16_t {};
/// A type without variables, of either names or de Bruijn indices.
enum class VariableType : std::uint8_t {};
using VariableTypes = std::uint64_t;

constexpr VariableTypes only(VariableType type) { return VariableTypes{1} << static_cast<unsigned>(type); }

struct Instance {
  const Rule* rule;
  /// Of a term that uses no outer variable but in the rule's own fields, with room to use those it binds.
  Nodes cheapest = 0;
  /// Those that its own fields refer to.
  VariableTypes needs = 0;
  std::array<GoalId, Constructor::maxFields> children{};
  /// By operand, if that binds or refers; and by child, if that is under a nameless binder.
  std::array<VariableType, Constructor::maxFields> operands{};
  std::array<VariableType, Constructor::maxFields> under{};
  /// By child: what it costs more if it uses the variables that it is the first to see.
  std::array<std::uint8_t, Constructor::maxFields> roomForUses{};
};

class Instances {
 public:
  static constexpr Nodes never = 1'000'000;

  /// One step towards a variable: a child that leads to it, or the operand that takes it.
  struct Step {
    const Instance* instance;
    std::size_t field;
    bool isLast;
  };
  /// The cheapest ways to use a variable.
  struct Ways {
    Nodes cost = never;
    std::vector<Step> steps{};
  };
  /// The instances of one rule, the cheapest first.
  struct Choice {
    const Rule* rule;
    std::vector<Instance> instances{};
    VariableTypes anyNeeded = 0;
  };
  struct Goal {
    std::vector<Choice> choices{};
    /// Of a term without outer variables.
    Nodes cheapest = never;
    const Instance* simplest = nullptr;
    /// By the variable's type.
    std::vector<Ways> ways{};
  };

  /// None unless the table would do the language justice: it has no statements, few types, and an instance of
  /// every rule.
  static std::optional<Instances> of(const Guide& guide);

  Instances(Instances&&) = default;
  Instances& operator=(Instances&&) = default;

  const Goal& operator[](GoalId goal) const { return goals_[static_cast<std::size_t>(goal)]; }
  const Ways& ways(GoalId goal, VariableType type) const {
    return (*this)[goal].ways[static_cast<std::size_t>(type)];
  }
  /// Those of a whole program, the smallest first.
  std::span<const GoalId> starts() const { return starts_; }

 private:
  Instances(std::vector<Goal> goals, std::vector<GoalId> starts, std::size_t variableTypes);

  template <class Visit>
  void forEachInstance(Visit visit);
  template <class Visit>
  void forEachStep(Visit visit);
  void findCosts(std::size_t variableTypes);
  void addRoomForUses(Instance& instance) const;
  bool hasEveryRule(const Language& language) const;

  std::vector<Goal> goals_;
  std::vector<GoalId> starts_;
};

}  // namespace propcheck::language
