// A proof, as data. It goes forwards: each step draws a small conclusion from facts that came before.
#pragma once

#include <unordered_map>

#include "src/prover/definitions.hpp"

namespace propcheck::prover {

/// Within one lemma. Its premises have the first ones.
enum class FactId : std::uint32_t {};

struct Fact {
  enum class Kind : std::uint8_t {
    gives,   ///< The call or test `left` is defined, and its value is `right`.
    equal,   ///< left = right
    below,   ///< left ⊑ right
    member,  ///< `left` is an item of `right`.
    open,    ///< A body gives a value. Later steps take that apart.
  };

  Kind kind;
  Term left = nullptr;
  Term right = nullptr;
  FactId id{};
  /// If the depth of its evaluation has a name: the fact that it is named after.
  std::optional<FactId> depth{};
};

/// Why a body gives a value: a call by its fact, a bind by its two parts, and a result by itself.
struct Derivation {
  std::optional<Fact> fact{};
  std::vector<Derivation> parts{};
};

/// What an induction counts: the size of a variable, or else the depth of the evaluation in a premise.
struct Measure {
  bool operator==(const Measure&) const = default;

  Term variable = nullptr;
  std::size_t premise = 0;
};

struct Lemma;

/// The measure is smaller than that of the case which an induction is at.
struct Bound {
  const Lemma* induction;
  Measure measure;
};

enum class Conclusion : std::uint8_t { equal, above, defined };

/// For all values of the variables that meet the bounds and the premises, `left` is defined, and stands in
/// that relation to `expected`. A statement's right side is its last premises.
struct Claim {
  enum class Origin : std::uint8_t {
    statement,
    totality,
    monotonicity,
    /// It says what the call on its left gives.
    equation,
    /// It takes apart the call in its last premise.
    converse,
  };

  bool hasOrderPremise() const {
    return std::ranges::count(premises, Premise::Kind::below, &Premise::kind) > 0;
  }
  Term subjectOf(const Measure& measure) const {
    return measure.variable != nullptr ? measure.variable : premises[measure.premise].call();
  }

  Origin origin;
  /// Of `left`.
  const Type* type;
  std::vector<Term> variables{};
  std::vector<Premise> premises{};
  const Body* left = nullptr;
  Conclusion conclusion = Conclusion::equal;
  Term expected = nullptr;
  std::vector<Bound> bounds{};
  const Statement* statement = nullptr;
};

/// A lemma that is proved or, within its own proof, its induction hypothesis.
struct Hypothesis {
  bool operator==(const Hypothesis&) const = default;
  std::vector<Bound> bounds() const;
  bool boundsDepthOf(std::size_t premise) const;

  const Lemma* lemma;
  bool isInductive;
};

struct Instance {
  struct Evidence {
    Derivation derivation;
    /// If there are any, the value is the premise's only by these.
    std::vector<Fact> equalities{};
  };

  Hypothesis hypothesis;
  Substitution values;
  /// For each premise.
  std::vector<Evidence> evidence{};
  /// Whether it was found by its right side.
  bool isBackwards = false;
};

struct Step {
  enum class Rule : std::uint8_t {
    // These take apart what is assumed.
    unfold,      ///< A call gives what its body does.
    sequence,    ///< Both parts of a bind are defined; terms[0] is the value of the first.
    read,        ///< An open fact has come to a call or a result.
    name,        ///< A test has some value.
    substitute,  ///< terms[0], a variable, is terms[1] from here on.
    shape,       ///< The same, for the only constructor that it can have.
    field,       ///< ⊑ holds of the fields at `position`.
    itemOfMap,   ///< An item of the result comes from one of the argument: terms[0], which gives terms[1].
    itemOfBind,
    // Each of these gives one fact.
    determinism,
    congruence,
    ring,
    difference,
    arithmetic,
    memory,
    antisymmetry,
    reflexivity,
    transitivity,
    fields,
    sameCall,
    fold,
    instance,
    // These end the steps, and have cases.
    cases,  ///< terms[0] is each of the others in turn.
    itemOfCons,
    itemOfAppend,
    // These end the proof.
    undefined,
    contradiction,
    conclude,
  };

  Rule rule;
  std::vector<Fact> uses{};
  std::vector<Fact> gives{};
  std::vector<Term> terms{};
  std::size_t position = 0;
  Derivation derivation{};
  std::shared_ptr<const Instance> instance{};
};

/// A fact, with what the search has done about it.
struct Known : Fact {
  enum class Status : std::uint8_t {
    derived,   ///< It follows from others, so there is nothing to learn from it.
    opaque,    ///< It has not been taken apart.
    waiting,   ///< It is unfolded as far as a nested pattern, whose cases are not taken.
    unfolded,  ///< What it says is in other facts too.
  };

  bool isOpaqueCall() const {
    return kind == Kind::gives && left->function != nullptr &&
           (status == Status::opaque || status == Status::waiting);
  }

  Status status = Status::opaque;
  /// The inductions for which its evaluation is smaller than the case at hand, or is that case.
  std::vector<const Lemma*> smallerFor{};
  const Lemma* measureOf = nullptr;
  /// The calls that were unfolded to come to it.
  std::vector<Term> callers{};
  /// The hypothesis, or the equal call, that says what it gives.
  std::shared_ptr<const Instance> rewrite{};
  Term sameAs = nullptr;
  /// The hypothesis that it is a conclusion of.
  std::shared_ptr<const Instance> source{};

  /// Whether it is known only from a lemma that its function is defined.
  bool isOnlyDefined = false;
  /// Whether it comes of a statement that was used backwards. Using one on it again would never end.
  bool isOfStatement = false;
  /// The Properties of memory that it rests on.
  std::set<int> properties{};
};

/// What is known in one case of a proof.
struct Knowledge {
  /// With each variable replaced by what it has turned out to be.
  Term current(Term term) const;
  /// Null if there is none.
  const Known* about(Term call) const;
  std::vector<Term> opaqueCalls() const;
  /// The opaque call that the variable is the result of, or a part of that.
  const Known* definitionOf(Term variable) const;

  Definitions* definitions;
  std::vector<Known> facts{};
  std::unordered_map<Term, Term> values{};
};

struct Proof {
  std::vector<Step> steps;
  std::vector<Proof> cases;
  /// If it ends by `conclude`.
  std::shared_ptr<const Knowledge> knowledge;
};

struct Lemma {
  /// The enclosing ones, and its own.
  std::vector<const Lemma*> inductions() const;
  /// The variable or the call that its induction is on.
  Term subject() const { return claim.subjectOf(measure.value_or(Measure())); }

  Claim claim;
  /// The inductions whose hypotheses its proof may use, outermost first.
  std::vector<const Lemma*> enclosing{};
  /// If it is by induction.
  std::optional<Measure> measure{};
  Proof proof{};
  /// The left side as evaluation meets it: without the functions that only call others.
  const Body* pattern = claim.left;
};

void forEachStep(const Proof& proof, const std::function<void(const Step&)>& visit);
/// Those lemmas and all that they use, each after those that it uses.
std::vector<const Lemma*> lemmasUsedBy(const std::vector<const Lemma*>& lemmas);

}  // namespace propcheck::prover
