#include "src/prover/state.hpp"

#include "src/prover/polynomial.hpp"

namespace propcheck::prover {
namespace {

bool differsOnlyInNumbers(Term a, Term b) {
  return a == b || a->type->isScalar() ||
         (a->hasHeadOf(b) && std::ranges::equal(a->arguments, b->arguments, differsOnlyInNumbers));
}

bool countsDown(Terms& terms, Term before, Term after) {
  constexpr long mostRounds = 16;
  for (std::size_t i = 0; i < before->arguments.size(); ++i) {
    if (!before->arguments[i]->type->isScalar()) continue;
    const std::optional<mpz_class> from = Polynomial(terms, before->arguments[i]).constant();
    const std::optional<mpz_class> to = Polynomial(terms, after->arguments[i]).constant();
    if (from && to && abs(*to) < abs(*from) && abs(*from) <= mostRounds) return true;
  }
  return false;
}

bool hasSize(const Type& type) {
  return type.kind == Type::Kind::data && (type.isDeclared || !type.arguments.empty());
}

/// A value's size is the number of its constructors, tuples apart, and the sizes of its variables.
void addSize(Term value, int sign, std::map<Term, int>& size) {
  if (!hasSize(*value->type)) return;
  if (!value->type->isTuple() || value->isVariable()) size[value->isVariable() ? value : nullptr] += sign;
  for (const Term field : value->arguments) addSize(field, sign, size);
}

}  // namespace

Inspection inspect(Terms& terms, Term call) {
  constexpr int mostCalls = 8;
  for (int calls = 0; calls < mostCalls; ++calls) {
    Substitution variables = argumentsOf(call);
    const Body* body = call->function->body;
    while (body->kind == Body::Kind::bind || body->kind == Body::Kind::match) {
      if (body->kind == Body::Kind::bind) {
        body = body->inner;
        continue;
      }
      const Term value = terms.substituted(body->term, variables);
      if (value->isVariable()) return {.unknown = value};
      const bool isChoice = value->type->constructors.size() > 1;
      if (isChoice || (value->type->isDeclared && !isProduct(*value->type))) return {.constructor = value};
      body = &body->taken(value, variables);
    }
    if (body->kind != Body::Kind::call || body->term->function == nullptr ||
        body->term->function->isRecursive)
      break;
    call = terms.substituted(body->term, variables);
  }
  return {};
}

std::size_t repetitions(Terms& terms, Term call, const std::vector<Term>& callers) {
  if (!call->function->isInCycle) return 0;
  const Term principal = inspect(terms, call).constructor;
  return static_cast<std::size_t>(std::ranges::count_if(callers, [&](Term caller) {
    if (caller->function != call->function) return false;
    if (principal == nullptr) return call->function->isRecursive && !countsDown(terms, caller, call);
    const Term earlier = inspect(terms, caller).constructor;
    return earlier != nullptr && earlier->type == principal->type && differsOnlyInNumbers(earlier, principal);
  }));
}

bool isNestedIn(Term variable, Term principal) {
  return principal != nullptr && occurs(variable, principal) &&
         contains(core::typesWithin(*variable->type), principal->type);
}

State::State(Definitions& all, const Lemma& lemma)
    : Knowledge{&all}, lemma_(&lemma), nextFact_(lemma.claim.premises.size()) {
  const Claim& claim = lemma.claim;
  std::ranges::copy_if(claim.variables, std::back_inserter(products_),
                       [](Term each) { return isProduct(*each->type); });
  for (std::size_t i = 0; i < claim.premises.size(); ++i) {
    const Premise& premise = claim.premises[i];
    const auto id = static_cast<FactId>(i);
    if (premise.kind != Premise::Kind::gives) {
      add({premise.kind == Premise::Kind::below ? Fact::Kind::below : Fact::Kind::member, premise.left,
           premise.right, id},
          Known::Status::opaque);
      continue;
    }
    Known fact{{.kind = Fact::Kind::open, .id = id}};
    const Measure depth{.premise = i};
    for (const Bound& bound : claim.bounds) {
      if (bound.measure == depth) fact.smallerFor.push_back(bound.induction);
    }
    if (lemma.measure == depth) fact.measureOf = &lemma;
    if (fact.measureOf != nullptr || !fact.smallerFor.empty()) fact.depth = id;
    assume(fact, *premise.body, {}, premise.right);
  }
}

State::Assumption& State::assume(const Known& fact, const Body& body, Substitution variables, Term value) {
  return open_.emplace_back(Assumption{fact, &body, std::move(variables), value});
}

Term State::variable(std::string name, const Type& type) {
  const Term made = terms().variable(std::move(name), type);
  if (isProduct(type)) products_.push_back(made);
  return made;
}

Fact State::derive(Step::Rule rule, std::vector<Fact> uses, Fact::Kind kind, Term left, Term right) {
  return steps.emplace_back(Step{rule, std::move(uses), {newFact(kind, left, right)}}).gives[0];
}

void State::name(Term test) {
  if (about(test) == nullptr)
    add(derive(Step::Rule::name, {}, Fact::Kind::gives, test, variable("", *test->type)),
        Known::Status::opaque);
}

bool State::use(Instance instance, bool backwards) {
  const auto isThis = [&](const std::shared_ptr<const Instance>& earlier) {
    return earlier->hypothesis == instance.hypothesis &&
           std::ranges::equal(earlier->values, instance.values,
                              [&](const auto& a, const auto& b) { return current(a.second) == b.second; });
  };
  if (std::ranges::any_of(used_, isThis)) return false;
  instance.isBackwards = backwards;
  const auto shared = used_.emplace_back(std::make_shared<const Instance>(std::move(instance)));
  const Claim& claim = shared->hypothesis.lemma->claim;

  Step step{.rule = Step::Rule::instance, .gives = {newFact(Fact::Kind::open)}, .instance = shared};
  Term value = claim.expected == nullptr ? nullptr : instantiated(claim.expected, shared->values);
  if (claim.conclusion != Conclusion::equal) {
    const Term least = value;
    value = step.terms.emplace_back(variable("", *claim.type));
    if (least != nullptr)
      add(step.gives.emplace_back(newFact(Fact::Kind::below, least, value)), Known::Status::opaque).source =
          shared;
  }
  Known& left = assume({step.gives[0]}, *claim.left, shared->values, value).fact;
  left.isOnlyDefined = claim.conclusion == Conclusion::defined;
  if (!left.isOnlyDefined) left.source = shared;

  left.isOfStatement = backwards && claim.statement != nullptr && !shared->hypothesis.isInductive;
  if (!backwards && !left.isOnlyDefined) left.rewrite = shared;
  if (backwards && claim.premises.back().call() != nullptr && claim.premises.back().right == claim.expected) {
    const auto right =
        std::ranges::find(facts, instantiated(claim.premises.back().call(), shared->values), &Fact::left);
    if (right != facts.end() && !right->rewrite) right->rewrite = shared;
  }
  steps.push_back(std::move(step));
  settle();
  return true;
}

bool State::isSmaller(Term value, const Lemma& induction) const {
  const auto exceeds = [&](Term limit, int margin) {
    if (limit == nullptr || !hasSize(*value->type)) return false;
    std::map<Term, int> difference{{nullptr, -margin}};
    addSize(current(limit), 1, difference);
    addSize(value, -1, difference);
    return std::ranges::all_of(difference, [](const auto& each) { return each.second >= 0; });
  };
  if (&induction == lemma_) return exceeds(induction.measure.value_or(Measure()).variable, 1);
  return std::ranges::any_of(lemma_->claim.bounds, [&](const Bound& bound) {
    return bound.induction == &induction && exceeds(bound.measure.variable, 0);
  });
}

}  // namespace propcheck::prover
