// Faults that break just one clause of a statement, where no other mutant does.
#include "properties/mutants/mutants.hpp"
#include "src/machine/exec.hpp"

namespace propcheck {
namespace {

std::size_t setRegisters(const Conf& s) { return s.m.registers().size(); }

void arithClauses(Planter p) {
  p.order("order-is-strict", "⊑ demands a larger memory",
          [](auto& s, auto& t) { return pointwise(s, t) && !identical(s, t); });
  p.order("order-trusts-one-more-register", "⊑ compares no values if the right has just one more register",
          [](auto& s, auto& t) {
            return pointwise(s, t) || (s.a == t.a && setRegisters(t) == setRegisters(s) + 1);
          });
  p.order("order-ignores-values", "⊑ compares only which registers are set", [](auto& s, auto& t) {
    return s.a == t.a && std::ranges::all_of(s.m.registers(), [&](Reg r) { return t.m.peek(r) != Term(); });
  });
  p.order("order-skips-free-registers", "⊑ compares only the registers that both have", [](auto& s, auto& t) {
    const auto agrees = [&](Reg r) { return !t.m.peek(r) || t.m.peek(r) == s.m.peek(r); };
    return s.a == t.a && std::ranges::all_of(s.m.registers(), agrees);
  });
  p.comp("result-also-in-first", "the value of a sum is also left in the first register", arith::Add,
         [](auto&, Expr x, Reg r, Code c) {
           static const Pair reference = builtinPair("arith");
           return Compiler(reference)(x, r, arith::STORE(first(), c));
         });
}

}  // namespace

void addClauseMutants(Mutants& all) {
  arithClauses({all, "arith"});
  Planter(all, "cleanup")
      .step("halt-demands-free-memory", "HALT is stuck unless every register is free", HALT,
            [](auto& reference, Code c, Conf& s) {
              if (setRegisters(s) > 0) stuck("a register is still set");
              return reference.step(c, s);
            });
  Planter(all, "lambda")
      .order("order-allows-fewer-frames", "⊑ lets the right lack the newest frames", [](auto& s, auto& t) {
        Conf shorter = s;
        shorter.l.resize(std::min(s.l.size(), t.l.size()));
        return pointwise(shorter, t);
      });
  Planter(all, "lambda-exceptions")
      .order("order-ignores-markers", "⊑ does not tell a handler's marker from a frame",
             [](auto& s, auto& t) {
               Conf marked = s;
               for (std::size_t i = 0; i < std::min(s.l.size(), t.l.size()); ++i)
                 marked.l[i].marker = t.l[i].marker;
               return pointwise(marked, t);
             });
}

}  // namespace propcheck
