// Takes apart what a case assumes. That a call is defined says that all of its body is.
#include "src/prover/state.hpp"

namespace propcheck::prover {

void State::settle() {
  const auto anyOf = [](std::size_t count, const auto& attempt) {
    for (std::size_t i = 0; i < count; ++i) {
      if (attempt(i)) return true;
    }
    return false;
  };
  const auto unfolds = [&](std::size_t fact) {
    if (!mayUnfold(facts[fact])) return false;
    unfold(facts[fact].id);
    return true;
  };
  while (!isClosed &&
         (expandProduct() || anyOf(open_.size(), std::bind_front(&State::advance, this)) || mergeCalls() ||
          anyOf(facts.size(), std::bind_front(&State::takeOrderApart, this)) || anyOf(facts.size(), unfolds)))
    terms().spend(1);
}

void State::replace(Term variable, Term value) {
  values[variable] = value;
  terms().spend(std::ssize(facts));
  for (Known& fact : facts) {
    if (occurs(variable, fact.left)) fact.left = current(fact.left);
    if (occurs(variable, fact.right)) fact.right = current(fact.right);
  }
}

void State::equate(const Fact& equality) {
  for (Substitution pairs{{equality.left, equality.right}}; !pairs.empty() && !isClosed;) {
    Term a = current(pairs.back().first);
    Term b = current(pairs.back().second);
    pairs.pop_back();
    // The older of two variables stays.
    if (b->isVariable() && (!a->isVariable() || a->serial < b->serial)) std::swap(a, b);
    if (a == b) continue;
    if (a->isVariable() && !occurs(a, b)) {
      steps.push_back({Step::Rule::substitute, {equality}, {}, {a, b}});
      replace(a, b);
    } else if (a->type->isScalar()) {
      add(derive(Step::Rule::congruence, {equality}, Fact::Kind::gives,
                 definitions->test(Primitive::equal, a, b), definitions->truth(true)),
          Known::Status::unfolded);
    } else if (a->constructor != nullptr && a->constructor == b->constructor) {
      for (std::size_t i = 0; i < a->arguments.size(); ++i)
        pairs.emplace_back(a->arguments[i], b->arguments[i]);
    } else if (a->constructor != nullptr && b->constructor != nullptr) {
      steps.push_back({Step::Rule::contradiction, {equality}});
      isClosed = true;
    }
  }
}

/// Two facts about one call have one value. The one that says more stays.
bool State::mergeCalls() {
  terms().spend(std::ssize(facts));
  for (auto later = facts.begin(); later != facts.end(); ++later) {
    if (later->kind != Fact::Kind::gives) continue;
    const auto earlier = std::ranges::find(facts.begin(), later, later->left, &Fact::left);
    if (earlier == later) continue;
    const auto rank = [](const Known& fact) {
      return std::tuple(fact.smallerFor.size(), fact.measureOf != nullptr, fact.status);
    };
    if (rank(*later) > rank(*earlier)) std::swap(*later, *earlier);
    const Known dropped = std::move(*later);
    if (!earlier->rewrite) earlier->rewrite = dropped.rewrite;
    if (!earlier->source) earlier->source = dropped.source;
    earlier->properties.insert(dropped.properties.begin(), dropped.properties.end());
    const Fact kept = *earlier;
    facts.erase(later);
    if (kept.right != dropped.right)
      equate(derive(Step::Rule::determinism, {kept, dropped}, Fact::Kind::equal, kept.right, dropped.right));
    return true;
  }
  return false;
}

Term State::patternFor(Term variable, const Constructor& constructor) {
  Term named = definitions->pattern(constructor);
  for (const Assumption& each : open_) {
    if (each.body->kind != Body::Kind::match || instantiated(each.body->term, each.variables) != variable)
      continue;
    for (const Body::Alternative& alternative : each.body->alternatives) {
      if (alternative.pattern->constructor == &constructor) named = alternative.pattern;
    }
  }
  return terms().map(named, [&](Term field) { return this->variable(field->name, *field->type); });
}

void State::takeShape(Term variable, const Constructor& constructor, std::vector<Fact> uses) {
  const Term pattern = patternFor(variable, constructor);
  steps.push_back({Step::Rule::shape, std::move(uses), {}, {variable, pattern}});
  replace(variable, pattern);
}

bool State::expandProduct() {
  if (products_.empty()) return false;
  const Term product = products_.back();
  products_.pop_back();
  if (!values.contains(product)) takeShape(product, product->type->constructors[0], {});
  return true;
}

bool State::advance(std::size_t assumption) {
  Assumption& open = open_[assumption];
  const Body& body = *open.body;
  if (body.kind == Body::Kind::match) {
    const Term value = instantiated(body.term, open.variables);
    if (!value->isVariable()) open.body = &body.taken(value, open.variables);
    if (isRefused(open, value)) {
      const auto call = std::ranges::find(facts, current(open.fact.callers.back()), &Fact::left);
      if (call != facts.end())
        call->status = value->isVariable() ? Known::Status::waiting : Known::Status::unfolded;
    }
    return !value->isVariable();
  }
  if (body.kind == Body::Kind::bind) {
    Assumption first = open;
    first.fact.id = newFact(Fact::Kind::open).id;
    first.fact.rewrite = first.fact.source = nullptr;
    first.body = body.inner;
    first.value = variable(body.term->name, *body.term->type);
    steps.push_back({Step::Rule::sequence, {open.fact}, {first.fact}, {first.value}});
    open.variables.emplace_back(body.term, first.value);
    open.body = body.rest;
    open_.insert(open_.begin() + static_cast<std::ptrdiff_t>(assumption), std::move(first));
    return true;
  }
  Known fact = std::move(open.fact);
  if (body.kind == Body::Kind::undefined) {
    steps.push_back({Step::Rule::undefined, {fact}});
    return isClosed = true;
  }
  fact.kind = body.kind == Body::Kind::call ? Fact::Kind::gives : Fact::Kind::equal;
  fact.left = instantiated(body.term, open.variables);
  fact.right = current(open.value);
  if (fact.left->function == nullptr) {
    fact.depth = {};
    fact.smallerFor = {};
  }
  // A wrapper passes it on to the call that it makes.
  if (fact.rewrite && (fact.left->function == nullptr || !fact.left->function->isWrapper()))
    fact.status = Known::Status::derived;
  open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(assumption));
  steps.push_back({Step::Rule::read, {}, {fact}});
  if (fact.kind == Fact::Kind::equal) {
    equate(fact);
  } else {
    facts.push_back(std::move(fact));
  }
  return true;
}

