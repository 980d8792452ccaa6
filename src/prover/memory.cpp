// The memory model: what a register holds, which registers are free, and ⊑.
#include "src/prover/theory.hpp"

namespace propcheck::prover {
namespace {

/// As section 2 of the register paper numbers them.
namespace property {
constexpr int emptyIsFree = 1;
constexpr int getAfterSet = 2;
constexpr int setOfFreeRegister = 3;
constexpr int freeAfterSet = 4;
constexpr int preorder = 5;
constexpr int setIsMonotone = 6;
constexpr int getIsMonotone = 7;
}  // namespace property

bool isUpdate(Term memory) { return memory->is(Primitive::set) || memory->is(Primitive::free); }

/// The assumptions that something else is below the value.
std::vector<Fact> assumedBelow(const State& state, Term value) {
  std::vector<Fact> found;
  state.terms().spend(std::ssize(state.facts));
  for (const Known& fact : state.facts) {
    if (fact.kind == Fact::Kind::below && fact.status == Known::Status::opaque && fact.right == value &&
        fact.left != value)
      found.push_back(fact);
  }
  return found;
}

/// Looks for the facts from which one about memories follows.
class MemoryArgument {
 public:
  explicit MemoryArgument(State& state) : state_(state), all_(*state.definitions) {}

  /// As a Maybe. Null if it is not known.
  Term held(Term reg, Term memory) {
    const Term test = all_.cell(reg, memory);
    const Term nothing = all_.terms.construct(test->type->constructors[0]);
    if (memory->is(Primitive::empty)) return nothing;
    for (const Fact& fact : assumed(Primitive::get, memory)) {
      if (is(true, Primitive::equal, reg, fact.left->arguments[0])) return uses_.emplace_back(fact).right;
    }
    if (isAssumedFree(reg, memory)) return nothing;
    if (isUpdate(memory)) {
      if (is(false, Primitive::equal, reg, memory->arguments[0])) return held(reg, memory->arguments.back());
      undecided = all_.test(Primitive::equal, reg, memory->arguments[0]);
      if (!is(true, Primitive::equal, reg, memory->arguments[0])) return nullptr;
      if (memory->is(Primitive::free)) return nothing;
      properties_.insert(property::getAfterSet);
      return all_.terms.construct(test->type->constructors[1], {memory->arguments[1]});
    }
    Term value = nullptr;
    const bool isInherited = anyBelow(memory, [&](Term smaller) {
      value = held(reg, smaller);
      return value != nullptr && value != nothing;
    });
    undecided = test;
    if (isInherited) properties_.insert(property::getIsMonotone);
    return isInherited ? value : nullptr;
  }

  /// Apart from the registers in `freed`.
  bool isFreeFrom(Term reg, Term memory, std::vector<Term> freed = {}) {
    if (memory->is(Primitive::empty)) properties_.insert(property::emptyIsFree);
    if (memory->is(Primitive::empty) || isAssumedFree(reg, memory)) return true;
    if (!isUpdate(memory)) return false;
    const Term updated = memory->arguments[0];
    if (memory->is(Primitive::free)) freed.push_back(updated);
    if (!isAmong(updated, freed)) {
      if (!is(true, Primitive::less, updated, reg)) return false;
      properties_.insert(property::freeAfterSet);
    }
    return isFreeFrom(reg, memory->arguments.back(), std::move(freed));
  }

