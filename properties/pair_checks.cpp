#include <fmt/format.h>

#include "generators/contexts/pair_domains.hpp"
#include "properties/catalogue.hpp"
#include "specs/correctness.hpp"
#include "specs/monotonicity.hpp"
#include "src/machine/variables.hpp"
#include "src/pairs/builtin.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

/// A configuration in the letters of its components: at the start, or after an expression that gave `value`.
std::string lettersOf(const LaidOutPair& pair, bool general, const std::string& value,
                      const std::string& registers) {
  std::vector<std::string> letters;
  const auto letterOf = [&](const declared::Component& component) {
    std::string name(component.name);
    if (component.role == Role::environment) return std::string(general ? "conv e" : "[]");
    if (component.role == Role::registers) return registers;
    if (value.empty()) return name;
    if (component.role == Role::stack) return value + " : " + name;
    return component.role == Role::accumulator ? value : component.role == Role::own ? name + "'" : name;
  };
  for (const TermPart& part : pair.terms) {
    letters.push_back(letterOf(*part));
    if (part->role == Role::environment && pair.frames) letters.push_back(letterOf(**pair.frames));
  }
  for (const MemoryPart& part : pair.memories) letters.push_back(letterOf(*part));
  return letters.size() > 1 || (general && !value.empty()) ? "(" + join(letters, ",") + ")" : letters[0];
}

/// The specification of `comp`, or of `compile`.
std::string specification(const LaidOutPair& pair, bool general) {
  const bool twoPaths = pair.machine.paths != nullptr;
  const std::string memory = general ? "m" : pair.machine.variablesInRegisters ? "variables e" : "empty";
  const std::string then = general ? (twoPaths ? "exec sc " : "exec c ") : "";
  const std::string code =
      general ? fmt::format("comp x {}{}", pair.registers ? "r " : "", twoPaths ? "sc fc" : "c")
              : "compile x";
  std::string value = pair.machine.variablesInRegisters ? "eval x e" : "eval x";
  if (pair.environment) value = general ? "conv (eval x e)" : "conv (eval x [])";
  std::string text = fmt::format("{}exec ({}) {} {} {}{}", general && pair.registers ? "freeFrom r m ⇒ " : "",
                                 code, lettersOf(pair, general, "", memory), pair.isOrdered() ? "⊒" : "=",
                                 then, lettersOf(pair, general, value, memory));
  if (pair.handler) text += ", or fail h " + memory + " if x throws";
  if (twoPaths) text += general ? ", or exec fc (0,m) if x throws" : ", or uncaught if x throws";
  return text;
}

class PairChecks {
 public:
  explicit PairChecks(std::shared_ptr<const LaidOutPair> pair) : pair_(std::move(pair)) {}

  enum class About : std::uint8_t { compiler, compilerAlone, machine, order };

  Check& add(std::string_view name, std::string statement, std::string source, specs::PairStatement holds,
             DomainPointer domain, About about) {
    Check& check =
        checks.emplace_back(Check{.id = pair_->name + "/" + std::string(name),
                                  .statement = std::move(statement),
                                  .source = std::move(source),
                                  .domain = std::move(domain),
                                  .judge =
                                      [pair = pair_, holds](const Case& in, Observer& observer) {
                                        const ModelScope model(modelOf(pair->models, in));
                                        return holds(*pair, in, observer);
                                      },
                                  .evaluate =
                                      [pair = pair_](Term subterm, const Case& in) {
                                        const ModelScope model(modelOf(pair->models, in));
                                        return specs::valueAsExpression(*pair, subterm, in);
                                      },
                                  .usesCompiler = about == About::compiler || about == About::compilerAlone});
    if (about == About::compiler || about == About::machine)
      check.rules = pair_->grammar.sort("Code").constructors;
    return check;
  }

  std::vector<Check> checks;

 private:
  std::shared_ptr<const LaidOutPair> pair_;
};

using About = PairChecks::About;

/// The statements that the papers make of one pair only.
void addParticular(PairChecks& all, const LaidOutPair& pair, const Origin& origin, const PairDomains& cases) {
  if (origin.makes(Claim::mcCarthyPainter)) {
    all.add("mccarthy-painter",
            "exec (comp x r c) (a,m) = exec c (eval x,m') for some m' that agrees with m below r",
            cite(registerMachines, "7"), specs::mcCarthyPainter, cases.compWithAnyMemory(), About::compiler);
  }
  if (origin.makes(Claim::strengthened)) {
    all.add("strengthened", "freeFrom r m ⇒ exec (comp x r c) (a,m) = exec c (eval x,m') for some m' ⊒ m",
            cite(registerMachines, "7"), specs::strengthened, cases.comp(), About::compiler);
  }
  if (origin.makes(Claim::soundness)) {
    all.add("soundness", "exec (compile x) (a,[],l,empty) halts with v ⇒ v = conv (eval x [])",
            cite(registerMachines, "5.6"), specs::soundness, cases.compileUntyped(), About::compiler);
  }
  if (pair.hasExactRegisters()) {
    all.add("free-erasable", "exec (comp x r c) (a,m) leaves the same accumulator if free does nothing",
            cite(fiftyYears, "5"), specs::freeErasable, cases.comp(), About::compiler);
  }
  if (origin.makes(Claim::linearSize)) {
    all.add("linear-size", "size (comp x c) ≤ 2 * size x + size c, as trees", cite(conditionals, "3.1"),
            specs::linearSize, cases.code(), About::compilerAlone);
  }
}

}  // namespace

std::vector<Check> checksOf(const Pair& declarations) {
  const auto shared = std::make_shared<const LaidOutPair>(declarations);
  const LaidOutPair& pair = *shared;
  const Origin origin = originOf(pair);
  const std::string source =
      origin.paper.empty() ? "after " + std::string(registerMachines) : cite(origin.paper, origin.section);
  const PairDomains cases(pair);
  PairChecks all(shared);

  all.add(origin.compile, specification(pair, false), source, specs::compileCorrect, cases.compile(),
          About::compiler);
  all.add(origin.comp, specification(pair, true), source, specs::compCorrect, cases.comp(), About::compiler);
  if (origin.compFirst) std::swap(all.checks[0], all.checks[1]);
  addParticular(all, pair, origin, cases);

  if (pair.isOrdered()) {
    all.add("property8", "s ⊑ s' ⇒ exec c s' ⊒ exec c s", source, specs::execMonotonic, cases.execution(),
            About::machine);
    if (pair.handler) {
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
