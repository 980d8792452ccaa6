#include "generators/equations/cases.hpp"

#include "generators/equations/narrowing.hpp"
#include "src/term/edit.hpp"

namespace propcheck::equations {
namespace {

constexpr Nodes largestContext = 14;
/// In percent.
constexpr std::size_t withOwnLiterals = 30;
constexpr std::size_t avoidingAResult = 70;
constexpr std::size_t withAllTheFuel = 10;

bool isFailure(const core::Constructor& result) {
  return result.name == "Nothing" || result.name == "Left" || result.name == "[]";
}

}  // namespace

CaseGenerator::CaseGenerator(Subject subject)
    : subject_(std::move(subject)),
      terms_(subject_.sorts.grammar()),
      shapes_(subject_.program, subject_.sorts, terms_.syntax()) {
  for (const Variable& each : variables()) sortIds_.push_back(terms_.syntax().id(each.sort));
  findAvoidable();
  findCompilation();
}

void CaseGenerator::findAvoidable() {
  for (const core::Function& function : subject_.program.functions) {
    if (function.origin != core::Function::Origin::file) continue;
    const std::vector<core::Constructor>& made = function.result->constructors;
    const bool canFail = std::ranges::any_of(made, isFailure);
    std::vector<const core::Constructor*>& all = canFail ? failures_ : results_;
    for (const core::Constructor& each : made) {
      if (made.size() > 1 && isFailure(each) == canFail && std::ranges::count(all, &each) == 0)
        all.push_back(&each);
    }
  }
}

/// A call on the left that takes the program, and nothing that a premise or a `case` binds.
void CaseGenerator::findCompilation() {
  const std::vector<core::Variable>& drawn = subject_.statement.variables;
  core::forEachExpr(subject_.statement.left, [&](const core::Expr& call) {
    bool isClosed = true;
    core::forEachExpr(call, [&](const core::Expr& part) {
      isClosed &= part.kind != core::Expr::Kind::variable ||
                  std::ranges::count(drawn, part.slot, &core::Variable::slot) > 0;
    });
    const auto isProgram = [&](const core::Expr& each) {
      return each.kind == core::Expr::Kind::variable && each.slot == drawn[0].slot;
    };
    if (isClosed && call.kind == core::Expr::Kind::call && std::ranges::any_of(call.arguments, isProgram))
      compilation_ = &call;
  });
}

Case CaseGenerator::draw(Dice& dice, Nodes size, Term given) {
  std::call_once(isCalibrated_, [this] { calibrate(); });
  return dice.random.percent(narrowedShare_) ? narrowed(anyStrategy(dice.random), dice, size, given)
                                             : blind(dice, size, given);
}

Nodes CaseGenerator::sizeOf(std::size_t variable, Random& random, Nodes size) const {
  if (variable == 0) return drawSize(random, size);
  return drawSize(random, sortIds_[variable] == sortIds_[0] ? std::max<Nodes>(1, size / 2) : largestContext);
}

Term CaseGenerator::blindValue(std::size_t variable, Dice& dice, Nodes size) const {
  const Term term = terms_.draw(dice, sortIds_[variable], sizeOf(variable, dice.random, size));
  if (shapes_.numbers.empty() || !dice.random.percent(withOwnLiterals)) return term;
  return mapOperands(term, Field::Kind::integer, [&](Int /*old*/) { return shapes_.literal(dice); });
}

Case CaseGenerator::blind(Dice& dice, Nodes size, Term given) const {
  Case in;
  for (const Variable& each : variables())
    in[each] = each.place == 0 && given ? given : blindValue(each.place, dice, size);
  return in;
}

CaseGenerator::Attempt CaseGenerator::attempt(Strategy strategy, Value start, Dice& dice, Nodes size) const {
  const core::Statement& statement = subject_.statement;
  Attempt made{{evaluator::allocateValues(statement.slots)}, Holes(shapes_, dice)};
  for (std::size_t i = 0; i < statement.variables.size(); ++i) {
    const core::Variable& each = statement.variables[i];
    made.frame[each.slot] =
        i == 0 ? start : Holes::make(&each.type, static_cast<Room>(sizeOf(i, dice.random, size)));
  }
  Fuel fuel = subject_.fuel(size) / 2;
  if (stepsForEachNode_ && !dice.random.percent(withAllTheFuel))
    fuel = std::min(fuel, *stepsForEachNode_ * (size + largestContext));
  Narrowing narrowing(made.holes, dice, {.fuel = fuel, .applied = evaluator::noneApplied(subject_.program)},
                      20 + (3 * size));
  if (strategy == Strategy::byCompiler && compilation_ != nullptr)
    narrowing.defines(*compilation_, made.frame);
  detail::ArenaVector<const core::Constructor*> avoided(failures_.begin(), failures_.end());
  if (!results_.empty() && dice.random.percent(avoidingAResult))
    avoided.push_back(dice.random.pick(results_));
  if (strategy == Strategy::avoiding) narrowing.avoided = avoided;
  made.counts =
      std::ranges::all_of(statement.premises,
                          [&](const core::Guard& each) { return narrowing.meets(each, made.frame); }) &&
      narrowing.defines(statement.right, made.frame);
  made.steps = narrowing.run.steps;
  return made;
}

std::optional<Case> CaseGenerator::caseOf(Attempt& attempt, Nodes size, Term known) const {
  const std::function<Value(Value)> chosen = [&](Value part) { return attempt.holes.chosen(part); };
  Case in;
  for (const Variable& each : variables()) {
    const core::Variable& own = subject_.statement.variables[each.place];
    in[each] =
        each.place == 0 && known ? known : subject_.sorts.termOf(attempt.frame[own.slot], *own.type, chosen);
    if (!in[each] || (each.place == 0 && !known && in[each].nodes() > size)) return {};
  }
  return in;
}

/// Where a subterm is judged only once it is whole, as by a type checker, a large one is seldom right. So
/// this starts from a small program, and puts small terms in the place of its leaves.
std::optional<Case> CaseGenerator::grown(Dice& dice, Nodes size) const {
  constexpr Nodes smallTerm = 6;
  constexpr std::size_t mostRounds = 8;
  const Nodes wanted = drawSize(dice.random, size);
  std::optional<Case> best;
  for (std::size_t round = 0; round < mostRounds; ++round) {
    const Term latest = best ? (*best)[variables()[0]] : Term();
    if (latest && latest.nodes() + 2 > wanted) break;
    auto spare = static_cast<Room>(wanted - (latest ? latest.nodes() : 0));
    const Value start =
        latest ? Holes(shapes_, dice).withLeavesOpen(subject_.sorts.valueOf(latest), &program().type, spare)
               : holeOf(std::min(wanted, smallTerm));
    Attempt next = attempt(Strategy::avoiding, start, dice, wanted);
    if (const std::optional<Case> in = next.counts ? caseOf(next, size) : std::nullopt) best = in;
    if (!best && round > 0) break;
  }
  return best;
}

CaseGenerator::Strategy CaseGenerator::anyStrategy(Random& random) const {
  using enum Strategy;
  return random.percent(blindShare_) ? blind : random.pick(std::array{bySemantics, avoiding, byCompiler});
}

Case CaseGenerator::narrowed(Strategy strategy, Dice& dice, Nodes size, Term given) const {
  using enum Strategy;
  // Nothing but another context can help a program that is given, and mostly not even that.
  const std::size_t attempts = given ? 2 : 4;

  if (!given && strategy != blind && dice.random.percent(grownShare_)) {
    if (const std::optional<Case> in = grown(dice, size)) return *in;
  }
  for (std::size_t count = 1; count <= attempts; ++count) {
    const Nodes most = given ? given.nodes() : std::max<Nodes>(1, size >> (count > 2 ? count - 2 : 0));
    const Term known = given || strategy != blind ? given : blindValue(0, dice, most);
    Attempt next = attempt(
        strategy, known ? subject_.sorts.valueOf(known) : holeOf(drawSize(dice.random, most)), dice, most);
    if (const std::optional<Case> in =
            next.counts || count == attempts ? caseOf(next, size, known) : std::nullopt)
      return *in;
    strategy = strategy == avoiding ? bySemantics : avoiding;
  }
  return this->blind(dice, size, given);
}

}  // namespace propcheck::equations
