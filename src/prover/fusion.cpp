// Lemmas such as `run (a ++ b) s = run b (run a s)` and `f (a ++ b) = f a + f b`.
#include "src/prover/conjectures.hpp"

namespace propcheck::prover {
namespace {

/// `x + y`, or a call on x and y of a function that joins two values of their type.
std::vector<Term> joinsOf(Definitions& all, Term x, Term y) {
  std::vector<Term> joins;
  if (x->type->isScalar()) joins.push_back(all.terms.operation(Primitive::add, *x->type, {x, y}));
  for (const Function& function : all.functions) {
    if (function.result != x->type || function.parameters.size() != 2 ||
        std::ranges::count(function.parameters, x->type, &Node::type) != 2)
      continue;
    joins.push_back(all.terms.call(function, {x, y}));
    joins.push_back(all.terms.call(function, {y, x}));
  }
  return joins;
}

/// That an accumulator is only joined to what the call gives without one.
std::vector<Conjecture> accumulationsOf(Definitions& all, Term call, Term unknown) {
  const Type& type = *call->type;
  if (!type.isScalar() && !type.isList()) return {};
  const Term unit = type.isList() ? all.terms.construct(type.constructors[0]) : all.terms.number(0, type);
  Substitution values;
  const Term general = all.terms.map(call, [&](Term each) { return generalised(all.terms, each, values); });
  const Term plain = all.terms.variable("", type);
  const Term both = all.terms.variable("", type);
  std::vector<Conjecture> found;
  for (const auto& [accumulator, value] : values) {
    if (accumulator->type != &type || value == unit || value == unknown) continue;
    for (const Term join : joinsOf(all, plain, accumulator)) {
      if (join->function == call->function) continue;
      const Draft draft{
          {{all.terms.substituted(general, {{accumulator, unit}}), plain}, {join, both}}, general, both};
      found.push_back({draft.claim(all, Claim::Origin::equation), values});
    }
  }
  return found;
}

class Fusions {
 public:
  Fusions(const State& state, Term call, Term joined, Term join)
      : all_(*state.definitions), terms_(all_.terms) {
    const std::function<Term(Term)> general = [&](Term argument) {
      if (argument == joined) return whole_ = terms_.variable("", *joined->type);
      const bool isAround =
          argument->constructor != nullptr && isProduct(*argument->type) && occurs(joined, argument);
      return isAround ? terms_.map(argument, general) : generalised(terms_, argument, values_);
    };
    call_ = terms_.map(call, general);
    join_ = terms_.map(join, [&](Term part) { return generalised(terms_, part, values_); });
  }

  std::vector<Conjecture> all() {
    if (whole_ == nullptr || join_->arguments[0]->constructor != nullptr) return {};
    for (const std::size_t first : {0U, 1U}) {
      const Term a = join_->arguments[first];
      const Term b = join_->arguments[1 - first];
      for (const Term result : shapesOf(*call_->type)) addSequences(a, b, result);
      if (first == 0) addCombinations(a, b);
    }
    std::stable_partition(found_.begin(), found_.end(), [](const Conjecture& each) {
      return each.claim.origin == Claim::Origin::equation;
    });
    return std::move(found_);
  }

 private:
  /// Patterns that cover the type, and show the parts that a next call could take.
  std::vector<Term> shapesOf(const Type& type) {
    constexpr std::size_t mostShapes = 8;
    const bool isArgument = std::ranges::count(leavesOf(call_), &type, &Node::type) > 0;
    // A failure, such as `Left e`, is passed on whole.
    bool holdsArgument = &type == call_->type;
    for (const Term leaf : leavesOf(call_)) holdsArgument |= contains(core::typesWithin(type), leaf->type);
    if (!isProduct(type) &&
        (isArgument || !holdsArgument || type.constructors.empty() || type.isBoolean() || isRecursive(type)))
      return {terms_.variable("", type)};
    std::vector<Term> shapes;
    for (const Constructor& constructor : type.constructors) {
      std::vector<std::vector<Term>> choices{{}};
      for (const Type* field : constructor.fields) {
        std::vector<std::vector<Term>> longer;
        for (const Term shape : shapesOf(*field)) {
          for (const std::vector<Term>& before : choices) longer.emplace_back(before).push_back(shape);
        }
        choices = std::move(longer);
        choices.resize(std::min(choices.size(), mostShapes));
      }
      for (const std::vector<Term>& fields : choices) shapes.push_back(terms_.construct(constructor, fields));
    }
    return shapes;
  }

  Term on(Term part) { return terms_.substituted(call_, {{whole_, part}}); }

  void addSequences(Term a, Term b, Term result) {
    std::vector<Term> taken;
    const Term second = continued(terms_, call_, whole_, b, result, taken);
    if (!result->isVariable()) add({{on(a), result}}, result);
    if (taken.empty()) return;
    const Term last = terms_.variable("", *result->type);
    add({{on(a), result}, {second, last}}, last);

    // A part that the second call does not take, such as output, may be joined to that call's.
    std::vector<Term> parts;
    addVariables(result, parts);
    Substitution later;
    for (const Term part : parts) later.emplace_back(part, terms_.variable("", *part->type));
    const Term end = terms_.substituted(result, later);
    for (const auto& [part, ofSecond] : later) {
      for (const Term join : contains(taken, part) ? std::vector<Term>() : joinsOf(all_, part, ofSecond)) {
        const Term both = terms_.variable("", *part->type);
        add({{on(a), result}, {second, end}, {join, both}}, terms_.substituted(end, {{ofSecond, both}}));
      }
    }
  }

  void addCombinations(Term a, Term b) {
    const Term x = terms_.variable("", *call_->type);
    const Term y = terms_.variable("", *call_->type);
    const Term both = terms_.variable("", *call_->type);
    for (const Term join : joinsOf(all_, x, y)) add({{on(a), x}, {on(b), y}, {join, both}}, both);
  }

  void add(const Substitution& calls, Term expected) {
    Draft draft{{{join_, whole_}}, call_, expected};
    draft.premises.insert(draft.premises.end(), calls.begin(), calls.end());
    found_.push_back({draft.claim(all_, Claim::Origin::equation), values_});
    if (expected != calls.back().second ||
        !std::ranges::all_of(calls, &Node::isVariable, &Substitution::value_type::second))
      return;

    Claim converse = Draft{{{join_, whole_}, {call_, expected}}, calls.back().first, expected}.claim(
        all_, Claim::Origin::converse);
    for (auto each = calls.rbegin() + 1; each != calls.rend(); ++each) {
      converse.left = all_.bind(each->second, all_.body(each->first), converse.left);
      std::erase(converse.variables, each->second);
    }
    found_.push_back({converse, values_});
  }

  Definitions& all_;
  Terms& terms_;
  Substitution values_;
  /// The call is on `whole_`, which is what `join_` gives.
  Term whole_ = nullptr;
  Term call_;
  Term join_;
  std::vector<Conjecture> found_;
};

}  // namespace

std::vector<Conjecture> fusionsOf(const State& state, Term call) {
  const Term joined = inspect(state.terms(), call).unknown;
  const Known* const source = joined != nullptr ? state.definitionOf(joined) : nullptr;
  if (source == nullptr || source->right != joined || source->left->arguments.size() != 2 ||
      std::ranges::count(source->left->arguments, joined->type, &Node::type) != 2)
    return accumulationsOf(*state.definitions, call, joined);
  return Fusions(state, call, joined, source->left).all();
}

}  // namespace propcheck::prover
