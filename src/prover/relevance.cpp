#include "src/prover/relevance.hpp"

namespace propcheck::prover {
namespace {

/// The body's last call, with the body of each wrapper in its place. `calls` gets the earlier ones, each with
/// a new variable. Null if the body has cases.
Term unwrapped(Terms& terms, const Body& body, Substitution values, Substitution& calls) {
  if (body.kind == Body::Kind::bind) {
    const Term inner = unwrapped(terms, *body.inner, values, calls);
    if (inner == nullptr) return nullptr;
    values.emplace_back(body.term, calls.emplace_back(terms.variable("", *body.term->type), inner).first);
    return unwrapped(terms, *body.rest, std::move(values), calls);
  }
  if (lastCall(body) == nullptr) return nullptr;
  const Term call = terms.substituted(body.term, values);
  Substitution more = calls;
  const Term within = call->function->isWrapper()
                          ? unwrapped(terms, *call->function->body, argumentsOf(call), more)
                          : nullptr;
  if (within != nullptr) calls = std::move(more);
  return within != nullptr ? within : call;
}

/// Whether each of its equations gives a constructor, as those of a conversion do.
bool isConstructive(const Body& body) {
  if (body.kind == Body::Kind::result) return body.term->constructor != nullptr;
  return body.kind != Body::Kind::call && (body.rest == nullptr || isConstructive(*body.rest)) &&
         std::ranges::all_of(body.alternatives,
                             [](const Body::Alternative& each) { return isConstructive(*each.body); });
}

/// The call's function, that of the call whose result it waits for, and so on.
std::vector<const Function*> functionsBehind(Terms& terms, Term call,
                                             const std::function<Term(Term)>& definitionOf) {
  constexpr std::size_t most = 8;
  std::vector<const Function*> functions;
  while (call != nullptr && functions.size() < most) {
    functions.push_back(call->function);
    const Term unknown = inspect(terms, call).unknown;
    call = unknown != nullptr ? definitionOf(unknown) : nullptr;
  }
  return functions;
}

/// Whether it speaks of one outcome of a call only, and so leaves the others to another lemma.
bool isOfOneOutcome(const Claim& claim) {
  return std::ranges::any_of(claim.premises, [](const Premise& each) {
    return each.call() != nullptr && each.right->constructor != nullptr && !isProduct(*each.right->type);
  });
}

}  // namespace

const Body* patternOf(Definitions& all, const Claim& claim) {
  Substitution calls;
  const Term last =
      claim.conclusion == Conclusion::defined ? nullptr : unwrapped(all.terms, *claim.left, {}, calls);
  return last != nullptr ? all.sequence(calls, last) : claim.left;
}

bool isAbout(const State& state, const Claim& claim, const Body& pattern, Term call) {
  Substitution calls;
  for (const Premise& premise : claim.premises) calls.emplace_back(premise.right, premise.call());
  for (const Body* left = &pattern; left->kind == Body::Kind::bind; left = left->rest)
    calls.emplace_back(left->term, lastCall(*left->inner));
  return functionsBehind(state.terms(), lastCall(pattern), std::bind_front(valueIn, calls)) ==
         functionsBehind(state.terms(), call, [&](Term variable) {
           const Known* const source = state.definitionOf(variable);
           return source != nullptr ? source->left : nullptr;
         });
}

bool saysIsMonotone(const Claim& claim, const Function& function) {
  const Term left = lastCall(*claim.left);
  return left != nullptr && left->function == &function &&
         std::ranges::all_of(left->arguments, &Node::isVariable) && claim.premises.size() == 2 &&
         claim.hasOrderPremise();
}

std::vector<Term> knownCallsToExplain(const State& state, Term result) {
  std::vector<Term> calls;
  for (const Known& fact : state.facts) {
    if (!fact.isOpaqueCall() || fact.rewrite || fact.isOfStatement) continue;
    const Term unknown = inspect(state.terms(), fact.left).unknown;
    const bool isOnResult = unknown == nullptr || state.definitionOf(unknown) != nullptr;
    const bool isHelper =
        !fact.left->function->isOfFile() || (!fact.callers.empty() && fact.smallerFor.empty());
    const bool isInResult = result != nullptr && fact.isOnlyDefined && occurs(fact.right, result);
    // The others, such as the semantics on a subterm, are what lemmas explain things by.
    if (isOnResult || isInResult ||
        (isHelper && !std::ranges::all_of(fact.left->arguments, &Node::isVariable)))
      calls.push_back(fact.left);
  }
  return calls;
}

bool isWorthConjecture(const State& state, Term call) {
  const Term unknown = inspect(state.terms(), call).unknown;
  if (unknown == nullptr) return true;
  if (state.definitionOf(unknown) != nullptr) {
    return std::ranges::none_of(state.lemma().inductions(), [&](const Lemma* each) {
      return !isOfOneOutcome(each->claim) && isAbout(state, each->claim, *each->pattern, call);
    });
  }
  // If the right side has such a call on that variable, it is the other arguments that must be equal.
  return !call->function->isOfFile() || std::ranges::none_of(state.facts, [&](const Known& fact) {
    return fact.isOpaqueCall() && fact.callers.empty() && fact.left != call &&
           fact.left->function == call->function && inspect(state.terms(), fact.left).unknown == unknown;
  });
}

Term variableWorthCases(const State& state, std::vector<Term> stuck) {
  std::ranges::copy(state.opaqueCalls(), std::back_inserter(stuck));
  for (const Term call : stuck) {
    const Term variable = inspect(state.terms(), call).unknown;
    if (variable == nullptr || variable->type->kind != Type::Kind::data ||
        state.isSmaller(variable, state.lemma()))
      continue;
    const Known* const fact = state.about(call);
    const bool showsArgument = fact != nullptr && fact->smallerFor.empty() &&
                               fact->right->constructor != nullptr && isConstructive(*call->function->body);
    if (!call->function->isRecursive || showsArgument) return variable;
  }
  return nullptr;
}

}  // namespace propcheck::prover
