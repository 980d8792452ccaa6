#include "generators/contexts/pair_systematic.hpp"

#include <map>
#include <mutex>

#include "generators/terms/systematic.hpp"
#include "src/pairs/builtin.hpp"

namespace propcheck {
namespace {

const std::vector<const Constructor*>& expressionsOf(const Pair& pair) {
  return std::ranges::find(pair.grammar.sorts(), "Expr", &Grammar::Sort::name)->constructors;
}

/// Null if there is none.
const Pair* builtinLike(const Pair& pair) {
  const Pair* found = nullptr;
  for (const auto& [builtin, origin] : builtins()) {
    if (expressionsOf(builtin) == expressionsOf(pair) && (found == nullptr || builtin.name == pair.name))
      found = &builtin;
  }
  return found;
}

std::optional<Digest> meaningOf(const Pair& pair, Term x) {
  constexpr Fuel fuel = 200;
  Semantics eval(pair, fuel, Num(4));
  const Value v =
      eval(Expr(x), pair.machine.variablesInRegisters ? Cons(Num(2), Cons(Num(3), Nil())) : Nil());
  if (abrupt(v) && !v.is(Thrown)) return {};
  return digestOf(eval.state, v.is(Num) ? digestOf(v) : Digest{} + v.op());
}

/// It takes longer to make than to check, so all checks and seeds share it.
const std::vector<Kept>& coveringFor(const Pair& builtin, Nodes size) {
  static std::mutex mutex;
  static std::map<std::pair<const Pair*, Nodes>, std::vector<Kept>> coverings;
  const std::scoped_lock lock(mutex);
  std::vector<Kept>& covering = coverings[{&builtin, size}];
  if (covering.empty()) {
    const Syntax syntax(builtin.grammar);
    const CoveringPlan plan{syntax.id("Expr"), size, builtin.machine.variablesInRegisters ? 2 : 0,
                            [&](Term x) { return meaningOf(builtin, x); }};
    covering = coveringOf(syntax, plan, Random(Seed{}));
  }
  return covering;
}

}  // namespace

Systematic systematicFor(const Pair& pair, const std::shared_ptr<const KindedGenerator>& kinded) {
  return [builtin = builtinLike(pair), kinded](const Domain& domain, Random random, Nodes size) {
    if (builtin != nullptr) return systematicOf(domain, size, coveringFor(*builtin, size));
    const Syntax& syntax = kinded ? kinded->syntax() : domain.syntax;
    return systematicOf(domain, size,
                        coveringOf(syntax, {syntax.id("Expr"), size, domain.freeVariables}, random));
  };
}

}  // namespace propcheck
