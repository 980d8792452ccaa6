// Evaluates a left side symbolically. A call is known already, or unfolds, or is the left side of a
// hypothesis.
#pragma once

#include "src/prover/theory.hpp"

namespace propcheck::prover {

class Evaluation {
 public:
  /// Proves that a call is defined whatever its arguments are. Null if it cannot.
  using Totality = std::function<const Lemma*(Term call)>;

  Evaluation(State& state, std::vector<Hypothesis> hypotheses, Totality totality)
      : state_(state), hypotheses_(std::move(hypotheses)), totality_(std::move(totality)) {}

  /// Takes the last step of the case, if it can.
  bool conclude(const Claim& claim);
  /// Uses a hypothesis whose left side is that known call or, `backwards`, whose right side is.
  bool rewrite(Term call, bool backwards);
  /// Whether the case has closed, or needs cases before anything else.
  bool hasStopped() const { return state_.isClosed || wanted != nullptr; }

  /// The variable whose cases it needs.
  Term wanted = nullptr;
  /// The calls that it could do nothing with.
  std::vector<Term> stuck;
  /// Those that it could not finish, and that came round again in a loop.
  std::vector<Term> repeated;
  /// The first call that has turned out to be undefined.
  Term undefined = nullptr;
  /// What the left side gives, if it is not what it should.
  Term result = nullptr;

 private:
  struct Context {
    /// Whether the value is that of the whole left side, of which being defined is not enough.
    bool isLast;
    bool mayTakeCases;
    /// The term within which this body must ask for no cases.
    Term closed = nullptr;
  };
  struct Value {
    Term term;
    Derivation derivation;
  };

  std::optional<Value> evaluate(const Body& start, Substitution variables, Context context);
  std::optional<Fact> test(Term test, Context context);
  std::optional<Fact> call(Term call, Context context);
  std::optional<Fact> unfold(Term call, Context context);
  std::optional<Fact> byHypothesis(Term call, bool isInductive, Context context);
  bool isBlocked(Term call) const;
  bool mayHelpBackwards(const Claim& claim, Term call) const;

  // ---- matching.cpp

  /// A premise, or an inner call of the left side, that is still to be met.
  struct Condition {
    Premise premise;
    /// The inductions for which it must be smaller.
    std::vector<const Lemma*> smallerFor{};
    bool isRight = false;
    bool isPostponed = false;
  };
  struct Match {
    Hypothesis hypothesis;
    /// Null if the hypothesis is used backwards.
    Term call;
    Context context;
    std::vector<Term> variables;
    Substitution values{};
    std::vector<Condition> conditions{};
  };

  bool use(Hypothesis hypothesis, Term call, bool backwards, Context context);
  bool matches(Term pattern, Term term, Match& match);
  bool meet(Match match);
  bool meetByFact(const Match& match, const Condition& condition);
  bool meetAsInCase(Match match, const Condition& condition);
  bool meetByWeakening(const Match& match, const Premise& premise);
  std::optional<Instance::Evidence> evidenceFor(const Premise& premise, const Substitution& values,
                                                Context context);
  bool finish(const Match& match);

  State& state_;
  std::vector<Hypothesis> hypotheses_;
  Totality totality_;
  std::vector<Term> callers_;
  std::vector<Term> failed_;
  /// Whether a body has just stopped for that reason.
  bool isRefused_ = false;
};

}  // namespace propcheck::prover
