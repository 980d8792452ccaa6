// Writes one theory as a module.
#pragma once

#include "src/coq/coq.hpp"
#include "src/coq/names.hpp"

namespace propcheck::coq {

using core::Constructor, core::Primitive, core::Type;
using prover::Body, prover::Fact, prover::Lemma, prover::Step, prover::Term;

class Writer {
 public:
  explicit Writer(const Theory& theory);

  std::string module();
  std::string theoremName(const Lemma& theorem);

 private:
  // ---- types.cpp
  /// A function that is defined for each type that needs it.
  enum class Generic : std::uint8_t { size, equal, below, reflexive, transitive };

  void collect(const Type& type);
  std::vector<const Type*> partsOf(const Type& type) const;
  std::string type(const Type& type);
  std::string generic(Generic which, const Type& type);
  std::string declarations();
  std::string inductive(const Type& type);
  std::string sizeFunction(const Type& type);
  std::string equalities(const std::vector<const Type*>& group);
  std::string order(const Type& type);
  /// The constructor on the variables `x1`, `x2` and so on, with that letter.
  std::string numbered(const Constructor& constructor, char letter);

  // ---- expressions.cpp
  std::string constructed(const Constructor& constructor, const std::vector<std::string>& fields);
  std::string name(const prover::Function& function);
  /// In brackets unless it is one word.
  std::string term(Term term);
  std::string operation(Term term);
  std::string test(Term test);
  std::string typed(Term term);
  std::string pattern(Term pattern, const prover::Substitution& nested);
  std::string body(const Body& body, const std::string& newLine);
  std::string fact(const Fact& fact);
  std::string premise(const prover::Premise& premise, std::optional<prover::FactId> depth);
  std::string equations();

  // ---- coq.cpp
  std::string lemmaName(const Lemma& lemma);
  std::string claim(prover::Hypothesis hypothesis);
  std::string measure(const prover::Measure& measure);
  std::string lemma(const Lemma& lemma);
  std::string theorem(const Lemma& lemma);
  std::string number(const Lemma& induction) const;

  // ---- steps.cpp
  std::string proof(const prover::Proof& proof, const std::string& newLine);
  std::string step(const Step& step);
  std::string instance(const Step& step);
  std::string item(const Step& step);
  std::string destruction(const Step& step);

  const Theory& theory_;
  const prover::Definitions& definitions_;
  std::vector<const Lemma*> lemmas_;
  Names global_;
  /// It starts as `global_` for each function and each lemma.
  Names local_;
  /// Of the lemma that is being written.
  prover::Conclusion conclusion_{};
  std::vector<const Type*> types_;
  /// Their entries' addresses stand for the functions when those are named.
  std::set<std::pair<Generic, const Type*>> needed_;
};

/// Whether the theory declares it, as it does a function type.
inline bool isInductive(const Type& type) { return type.isDeclared || type.kind == Type::Kind::function; }
/// Without its outermost brackets.
std::string bare(const std::string& term);

}  // namespace propcheck::coq
