#include "src/prover/polynomial.hpp"
#include "src/prover/theory.hpp"

namespace propcheck::prover {
namespace {

bool mayBeEqual(Term a, Term b) {
  return a == b || (a->kind < Node::Kind::call && a->type->kind <= Type::Kind::memory) ||
         (a->hasHeadOf(b) && std::ranges::equal(a->arguments, b->arguments, mayBeEqual));
}

/// Whether they have different constructors, or numbers that are known to differ, in one place.
bool differ(State& state, Term a, Term b, std::vector<Fact>& because) {
  if (a == b) return false;
  if (a->constructor != nullptr && b->constructor != nullptr) {
    if (a->constructor != b->constructor) return true;
    for (std::size_t i = 0; i < a->arguments.size(); ++i) {
      if (differ(state, a->arguments[i], b->arguments[i], because)) return true;
    }
  }
  Definitions& all = *state.definitions;
  std::optional<Fact> known;
  for (const Term test : {all.test(Primitive::equal, a, b), all.test(Primitive::equal, b, a)}) {
    if (const Known* fact = state.about(test)) known = *fact;
  }
  if (!known && a->type->isScalar()) known = decide(state, all.test(Primitive::equal, a, b));
  if (!known || known->right != all.truth(false)) return false;
  because.push_back(*known);
  return true;
}

std::optional<Fact> decideOnData(State& state, Term test) {
  std::vector<Fact> because;
  const bool isEqual = areEqual(state, test->arguments[0], test->arguments[1], because);
  if (!isEqual && !differ(state, test->arguments[0], test->arguments[1], because)) return {};
  return state.derive(Step::Rule::congruence, because, Fact::Kind::gives, test,
                      state.definitions->truth(isEqual));
}

/// Whether it has learnt something from the fact at that place.
bool review(State& state, std::size_t place) {
  Known fact = state.facts[place];
  if (fact.left->kind != Node::Kind::test || fact.status == Known::Status::derived) return false;
  if (fact.left->is(Primitive::equal) && fact.right == state.definitions->truth(true) &&
      fact.status == Known::Status::opaque) {
    state.facts[place].status = Known::Status::unfolded;
    state.equate(state.derive(Step::Rule::congruence, {fact}, Fact::Kind::equal, fact.left->arguments[0],
                              fact.left->arguments[1]));
    return true;
  }
  // It must not decide itself.
  const auto at = static_cast<std::ptrdiff_t>(place);
  state.facts.erase(state.facts.begin() + at);
  Term undecided = nullptr;
  const std::optional<Fact> decided = decide(state, fact.left, &undecided);
  if (decided) {
    if (decided->right != fact.right)
      state.equate(state.derive(Step::Rule::determinism, {*decided, fact}, Fact::Kind::equal, decided->right,
                                fact.right));
    return true;
  }
  state.facts.insert(state.facts.begin() + at, fact);
  if (undecided == nullptr || state.about(undecided) != nullptr) return false;
  state.name(undecided);
  return true;
}

}  // namespace

bool areEqual(State& state, Term a, Term b, std::vector<Fact>& because) {
  if (a == b) return true;
  state.terms().spend(1);
  if (!mayBeEqual(a, b)) return false;
  const bool isNumber = a->kind < Node::Kind::call && a->type->isScalar();
  if (isNumber && Polynomial(state.terms(), a) == Polynomial(state.terms(), b)) {
    because.push_back(state.derive(Step::Rule::ring, {}, Fact::Kind::equal, a, b));
    return true;
  }
  std::vector<Fact> found;
  bool isEqual = a->hasHeadOf(b) && std::ranges::equal(a->arguments, b->arguments, [&](Term x, Term y) {
                   return areEqual(state, x, y, found);
                 });
  if (!isEqual && isNumber) {
    const std::optional<Fact> test = decide(state, state.definitions->test(Primitive::equal, a, b));
    isEqual = test && test->right == state.definitions->truth(true);
    if (isEqual) found = {*test};
  } else if (!isEqual && a->kind < Node::Kind::call && a->type->kind == Type::Kind::memory) {
    const std::optional<Fact> down = showBelow(state, b, a) ? showBelow(state, a, b) : std::nullopt;
    const std::optional<Fact> up = down ? showBelow(state, b, a) : std::nullopt;
    isEqual = down && up;
    if (down && up) found = {state.derive(Step::Rule::antisymmetry, {*down, *up}, Fact::Kind::equal, a, b)};
  }
  if (isEqual) because.insert(because.end(), found.begin(), found.end());
  return isEqual;
}

std::optional<Fact> knownCall(State& state, Term call) {
  if (const Known* known = state.about(call)) return *known;
  for (std::size_t i = 0; i < state.facts.size(); ++i) {
    const Fact other = state.facts[i];
    std::vector<Fact> uses{other};
    if (other.left->function != call->function || !areEqual(state, other.left, call, uses)) continue;
    Known& fact = state.add(state.derive(Step::Rule::sameCall, uses, Fact::Kind::gives, call, other.right),
                            Known::Status::derived);
    fact.sameAs = other.left;
    return fact;
  }
  return {};
}

std::optional<Fact> decide(State& state, Term test, Term* undecided) {
  Term unused = nullptr;
  Term& wanted = undecided != nullptr ? *undecided : unused;
  wanted = test;
  if (const Known* known = state.about(test))
    return known->right->isVariable() ? std::nullopt : std::optional<Fact>(*known);
  if (test->is(Primitive::get) || test->is(Primitive::freeFrom)) return decideOnMemory(state, test, &wanted);
  const std::optional<Fact> fact =
      test->arguments[0]->type->isScalar() ? decideOnNumbers(state, test) : decideOnData(state, test);
  if (fact) state.add(*fact, Known::Status::derived);
  return fact;
}

void settleWithTests(State& state) {
  state.settle();
  for (std::size_t place = 0; place < state.facts.size() && !state.isClosed;) {
    if (!review(state, place++)) continue;
    state.settle();
    place = 0;
  }
}

}  // namespace propcheck::prover
