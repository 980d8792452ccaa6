// Tests a conjecture on small random values. Nearly all are false, and a test shows that sooner than a proof.
#include "src/evaluator/interpreter.hpp"
#include "src/harness/random.hpp"
#include "src/prover/conjectures.hpp"

namespace propcheck::prover {
namespace {

using evaluator::Value;

class Trials {
 public:
  enum class Outcome : std::uint8_t { holds, fails, vacuous };

  Trials(Definitions& definitions, const Claim& claim)
      : all_(definitions), claim_(claim), variables_(claim.variables) {
    for (const Body* left = claim.left; left->kind == Body::Kind::bind; left = left->rest)
      variables_.push_back(left->term);
  }

  Outcome run(int depth) {
    constexpr Fuel fuel = 300;
    const ArenaScope scope;
    evaluator::Strict strict({.fuel = fuel, .applied = evaluator::noneApplied(all_.program)});
    strict_ = &strict;
    depth_ = depth;
    frame_ = {evaluator::allocateValues(variables_.size())};
    std::fill_n(frame_.values, variables_.size(), Value());
    const Outcome outcome = judge();
    all_.terms.spend(5 + (static_cast<Work>(strict.run.steps) / 2));
    return outcome;
  }

 private:
  Outcome judge() {
    for (const Premise& premise : claim_.premises) {
      const bool holds = premise.body != nullptr ? matches(premise.right, valueOf(premise.body->term))
                                                 : matches(premise.left, itemOf(valueOf(premise.right)));
      if (!holds) return Outcome::vacuous;
    }
    const Value expected = claim_.expected != nullptr ? valueOf(claim_.expected) : Value();
    if (!expected && claim_.expected != nullptr) return Outcome::vacuous;
    const Body* left = claim_.left;
    while (left->kind == Body::Kind::bind && matches(left->term, valueOf(left->inner->term)))
      left = left->rest;
    const Value result = left->kind == Body::Kind::bind ? Value() : valueOf(left->term);
    if (!result)
      return strict_->run.undefined.cause == evaluator::Undefined::Cause::none ||
                     strict_->run.undefined.isLimit()
                 ? Outcome::vacuous
                 : Outcome::fails;
    const core::Relation relation =
        claim_.conclusion == Conclusion::above ? core::Relation::above : core::Relation::equal;
    return !expected || strict_->compare(result, expected, relation) == 0 ? Outcome::holds : Outcome::fails;
  }

  /// Undefined if the list is empty.
  Value itemOf(Value list) {
    std::vector<Value> items;
    for (; list && !list.head->fields.empty(); list = list.fields[1]) items.push_back(list.fields[0]);
    return items.empty() ? Value() : items[random_.below(items.size())];
  }

  core::Slot slotOf(Term variable) const {
    return static_cast<core::Slot>(std::ranges::find(variables_, variable) - variables_.begin());
  }

  core::Expr expressionOf(Term term) const {
    using enum core::Expr::Kind;
    core::Expr made{
        .kind = primitive, .primitive = term->primitive, .number = term->number, .type = term->type};
    if (term->isVariable()) return {.slot = slotOf(term), .type = term->type};
    if (term->kind == Node::Kind::number) made.kind = number;
    if (term->constructor != nullptr) {
      const Function* const closed = all_.functionOf(*term->constructor);
      made.kind = closed != nullptr ? closure : construct;
      made.constructor = term->constructor;
      made.function = closed != nullptr ? closed->source : nullptr;
    }
    if (const Function* const function = term->function) {
      made.kind = function->source != nullptr ? call : function->primitive ? primitive : apply;
      made.function = function->source;
      made.primitive = function->primitive.value_or(Primitive());
    }
    for (const Term each : term->arguments) made.arguments.push_back(expressionOf(each));
    return made;
  }

