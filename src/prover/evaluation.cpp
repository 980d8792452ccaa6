#include "src/prover/evaluation.hpp"

#include <utility>

namespace propcheck::prover {

bool Evaluation::conclude(const Claim& claim) {
  const std::optional<Value> left =
      evaluate(*claim.left, {}, {claim.conclusion != Conclusion::defined, true});
  if (!left) return false;
  result = state_.current(left->term);
  Step last{.rule = Step::Rule::conclude, .terms = {result}, .derivation = left->derivation};
  if (claim.conclusion == Conclusion::equal &&
      !areEqual(state_, result, state_.current(claim.expected), last.uses))
    return false;
  if (claim.conclusion == Conclusion::above) {
    const std::optional<Fact> order = showBelow(state_, state_.current(claim.expected), result);
    if (!order) return false;
    last.uses = {*order};
  }
  state_.steps.push_back(std::move(last));
  return true;
}

bool Evaluation::rewrite(Term call, bool backwards) {
  return std::ranges::any_of(hypotheses_, [&](Hypothesis hypothesis) {
    const Claim& claim = hypothesis.lemma->claim;
    const bool goesThatWay = claim.statement != nullptr
                                 ? !backwards || hypothesis.isInductive || mayHelpBackwards(claim, call)
                                 : backwards == (claim.origin == Claim::Origin::converse);
    return goesThatWay && !hasStopped() && claim.conclusion != Conclusion::defined &&
           !claim.hasOrderPremise() && use(hypothesis, call, backwards, {backwards, true});
  });
}

/// A statement about other functions would only add calls that the case has no use for.
bool Evaluation::mayHelpBackwards(const Claim& claim, Term call) const {
  std::vector<Term> calls = state_.opaqueCalls();
  calls.insert(calls.end(), stuck.begin(), stuck.end());
  const Known* const fact = state_.about(call);
  bool helps = fact != nullptr && !fact->isOfStatement;
  forEachBody(*claim.left, [&](const Body& part) {
    const Function* const function = part.kind == Body::Kind::call ? part.term->function : nullptr;
    helps &= function == nullptr || !function->isRecursive ||
             std::ranges::count(calls, function, &Node::function) > 0;
  });
  return helps;
}

std::optional<Evaluation::Value> Evaluation::evaluate(const Body& start, Substitution variables,
                                                      Context context) {
  const Body* body = &start;
  while (body->kind == Body::Kind::match) {
    const Term value = state_.instantiated(body->term, variables);
    if (value->isVariable()) {
      isRefused_ = isNestedIn(value, context.closed);
      if (context.mayTakeCases && !isRefused_ && value->type->kind == Type::Kind::data) wanted = value;
      return {};
    }
    body = &body->taken(value, variables);
  }
  if (body->kind == Body::Kind::undefined) {
    if (undefined == nullptr && !callers_.empty()) undefined = callers_.back();
    return {};
  }
  if (body->kind == Body::Kind::bind) {
    const std::optional<Value> first =
        evaluate(*body->inner, variables, {false, context.mayTakeCases, context.closed});
    if (!first) return {};
    variables.emplace_back(body->term, first->term);
    std::optional<Value> rest = evaluate(*body->rest, std::move(variables), context);
    if (rest) rest->derivation = {.parts = {first->derivation, std::move(rest->derivation)}};
    return rest;
  }
  const Term term = state_.instantiated(body->term, variables);
  if (body->kind == Body::Kind::result) return Value{term, {}};
  const std::optional<Fact> fact = term->function == nullptr ? test(term, context) : call(term, context);
  if (!fact || hasStopped()) return {};
  return Value{fact->right, {fact}};
}

std::optional<Fact> Evaluation::test(Term test, Context context) {
  Term undecided = nullptr;
  const std::optional<Fact> fact = decide(state_, test, &undecided);
  if (!fact && context.mayTakeCases) {
    state_.name(undecided);
    wanted = state_.demanded();
  }
  return fact;
}

std::optional<Fact> Evaluation::call(Term call, Context context) {
  constexpr std::size_t mostCallers = 200;
  state_.terms().spend(std::ssize(state_.facts));
  std::optional<Fact> fact = knownCall(state_, call);
  if (fact || contains(failed_, call) || contains(callers_, call) || callers_.size() > mostCallers)
    return fact;

  bool blocked = isBlocked(call);
  context.closed = nullptr;
  const auto goesOn = [&] { return !fact && !hasStopped(); };
  callers_.push_back(call);
  fact = byHypothesis(call, true, context);
  // A lemma about a function that is not recursive must say more than its equations do, or it would not be
  // there.
  const bool lemmasFirst = !call->function->isInCycle;
  if (goesOn() && lemmasFirst) fact = byHypothesis(call, false, context);
  if (goesOn() && !blocked) fact = unfold(call, context);
  blocked |= std::exchange(isRefused_, false);
  if (goesOn() && !lemmasFirst) fact = byHypothesis(call, false, context);
  if (goesOn() && (blocked || !context.mayTakeCases) && !context.isLast) {
    const Lemma* const total = totality_(state_.current(call));
    if (total != nullptr && use({total, false}, call, false, context))
      fact = knownCall(state_, state_.current(call));
  }
  callers_.pop_back();
  if (goesOn() && context.mayTakeCases) failed_.push_back(call);
  if (goesOn() && blocked && !contains(stuck, call)) stuck.push_back(call);
  if (goesOn() && !blocked && repetitions(state_.terms(), call, callers_) == 1) repeated.push_back(call);
  return fact;
}

/// Whether unfolding it could only lead to cases without end.
bool Evaluation::isBlocked(Term call) const {
  // A machine may well come to one instruction several times.
  constexpr std::size_t mostRepetitions = 3;
  const Function& function = *call->function;
  const Inspection first = inspect(state_.terms(), call);
  if (first.unknown != nullptr) {
    return function.isRecursive || (function.isOfFile() && function.isInCycle) ||
           first.unknown->type->kind == Type::Kind::function;
  }
  return repetitions(state_.terms(), call, callers_) > (first.constructor != nullptr ? mostRepetitions : 0);
}

std::optional<Fact> Evaluation::unfold(Term call, Context context) {
  if (std::ranges::count(callers_, call->function, &Node::function) > 1)
    context.closed = inspect(state_.terms(), call).constructor;
  const std::optional<Value> value = evaluate(*call->function->body, argumentsOf(call), context);
  if (!value) return {};
  const Fact fact = state_.derive(Step::Rule::fold, {}, Fact::Kind::gives, state_.current(call),
                                  state_.current(value->term));
  state_.steps.back().derivation = value->derivation;
  return state_.add(fact, Known::Status::unfolded);
}

std::optional<Fact> Evaluation::byHypothesis(Term call, bool isInductive, Context context) {
  for (const Hypothesis hypothesis : hypotheses_) {
    if (hypothesis.isInductive != isInductive || hypothesis.lemma->claim.origin == Claim::Origin::converse)
      continue;
    const bool isUsed = use(hypothesis, call, false, context);
    if (hasStopped()) break;
    if (!isUsed) continue;
    if (std::optional<Fact> fact = knownCall(state_, state_.current(call))) return fact;
  }
  return {};
}

}  // namespace propcheck::prover
