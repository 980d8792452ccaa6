#include "specs/equations.hpp"

#include "src/evaluator/account.hpp"
#include "src/evaluator/lazy.hpp"
#include "src/evaluator/show.hpp"
#include "src/evaluator/steps.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck::specs {
namespace {

constexpr std::size_t sideWidth = 600;

/// The left side's limits, beyond so many steps for each that the right side took.
namespace leftLimit {
constexpr Fuel forEachStep = 200;
/// Nearly every left side that ends does so within this.
constexpr Fuel usual = 5'000;
constexpr Fuel full = 100'000;
/// What it gets besides, before it is blamed for not ending.
constexpr Fuel beforeBlame = 1'000'000;
constexpr std::size_t depthBeforeBlame = 100'000;
}  // namespace leftLimit

/// The constructor that an equation is about, if there is one.
std::string subjectOf(const std::vector<core::Pattern>& patterns) {
  for (const core::Pattern& pattern : patterns) {
    std::string inner = subjectOf(pattern.fields);
    if (pattern.constructor == nullptr) continue;
    const core::Type& type = *pattern.constructor->type;
    if (!type.isTuple() && (!type.isList() || pattern.fields.empty())) return pattern.constructor->name;
    if (!inner.empty()) return inner;
  }
  return "";
}

bool isError(const core::Expr& body) {
  return (body.kind == core::Expr::Kind::primitive && body.primitive == core::Primitive::error) ||
         (body.function != nullptr && body.function->name == "undefined");
}

/// Whether the left side is defined, and then whether it stands in the relation.
template <class Interpreter>
std::optional<bool> relates(Interpreter& left, const core::Statement& statement, evaluator::Frame frame,
                            evaluator::Value right, evaluator::Value* result = nullptr) {
  const evaluator::Value value = left.evaluate(statement.left, frame);
  const bool holds = value && left.compare(value, right, statement.relation) == 0;
  if (result != nullptr) *result = value;
  return left.hasFailed() ? std::nullopt : std::optional(holds);
}

}  // namespace

StatedEquation::StatedEquation(std::shared_ptr<const core::Program> whole, const core::Statement& one,
                               std::optional<Fuel> fuel)
    : program(std::move(whole)), statement(one), sorts(*program, one), fuel_(fuel) {
  std::vector<const core::Expr*> parts{&one.left, &one.right};
  for (const core::Guard& premise : one.premises) parts.push_back(&premise.value);
  for (const core::Expr* part : parts) {
    for (const core::Function* function : core::functionsReached(*part)) {
      if (function->origin != core::Function::Origin::file || function->equations.size() == 1) continue;
      for (const core::Equation& each : function->equations) {
        const std::string about = subjectOf(each.patterns);
        addRule(
            fmt::format("{}{}{} (line {})", function->name, about.empty() ? "" : " ", about, each.at.line),
            each);
      }
    }
  }
  core::forEachExpr(one.right, [&](const core::Expr& expr) {
    for (const core::Equation& each : expr.equations) {
      const std::string about = subjectOf(each.patterns);
      if (expr.equations.size() > 1)
        addRule(fmt::format("the right side's {}", about.empty() ? "last branch" : about), each);
    }
  });
}

void StatedEquation::addRule(std::string name, const core::Equation& equation) {
  if (isError(equation.body)) return;
  name = printable(name);
  const auto known = std::ranges::find(rules_, name, &Rule::name);
  Rule& rule = known != rules_.end() ? *known : rules_.emplace_back(Rule{name});
  rule.asConstructor = {rule.name, {}};
  if (std::ranges::count(rule.equations, equation.id) == 0) rule.equations.push_back(equation.id);
}

std::vector<const Constructor*> StatedEquation::rules() const {
  std::vector<const Constructor*> all;
  all.reserve(rules_.size());
  for (const Rule& rule : rules_) all.push_back(&rule.asConstructor);
  return all;
}

StatedEquation::Instance StatedEquation::instanceOf(const Case& in,
                                                    std::vector<evaluator::Call>* calls) const {
  Nodes size = 0;
  for (const Variable& variable : sorts.variables()) size += in[variable].nodes();
  return {in, sorts.frameOf(in),
          evaluator::Strict(
              {.fuel = fuelFor(size), .applied = evaluator::noneApplied(*program), .calls = calls})};
}

