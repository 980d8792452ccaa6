// What the search tries when a case is stuck, the cheapest first.
#include "src/prover/search.hpp"

namespace propcheck::prover {
namespace {

/// A hypothesis may have said what a call on a constructor gives. The call's equations say more.
bool unfoldRewritten(State& state) {
  const auto found = std::ranges::find_if(state.facts, [&](const Known& fact) {
    return fact.status == Known::Status::derived && fact.rewrite &&
           fact.rewrite->hypothesis.lemma->claim.conclusion == Conclusion::equal &&
           inspect(state.terms(), fact.left).constructor != nullptr;
  });
  if (found == state.facts.end()) return false;
  state.unfold(found->id);
  return true;
}

}  // namespace

bool Search::repair(State& state, Evaluation& evaluation, Scope& scope, Path& path) {
  constexpr std::size_t mostRepairs = 40;
  constexpr std::size_t mostGuesses = 3;
  if (++path.repairs > mostRepairs) return false;
  for (Term& each : evaluation.stuck) each = state.current(each);
  const auto rewrites = [&](bool backwards) {
    const std::size_t ofLeftSide = evaluation.stuck.size();
    const bool helps = std::ranges::any_of(state.opaqueCalls(), [&](Term call) {
      return evaluation.rewrite(call, backwards) || evaluation.hasStopped();
    });
    if (backwards) evaluation.stuck.resize(ofLeftSide);
    return helps;
  };
  if (rewrites(false) || addMonotonicity(state, evaluation, scope) ||
      addStatement(state, evaluation, scope) || rewrites(true))
    return true;
  if (path.guesses < mostGuesses) {
    const bool hasUnfolded = unfoldRewritten(state);
    if (!hasUnfolded) evaluation.wanted = variableWorthCases(state, evaluation.stuck);
    if (hasUnfolded || evaluation.wanted != nullptr) {
      ++path.guesses;
      return true;
    }
  }
  return scope.nesting != Nesting() && addConjecture(state, evaluation, scope);
}

bool Search::addMonotonicity(const State& state, const Evaluation& evaluation, Scope& scope) {
  return std::ranges::any_of(evaluation.stuck, [&](Term call) {
    const auto saysSo = [&](const Lemma* lemma) { return saysIsMonotone(lemma->claim, *call->function); };
    if (saysSo(scope.lemma) || std::ranges::any_of(library_.lemmas, saysSo)) return false;
    const std::optional<Conjecture> monotone = monotonicityOf(state, call);
    return monotone && lemmaFor(state, *monotone, scope, Nesting()).isNew;
  });
}

/// Two statements may each need the other on smaller programs. Then one is proved within the other's
/// induction.
bool Search::addStatement(const State& state, const Evaluation& evaluation, Scope& scope) {
  std::vector<const Statement*> underWay;
  for (const Scope* each = &scope; each != nullptr; each = each->outer)
    underWay.push_back(each->lemma->claim.statement);
  if (underWay.back() == nullptr) return false;
  std::vector<Term> calls = evaluation.stuck;
  std::ranges::copy(knownCallsToExplain(state, evaluation.result), std::back_inserter(calls));
  return std::ranges::any_of(statements_, [&](const Claim& other) {
    const auto isProved = [&](const Lemma* each) { return each->claim.statement == other.statement; };
    if (contains(underWay, other.statement) || std::ranges::any_of(library_.lemmas, isProved) ||
        underWay.back()->variables.empty() ||
        !contains(core::typesWithin(*other.variables[0]->type), underWay.back()->variables[0]->type))
      return false;
    const Body& pattern = *patternOf(all_, other);
    return std::ranges::any_of(calls, [&](Term call) { return isAbout(state, other, pattern, call); }) &&
           lemmaFor(state, {other}, scope, scope.nesting).isNew;
  });
}

bool Search::addConjecture(const State& state, const Evaluation& evaluation, Scope& scope) {
  const auto inner = static_cast<Nesting>(static_cast<int>(scope.nesting) - 1);
  const std::vector<Term> known = knownCallsToExplain(state, evaluation.result);
  std::vector<Term> calls = known;
  calls.insert(calls.end(), evaluation.stuck.begin(), evaluation.stuck.end());
  for (const Term call : calls) {
    for (const Conjecture& each : fusionsOf(state, call)) {
      // Taking a known call apart only gives calls that the left side may lack.
      if (each.claim.origin == Claim::Origin::converse &&
          (!contains(known, call) || evaluation.stuck.empty()))
        continue;
      // There are few of these, and most rest on another, so they may always have one.
      if (isProvedAnew(state, each, scope, std::max(inner, Nesting{1}))) return true;
    }
  }
  std::rotate(calls.begin(), calls.begin() + std::ssize(known), calls.end());
  for (const Term each : evaluation.repeated) calls.push_back(state.current(each));
  if (evaluation.undefined != nullptr) calls.push_back(state.current(evaluation.undefined));
  const Term expected = scope.lemma->claim.expected;
  for (const Term call : calls) {
    for (const auto conjecturesOf : {specificationsOf, generalisationsOf}) {
      if (isWorthConjecture(state, call) &&
          std::ranges::any_of(
              conjecturesOf(state, call, expected == nullptr ? nullptr : state.current(expected)),
              [&](const Conjecture& each) { return isProvedAnew(state, each, scope, inner); }))
        return true;
    }
  }
  return false;
}

bool Search::isProvedAnew(const State& state, const Conjecture& conjecture, Scope& scope, Nesting nesting) {
  std::optional<bool>& survives = library_.entries[keyOf(all_.terms, conjecture.claim)].survivesTrials;
  if (!survives) survives = survivesTrials(all_, conjecture.claim);
  if (!*survives) return false;
  const Found found = lemmaFor(state, conjecture, scope, nesting);
  // Without an induction, a conjecture that generalises nothing is the statement itself.
  const bool isNews = scope.lemma->measure || !std::ranges::all_of(conjecture.values, &Node::isVariable,
                                                                   &Substitution::value_type::second);
  if (found.lemma == nullptr && scope.attempts != nullptr && isNews)
    scope.attempts->unproved.push_back(conjecture.claim);
  return found.isNew;
}

/// It is tried by itself first, and then under the induction hypotheses at hand.
Search::Found Search::lemmaFor(const State& state, const Conjecture& conjecture, Scope& scope,
                               Nesting nesting) {
  if (conjecture.claim.statement == nullptr) {
    if (const Found found = lemmaIn(library_, conjecture.claim, nullptr, nesting); found.lemma != nullptr)
      return found;
  }
  const Claim bounded = boundedAs(state, conjecture, scope.lemma->inductions());
  return bounded.bounds.empty() ? Found() : lemmaIn(scope.local, bounded, &scope, nesting);
}

Search::Found Search::lemmaIn(Library& library, const Claim& claim, Scope* outer, Nesting nesting) {
  constexpr std::size_t mostUnderWay = 10;
  const std::string key = keyOf(all_.terms, claim);
  Library::Entry& entry = library.entries[key];
  if (entry.lemma != nullptr || entry.tried >= nesting || contains(underWay_, key) ||
      underWay_.size() > mostUnderWay)
    return {entry.lemma, false};
  underWay_.push_back(key);
  entry.lemma = attempt(claim, outer, nesting, nullptr);
  underWay_.pop_back();
  entry.tried = nesting;
  if (entry.lemma != nullptr) library.lemmas.push_back(entry.lemma);
  return {entry.lemma, entry.lemma != nullptr};
}

}  // namespace propcheck::prover
