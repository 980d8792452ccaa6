#include "src/prover/search.hpp"

#include <utility>

namespace propcheck::prover {
namespace {

constexpr std::size_t mostNestedCases = 48;

/// Halves the work that is left while it lasts, so that one hopeless attempt cannot take it all.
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

bool hasConstant(const Body& body) {
  bool found = false;
  forEachBody(body, [&](const Body& part) {
    for (const Term leaf : part.kind == Body::Kind::call ? leavesOf(part.term) : std::vector<Term>())
      found |= leaf->size == 1 && !leaf->isVariable() && leaf->type->kind != Type::Kind::function;
  });
  return found;
}

}  // namespace

const Lemma* Search::prove(const Claim& claim, Nesting nesting, Attempts& attempts) {
  try {
    underWay_ = {keyOf(all_.terms, claim)};
    return attempt(claim, nullptr, nesting, &attempts);
  } catch (const BoundReached&) {
    attempts.hasReachedBound = true;
    return nullptr;
  }
}

const Lemma* Search::attempt(const Claim& claim, Scope* outer, Nesting nesting, Attempts* attempts) {
  const std::vector<const Lemma*> enclosing =
      outer != nullptr ? outer->lemma->inductions() : std::vector<const Lemma*>();
  std::vector<std::optional<Measure>> measures;
  std::ranges::copy(measuresFor(all_.terms, claim), std::back_inserter(measures));
  const Body* const pattern = patternOf(all_, claim);
  // A statement about a constant, such as an empty stack, is seldom general enough for an induction.
  const bool mayFollowDirectly = claim.statement != nullptr && !claim.hasOrderPremise() &&
                                 (nesting == Nesting() || hasConstant(*pattern));
  measures.insert(mayFollowDirectly ? measures.begin() : measures.end(), std::nullopt);
  const std::size_t underWay = underWay_.size();
  for (const std::optional<Measure>& measure : measures) {
    Lemma& lemma = store_.emplace_back(Lemma{claim, enclosing, measure, {}, pattern});
    // Without an induction, a conjecture would only be conjectured again.
    Scope scope{&lemma, outer, measure || claim.statement != nullptr ? nesting : Nesting(), attempts};
    try {
      const HalfOfTheWork half(all_.terms);
      State state(all_, lemma);
      const Term variable = measure.value_or(Measure()).variable;
      if (variable != nullptr ? proveCases(state, variable, scope, {}, lemma.proof)
                              : proveCase(state, scope, {}, lemma.proof))
        return &lemma;
    } catch (const BoundReached&) {
      underWay_.resize(underWay);
      if (attempts != nullptr) attempts->hasReachedBound = true;
    }
    lemma.proof = {};
  }
  return nullptr;
}

Evaluation Search::evaluationIn(State& state, Scope& scope) {
  std::vector<Hypothesis> hypotheses;
  const auto add = [&](const Library& library) {
    for (const Lemma* each : library.lemmas) {
      if (each->claim.origin != Claim::Origin::totality) hypotheses.push_back({each, false});
    }
  };
  for (const Scope* each = &scope; each != nullptr; each = each->outer) {
    if (each->lemma->measure) hypotheses.push_back({each->lemma, true});
    add(each->local);
  }
  add(library_);
  // Monotonicity forgets registers, so it comes last.
  std::stable_partition(hypotheses.begin(), hypotheses.end(),
                        [](Hypothesis each) { return !each.lemma->claim.hasOrderPremise(); });
  return {state, std::move(hypotheses), [this, &state, &scope](Term call) {
            return lemmaFor(state, totalityOf(state, call), scope, Nesting()).lemma;
          }};
}

bool Search::proveCase(State& state, Scope& scope, Path path, Proof& proof) {
  try {
    if (path.cases > mostNestedCases) throw BoundReached();
    return proveWithinBound(state, scope, path, proof);
  } catch (const BoundReached&) {
    scope.noteStop(state, nullptr);
    throw;
  }
}

bool Search::proveWithinBound(State& state, Scope& scope, Path path, Proof& proof) {
  while (!state.isClosed) {
    settleWithTests(state);
    if (std::optional<Step> step = followItem(state))
      return proveBranches(state, std::move(*step), scope, path, proof);
    if (state.isClosed) break;
    if (const Term variable = state.demanded()) return proveCases(state, variable, scope, path, proof);

    Evaluation evaluation = evaluationIn(state, scope);
    if (evaluation.conclude(scope.lemma->claim)) {
      proof.knowledge = std::make_shared<const Knowledge>(state);
      ++scope.casesProved;
      break;
    }
    if (!evaluation.hasStopped() && state.demanded() == nullptr && !repair(state, evaluation, scope, path)) {
      scope.noteStop(state, &evaluation);
      return false;
    }
    if (!state.isClosed && evaluation.wanted != nullptr &&
        state.current(evaluation.wanted) == evaluation.wanted)
      return proveCases(state, evaluation.wanted, scope, path, proof);
  }
  // The search may have taken further steps before it saw that the case was closed.
  proof.steps = std::move(state.steps);
  const auto last =
      std::ranges::find_if(proof.steps, [](const Step& each) { return each.rule >= Step::Rule::undefined; });
  proof.steps.erase(last + 1, proof.steps.end());
  return true;
}

/// The reader is told of the attempt that came furthest, and of an induction if there is one.
void Search::Scope::noteStop(const State& state, const Evaluation* evaluation) const {
  if (attempts == nullptr) return;
  std::optional<Stop>& stop = attempts->stop;
  if (stop && std::pair(stop->lemma->measure.has_value(), stop->casesProved) >=
                  std::pair(lemma->measure.has_value(), casesProved))
    return;
  stop = {lemma, state, casesProved, evaluation == nullptr};
  if (evaluation == nullptr) return;
  stop->stuck = evaluation->stuck.empty() ? nullptr : evaluation->stuck.front();
  stop->undefined = evaluation->undefined;
  stop->result = evaluation->result;
}

bool Search::proveCases(State& state, Term variable, Scope& scope, Path path, Proof& proof) {
  ++path.cases;
  proof.steps = std::exchange(state.steps, {});
  Step& step = proof.steps.emplace_back(Step{.rule = Step::Rule::cases, .terms = {variable}});
  for (const Constructor& constructor : variable->type->constructors) {
    all_.terms.spend(5 * std::ssize(state.facts));
    State branch = state;
    branch.replace(variable, step.terms.emplace_back(branch.patternFor(variable, constructor)));
    if (!proveCase(branch, scope, path, proof.cases.emplace_back())) return false;
  }
  return true;
}

bool Search::proveBranches(State& state, Step step, Scope& scope, Path path, Proof& proof) {
  ++path.cases;
  proof.steps = std::exchange(state.steps, {});
  for (const Fact& fact : proof.steps.emplace_back(std::move(step)).gives) {
    State branch = state;
    if (fact.kind == Fact::Kind::equal) {
      branch.equate(fact);
    } else {
      branch.add(fact, Known::Status::opaque);
    }
    if (!proveCase(branch, scope, path, proof.cases.emplace_back())) return false;
  }
  return true;
}

}  // namespace propcheck::prover