Verdict StatedEquation::judge(const Case& in, Observer& observer) const {
  std::vector<evaluator::Call> calls;
  Instance instance = instanceOf(in, observer.explaining ? &calls : nullptr);
  Verdict verdict = supposing(
      0, instance, [&](Instance& same, evaluator::Value right) { return compare(same, right, observer); });
  if (isVacuous(verdict.outcome)) return verdict;
  for (const Rule& rule : rules_) {
    for (const core::EquationId id : rule.equations) {
      if (instance.right.run.applied[static_cast<std::size_t>(id)]) observer.fired.insert(rule.asConstructor);
    }
  }
  return verdict;
}

const bool* StatedEquation::applied(const Case& in) const {
  Instance instance = instanceOf(in, nullptr);
  const Verdict verdict = supposing(0, instance, [&](Instance& same, evaluator::Value /*right*/) {
    evaluator::Strict({.fuel = leftLimit::usual, .applied = same.right.run.applied})
        .evaluate(statement.left, same.frame);
    return Verdict::holds();
  });
  return isVacuous(verdict.outcome) ? nullptr : instance.right.run.applied;
}

Verdict StatedEquation::supposing(std::size_t premise, Instance& instance,
                                  const Conclusion& conclusion) const {
  evaluator::Run& run = instance.right.run;
  const bool isRight = premise == statement.premises.size();
  // The premises are no part of the right side's run.
  if (isRight && run.calls != nullptr) run.calls->clear();
  const evaluator::Value value =
      instance.right.evaluate(isRight ? statement.right : statement.premises[premise].value, instance.frame);
  if (!value) {
    Verdict verdict = Verdict::vacuous(run.undefined.isLimit() ? Outcome::outOfFuel : Outcome::undefined);
    if (run.calls != nullptr)
      verdict.details = {{isRight ? "right" : "premise", "undefined: " + whyUndefined(run)}};
    run.undefined = {};
    return verdict;
  }
  if (isRight) return conclusion(instance, value);

  const core::Guard& guard = statement.premises[premise];
  Verdict all = Verdict::vacuous(Outcome::premiseFalse);
  if (run.calls != nullptr)
    all.details = {
        {"premise", "it does not hold: its value is " + showValue(value, *guard.value.type, sideWidth)}};
  if (guard.kind != core::Guard::Kind::member)
    return instance.right.matches(guard.pattern, value, instance.frame)
               ? supposing(premise + 1, instance, conclusion)
               : all;
  for (evaluator::Value list = value; !list.head->fields.empty(); list = list.fields[1]) {
    if (!instance.right.matches(guard.pattern, list.fields[0], instance.frame)) continue;
    Verdict one = supposing(premise + 1, instance, conclusion);
    if (one.failed) return one;
    if (isUndecided(one.outcome) || (isVacuous(all.outcome) && !isUndecided(all.outcome)))
      all = std::move(one);
  }
  return all;
}

Verdict StatedEquation::compare(Instance& instance, evaluator::Value right, const Observer& observer) const {
  const evaluator::Run& ofRight = instance.right.run;
  evaluator::Strict left(
      {.fuel = leftLimit::usual + (ofRight.steps * leftLimit::forEachStep / 4), .applied = ofRight.applied});
  const std::optional<bool> holds = relates(left, statement, instance.frame, right);
  if (!holds) return whenUndefined(instance, right, left.run, observer);
  if (*holds) return Verdict::holds();
  return Verdict::fails(observer.explaining ? account<evaluator::Strict>(instance, right, left.run.fuel)
                                            : std::vector<Detail>());
}

