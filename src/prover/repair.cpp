// What the search tries when a case is stuck, the cheapest first.
#include <utility>

#include "src/prover/search.hpp"

namespace propcheck::prover {
namespace {

std::vector<Term> opaqueCalls(const State& state) {
  std::vector<Term> calls;
  for (const Known& fact : state.facts) {
    if (fact.isOpaqueCall()) calls.push_back(fact.left);
  }
  return calls;
}

/// Whether each of its equations gives a constructor, as those of a conversion do.
bool isConstructive(const Body& body) {
  if (body.kind == Body::Kind::result) return body.term->constructor != nullptr;
  return body.kind != Body::Kind::call && (body.rest == nullptr || isConstructive(*body.rest)) &&
         std::ranges::all_of(body.alternatives, [](const Body::Alternative& each) { return isConstructive(*each.body); });
}

/// A variable that a call waits for, and whose cases come to an end. Null if there is none.
Term variableWorthCases(const State& state, const Evaluation& evaluation, const Lemma& lemma) {
  std::vector<Term> calls = evaluation.stuck;
  std::ranges::copy(opaqueCalls(state), std::back_inserter(calls));
  for (const Term each : calls) {
    const Term call = state.current(each);
    const Term variable = inspect(state.terms(), call).unknown;
    if (variable == nullptr || variable->type->kind != Type::Kind::data || state.isSmaller(variable, lemma)) continue;
    const Known* const fact = state.about(call);
    const bool showsArgument =
        fact != nullptr && fact->smallerFor.empty() && fact->right->constructor != nullptr && isConstructive(*call->function->body);
    if (!call->function->isRecursive || showsArgument) return variable;
  }
  return nullptr;
}

/// The call's function, that of the call whose result it waits for, and so on.
std::vector<const Function*> functionsBehind(Terms& terms, Term call, const std::function<Term(Term)>& definitionOf) {
  constexpr std::size_t most = 8;
  std::vector<const Function*> functions;
  while (call != nullptr && functions.size() < most) {
    functions.push_back(call->function);
    const Term unknown = inspect(terms, call).unknown;
    call = unknown != nullptr ? definitionOf(unknown) : nullptr;
  }
  return functions;
}

/// Whether the right side has such a call on the same variable. Then it is the other arguments that must be equal.
bool isLikePremise(const State& state, Term call) {
  const Term unknown = inspect(state.terms(), call).unknown;
  return unknown != nullptr && state.definitionOf(unknown) == nullptr && call->function->isOfFile() &&
         std::ranges::any_of(state.facts, [&](const Known& fact) {
           return fact.isOpaqueCall() && fact.callers.empty() && fact.left != call && fact.left->function == call->function &&
                  inspect(state.terms(), fact.left).unknown == unknown;
         });
}

/// Whether an induction at hand is about just such calls. A lemma about this one would only be its claim again.
bool isLikeHypothesis(const State& state, Term call, const std::vector<const Lemma*>& inductions) {
  const std::vector<const Function*> behind = functionsBehind(state.terms(), call, [&](Term variable) {
    const Known* const source = state.definitionOf(variable);
    return source != nullptr ? source->left : nullptr;
  });
  return behind.size() > 1 && std::ranges::any_of(inductions, [&](const Lemma* each) {
    Substitution calls;
    for (const Premise& premise : each->claim.premises) {
      // It leaves the other outcomes of that call to another lemma.
      if (premise.call() != nullptr && premise.right->constructor != nullptr && !isProduct(*premise.right->type)) return false;
      calls.emplace_back(premise.right, premise.call());
    }
    for (const Body* left = each->pattern; left->kind == Body::Kind::bind; left = left->rest)
      calls.emplace_back(left->term, lastCall(*left->inner));
    return functionsBehind(state.terms(), lastCall(*each->pattern), std::bind_front(valueIn, calls)) == behind;
  });
}

}  // namespace

bool Search::repair(State& state, Evaluation& evaluation, Scope& scope, Path& path) {
  constexpr std::size_t mostRepairs = 40;
  constexpr std::size_t mostGuesses = 3;
  if (++path.repairs > mostRepairs) return false;
  const auto rewrites = [&](bool backwards) {
    return std::ranges::any_of(opaqueCalls(state),
                               [&](Term call) { return evaluation.rewrite(call, backwards) || evaluation.hasStopped(); });
  };
  if (rewrites(false) || addStructuralLemma(state, evaluation, scope) || rewrites(true)) return true;
  // A hypothesis may have said what a call on a constructor gives. Its equations say more.
  for (const Known& fact : state.facts) {
    if (fact.status != Known::Status::derived || !fact.rewrite || path.guesses >= mostGuesses ||
        inspect(all_.terms, fact.left).constructor == nullptr || fact.rewrite->hypothesis.lemma->claim.conclusion != Conclusion::equal)
      continue;
    state.unfold(fact.id);
    return ++path.guesses, true;
  }
  if (path.guesses < mostGuesses) evaluation.wanted = variableWorthCases(state, evaluation, *scope.lemma);
  if (evaluation.wanted != nullptr) return ++path.guesses, true;
  return scope.nesting != Nesting() && addConjecture(state, evaluation, scope);
}

/// That a function is monotone, or a statement about another type, whose induction is mutual with this one.
bool Search::addStructuralLemma(const State& state, const Evaluation& evaluation, Scope& scope) {
  bool isNew = false;
  for (const Term each : evaluation.stuck) {
    const Term call = state.current(each);
    if (const std::optional<Conjecture> monotone = monotonicityOf(state, call)) {
      const auto saysSo = [&](const Lemma* lemma) {
        const Term left = lastCall(*lemma->claim.left);
        return left != nullptr && left->function == call->function && std::ranges::all_of(left->arguments, &Node::isVariable) &&
               lemma->claim.premises.size() == 2 && lemma->claim.premises[0].kind == Premise::Kind::below;
      };
      if (!saysSo(scope.lemma) && std::ranges::none_of(library_.lemmas, saysSo)) lemmaFor(state, *monotone, scope, Nesting(), &isNew);
    }
    if (isNew) return true;
  }
  for (const Claim& other : statements_) {
    const auto isAlike = [&] {
      for (const Scope* each = &scope; each != nullptr; each = each->outer) {
        const Claim& own = each->lemma->claim;
        if (own.statement != nullptr && own.variables[0]->type == other.variables[0]->type) return true;
      }
      return false;
    };
    const Claim& own = scope.lemma->claim;
    if (own.statement != nullptr && !isAlike() && contains(core::typesWithin(*own.variables[0]->type), other.variables[0]->type) &&
        contains(core::typesWithin(*other.variables[0]->type), own.variables[0]->type))
      lemmaFor(state, {other}, scope, scope.nesting, &isNew);
    if (isNew) return true;
  }
  return false;
}

bool Search::addConjecture(const State& state, const Evaluation& evaluation, Scope& scope) {
  // A call on a plain variable is what the lemmas are about, and no lemma says more of it.
  std::vector<Term> calls;
  for (const Known& fact : state.facts) {
    if (!fact.isOpaqueCall() || fact.rewrite) continue;
    const Term unknown = inspect(all_.terms, fact.left).unknown;
    const bool isPlain = std::ranges::all_of(fact.left->arguments, &Node::isVariable);
    const bool isHelper = !fact.left->function->isOfFile() || (!fact.callers.empty() && fact.smallerFor.empty());
    if (unknown == nullptr || state.definitionOf(unknown) != nullptr || (isHelper && !isPlain))
      calls.push_back(fact.left);
  }
  const std::size_t known = calls.size();
  for (const Term each : evaluation.stuck) calls.push_back(state.current(each));

  const auto inner = static_cast<Nesting>(static_cast<int>(scope.nesting) - 1);
  const auto helps = [&](const Conjecture& conjecture, bool isKnown, Nesting nesting) {
    if (conjecture.claim.origin == Claim::Origin::converse && (!isKnown || evaluation.stuck.empty())) return false;
    all_.terms.spend(50);
    std::optional<bool>& survives = library_.entries[keyOf(conjecture.claim)].survivesTrials;
    if (!survives) survives = survivesTrials(all_, conjecture.claim);
#ifdef PROVER_DEBUG
    void debugConjecture(Definitions&, const Claim&, bool, std::size_t);
    debugConjecture(all_, conjecture.claim, *survives, underWay_.size());
#endif
    bool isNew = false;
    // Without an induction, a conjecture that generalises nothing is the statement itself.
    const bool isNews = scope.lemma->measure || !std::ranges::all_of(conjecture.values, &Node::isVariable, &Substitution::value_type::second);
    if (*survives && lemmaFor(state, conjecture, scope, nesting, &isNew) == nullptr && scope.attempts != nullptr && isNews)
      scope.attempts->unproved.push_back(conjecture.claim);
    return isNew;
  };
  // There are few of these, and most rest on another, so they may always have one.
  for (std::size_t i = 0; i < calls.size(); ++i) {
    if (std::ranges::any_of(fusionsOf(state, calls[i]), [&](const Conjecture& each) { return helps(each, i < known, std::max(inner, Nesting{1})); })) return true;
  }
  std::ranges::rotate(calls, calls.begin() + static_cast<std::ptrdiff_t>(known));
  for (const Term each : evaluation.repeated) calls.push_back(state.current(each));
  const Term expected = scope.lemma->claim.expected;
  return std::ranges::any_of(calls, [&](Term call) {
    if (isLikeHypothesis(state, call, scope.lemma->inductions()) || isLikePremise(state, call)) return false;
    return std::ranges::any_of(std::array{specificationsOf, generalisationsOf}, [&](const auto& conjecturesOf) {
      return std::ranges::any_of(conjecturesOf(state, call, expected == nullptr ? nullptr : state.current(expected)),
                                 [&](const Conjecture& each) { return helps(each, false, inner); });
    });
  });
}

/// It is tried by itself first, and then under the induction hypotheses at hand.
const Lemma* Search::lemmaFor(const State& state, const Conjecture& conjecture, Scope& scope, Nesting nesting, bool* isNew) {
  if (conjecture.claim.statement == nullptr) {
    if (const Lemma* lemma = lemmaIn(library_, conjecture.claim, nullptr, nesting, isNew)) return lemma;
  }
  const Claim bounded = boundedAs(state, conjecture, scope.lemma->inductions());
  return bounded.bounds.empty() ? nullptr : lemmaIn(scope.local, bounded, &scope, nesting, isNew);
}

const Lemma* Search::lemmaIn(Library& library, const Claim& claim, Scope* outer, Nesting nesting, bool* isNew) {
  constexpr std::size_t mostUnderWay = 10;
  all_.terms.spend(50);
  const std::string key = keyOf(claim);
  Library::Entry& entry = library.entries[key];
  if (entry.lemma != nullptr || entry.tried >= nesting || contains(underWay_, key) || underWay_.size() > mostUnderWay)
    return entry.lemma;
  underWay_.push_back(key);
  entry.lemma = attempt(claim, outer, nesting, nullptr);
  underWay_.pop_back();
  entry.tried = nesting;
  if (entry.lemma != nullptr) library.lemmas.push_back(entry.lemma);
  if (isNew != nullptr) *isNew = entry.lemma != nullptr;
  return entry.lemma;
}

}  // namespace propcheck::prover