  /// Apart from the registers in `settled`.
  bool isBelow(Term a, Term b, std::vector<Term> settled = {}) {
    all_.terms.spend(1);
    if (a == b || a->is(Primitive::empty)) return true;
    if (isUpdate(a)) {
      const Term reg = a->arguments[0];
      const bool isAlike =
          a->hasHeadOf(b) && is(true, Primitive::equal, reg, b->arguments[0]) &&
          (a->is(Primitive::free) || areEqual(state_, a->arguments[1], b->arguments[1], uses_));
      if (isAlike && a->is(Primitive::set)) properties_.insert(property::setIsMonotone);
      const bool isMet =
          isAlike || a->is(Primitive::free) || isAmong(reg, settled) || holds(reg, b, a->arguments[1]);
      settled.push_back(reg);
      if (isMet && isBelow(a->arguments.back(), isAlike ? b->arguments.back() : b, settled)) return true;
      settled.pop_back();
    } else if (isUpdate(b)) {
      const Term reg = b->arguments[0];
      const bool isFree = !isAmong(reg, settled) && holds(reg, a, nullptr);
      if (isFree && b->is(Primitive::set)) properties_.insert(property::setOfFreeRegister);
      const bool isKept =
          isFree || isAmong(reg, settled) || (b->is(Primitive::set) && holds(reg, a, b->arguments[1]));
      if (isKept && isBelow(a, b->arguments.back(), settled)) return true;
    }
    return anyBelow(b, [&](Term smaller) {
      if (smaller != a) properties_.insert(property::preorder);
      return isBelow(a, smaller, settled);
    });
  }

  Fact conclude(Fact::Kind kind, Term left, Term right) {
    Known& fact =
        state_.add(state_.derive(Step::Rule::memory, uses_, kind, left, right), Known::Status::derived);
    fact.properties = properties_;
    return fact;
  }

  /// The test that `held` last stopped at.
  Term undecided = nullptr;

 private:
  bool is(bool truth, Primitive primitive, Term a, Term b) {
    if (a == b) return truth == (primitive == Primitive::equal);
    const std::optional<Fact> fact = decide(state_, all_.test(primitive, a, b));
    if (!fact || fact->right != all_.truth(truth)) return false;
    uses_.push_back(*fact);
    return true;
  }

  bool isAmong(Term reg, const std::vector<Term>& registers) {
    return std::ranges::any_of(registers, [&](Term each) { return is(true, Primitive::equal, reg, each); });
  }

  /// Whether it holds that value or, for null, none.
  bool holds(Term reg, Term memory, Term value) {
    const Term maybe = held(reg, memory);
    if (maybe == nullptr || maybe->arguments.empty() != (value == nullptr)) return false;
    return value == nullptr || areEqual(state_, maybe->arguments[0], value, uses_);
  }

  std::vector<Fact> assumed(Primitive primitive, Term memory) const {
    std::vector<Fact> found;
    for (const Known& fact : state_.facts) {
      if (fact.left->kind == Node::Kind::test && fact.left->is(primitive) &&
          fact.left->arguments[1] == memory && fact.status != Known::Status::derived &&
          !fact.right->isVariable())
        found.push_back(fact);
    }
    return found;
  }

  bool isAssumedFree(Term reg, Term memory) {
    return std::ranges::any_of(assumed(Primitive::freeFrom, memory), [&](const Fact& fact) {
      if (fact.right != all_.truth(true) || !is(false, Primitive::less, reg, fact.left->arguments[0]))
        return false;
      uses_.push_back(fact);
      return true;
    });
  }

  /// Whether something that is assumed to be below the memory has the property.
  bool anyBelow(Term memory, const std::function<bool(Term)>& property) {
    for (const Fact& order : assumedBelow(state_, memory)) {
      if (contains(passed_, order.id)) continue;
      passed_.push_back(order.id);
      const bool found = property(order.left);
      passed_.pop_back();
      if (!found) continue;
      uses_.push_back(order);
      return true;
    }
    return false;
  }