/// The left side may only need more steps, or it may be undefined just where Haskell would not look.
Verdict StatedEquation::whenUndefined(Instance& instance, evaluator::Value right, const evaluator::Run& usual,
                                      const Observer& observer) const {
  const auto again = [&]<class Interpreter>(std::type_identity<Interpreter>, evaluator::Run limits) {
    const ArenaScope scope;
    limits.applied = usual.applied;
    Interpreter left(limits);
    const std::optional<bool> holds = relates(left, statement, instance.frame, right);
    return std::pair(holds == true, left.run.undefined);
  };
  constexpr std::type_identity<evaluator::Strict> strictly;
  constexpr std::type_identity<evaluator::Lazy> lazily;
  const Fuel full =
      leftLimit::full + (leftLimit::forEachStep * instance.right.run.steps) + (10 * fuel_.value_or(0));

  evaluator::Undefined why = usual.undefined;
  if (why.cause == evaluator::Undefined::Cause::steps && (!needsLaziness_ || observer.explaining)) {
    const auto [holds, undefined] = again(strictly, {.fuel = full});
    if (holds) return Verdict::holds();
    why = undefined;
  }
  // If it is defined after all, then it is wrong.
  const auto [holds, lazyWhy] = why.at == nullptr ? std::pair(false, why) : again(lazily, {.fuel = full});
  Verdict verdict = holds ? Verdict::vacuous(Outcome::needsLaziness)
                          : Verdict::fails({}, lazyWhy.isLimit() ? Symptom::hang : Symptom::wrongAnswer);
  if (holds && !observer.shrinking) needsLaziness_ = true;
  if (!observer.explaining) return verdict;

  const bool showsLazy = !holds && (lazyWhy.isLimit() ? !why.isLimit() : lazyWhy.at != why.at);
  verdict.details = showsLazy ? account<evaluator::Lazy>(instance, right, full)
                              : account<evaluator::Strict>(instance, right, full);
  if (verdict.symptom == Symptom::hang &&
      (!isSmall(instance.in) ||
       again(strictly, {.fuel = full + leftLimit::beforeBlame, .mostDepth = leftLimit::depthBeforeBlame})
           .first))
    verdict.outcome = Outcome::leftAtLimit;
  return verdict;
}

/// A machine may rightly take long on a large program, or on a large number.
bool StatedEquation::isSmall(const Case& in) const {
  constexpr Nodes mostNodes = 15;
  constexpr Int largestLiteral = 2;
  return std::ranges::all_of(sorts.variables(), [&](const Variable& variable) {
    bool small = in[variable].nodes() <= mostNodes;
    forEachSubterm(in[variable], [&](Term part) {
      for (std::size_t i = 0; i < part.operands(); ++i)
        small &= operandKind(part, i) != Field::Kind::integer ||
                 (-largestLiteral <= part.operand(i) && part.operand(i) <= largestLiteral);
    });
    return small;
  });
}

template <class Interpreter>
std::vector<Detail> StatedEquation::account(const Instance& instance, evaluator::Value right,
                                            Fuel fuel) const {
  const ArenaScope scope;
  std::vector<evaluator::Call> calls;
  Interpreter left({.fuel = fuel, .applied = evaluator::noneApplied(*program), .calls = &calls});
  evaluator::Value value;
  const bool isDefined = relates(left, statement, instance.frame, right, &value).has_value();

  std::vector<std::string> bound;
  for (const core::Guard& premise : statement.premises) {
    for (const core::Variable& each : core::variablesOf(premise.pattern)) {
      if (!each.name.starts_with('<'))
        bound.push_back(printable(each.name) + " = " +
                        showValue(instance.frame[each.slot], *each.type, sideWidth));
    }
  }
  std::vector<Detail> details;
  if (!bound.empty()) details.push_back({"where", join(bound, ", ")});
  evaluator::Steps steps = stepsOf(left.run, statement);
  if (!steps.code.empty()) details.push_back({"code", steps.code});
  const auto side = [](const std::string& name, evaluator::Value result, const core::Type& type) {
    return Detail{
        name, showValue(result, type, sideWidth), {name + " side", showValue(result, type, 16 * sideWidth)}};
  };
  details.push_back(isDefined ? side("left", value, *statement.left.type)
                              : Detail{"left", "undefined: " + whyUndefined(left.run)});
  details.push_back(side("right", right, *statement.right.type));
  if (steps.text.empty()) return details;
  if (!isDefined) steps.table.ending = "undefined";
  details.push_back({.label = "trace", .text = steps.text, .runs = {std::move(steps.table)}});
  if (StepTable ofRight = stepsOf(instance.right.run, statement).table; !ofRight.steps.empty())
    details.back().runs.push_back(std::move(ofRight));
  return details;
}

}  // namespace propcheck::specs
