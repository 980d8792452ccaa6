#include "generators/equations/domain.hpp"

#include "generators/equations/narrowing.hpp"
#include "generators/terms/generator.hpp"
#include "generators/terms/opening.hpp"
#include "src/term/edit.hpp"

namespace propcheck::equations {
namespace {

/// How the program is chosen. The other variables always come from narrowing.
enum class Strategy : std::uint8_t {
  blind,        ///< By the grammar alone, which gives the most varied shapes.
  bySemantics,  ///< So that the premises hold and the right side is defined.
  avoiding,     ///< The same, and so that few calls give Nothing or the like.
  byCompiler,   ///< So that it matches the compiler's patterns, however special.
};

constexpr Nodes largestContext = 14;
constexpr std::size_t mostAttempts = 4;

class Generator {
 public:
  explicit Generator(Subject subject)
      : subject_(std::move(subject)),
        terms_(subject_.sorts.grammar()),
        shapes_(subject_.program, subject_.sorts, terms_.syntax()) {
    for (const Variable& each : variables()) sortIds_.push_back(terms_.syntax().id(each.sort));
    findAvoidable();
    findCompilation();
  }

  Case draw(Dice& dice, Nodes size, Term given) {
    std::call_once(isCalibrated_, [this] { calibrate(); });
    return narrows_ ? narrowed(dice, size, given) : blind(dice, size, given);
  }

 private:
  const std::vector<Variable>& variables() const { return subject_.sorts.variables(); }

  void findAvoidable() {
    for (const core::Function& function : subject_.program.functions) {
      if (function.origin != core::Function::Origin::file) continue;
      for (const core::Constructor& each : function.result->constructors) {
        const bool isFailure = each.name == "Nothing" || each.name == "Left" || each.name == "[]";
        std::vector<const core::Constructor*>& all = isFailure ? failures_ : results_;
        if (function.result->constructors.size() > 1 && std::ranges::count(all, &each) == 0)
          all.push_back(&each);
      }
    }
  }

