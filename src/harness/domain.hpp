// What the engine needs from the generators.
#pragma once

#include <functional>
#include <memory>

#include "src/harness/random.hpp"
#include "src/term/case.hpp"
#include "src/term/syntax.hpp"

namespace rc {
template <typename T>
class Shrinkable;
}

namespace propcheck {

constexpr Nodes defaultSize = 61;
/// The most that `--size` can be.
constexpr Nodes largestSize = 10'000;

/// The operands that an enumeration uses, besides registers 0 to 2.
struct Alphabet {
  /// How many strings, characters or fractions of a grammar file.
  static constexpr std::size_t texts = 2;
  /// 0 must be among them.
  std::vector<Int> literals{0, 1, -1};
  Int freeVariables = 0;
};

/// All the terms of a sort up to a size, numbered with the smaller first and built on demand.
class Enumeration {
 public:
  static constexpr Nodes largestSize = 64;
  /// Counts stop here.
  static constexpr std::uint64_t tooMany = std::uint64_t{1} << 62U;

  virtual ~Enumeration() = default;
  virtual std::uint64_t countUpTo(Nodes size) const = 0;
  /// `at` takes only the positions below this, even if there are more terms.
  virtual std::uint64_t limit() const { return tooMany; }
  virtual Term at(std::uint64_t position) const = 0;
  /// Whether some field has more texts than the alphabet's.
  virtual bool leavesOutTexts() const { return false; }
};

/// A small expression with the value that a subterm has in a case, or null.
using Evaluate = std::function<Term(Term subterm, const Case&)>;

/// The cases that a statement ranges over.
class Domain {
 public:
  Domain(Grammar sorts, std::vector<Variable> quantified)
      : grammar(std::move(sorts)), syntax(grammar), variables(std::move(quantified)) {}
  virtual ~Domain() = default;

  /// A random case whose expression has at most `size` nodes, or is `given` if that is not null.
  virtual Case draw(Random& random, Nodes size, Term given) const = 0;
  /// The case at that index of a run that sets no size.
  virtual Case drawInRun(Random& random, CaseIndex /*index*/) const { return draw(random, usualSize(), {}); }
  /// About the largest size of such a run.
  virtual Nodes usualSize() const { return defaultSize; }
  /// False for values that the grammar allows but that make no case, such as ill-typed ones.
  virtual bool admits(const Case& in) const = 0;
  virtual rc::Shrinkable<Sample> shrinkable(const Sample& sample, Evaluate evaluate) const = 0;
  /// The values of the principal variable. No more than the first `most` will be asked for.
  virtual std::unique_ptr<Enumeration> enumerate(const Alphabet& alphabet, Nodes size,
                                                 std::uint64_t most) const = 0;
  /// Expressions of up to that size that a search should try early, in order.
  virtual std::vector<Kept> systematic(Random /*random*/, Nodes /*size*/) const { return {}; }
  /// Whether enumeration has the values of this one's kind, and so can certify it.
  virtual bool enumerates(Term /*value*/) const { return true; }
  /// The size of its smallest value.
  virtual Nodes smallest() const { return syntax[syntax.id(principal().sort)].smallest; }

  /// The expression or, for a statement without one, its first variable. It shrinks first.
  const Variable& principal() const { return variables.front(); }
  /// The case that has only that variable.
  Case caseOf(Term value) const {
    Case in;
    in[principal()] = value;
    return in;
  }
  /// The size of its value, as reports give it.
  Nodes nodesOf(Term value) const { return isCounted != nullptr ? countedIn(value) : value.nodes(); }
  /// The most constructors of any kind that a value of that size has, or else more than can be enumerated.
  Nodes mostConstructorsFor(Nodes size) const;
  /// "x = Add (Val 1) ...": the principal variable, cut to about that width.
  std::string shown(const Sample& sample, std::size_t width) const;
  /// The order of "simpler", on one variable after another.
  virtual bool simpler(const Case& a, const Case& b) const;

  Grammar grammar;
  Syntax syntax;
  std::vector<Variable> variables;
  bool hasExpression = false;
  /// How many free variables an enumerated expression may use.
  Int freeVariables = 0;
  /// The list that gives them their values, if there is one.
  const Variable* environment = nullptr;
  /// If it is set, only these constructors count as nodes.
  bool (*isCounted)(const Constructor&) = nullptr;

 private:
  Nodes countedIn(Term value) const;
};

}  // namespace propcheck
