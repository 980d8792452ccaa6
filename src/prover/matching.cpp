// Finds values for the variables of a hypothesis, so that it is about a given call and its premises hold.
#include <utility>

#include "src/prover/evaluation.hpp"

namespace propcheck::prover {
namespace {

bool hasValues(Term term, const std::vector<Term>& variables, const Substitution& values) {
  if (term->isVariable()) return valueIn(values, term) != nullptr || !contains(variables, term);
  return std::ranges::all_of(term->arguments, [&](Term each) { return hasValues(each, variables, values); });
}

/// Whether all that it takes to evaluate it has a value.
bool isReady(const Premise& premise, const std::vector<Term>& variables, const Substitution& values) {
  if (premise.body == nullptr)
    return hasValues(premise.left, variables, values) && hasValues(premise.right, variables, values);
  bool ready = true;
  forEachBody(*premise.body, [&](const Body& part) {
    ready &= part.term == nullptr || part.kind == Body::Kind::bind || hasValues(part.term, variables, values);
  });
  return ready;
}

std::vector<const Lemma*> inductionsOn(const Measure& measure, Hypothesis hypothesis) {
  std::vector<const Lemma*> found;
  for (const Bound& bound : hypothesis.bounds()) {
    if (bound.measure == measure) found.push_back(bound.induction);
  }
  return found;
}

bool isSmallerFor(const Known& fact, const std::vector<const Lemma*>& inductions) {
  return std::ranges::all_of(inductions, [&](const Lemma* each) { return contains(fact.smallerFor, each); });
}

}  // namespace

bool Evaluation::use(Hypothesis hypothesis, Term call, bool backwards, Context context) {
  const Claim& claim = hypothesis.lemma->claim;
  const auto anchor =
      std::find_if(claim.premises.rbegin(), claim.premises.rend(), std::mem_fn(&Premise::call));
  const Term pattern = !backwards                        ? lastCall(*hypothesis.lemma->pattern)
                       : anchor == claim.premises.rend() ? nullptr
                                                         : anchor->call();
  if (pattern == nullptr || pattern->function != call->function) return false;

  Match match{hypothesis, backwards ? nullptr : call, context, claim.variables};
  for (std::size_t i = 0; i < claim.premises.size(); ++i)
    match.conditions.push_back(
        {claim.premises[i], inductionsOn({.premise = i}, hypothesis), i + 1 == claim.premises.size()});
  const auto isBounded = [](const Condition& each) { return !each.smallerFor.empty(); };
  const auto bounded = std::stable_partition(match.conditions.begin(), match.conditions.end(), isBounded) -
                       match.conditions.begin();
  for (const Body* left = hypothesis.lemma->pattern; !backwards && left->kind == Body::Kind::bind;
       left = left->rest) {
    match.variables.push_back(left->term);
    match.conditions.insert(match.conditions.begin() + bounded,
                            Condition{{Premise::Kind::gives, left->inner, nullptr, left->term}});
  }
  return matches(pattern, state_.current(call), match) && meet(std::move(match));
}

bool Evaluation::matches(Term pattern, Term term, Match& match) {
  if (hasValues(pattern, match.variables, match.values)) {
    std::vector<Fact> unused;
    return areEqual(state_, state_.instantiated(pattern, match.values), state_.current(term), unused);
  }
  if (pattern->isVariable()) {
    match.values.emplace_back(pattern, term);
    return true;
  }
  return pattern->hasHeadOf(term) && std::ranges::equal(pattern->arguments, term->arguments,
                                                        [&](Term a, Term b) { return matches(a, b, match); });
}

/// A condition whose arguments are not all known gets them from a fact, or else waits for the others.
bool Evaluation::meet(Match match) {
  state_.terms().spend(10);
  for (const Bound& bound : match.hypothesis.bounds()) {
    const Term value = valueIn(match.values, bound.measure.variable);
    if (value != nullptr && !state_.isSmaller(state_.current(value), *bound.induction)) return false;
  }
  if (hasStopped()) return false;
  if (match.conditions.empty()) return finish(match);

  Condition condition = std::move(match.conditions.front());
  match.conditions.erase(match.conditions.begin());
  const Premise premise = condition.premise;
  const auto later = [&] {
    if (std::exchange(condition.isPostponed, true)) return false;
    Match waiting = match;
    waiting.conditions.push_back(condition);
    return meet(std::move(waiting));
  };
  if (!condition.smallerFor.empty() || premise.kind == Premise::Kind::member)
    return meetByFact(match, condition);
  if (!isReady(premise, match.variables, match.values))
    return meetByFact(match, condition) || later() || meetByWeakening(match, premise) ||
           meetAsInCase(match, condition);
  if (premise.kind == Premise::Kind::below) {
    return showBelow(state_, state_.instantiated(premise.left, match.values),
                     state_.instantiated(premise.right, match.values)) &&
           meet(std::move(match));
  }
  // Evaluating the right side runs the rest of the machine, so it comes last.
  if (condition.isRight && !condition.isPostponed && !match.conditions.empty()) return later();
  // Cases are of no use for a premise that then fails in one of them.
  const bool onlyNames =
      !hasValues(premise.right, match.variables, match.values) && premise.right->isVariable();
  const std::optional<Value> value =
      evaluate(*premise.body, match.values,
               {match.context.isLast && condition.isRight,
                match.context.mayTakeCases && (onlyNames || premise.right->size > 1)});
  return value && matches(premise.right, state_.current(value->term), match) && meet(std::move(match));
}

bool Evaluation::meetByFact(const Match& match, const Condition& condition) {
  const Premise& premise = condition.premise;
  const bool isMember = premise.kind == Premise::Kind::member;
  const Term pattern = isMember ? premise.left : premise.call();
  if (pattern == nullptr) return false;
  std::vector<Fact> candidates;
  state_.terms().spend(std::ssize(state_.facts));
  for (const Known& fact : state_.facts) {
    if (isMember ? fact.kind == Fact::Kind::member && fact.left->type == pattern->type
                 : fact.left->function == pattern->function && isSmallerFor(fact, condition.smallerFor))
      candidates.push_back(fact);
  }
  return std::ranges::any_of(candidates, [&](const Fact& fact) {
    Match further = match;
    // What an induction hypothesis says of a smaller evaluation must be said in that evaluation's own terms.
    if (!condition.smallerFor.empty()) further.values.clear();
    if (!matches(premise.right, state_.current(fact.right), further) ||
        !matches(pattern, state_.current(fact.left), further))
      return false;
    const auto isKept = [&](const auto& earlier) { return matches(earlier.first, earlier.second, further); };
    return (condition.smallerFor.empty() || std::ranges::all_of(match.values, isKept)) &&
           meet(std::move(further));
  });
}

/// A loop may come round to the middle of its own code. The induction hypothesis then says how that goes on,
/// with the stack and the continuation that the case itself has.
bool Evaluation::meetAsInCase(Match match, const Condition& condition) {
  const Claim& claim = match.hypothesis.lemma->claim;
  if (match.call != nullptr || !condition.isRight || match.hypothesis.lemma != &state_.lemma() ||
      claim.statement == nullptr)
    return false;
  for (const Term each : claim.statement->variables) {
    if (valueIn(match.values, each) == nullptr) match.values.emplace_back(each, state_.current(each));
  }
  if (!isReady(condition.premise, match.variables, match.values)) return false;
  match.conditions.push_back(condition);
  return meet(std::move(match));
}

bool Evaluation::meetByWeakening(const Match& match, const Premise& premise) {
  if (premise.kind != Premise::Kind::below || hasStopped() ||
      !hasValues(premise.right, match.variables, match.values))
    return false;
  const Term larger = state_.instantiated(premise.right, match.values);
  return std::ranges::any_of(weakeningsOf(state_, larger), [&](Term smaller) {
    Match further = match;
    return matches(premise.left, smaller, further) &&
           showBelow(state_, state_.current(smaller), state_.current(larger)) && meet(std::move(further));
  });
}

std::optional<Instance::Evidence> Evaluation::evidenceFor(const Premise& premise, const Substitution& values,
                                                          Context context) {
  if (premise.kind == Premise::Kind::gives) {
    const std::optional<Value> value = evaluate(*premise.body, values, context);
    std::vector<Fact> equalities;
    if (!value || !areEqual(state_, state_.current(value->term), state_.instantiated(premise.right, values),
                            equalities))
      return {};
    return Instance::Evidence{value->derivation, equalities};
  }
  const Term left = state_.instantiated(premise.left, values);
  const Term right = state_.instantiated(premise.right, values);
  std::optional<Fact> found =
      premise.kind == Premise::Kind::below ? showBelow(state_, left, right) : std::nullopt;
  for (const Known& fact : state_.facts) {
    if (premise.kind == Premise::Kind::member && fact.kind == Fact::Kind::member && fact.left == left &&
        fact.right == right)
      found = fact;
  }
  return found ? std::optional(Instance::Evidence{{found}}) : std::nullopt;
}

/// The search so far has only chosen the values. Soundness rests on what is checked here.
bool Evaluation::finish(const Match& match) {
  const Claim& claim = match.hypothesis.lemma->claim;
  Instance instance{match.hypothesis, {}};
  for (const Term variable : claim.variables) {
    const Term value = valueIn(match.values, variable);
    if (value == nullptr) return false;
    instance.values.emplace_back(variable, value);
  }
  for (std::size_t i = 0; i < claim.premises.size(); ++i) {
    std::optional<Instance::Evidence> evidence =
        evidenceFor(claim.premises[i], instance.values, {true, false});
    if (!evidence) return false;
    if (const auto inductions = inductionsOn({.premise = i}, match.hypothesis); !inductions.empty()) {
      const Known* const fact = state_.about(state_.instantiated(claim.premises[i].call(), instance.values));
      if (fact == nullptr || !isSmallerFor(*fact, inductions) || !evidence->equalities.empty()) return false;
      evidence->derivation = {*fact};
    }
    instance.evidence.push_back(std::move(*evidence));
  }
  for (auto& [variable, value] : instance.values) {
    value = state_.current(value);
    for (const Lemma* induction : inductionsOn({variable}, match.hypothesis)) {
      if (!state_.isSmaller(value, *induction)) return false;
    }
  }
  return state_.use(std::move(instance), match.call == nullptr);
}

}  // namespace propcheck::prover
