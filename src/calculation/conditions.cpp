// What sets one case of a proof apart from the others.
#include "src/calculation/chain.hpp"

namespace propcheck::calculation {
namespace {

bool onlyNamesParts(Term value) {
  return value->isVariable() ||
         (prover::isProduct(*value->type) && std::ranges::all_of(value->arguments, onlyNamesParts));
}

}  // namespace

bool Chain::isFinal(const prover::Known& call) const {
  const Term expected = lemma_.claim.expected;
  if (expected == nullptr || call.right != knowledge_.current(expected)) return false;
  std::vector<Term> parts;
  prover::addVariables(call.right, parts);
  return prover::isProduct(*expected->type) &&
         std::ranges::none_of(knowledge_.facts, [&](const prover::Known& other) {
           return other.left->function != nullptr &&
                  std::ranges::any_of(parts, [&](Term each) { return prover::occurs(each, other.left); });
         });
}

bool Chain::isCondition(const prover::Known& fact) const {
  if (fact.isOfStatement || fact.status == prover::Known::Status::derived) return false;
  if (fact.left->kind == prover::Node::Kind::test)
    return !fact.right->isVariable() && static_cast<std::size_t>(fact.id) >= lemma_.claim.premises.size();
  if (!fact.isOpaqueCall() || fact.rewrite || fact.source) return false;
  // A test may have shown that two calls give the same.
  return fact.right->isVariable() ? knowledge_.definitionOf(fact.right) != &fact && !fact.isOnlyDefined
                                  : !isFinal(fact);
}

std::vector<std::string> Chain::conditions() {
  const prover::Claim& claim = lemma_.claim;
  std::vector<std::string> found;
  for (const Term each : claim.variables) {
    const Term value = knowledge_.current(each);
    const bool isResult = std::ranges::any_of(claim.premises, [&](const prover::Premise& premise) {
      return premise.kind == prover::Premise::Kind::gives && prover::occurs(each, premise.right);
    });
    // ⊑ makes parts of two variables equal in every case.
    if (value == each || isResult ||
        (onlyNamesParts(value) && (!value->isVariable() || claim.hasOrderPremise())))
      continue;
    // What the induction is on is only shown, so that its name is free for a part of it.
    const bool isSubject = found.empty() && lemma_.measure && prover::occurs(each, lemma_.subject()) &&
                           prover::isRecursive(*each->type);
    const std::string name = isSubject ? "" : notation_({each}) + " = ";
    found.push_back(name + text(value));
  }
  for (const prover::Known& fact : knowledge_.facts) {
    if (isCondition(fact)) found.push_back(notation_.fact(expanded(fact.left), expanded(fact.right)));
    if (fact.kind == prover::Fact::Kind::member && fact.status == prover::Known::Status::opaque) {
      const std::string item = text(fact.left);
      found.push_back(item + " <- " + text(fact.right));
    }
  }
  return found;
}

}  // namespace propcheck::calculation
