#include "specs/memory.hpp"

#include "specs/clauses.hpp"
#include "src/machine/trace.hpp"
#include "src/machine/variables.hpp"

namespace propcheck::specs {
namespace {

Reg reg(const Case& in) { return named(in[var::r]).reg(); }

/// `set r v m`
Mem set(const Case& in, Mem m) {
  m.set(reg(in), in[var::v]);
  return m;
}

Mem truncate(Reg r, Mem m) {
  m.truncate(r);
  return m;
}

Verdict refuted(const std::string& left, const std::string& right, const std::string& how) {
  return Verdict::fails({{"left", left}, {"right", right}, {"differs", how}});
}

Verdict expectBelow(const Mem& left, const Mem& right) {
  if (left.below(right)) return Verdict::holds();
  return refuted(describe(left), describe(right), "the model denies left ⊑ right");
}

Verdict expectEqual(const Mem& left, const Mem& right) {
  return left == right ? Verdict::holds() : refuted(describe(left), describe(right), "the memories");
}

Verdict expectEqual(Term left, Term right) {
  if (left == right) return Verdict::holds();
  return refuted(left ? show(left) : "empty", right ? show(right) : "empty", "the values");
}

Verdict expectFreeFrom(Reg r, const Mem& m) {
  if (m.freeFrom(r)) return Verdict::holds();
  return Verdict::fails({{"denied", "freeFrom " + std::to_string(static_cast<Int>(r)) + " " + describe(m)}});
}

Verdict premiseFalse() { return Verdict::vacuous(Outcome::premiseFalse); }

}  // namespace

Verdict emptyMemory(const Case& in) { return expectFreeFrom(first(), memoryOf(in[var::m])); }

Verdict setGet(const Case& in) {
  return expectEqual(set(in, memoryOf(in[var::m])).peek(reg(in)), in[var::v]);
}

Verdict setKeepsEarlier(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  return m.freeFrom(reg(in)) ? expectBelow(m, set(in, m)) : premiseFalse();
}

Verdict setKeepsLaterFree(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  return m.freeFrom(reg(in)) ? expectFreeFrom(next(reg(in)), set(in, m)) : premiseFalse();
}

Verdict memoryPreorder(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  const Mem m1 = memoryOf(in[var::m1]);
  const Mem m2 = memoryOf(in[var::m2]);
  Verdict reflexive = expectBelow(m, memoryOf(in[var::m]));
  if (!meets(Clause::memoryReflexive, !reflexive.failed)) return reflexive;
  return asks(Clause::memoryTransitive) && m.below(m1) && m1.below(m2) ? expectBelow(m, m2) : premiseFalse();
}

Verdict setMonotonic(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  const Mem m1 = memoryOf(in[var::m1]);
  return m.below(m1) ? expectBelow(set(in, m), set(in, m1)) : premiseFalse();
}

Verdict memoryCoherence(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  const Mem m1 = memoryOf(in[var::m1]);
  return m.below(m1) && m.peek(reg(in)) ? expectEqual(m.peek(reg(in)), m1.peek(reg(in))) : premiseFalse();
}

Verdict setFree(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  if (!m.freeFrom(reg(in))) return premiseFalse();
  Mem freed = set(in, m);
  freed.free(reg(in));
  return expectEqual(freed, m);
}

Verdict truncateMonotonic(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  const Mem m1 = memoryOf(in[var::m1]);
  return m.below(m1) ? expectBelow(truncate(reg(in), m), truncate(reg(in), m1)) : premiseFalse();
}

Verdict truncateUndoesSet(const Case& in) {
  const Mem m = memoryOf(in[var::m]);
  return m.freeFrom(reg(in)) ? expectEqual(truncate(reg(in), set(in, m)), m) : premiseFalse();
}

}  // namespace propcheck::specs
