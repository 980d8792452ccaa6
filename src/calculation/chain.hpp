// One case of a proof as a chain of expressions. Each side is rewritten, a call at a time, by what the proof
// found out about that call, until the two meet.
#pragma once

#include "src/calculation/notation.hpp"
#include "src/harness/calculation.hpp"

namespace propcheck::calculation {

class Chain {
 public:
  /// How the reader is told of a lemma that is used.
  using Citation = std::function<Reason(const prover::Lemma&)>;

  Chain(const prover::Lemma& lemma, const prover::Knowledge& knowledge, Citation citation = {});

  /// What sets this case apart from the others.
  std::vector<std::string> conditions();
  Calculation::Case calculate(const prover::Step& conclusion);
  std::string text(Term term) { return notation_(expanded(knowledge_.current(term))); }

 private:
  struct Scope {
    prover::Substitution values{};
    Expressions expressions{};
  };
  struct Evaluated {
    Term value;
    Expression expression;
  };
  struct Rewrite {
    Expression result;
    bool isBelow = false;
    std::vector<Reason> reasons{};
  };
  enum class Side : std::uint8_t { left, right };

  /// Whether the call's result is a tuple that is only the end of the run, so that it needs no names.
  bool isFinal(const prover::Known& call) const;
  bool isCondition(const prover::Known& fact) const;

  /// With the call in place of each variable that is the result of one.
  Expression expanded(Term value, std::size_t depth = 0) const;
  Scope scopeOf(const prover::Claim& claim, const prover::Substitution& values, std::vector<Reason>& reasons);
  /// The body along the way that this case takes through it. `reasons` gets those for what is only looked at.
  std::optional<Evaluated> follow(const Body& start, Scope scope, std::vector<Reason>& reasons,
                                  std::size_t* line = nullptr);
  std::optional<Expression> examinedBy(const prover::Premise& premise, const Scope& scope) const;
  std::optional<Rewrite> rewriteOf(Term call, Side side);
  std::optional<Rewrite> byInstance(const prover::Instance& instance, Side towards);
  std::optional<std::pair<Term, Rewrite>> innermost(const Expression& expression, Side side,
                                                    const std::vector<Term>& done);
  std::vector<Rewrite> rewrites(Expression start, Side side);
  void addProperties(prover::FactId id, std::vector<Reason>& reasons) const;

  const prover::Lemma& lemma_;
  const prover::Knowledge& knowledge_;
  Citation citation_;
  Notation notation_;
  /// The calls whose own reasons are being collected.
  std::vector<Term> inspected_;
};

}  // namespace propcheck::calculation
