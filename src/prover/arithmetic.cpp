// Tests on numbers. Int wraps, so in an inequality each Int that is no constant is an unknown of its own.
#include "src/prover/polynomial.hpp"
#include "src/prover/theory.hpp"

namespace propcheck::prover {
namespace {

bool wraps(Term number) { return number->type->kind == Type::Kind::wrappingInteger; }

bool isOnNumbers(const Fact& fact) {
  return fact.kind == Fact::Kind::gives && fact.left->kind == Node::Kind::test &&
         fact.left->arguments[1]->type->isScalar() && !fact.right->isVariable();
}

class Inequalities {
 public:
  explicit Inequalities(State& state) : state_(&state) {}

  void assume(Term test, bool holds) {
    const Term left = exact(test->arguments[0]);
    Polynomial difference = differenceOf(state_->terms(), left, exact(test->arguments[1]));
    if (test->is(Primitive::equal) && !holds) return notZero_.push_back(difference);
    if (test->is(Primitive::less) && holds) difference.add(Polynomial::Monomial(), 1);
    if (holds) atMostZero_.push_back(difference);
    difference.scale(-1);
    if (test->is(Primitive::equal) || !holds) atMostZero_.push_back(difference);
  }

  bool areContradictory() const { return isUnsatisfiable(state_->terms(), atMostZero_, notZero_); }

  /// That the Ints which were taken as one unknown are equal.
  void addEqualities(std::vector<Fact>& uses) const {
    for (const auto& [number, chosen] : chosen_) {
      if (number != chosen)
        uses.push_back(state_->derive(Step::Rule::ring, {}, Fact::Kind::equal, number, chosen));
    }
  }

 private:
  Term exact(Term number) {
    Terms& terms = state_->terms();
    if (!wraps(number)) return number;
    if (valueIn(chosen_, number) == nullptr) {
      const Polynomial normal(terms, number);
      const auto equal = std::ranges::find_if(
          chosen_, [&](const auto& each) { return Polynomial(terms, each.first) == normal; });
      const std::optional<mpz_class> constant = normal.constant();
      chosen_.emplace_back(number, constant                 ? terms.number(constant->get_si(), *number->type)
                                   : equal != chosen_.end() ? equal->second
                                                            : number);
    }
    return state_->definitions->exact(valueIn(chosen_, number));
  }

  State* state_;
  Substitution chosen_;
  std::vector<Polynomial> atMostZero_;
  std::vector<Polynomial> notZero_;
};

/// The tests that share a variable with it, or with one of those.
std::vector<Fact> factsBearingOn(const State& state, Term test) {
  std::vector<Term> variables;
  addVariables(test, variables);
  std::vector<Fact> found;
  for (std::size_t done = 0; done < variables.size();) {
    const Term variable = variables[done++];
    for (const Known& fact : state.facts) {
      if (!isOnNumbers(fact) || fact.status == Known::Status::derived || !occurs(variable, fact.left) ||
          std::ranges::count(found, fact.id, &Fact::id) > 0)
        continue;
      found.push_back(fact);
      addVariables(fact.left, variables);
    }
  }
  return found;
}

/// An equation of Int says the same as one whose sides differ by the same, though both sides may wrap.
std::optional<Fact> byDifference(State& state, Term test, const std::vector<Fact>& facts) {
  Terms& terms = state.terms();
  Definitions& all = *state.definitions;
  const Type& type = *test->arguments[0]->type;
  const Polynomial difference = differenceOf(terms, test->arguments[0], test->arguments[1]);
  std::optional<Fact> same;
  if (const std::optional<mpz_class> constant = difference.constant()) {
    const Term plain =
        all.test(Primitive::equal, terms.number(constant->get_si(), type), terms.number(0, type));
    same = state.derive(Step::Rule::arithmetic, {}, Fact::Kind::gives, plain, all.truth(*constant == 0));
  }
  for (const Fact& fact : facts) {
    const std::vector<Term>& sides = fact.left->arguments;
    if (!same && fact.left->is(Primitive::equal) && wraps(sides[0]) &&
        (differenceOf(terms, sides[0], sides[1]) == difference ||
         differenceOf(terms, sides[1], sides[0]) == difference))
      same = fact;
  }
  if (!same) return {};
  return state.derive(Step::Rule::difference, {*same}, Fact::Kind::gives, test, same->right);
}

}  // namespace

std::optional<Fact> decideOnNumbers(State& state, Term test) {
  std::vector<Fact> uses = factsBearingOn(state, test);
  Inequalities known(state);
  for (const Fact& fact : uses) known.assume(fact.left, fact.right == state.definitions->truth(true));
  for (const bool holds : {true, false}) {
    Inequalities opposite = known;
    opposite.assume(test, !holds);
    if (!opposite.areContradictory()) continue;
    opposite.addEqualities(uses);
    return state.derive(Step::Rule::arithmetic, uses, Fact::Kind::gives, test,
                        state.definitions->truth(holds));
  }
  return test->is(Primitive::equal) && wraps(test->arguments[0]) ? byDifference(state, test, uses)
                                                                 : std::nullopt;
}

}  // namespace propcheck::prover
