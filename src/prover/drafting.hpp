// Drafts conjectures about one call from the values and the facts of a case.
#pragma once

#include "src/prover/conjectures.hpp"

namespace propcheck::prover {

class Drafting {
 public:
  /// `goal` is what the left side should give. It may be null.
  Drafting(const Knowledge& known, Term about, Term goal);

  /// The values of the case that have the type, and constructors on one of them.
  std::vector<Term> candidatesOf(const Type& type) const;
  /// It supposes the calls that the parts' variables are the results of, except for those in `general`.
  Draft defining(std::initializer_list<Term> parts, std::vector<Term> general = {}) const;
  /// With what else is known of its variables: which way a test went, or a call.
  Draft withConditions(Draft draft) const;
  /// The variables that both it and the call rest on, functions apart.
  std::vector<Term> commonTo(Term term) const;
  void addVariableFor(Term term, Substitution& general) const;
  /// Adds the draft, with those variables in place of those terms.
  void add(Draft draft, const Substitution& general = {});

  const Knowledge& knowledge;
  Terms& terms;
  Term call;
  Term expected;
  /// The variable that the call waits for, as a machine does for its code; the call that gives it; and the
  /// variable that this one waits for in turn. Each may be null.
  Term code = nullptr;
  Term compiling = nullptr;
  Term program = nullptr;
  /// A new variable for each argument of those two calls that is none already.
  Substitution arguments;
  std::vector<Conjecture> found;

 private:
  std::vector<Term> valuesOf(const Type& type) const;
  void addDefinitions(Term term, std::vector<Term>& general, Draft& draft) const;
  std::vector<Term> variablesBehind(Term term) const;

  std::vector<Term> values_;
};

}  // namespace propcheck::prover
