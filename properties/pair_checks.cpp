#include <fmt/core.h>

#include "generators/contexts/pair_domains.hpp"
#include "properties/catalogue.hpp"
#include "specs/correctness.hpp"
#include "specs/monotonicity.hpp"
#include "src/machine/variables.hpp"

namespace propcheck {
namespace {

/// Where a pair comes from, and the names of its two specifications there.
struct Origin {
  std::string_view pair;
  std::string_view paper;
  std::string_view section;
  std::string_view compile = "compile";
  std::string_view comp = "comp";
};

constexpr std::string_view conditionals = "Jones";
constexpr std::array<Origin, 13> origins{{
    {"arith", registerMachines, "3.2", "spec1", "spec2"},
    {"exceptions", registerMachines, "4.2-4.3", "spec4", "spec3"},
    {"lambda", registerMachines, "5.3-5.4", "compile", "spec5"},
    {"cleanup", fiftyYears, "2"},
    {"cleanup-vars", fiftyYears, "2-4"},
    {"stack", conditionals, "2-3"},
    {"stack-join", conditionals, "3.1"},
    {"exceptions-two", registerMachines, "7"},
    {"state-global", registerMachines, "7"},
    {"state-local", registerMachines, "7"},
    {"while", registerMachines, "7"},
    {"lambda-frames", registerMachines, "5.6"},
    {"lambda-exceptions", registerMachines, "7"},
}};

/// The specification of `comp`, or of `compile`, in the letters of the pair's configuration.
std::string specification(const Shape& shape, bool general) {
  if (shape.stack)
    return general ? "exec (comp x c) s = exec c (eval x : s)" : "exec (compile x) s = eval x : s";
  const std::string memory = general ? "m" : shape.registerVariables ? "variables e" : "empty";
  const char* const environment = general ? "conv e,l," : "[],l,";
  const auto conf = [&](std::string_view a, std::string_view q) {
    return fmt::format("({},{}{}{}{})", a, shape.handler ? "h," : "", shape.closures ? environment : "",
                       shape.state ? q : "", memory);
  };
  const std::string then = general ? (shape.twoContinuations ? "exec sc " : "exec c ") : "";
  const std::string code = general ? (shape.twoContinuations ? "comp x r sc fc" : "comp x r c") : "compile x";
  std::string text = fmt::format("{}exec ({}) {} {} ", general ? "freeFrom r m ⇒ " : "", code,
                                 conf("a", "q,"), shape.cleansUp ? "=" : "⊒");
  std::string value = shape.registerVariables ? "eval x e" : "eval x";
  if (shape.closures) value = general ? "conv (eval x e)" : "conv (eval x [])";
  text += then + conf(value, "q',");
  if (shape.handler) text += ", or fail h " + memory + " if x throws";
  if (shape.twoContinuations)
    text += general ? ", or exec fc (0,m) if x throws" : ", or uncaught if x throws";
  return text;
}

class PairChecks {
 public:
  explicit PairChecks(const Pair& pair) : pair_(std::make_shared<const Pair>(pair)) {}

  enum class About : std::uint8_t { compiler, compilerAlone, machine, order };

  Check& add(std::string_view name, std::string statement, std::string source, specs::PairStatement holds,
             DomainPointer domain, About about) {
    Check& check = checks.emplace_back(Check{
        .id = pair_->name + "/" + std::string(name),
        .statement = std::move(statement),
        .source = std::move(source),
        .domain = std::move(domain),
        .judge =
            [pair = pair_, holds](const Case& in, Observer& observer) {
              const ModelScope model(modelOf(pair->models, in));
              return holds(*pair, in, observer);
            },
        .evaluate = [pair = pair_](Term subterm,
                                   const Case& in) { return specs::valueAsExpression(*pair, subterm, in); },
        .usesCompiler = about == About::compiler || about == About::compilerAlone});
    if (about == About::compiler || about == About::machine)
      check.rules = pair_->grammar.sort("Code").constructors;
    return check;
  }

  std::vector<Check> checks;

 private:
  std::shared_ptr<const Pair> pair_;
};

using About = PairChecks::About;

/// The statements that the papers make of one pair only.
void addParticular(PairChecks& all, const Pair& pair, const PairDomains& cases) {
  if (pair.name == "arith") {
    all.add("mccarthy-painter",
            "exec (comp x r c) (a,m) = exec c (eval x,m') for some m' that agrees with m below r",
            cite(registerMachines, "7"), specs::mcCarthyPainter, cases.compWithAnyMemory(), About::compiler);
    all.add("strengthened", "freeFrom r m ⇒ exec (comp x r c) (a,m) = exec c (eval x,m') for some m' ⊒ m",
            cite(registerMachines, "7"), specs::strengthened, cases.comp(), About::compiler);
  }
  if (pair.name == "lambda") {
    all.add("soundness", "exec (compile x) (a,[],l,empty) halts with v ⇒ v = conv (eval x [])",
            cite(registerMachines, "5.6"), specs::soundness, cases.compileUntyped(), About::compiler);
  }
  if (pair.shape.cleansUp) {
    all.add("free-erasable", "exec (comp x r c) (a,m) leaves the same accumulator if free does nothing",
            cite(fiftyYears, "5"), specs::freeErasable, cases.comp(), About::compiler);
  }
  if (pair.name == "stack-join") {
    all.add("linear-size", "size (comp x c) ≤ 2 * size x + size c, as trees", cite(conditionals, "3.1"),
            specs::linearSize, cases.code(), About::compilerAlone);
  }
}

}  // namespace

std::vector<Check> checksOf(const Pair& pair) {
  const auto* const known = std::ranges::find(origins, pair.name, &Origin::pair);
  const Origin origin = known != origins.end() ? *known : Origin{};
  const std::string source =
      origin.paper.empty() ? "after " + std::string(registerMachines) : cite(origin.paper, origin.section);
  const PairDomains cases(pair);
  PairChecks all(pair);

  all.add(origin.compile, specification(pair.shape, false), source, specs::compileCorrect, cases.compile(),
          About::compiler);
  all.add(origin.comp, specification(pair.shape, true), source, specs::compCorrect, cases.comp(),
          About::compiler);
  if (origin.comp.starts_with("spec") && origin.compile != "spec1") std::swap(all.checks[0], all.checks[1]);
  addParticular(all, pair, cases);

  if (!pair.shape.cleansUp && !pair.shape.stack) {
    all.add("property8", "s ⊑ s' ⇒ exec c s' ⊒ exec c s", source, specs::execMonotonic, cases.execution(),
            About::machine);
    if (pair.shape.handler) {
      all.add("property9", "m ⊑ m' ⇒ fail h m' ⊒ fail h m", source, specs::failMonotonic, cases.failure(),
              About::machine);
    }
    all.add("preorder",
            "⊑ on configurations is reflexive and transitive, and refuses any change but a larger memory",
            source, specs::preorder, cases.order(), About::order);
  }
  for (Check& law : memoryLawsOf(pair)) all.checks.push_back(std::move(law));
  return std::move(all.checks);
}

}  // namespace propcheck