  /// A variable that has no value yet gets a random one.
  Value valueOf(Term term) {
    bool isDrawn = true;
    forEachPart(term, [&](Term part) {
      if (part->isVariable() && !frame_[slotOf(part)])
        isDrawn &= static_cast<bool>(frame_[slotOf(part)] = draw(*part->type, depth_));
    });
    if (!isDrawn) return {};
    auto known = expressions_.find(term);
    if (known == expressions_.end()) known = expressions_.emplace(term, expressionOf(term)).first;
    return strict_->evaluate(known->second, frame_);
  }

  bool matches(Term pattern, Value value) {
    if (!value) return false;
    if (pattern->isVariable() && !frame_[slotOf(pattern)]) {
      frame_[slotOf(pattern)] = value;
      return true;
    }
    if (core::holds(*pattern->type, Type::Kind::function)) return false;
    if (pattern->constructor == nullptr) {
      const Value wanted = valueOf(pattern);
      return wanted && strict_->compare(value, wanted, core::Relation::equal) == 0;
    }
    return value.head == pattern->constructor &&
           std::ranges::equal(pattern->arguments, std::span(value.fields, pattern->arguments.size()),
                              [&](Term field, Value part) { return matches(field, part); });
  }

  /// Undefined if it finds no finite value.
  Value draw(const Type& type, int depth) {
    constexpr int furthest = -4;
    constexpr std::size_t numbers = 4;
    all_.terms.spend(1);
    if (type.isScalar()) {
      constexpr std::array<Int, 6> unusual{
          -1, -2, -7, 10, std::numeric_limits<Int>::max(), std::numeric_limits<Int>::min()};
      const bool isUnusual = type.kind <= Type::Kind::exactInteger && random_.below(numbers) == 0;
      return evaluator::numberValue(isUnusual ? unusual.at(random_.below(unusual.size()))
                                              : static_cast<Int>(random_.below(numbers)));
    }
    if (type.kind == Type::Kind::memory) {
      // Its first few registers are set, as a compiler leaves them.
      Value memory = evaluator::constructed(evaluator::heads::noCell);
      for (std::size_t reg = random_.below(numbers); reg-- > 0;) {
        if (const Value held = draw(*type.arguments[0], depth - 1))
          memory = evaluator::cellValue(static_cast<Int>(reg), held, memory);
      }
      return memory;
    }
    if (type.constructors.empty() || depth < furthest) return {};
    const auto isLeaf = [](const Constructor& each) {
      return std::ranges::all_of(each.fields, &Type::isScalar);
    };
    const Constructor* chosen = &type.constructors[random_.below(type.constructors.size())];
    // Longer lists, since a machine needs its operands.
    if (type.isList() && chosen->fields.empty()) chosen = &type.constructors[random_.below(2)];
    while (depth <= 0 && !isLeaf(*chosen) && std::ranges::any_of(type.constructors, isLeaf))
      chosen = &type.constructors[random_.below(type.constructors.size())];
    Value* const fields = evaluator::allocateValues(chosen->fields.size());
    for (std::size_t i = 0; i < chosen->fields.size(); ++i) {
      fields[i] = draw(*chosen->fields[i], depth - 1);
      if (!fields[i]) return {};
    }
    return evaluator::constructed(*chosen, fields);
  }

  Definitions& all_;
  const Claim& claim_;
  std::vector<Term> variables_;
  std::map<Term, core::Expr> expressions_;
  Random random_{streamOf(Seed{}, "conjectures")};
  evaluator::Strict* strict_ = nullptr;
  evaluator::Frame frame_;
  int depth_ = 0;
};

}  // namespace

bool survivesTrials(Definitions& definitions, const Claim& claim, int mostTrials) {
  const int enough = mostTrials / 4;
  constexpr int fewest = 3;
  constexpr int deepest = 4;
  if (core::holds(*claim.type, Type::Kind::function)) return false;
  Trials trials(definitions, claim);
  int passed = 0;
  for (int trial = 0; trial < mostTrials && passed < enough; ++trial) {
    const Trials::Outcome outcome = trials.run(1 + (trial % deepest));
    if (outcome == Trials::Outcome::fails) return false;
    passed += outcome == Trials::Outcome::holds ? 1 : 0;
  }
  return passed >= fewest;
}

}  // namespace propcheck::prover
