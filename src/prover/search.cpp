#include "src/prover/search.hpp"

#include <utility>

namespace propcheck::prover {
namespace {

constexpr std::size_t mostNestedCases = 48;

bool isRecursive(const Type& type) {
  return std::ranges::any_of(type.constructors, [&](const Constructor& each) {
    return std::ranges::any_of(each.fields, [&](const Type* field) { return contains(core::typesWithin(*field), &type); });
  });
}

}  // namespace

const Lemma* Search::prove(const Claim& claim, Nesting nesting, Attempts& attempts) {
  underWay_ = {keyOf(claim)};
  try {
    return attempt(claim, nullptr, nesting, &attempts);
  } catch (const BoundReached&) {
    attempts.hasReachedBound = true;
    return nullptr;
  }
}

const Lemma* Search::attempt(const Claim& claim, Scope* outer, Nesting nesting, Attempts* attempts) {
  std::vector<const Lemma*> enclosing;
  for (const Scope* each = outer; each != nullptr; each = each->outer) {
    if (each->lemma->measure) enclosing.insert(enclosing.begin(), each->lemma);
  }
  for (const std::optional<Measure>& measure : measuresFor(claim, nesting)) {
    Lemma& lemma = store_.emplace_back(Lemma{claim, enclosing, measure});
    // Without an induction, a conjecture would only be conjectured again.
    Scope scope{&lemma, outer, measure || claim.statement != nullptr ? nesting : Nesting(), attempts};
    State state(all_, lemma);
    const Term variable = measure.value_or(Measure()).variable;
    if (variable != nullptr ? proveCases(state, variable, scope, {}, lemma.proof) : proveCase(state, scope, {}, lemma.proof))
      return &lemma;
    lemma.proof = {};
  }
  return nullptr;
}

/// An induction is on what a recursive call first looks at, or on the evaluation of such a call.
std::vector<std::optional<Measure>> Search::measuresFor(const Claim& claim, Nesting nesting) {
  constexpr std::size_t mostInductions = 4;
  std::vector<std::optional<Measure>> measures;
  const auto note = [&](Measure measure) {
    if (!contains(measures, measure)) measures.emplace_back(measure);
  };
  const auto noteSubject = [&](const Body& body) {
    if (body.kind != Body::Kind::call || body.term->function == nullptr) return;
    const Term subject = inspect(all_.terms, body.term).unknown;
    const bool isResult = std::ranges::count(claim.premises, subject, &Premise::right) > 0;
    if (contains(claim.variables, subject) && !isResult && isRecursive(*subject->type)) note({subject});
  };
  forEachBody(*claim.left, noteSubject);
  for (std::size_t i = 0; i < claim.premises.size(); ++i) {
    if (claim.premises[i].body != nullptr) forEachBody(*claim.premises[i].body, noteSubject);
    const Term call = claim.premises[i].call();
    if (call != nullptr && call->function->isInCycle) note({.premise = i});
  }
  // What is about the program comes first.
  const auto isOfProgram = [&](const std::optional<Measure>& each) {
    const Measure measure = each.value_or(Measure());
    return claim.statement != nullptr &&
           occurs(claim.variables[0], measure.variable != nullptr ? measure.variable : claim.premises[measure.premise].call());
  };
  std::ranges::stable_partition(measures, isOfProgram);
  measures.resize(std::min(measures.size(), mostInductions));
  if (claim.conclusion == Conclusion::defined) {
    for (const Term variable : claim.variables) {
      if (isRecursive(*variable->type)) note({variable});
    }
  }
  measures.insert(nesting == Nesting() && claim.statement != nullptr ? measures.begin() : measures.end(), std::nullopt);
  return measures;
}

Evaluation Search::evaluationIn(State& state, Scope& scope) {
  std::vector<Hypothesis> hypotheses;
  const auto add = [&](const Library& library) {
    for (const Lemma* each : library.lemmas) {
      if (each->claim.conclusion != Conclusion::defined) hypotheses.push_back({each, false});
    }
  };
  for (const Scope* each = &scope; each != nullptr; each = each->outer) {
    if (each->lemma->measure) hypotheses.push_back({each->lemma, true});
    add(each->local);
  }
  add(library_);
  return {state, std::move(hypotheses),
          [this, &state, &scope](Term call) { return lemmaFor(state, totalityOf(state, call), scope, Nesting()); }};
}

bool Search::proveCase(State& state, Scope& scope, Path path, Proof& proof) {
  for (;;) {
    settleWithTests(state);
    if (std::optional<Step> step = followItem(state)) return proveBranches(state, std::move(*step), scope, path, proof);
    if (state.isClosed) break;
    if (const Term variable = state.demanded()) return proveCases(state, variable, scope, path, proof);

    Evaluation evaluation = evaluationIn(state, scope);
    if (evaluation.conclude(scope.lemma->claim)) {
      proof.knowledge = std::make_shared<const Knowledge>(state);
      ++scope.casesProved;
      break;
    }
    const bool goesOn = evaluation.hasStopped() || state.demanded() != nullptr || repair(state, evaluation, scope, path);
    if (state.isClosed) break;
    if (evaluation.wanted != nullptr && state.current(evaluation.wanted) == evaluation.wanted)
      return proveCases(state, evaluation.wanted, scope, path, proof);
    if (goesOn) continue;
    const Term stuck = evaluation.stuck.empty() ? nullptr : evaluation.stuck.front();
    if (Attempts* attempts = scope.attempts; attempts != nullptr && (!attempts->stop || attempts->stop->casesProved < scope.casesProved))
      attempts->stop = {scope.lemma, state, stuck, evaluation.undefined, evaluation.result, scope.casesProved};
    return false;
  }
  proof.steps = std::move(state.steps);
  return true;
}

bool Search::proveCases(State& state, Term variable, Scope& scope, Path path, Proof& proof) {
  if (++path.cases > mostNestedCases) return false;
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
  if (++path.cases > mostNestedCases) return false;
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
