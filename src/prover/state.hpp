// One case of a proof: what is assumed, what has followed from it, and the steps by which it has.
#pragma once

#include "src/prover/proof.hpp"

namespace propcheck::prover {

/// The first thing that a call looks at, apart from tuples and closures. A guard gives neither.
struct Inspection {
  Term unknown = nullptr;
  Term constructor = nullptr;
};
Inspection inspect(Terms& terms, Term call);
/// How many of the callers are this call in all that could make its unfolding end.
std::size_t repetitions(Terms& terms, Term call, const std::vector<Term>& callers);

/// Whether the variable is a subterm of what a call first looks at. A function with nested patterns, such as
/// an optimiser, looks at that too. Within a call of itself, taking those cases would never end.
bool isNestedIn(Term variable, Term principal);

class State : public Knowledge {
 public:
  /// It assumes the premises.
  State(Definitions& all, const Lemma& lemma);

  const Lemma& lemma() const { return *lemma_; }
  Terms& terms() const { return definitions->terms; }
  /// The term, with the values for its variables and as it is by now.
  Term instantiated(Term term, const Substitution& variables) const {
    return current(terms().substituted(term, variables));
  }
  Term variable(std::string name, const Type& type);
  Fact newFact(Fact::Kind kind, Term left = nullptr, Term right = nullptr) {
    return {kind, left, right, static_cast<FactId>(nextFact_++)};
  }
  /// Takes a step that gives one fact.
  Fact derive(Step::Rule rule, std::vector<Fact> uses, Fact::Kind kind, Term left, Term right);
  Known& add(const Fact& fact, Known::Status status) { return facts.emplace_back(Known{fact, status}); }
  /// The test's value becomes a variable, whose cases the proof then takes.
  void name(Term test);
  /// Assumes the left side of a hypothesis whose premises hold. False if it has done so before.
  bool use(Instance instance, bool backwards);

  // ---- assumptions.cpp

  /// Draws the conclusions that need no cases and no theory.
  void settle();
  void equate(const Fact& equality);
  void unfold(FactId id);
  /// A variable whose cases decide how an assumption goes on. Null if there is none.
  Term demanded() const;
  /// The constructor on new variables, named as the assumption that waits for it does.
  Term patternFor(Term variable, const Constructor& constructor);
  void replace(Term variable, Term value);

  /// Whether it is smaller than the value which that induction is at.
  bool isSmaller(Term value, const Lemma& induction) const;

  std::vector<Step> steps;
  /// Whether the assumptions have turned out to contradict each other.
  bool isClosed = false;

 private:
  /// An open fact: the body gives `value`.
  struct Assumption {
    /// What the facts that come of it inherit.
    Known fact;
    const Body* body;
    Substitution variables;
    Term value;
    /// The term within which it must ask for no cases.
    Term closed = nullptr;
  };

  Assumption& assume(const Known& fact, const Body& body, Substitution variables, Term value);
  bool isRefused(const Assumption& open, Term variable) const {
    return open.closed != nullptr && isNestedIn(variable, current(open.closed));
  }
  bool mergeCalls();
  bool expandProduct();
  bool advance(std::size_t assumption);
  bool takeOrderApart(std::size_t fact);
  bool mayUnfold(const Known& fact) const;
  void takeShape(Term variable, const Constructor& constructor, std::vector<Fact> uses);

  const Lemma* lemma_;
  std::vector<Assumption> open_;
  /// Variables of product types, which are still to be replaced by their fields.
  std::vector<Term> products_;
  std::vector<std::shared_ptr<const Instance>> used_;
  std::size_t nextFact_;
};

}  // namespace propcheck::prover
