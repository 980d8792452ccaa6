// The way from a goal down to a use of a variable, such as `print (f (…))` for a function f, or to a rule
// that would seldom be reached by chance.
#pragma once

#include "generators/language/style.hpp"
#include "generators/language/weighted_choice.hpp"

namespace propcheck::language {

/// Each slot but the last is a child; the last takes the variable, if there is one.
struct Route {
  bool isEmpty() const { return length == 0; }
  const Rule& rule() const { return *slots->rule; }
  /// Whether it goes on by that child of its first rule, and whether it ends in that operand.
  bool enters(std::size_t child) const { return length > 1 && slots->field == child; }
  bool endsIn(std::size_t operand) const { return length == 1 && slots->field == operand; }
  Route onward() const { return {slots + 1, length - 1, variable}; }

  const Slot* slots = nullptr;
  std::uint32_t length = 0;
  Scope variable{};
};

/// Works outwards from the end, whose type is known and so rules out most ways at each step.
class Router {
 public:
  Router(const Guide& guide, Typing& typing, const Style& style, const Variables& variables, Random& random,
         Stack<float>& weights)
      : guide_(guide),
        typing_(typing),
        style_(style),
        variables_(variables),
        random_(random),
        weights_(weights) {}

  /// A random one that costs about `place.size` at most; it is empty if none was found. It binds nothing,
  /// and lasts as long as the arena's terms.
  Route toVariable(Scope variable, const Goal& goal, Place place);
  /// The same for a rule that this program favours.
  Route toAnyRule(const Goal& goal, Place place);

 private:
  static constexpr std::size_t longest = 48;

  using Begin = bool (Router::*)(const Goal&, Place);

  Route walk(Begin begin, const Goal& goal, Place place);
  bool beginAtVariable(const Goal& goal, Place place);
  bool beginAtRule(const Goal& goal, Place place);
  bool mayEnd(const Goal& goal, Place place);
  float weightOfStatement(const Rule& rule, Place place, bool goesOn) const;
  bool goOutwards(const Goal& goal, Place place);
  float weightOf(Slot slot, const Goal& goal, Place place) const;
  void take(Slot slot, Row frame);
  const Rule& top() const { return *slots_[longest - length_].rule; }

  const Guide& guide_;
  Typing& typing_;
  const Style& style_;
  const Variables& variables_;
  Random& random_;
  Stack<float>& weights_;

  // Of the walk in progress, which fills the slots from their end.
  Scope variable_{};
  std::array<Slot, longest> slots_{};
  std::size_t length_ = 0;
  Row indices_{};
  bool isCaptured_ = false;
  Nodes cost_ = 0;
  Nodes mostCost_ = 0;
  /// Up to this cost it may go through an operator that brings it no nearer.
  Nodes costWithDetours_ = 0;
};

}  // namespace propcheck::language
