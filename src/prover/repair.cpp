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

/// Halves the work that is left while it lasts, so that one hopeless lemma cannot take it all.
class HalfOfTheWork {
 public:
  explicit HalfOfTheWork(Terms& terms) : terms_(terms), kept_(terms.workLeft / 2) { terms.workLeft -= kept_; }
  HalfOfTheWork(const HalfOfTheWork&) = delete;
  HalfOfTheWork& operator=(const HalfOfTheWork&) = delete;
  ~HalfOfTheWork() { terms_.workLeft += kept_; }

 private:
  Terms& terms_;
  Work kept_;
};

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
      if (std::ranges::none_of(library_.lemmas, saysSo)) lemmaFor(state, *monotone, scope, Nesting(), &isNew);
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
    if (unknown == nullptr || state.definitionOf(unknown) != nullptr || (!isPlain && fact.callers.empty() != fact.left->function->isOfFile()))
      calls.push_back(fact.left);
  }
  const std::size_t known = calls.size();
  for (const Term each : evaluation.stuck) calls.push_back(state.current(each));

  const auto inner = static_cast<Nesting>(static_cast<int>(scope.nesting) - 1);
  const auto helps = [&](const Conjecture& conjecture, bool isKnown) {
    if (conjecture.claim.origin == Claim::Origin::converse && (!isKnown || evaluation.stuck.empty())) return false;
    all_.terms.spend(50);
    std::optional<bool>& survives = library_.entries[keyOf(conjecture.claim)].survivesTrials;
    if (!survives) survives = survivesTrials(all_, conjecture.claim);
    bool isNew = false;
    if (*survives && lemmaFor(state, conjecture, scope, inner, &isNew) == nullptr && scope.attempts != nullptr)
      scope.attempts->unproved.push_back(conjecture.claim);
    return isNew;
  };
  for (std::size_t i = 0; i < calls.size(); ++i) {
    if (std::ranges::any_of(fusionsOf(state, calls[i]), [&](const Conjecture& each) { return helps(each, i < known); })) return true;
  }
  std::ranges::rotate(calls, calls.begin() + static_cast<std::ptrdiff_t>(known));
  const Term expected = scope.lemma->claim.expected;
  return std::ranges::any_of(calls, [&](Term call) {
    return std::ranges::any_of(generalisationsOf(state, call, expected == nullptr ? nullptr : state.current(expected)),
                               [&](const Conjecture& each) { return helps(each, false); });
  });
}

/// It is tried by itself first, and then under the induction hypotheses at hand.
const Lemma* Search::lemmaFor(const State& state, const Conjecture& conjecture, Scope& scope, Nesting nesting, bool* isNew) {
  if (conjecture.claim.statement == nullptr) {
    if (const Lemma* lemma = lemmaIn(library_, conjecture.claim, nullptr, nesting, isNew)) return lemma;
  }
  std::vector<const Lemma*> inductions = scope.lemma->enclosing;
  if (scope.lemma->measure) inductions.push_back(scope.lemma);
  const Claim bounded = boundedAs(state, conjecture, inductions);
  return bounded.bounds.empty() ? nullptr : lemmaIn(scope.local, bounded, &scope, nesting, isNew);
}

const Lemma* Search::lemmaIn(Library& library, const Claim& claim, Scope* outer, Nesting nesting, bool* isNew) {
  constexpr std::size_t mostUnderWay = 10;
  all_.terms.spend(50);
  const std::string key = keyOf(claim);
  Library::Entry& entry = library.entries[key];
  if (entry.lemma != nullptr || entry.tried >= nesting || contains(underWay_, key) || underWay_.size() > mostUnderWay)
    return entry.lemma;
  const std::size_t before = underWay_.size();
  underWay_.push_back(key);
  try {
    const HalfOfTheWork half(all_.terms);
    entry.lemma = attempt(claim, outer, nesting, nullptr);
  } catch (const BoundReached&) {
    entry.lemma = nullptr;
  }
  underWay_.resize(before);
  entry.tried = nesting;
  if (entry.lemma != nullptr) library.lemmas.push_back(entry.lemma);
  if (isNew != nullptr) *isNew = entry.lemma != nullptr;
  return entry.lemma;
}

}  // namespace propcheck::prover