  /// A call on the left that takes the program, and nothing that a premise or a `case` binds.
  void findCompilation() {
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

  Nodes sizeOf(std::size_t variable, Random& random, Nodes size) const {
    return drawSize(random, variable == 0                       ? size
                            : sortIds_[variable] == sortIds_[0] ? std::max<Nodes>(1, size / 2)
                                                                : largestContext);
  }

  Term blindValue(std::size_t variable, Dice& dice, Nodes size) const {
    const Term term = terms_.draw(dice, sortIds_[variable], sizeOf(variable, dice.random, size));
    if (shapes_.numbers.empty() || dice.random.percent(70)) return term;
    return mapOperands(term, Field::Kind::integer, [&](Int /*old*/) { return shapes_.literal(dice); });
  }

  Case blind(Dice& dice, Nodes size, Term given) const {
    Case in;
    for (const Variable& each : variables())
      in[each] = each.place == 0 && given ? given : blindValue(each.place, dice, size);
    return in;
  }

  /// Fills the holes of `frame`, and gives whether the case is not vacuous.
  bool attempt(Strategy strategy, Holes& holes, evaluator::Frame frame, Dice& dice, Nodes size) const {
    const core::Statement& statement = subject_.statement;
    Narrowing narrowing(
        holes, dice, {.fuel = subject_.fuel(size) / 2, .applied = evaluator::noneApplied(subject_.program)},
        20 + (2 * size));
    if (strategy == Strategy::byCompiler && compilation_ != nullptr) narrowing.defines(*compilation_, frame);
    detail::ArenaVector<const core::Constructor*> avoided(failures_.begin(), failures_.end());
    if (!results_.empty() && dice.random.percent(70)) avoided.push_back(dice.random.pick(results_));
    if (strategy == Strategy::avoiding) narrowing.avoided = avoided;
    return std::ranges::all_of(statement.premises,
                               [&](const core::Guard& each) { return narrowing.meets(each, frame); }) &&
           narrowing.defines(statement.right, frame);
  }

  /// Holes for all the variables, but for a program that is given.
  evaluator::Frame start(Dice& dice, Nodes size, Term program) const {
    const evaluator::Frame frame{evaluator::allocateValues(subject_.statement.slots)};
    for (std::size_t i = 0; const core::Variable& each : subject_.statement.variables) {
      frame[each.slot] = i == 0 && program
                             ? subject_.sorts.valueOf(program)
                             : Holes::make(&each.type, static_cast<Room>(sizeOf(i, dice.random, size)));
      ++i;
    }
    return frame;
  }

  Strategy firstStrategy(Random& random) const {
    if (random.percent(blindShare_)) return Strategy::blind;
    using enum Strategy;
    return random.pick(std::array{bySemantics, bySemantics, avoiding, avoiding, byCompiler});
  }

  Case narrowed(Dice& dice, Nodes size, Term given) const {
    Strategy strategy = firstStrategy(dice.random);
    for (std::size_t count = 1; count <= mostAttempts; ++count) {
      const Nodes most = std::max<Nodes>(1, size >> (count > 2 ? count - 2 : 0));
      const Term program = given || strategy != Strategy::blind ? given : blindValue(0, dice, most);
      const evaluator::Frame frame = start(dice, most, program);
      Holes holes(shapes_, dice);
      const bool counts = attempt(strategy, holes, frame, dice, given ? given.nodes() : most);
      // Nothing but another context can help a program that is given, and mostly not even that.
      const bool isLast = count == (given ? 2 : mostAttempts);
      strategy = strategy == Strategy::avoiding ? Strategy::bySemantics : Strategy::avoiding;
      if (!counts && !isLast) continue;
      Case in;
      bool isWhole = true;
      for (const Variable& each : variables()) {
        const core::Variable& own = subject_.statement.variables[each.place];
        in[each] = each.place == 0 && program
                       ? program
                       : subject_.sorts.termOf(frame[own.slot], *own.type,
                                               [&](Value part) { return holes.chosen(part); });
        isWhole &= static_cast<bool>(in[each]);
      }
      if (isWhole && (given || in[variables()[0]].nodes() <= size)) return in;
    }
    return blind(dice, size, given);
  }

  /// Tries some cases of its own, the same in every run, to see what this statement needs.
  void calibrate() {
    constexpr std::size_t trials = 200;
    constexpr Nodes size = 25;
    if (subject_.statement.variables.empty()) return;
    Random random(streamOf(Seed{}, "calibration"));
    const auto repeat = [&](const std::function<void(Dice&)>& trial) {
      for (std::size_t i = 0; i < trials; ++i) {
        const ArenaScope scope;
        Dice dice(random);
        trial(dice);
      }
    };
    std::map<FieldId, std::array<std::size_t, 2>> largeAndSmall;
    repeat([&](Dice& dice) {
      Holes holes(shapes_, dice);
      if (!attempt(Strategy::avoiding, holes, start(dice, size, {}), dice, size)) return;
      for (const Hole* each : holes.filled()) {
        if (each->type().isScalar() && each->value.is(evaluator::heads::number))
          ++largeAndSmall[each->field].at(0 <= each->value.number && each->value.number < 10 ? 1 : 0);
      }
    });
    for (const auto& [field, counts] : largeAndSmall) {
      if (counts[1] >= 10 * (counts[0] + 1)) shapes_.small.insert(field);
    }
    std::size_t blindPrograms = 0;
    repeat([&](Dice& dice) {
      Holes holes(shapes_, dice);
      blindPrograms +=
          attempt(Strategy::blind, holes, start(dice, size, blindValue(0, dice, size)), dice, size) ? 1 : 0;
    });
    blindShare_ = 5 + (45 * blindPrograms / trials);

    // Narrowing is several times slower, so it is used only if it reaches something that chance does not.
    const std::size_t equations = subject_.program.equations;
    const auto reach = [&](auto drawn) {
      std::vector<std::size_t> counts(equations + 1);
      repeat([&](Dice& dice) {
        const bool* const applied = subject_.applied((this->*drawn)(dice, size, {}));
        for (std::size_t i = 0; applied != nullptr && i <= equations; ++i)
          counts[i] += i == equations || applied[i] ? 1 : 0;
      });
      return counts;
    };
    const std::vector<std::size_t> byChance = reach(&Generator::blind);
    narrows_ = 10 * byChance.back() < 9 * trials ||
               !std::ranges::equal(
                   byChance, reach(&Generator::narrowed),
                   [](std::size_t blindly, std::size_t guided) { return guided < 4 * (blindly + 1); });
  }

  Subject subject_;
  TermGenerator terms_;
  Shapes shapes_;
  std::vector<SortId> sortIds_;
  /// The constructors that the file's functions give: those that mostly mean failure, and the rest.
  std::vector<const core::Constructor*> failures_;
  std::vector<const core::Constructor*> results_;
  const core::Expr* compilation_ = nullptr;

  std::once_flag isCalibrated_;
  bool narrows_ = false;
  /// In percent.
  std::size_t blindShare_ = 0;
};

}  // namespace

DomainPointer domainOf(Subject subject) {
  const evaluator::Sorts& sorts = subject.sorts;
  const std::vector<core::Variable>& variables = subject.statement.variables;
  DomainDefinition definition{sorts.grammar(), sorts.variables(), {}};
  definition.hasExpression = !variables.empty() && core::holdsDeclared(*variables[0].type);
  if (definition.hasExpression) {
    const auto isBuiltin = [&](const core::Type* type) {
      return !type->isDeclared && !type->isBoolean() && sorts.operandOf(*type) == nullptr;
    };
    if (std::ranges::any_of(core::typesWithin(*variables[0].type), isBuiltin))
      definition.countedNodes = evaluator::Sorts::declaredNodes;
    definition.opening = [](const Domain& domain, Random random, Nodes size) {
      return openingOf(domain, size,
                       tourOf(domain.syntax, {domain.syntax.id(domain.principal().sort), size}, random));
    };
  }
  definition.draw = std::bind_front(&Generator::draw, std::make_shared<Generator>(std::move(subject)));
  return makeDomain(std::move(definition));
}

}  // namespace propcheck::equations