  State& state_;
  Definitions& all_;
  std::vector<Fact> uses_;
  std::set<int> properties_;
  std::vector<FactId> passed_;
};

Fact derivedOrder(State& state, Step::Rule rule, const std::vector<Fact>& uses, Term a, Term b) {
  std::set<int> properties;
  for (const Known& fact : state.facts) {
    if (std::ranges::count(uses, fact.id, &Fact::id) > 0)
      properties.insert(fact.properties.begin(), fact.properties.end());
  }
  Known& order = state.add(state.derive(rule, uses, Fact::Kind::below, a, b), Known::Status::derived);
  order.properties = std::move(properties);
  return order;
}

std::optional<Fact> belowInFields(State& state, Term a, Term b) {
  std::vector<Fact> fields;
  for (std::size_t i = 0; i < a->arguments.size(); ++i) {
    const Term x = a->arguments[i];
    const Term y = b->arguments[i];
    std::optional<Fact> field;
    if (std::vector<Fact> because; holdsMemory(*x->type)) {
      field = showBelow(state, x, y);
    } else if (x == y) {
      field = {Fact::Kind::equal, x, y};
    } else if (areEqual(state, x, y, because)) {
      field = state.derive(Step::Rule::congruence, because, Fact::Kind::equal, x, y);
    }
    if (!field) return {};
    fields.push_back(*field);
  }
  return derivedOrder(state, Step::Rule::fields, fields, a, b);
}

std::optional<Fact> belowWithin(State& state, Term a, Term b, std::size_t links) {
  for (const Known& fact : state.facts) {
    if (fact.kind == Fact::Kind::below && fact.left == a && fact.right == b) return fact;
  }
  if (a == b) return derivedOrder(state, Step::Rule::reflexivity, {}, a, b);
  if (a->type->kind == Type::Kind::memory) {
    MemoryArgument argument(state);
    return argument.isBelow(a, b) ? std::optional(argument.conclude(Fact::Kind::below, a, b)) : std::nullopt;
  }
  if (a->constructor != nullptr && a->constructor == b->constructor) return belowInFields(state, a, b);
  for (const Fact& last : links > 0 ? assumedBelow(state, b) : std::vector<Fact>()) {
    if (const std::optional<Fact> before = belowWithin(state, a, last.left, links - 1))
      return derivedOrder(state, Step::Rule::transitivity, {*before, last}, a, b);
  }
  return {};
}

}  // namespace

std::optional<Fact> decideOnMemory(State& state, Term test, Term* undecided) {
  MemoryArgument argument(state);
  const Term reg = test->arguments[0];
  const Term memory = test->arguments[1];
  if (test->is(Primitive::freeFrom)) {
    if (!argument.isFreeFrom(reg, memory)) return {};
    return argument.conclude(Fact::Kind::gives, test, state.definitions->truth(true));
  }
  if (const Term value = argument.held(reg, memory)) return argument.conclude(Fact::Kind::gives, test, value);
  *undecided = argument.undecided;
  return {};
}

std::optional<Fact> showBelow(State& state, Term a, Term b) {
  constexpr std::size_t mostLinks = 32;
  return belowWithin(state, a, b, mostLinks);
}

std::vector<Term> weakeningsOf(State& state, Term value) {
  std::vector<Term> found;
  std::vector<Term> registers;
  forEachPart(value, [&](Term part) {
    if (part->is(Primitive::set) && !contains(registers, part->arguments[0]))
      registers.push_back(part->arguments[0]);
  });
  for (const Term lowest : registers) {
    const std::function<Term(Term)> without = [&](Term part) {
      if (!part->is(Primitive::set)) return state.terms().map(part, without);
      const std::optional<Fact> isLower =
          decide(state, state.definitions->test(Primitive::less, part->arguments[0], lowest));
      const bool goes = isLower && isLower->right == state.definitions->truth(false);
      return goes ? without(part->arguments[2]) : state.terms().map(part, without);
    };
    if (const Term weaker = without(value); !contains(found, weaker)) found.push_back(weaker);
  }
  std::ranges::stable_sort(found, std::greater(), &Node::size);
  forEachPart(value, [&](Term part) {
    for (const Fact& order :
         part->isVariable() && holdsMemory(*part->type) ? assumedBelow(state, part) : std::vector<Fact>())
      found.push_back(state.terms().substituted(value, {{part, order.left}}));
  });
  return found;
}

}  // namespace propcheck::prover
