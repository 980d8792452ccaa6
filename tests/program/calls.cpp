// calls FILE FUNCTION ARITY ...: prints calls of each function on random arguments, a tab, and what the
// evaluator makes of each. test_ghc.py holds those against GHC.
#include <fmt/format.h>

#include "generators/equations/domain.hpp"
#include "specs/equations.hpp"
#include "src/core/read.hpp"
#include "src/evaluator/lazy.hpp"
#include "src/evaluator/show.hpp"
#include "src/support/files.hpp"
#include "src/support/threads.hpp"

namespace propcheck {
namespace {

/// Nothing if it meets a limit.
template <class Interpreter>
std::optional<std::string> valueBy(const specs::StatedEquation& stated, const Case& in) {
  Interpreter interpreter({.fuel = 20'000, .applied = evaluator::noneApplied(*stated.program)});
  const evaluator::Value value = interpreter.evaluate(stated.statement.left, stated.sorts.frameOf(in));
  // Comparing needs every part.
  if (value) interpreter.compare(value, value, core::Relation::equal);
  if (interpreter.run.undefined.isLimit()) return {};
  return interpreter.hasFailed() ? "undefined" : showValue(value, *stated.statement.left.type, 1'000'000);
}

void printCalls(const std::string& file, const std::string& function, std::size_t arity) {
  std::string call = function;
  for (std::size_t i = 0; i < arity; ++i) call += fmt::format(" argument{}", i);
  const auto program = core::readProgram(readFile(file), file, {fmt::format("call: {0} = {0}", call)});
  const specs::StatedEquation stated(program, program->statements.back(), {});
  const DomainPointer domain = equations::domainOf({*program, stated.statement, stated.sorts,
                                                    [&](Nodes size) { return stated.fuelFor(size); },
                                                    [&](const Case& in) { return stated.applied(in); }});
  const DomainPointer first = arity == 0 ? domain : termsOf(domain->grammar, domain->principal().sort);
  for (std::uint64_t index = 0; index < (arity == 0 ? 1 : 20); ++index) {
    const ArenaScope scope;
    Random random(streamOf(Seed{1}, function), CaseIndex{index});
    // The domain avoids arguments on which the call is undefined, but those must agree too.
    Case in = domain->draw(random, 12, {});
    if (index % 4 == 3) in[domain->principal()] = first->draw(random, 5, {})[first->principal()];
    const std::optional<std::string> strict = valueBy<evaluator::Strict>(stated, in);
    const std::optional<std::string> lazy = valueBy<evaluator::Lazy>(stated, in);
    if (!lazy) continue;
    std::map<std::string, Term> arguments;
    for (const Variable& each : domain->variables) arguments[std::string(each.name)] = in[each];
    fmt::print("{}", function);
    for (std::size_t i = 0; i < arity; ++i)
      fmt::print(" ({})", show(arguments[fmt::format("argument{}", i)]));
    fmt::print("\t{}\t{}\n", strict.value_or("undefined"), *lazy);
  }
}

}  // namespace
}  // namespace propcheck

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  propcheck::onDeepStack([&] {
    for (std::size_t i = 1; i + 1 < words.size(); i += 2)
      propcheck::printCalls(words[0], words[i], std::stoul(words[i + 1]));
  });
}