bool State::takeOrderApart(std::size_t fact) {
  if (facts[fact].kind != Fact::Kind::below || facts[fact].status != Known::Status::opaque) return false;
  const Known order = facts[fact];
  const Constructor* const left = order.left->constructor;
  const Constructor* const right = order.right->constructor;
  if (left == nullptr && right == nullptr) return false;
  if (left == nullptr || right == nullptr) {
    // No finite value has itself below one of its parts, but taking shapes would never show that.
    const Term unknown = left == nullptr ? order.left : order.right;
    if (occurs(unknown, left == nullptr ? order.right : order.left)) return false;
    takeShape(unknown, left == nullptr ? *right : *left, {order});
    return true;
  }
  if (left != right) {
    steps.push_back({Step::Rule::undefined, {order}});
    return isClosed = true;
  }
  facts[fact].status = Known::Status::unfolded;
  for (std::size_t i = 0; i < left->fields.size() && !isClosed; ++i) {
    const Term a = current(order.left->arguments[i]);
    const Term b = current(order.right->arguments[i]);
    if (a == b) continue;
    const Fact field = derive(Step::Rule::field, {order},
                              holdsMemory(*a->type) ? Fact::Kind::below : Fact::Kind::equal, a, b);
    steps.back().position = i;
    if (field.kind == Fact::Kind::equal) {
      equate(field);
    } else {
      add(field, Known::Status::opaque).source = order.source;
    }
  }
  return true;
}

/// A recursive function is unfolded only on a constructor, or else the cases would never end.
bool State::mayUnfold(const Known& fact) const {
  constexpr std::size_t mostCallers = 64;
  if (!fact.isOpaqueCall() || fact.status == Known::Status::waiting || fact.callers.size() > mostCallers)
    return false;
  if (fact.measureOf != nullptr) return true;
  const Function& function = *fact.left->function;
  // Its cases tell nothing but that the divisor is not zero.
  if (function.primitive >= Primitive::quot && function.primitive <= Primitive::mod) return false;
  if (const Term unknown = inspect(terms(), fact.left).unknown) {
    if (function.isRecursive || unknown->type->kind == Type::Kind::function) return false;
    if (function.isOfFile() && function.isInCycle && fact.callers.empty()) return false;
  }
  std::vector<Term> callers;
  for (const Term each : fact.callers) {
    if (each->function == &function) callers.push_back(current(each));
  }
  return callers.empty() || repetitions(terms(), fact.left, callers) == 0;
}

void State::unfold(FactId id) {
  Known& call = *std::ranges::find(facts, id, &Fact::id);
  call.status = Known::Status::unfolded;
  Known body{newFact(Fact::Kind::open), Known::Status::opaque, call.smallerFor, nullptr, call.callers};
  if (call.depth) body.depth = body.id;
  if (call.measureOf != nullptr) body.smallerFor.push_back(call.measureOf);
  body.callers.push_back(call.left);
  body.isOfStatement = call.isOfStatement;
  if (call.left->function->isWrapper())
    std::tie(body.rewrite, body.source) = std::tie(call.rewrite, call.source);
  steps.push_back({Step::Rule::unfold, {call}, {body}});
  Assumption& open = assume(body, *call.left->function->body, argumentsOf(call.left), call.right);
  if (call.isOnlyDefined || std::ranges::count(call.callers, call.left->function, &Node::function) > 0)
    open.closed = inspect(terms(), call.left).constructor;
}

Term State::demanded() const {
  for (const Assumption& each : open_) {
    if (each.body->kind != Body::Kind::match) continue;
    const Term value = instantiated(each.body->term, each.variables);
    if (value->isVariable() && value->type->kind == Type::Kind::data && !isRefused(each, value)) return value;
  }
  for (const Known& fact : facts) {
    if (fact.left->kind == Node::Kind::test && fact.right->isVariable()) return fact.right;
  }
  return nullptr;
}

}  // namespace propcheck::prover
