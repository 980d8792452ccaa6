#include "src/pairs/builtin.hpp"

#include "src/pairs/cleanup.hpp"
#include "src/pairs/continuations.hpp"
#include "src/pairs/lambda_exceptions.hpp"
#include "src/pairs/loops.hpp"
#include "src/pairs/shape.hpp"
#include "src/pairs/stack.hpp"

namespace propcheck {
namespace {

std::vector<Builtin> list() {
  using enum Claim;
  const Origin furtherWork{registerMachines, "7"};
  std::vector<Builtin> all;
  const auto add = [&](const Pair& pair, const Origin& origin) { all.push_back({withShape(pair), origin}); };
  add(arith::pair(), {registerMachines, "3.2", "spec1", "spec2", false, {mcCarthyPainter, strengthened}});
  add(exceptions::pair(), {registerMachines, "4.2-4.3", "spec4", "spec3", true});
  add(lambda::pair(), {registerMachines, "5.3-5.4", "compile", "spec5", true, {soundness}});
  add(cleanup::pair(), {fiftyYears, "2"});
  add(cleanup::pairWithVariables(), {fiftyYears, "2-4"});
  add(stack::pair(), {conditionals, "2-3"});
  add(stack::pairWithJoin(), {.paper = conditionals, .section = "3.1", .claims = {linearSize}});
  add(continuations::pair(), furtherWork);
  add(state::globalPair(), furtherWork);
  add(state::localPair(), furtherWork);
  add(loops::pair(), furtherWork);
  add(frames::pair(), {.paper = registerMachines, .section = "5.6", .claims = {truncation}});
  add(lambda_exceptions::pair(), furtherWork);
  return all;
}

/// Null if there is none.
const Builtin* builtinNamed(std::string_view name) {
  const auto found = std::ranges::find(builtins(), name, [](const Builtin& each) { return each.pair.name; });
  return found == builtins().end() ? nullptr : &*found;
}

}  // namespace

const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> all = list();
  return all;
}

Pair builtinPair(std::string_view name) {
  if (const Builtin* builtin = builtinNamed(name)) return builtin->pair;
  throw Error("no built-in pair of the form Pair is named " + std::string(name));
}

Origin originOf(const Pair& pair) {
  const Builtin* builtin = builtinNamed(pair.name);
  return builtin != nullptr ? builtin->origin : Origin{};
}

}  // namespace propcheck
