// An induction is on the value that a recursive call first looks at, or on the evaluation of such a call.
#include "src/prover/search.hpp"

namespace propcheck::prover {
namespace {

/// Whether the call's function gives itself only parts of what it has in place of the variable. One that runs
/// a closure's body does not, and nor does one for loops.
bool isStructuralIn(Term call, Term variable) {
  const Function& function = *call->function;
  const auto place =
      static_cast<std::size_t>(std::ranges::find(call->arguments, variable) - call->arguments.begin());
  if (place == call->arguments.size()) return true;
  std::vector<Term> parts;
  bool isStructural = true;
  forEachBody(*function.body, [&](const Body& body) {
    if (body.term == function.parameters[place] || contains(parts, body.term)) {
      for (const Body::Alternative& each : body.alternatives) addVariables(each.pattern, parts);
    }
    if (body.kind == Body::Kind::call && body.term->function == &function)
      isStructural &= contains(parts, body.term->arguments[place]);
  });
  return isStructural;
}

}  // namespace

std::vector<Measure> measuresFor(Terms& terms, const Claim& claim) {
  constexpr std::size_t mostInductions = 3;
  const auto isResult = [&](Term variable) {
    return std::ranges::any_of(
        claim.premises, [&](const Premise& each) { return each.body != nullptr && each.right == variable; });
  };
  std::vector<Measure> measures;
  const auto noteSize = [&](Term variable) {
    const auto allows = [&](const Premise& each) {
      return each.call() == nullptr || isStructuralIn(each.call(), variable);
    };
    if (contains(claim.variables, variable) && !isResult(variable) && isRecursive(*variable->type) &&
        !contains(measures, Measure{variable}) && std::ranges::all_of(claim.premises, allows))
      measures.push_back({variable});
  };
  const auto noteSubject = [&](const Body& body) {
    if (body.kind == Body::Kind::call && body.term->function != nullptr)
      noteSize(inspect(terms, body.term).unknown);
  };
  forEachBody(*claim.left, noteSubject);
  for (std::size_t i = 0; i < claim.premises.size(); ++i) {
    if (claim.premises[i].body != nullptr) forEachBody(*claim.premises[i].body, noteSubject);
    const Term call = claim.premises[i].call();
    if (call != nullptr && call->function->isInCycle && !isResult(inspect(terms, call).unknown))
      measures.push_back({.premise = i});
  }
  if (claim.conclusion == Conclusion::defined) std::ranges::for_each(claim.variables, noteSize);

  const auto isOfProgram = [&](const Measure& each) {
    return claim.statement != nullptr && occurs(claim.variables[0], claim.subjectOf(each));
  };
  const auto others = std::stable_partition(measures.begin(), measures.end(), isOfProgram);
  // A statement about two lists, say, has no program, and either may do.
  if (others != measures.begin() && claim.variables[0]->type->isDeclared)
    measures.erase(others, measures.end());
  measures.resize(std::min(measures.size(), mostInductions));
  return measures;
}

}  // namespace propcheck::prover
