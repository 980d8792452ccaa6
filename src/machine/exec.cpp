#include "src/machine/exec.hpp"

#include "src/memory/dense.hpp"

namespace propcheck {
namespace {

template <bool Ordered>
bool componentwise(const Conf& s, const Conf& t) {
  const auto related = [](const Mem& m, const Mem& n) { return Ordered ? m.below(n) : m == n; };
  const auto relatedFrames = [&](const Frame& f, const Frame& g) {
    return f.marker == g.marker && related(f.m, g.m);
  };
  const auto relatedParts = [&](const detail::OwnPart& p, const detail::OwnPart& q) {
    if (p.memory && q.memory) return related(*p.memory, *q.memory);
    return Ordered && p.component->below != nullptr ? p.component->below(p.term, q.term) : p.term == q.term;
  };
  return s.a == t.a && s.h == t.h && s.e == t.e && s.q == t.q && s.stack == t.stack &&
         std::ranges::equal(s.l, t.l, relatedFrames) && related(s.m, t.m) &&
         std::ranges::equal(s.own, t.own, relatedParts);
}

}  // namespace

bool pointwise(const Conf& s, const Conf& t) { return componentwise<true>(s, t); }

bool identical(const Conf& s, const Conf& t) { return componentwise<false>(s, t); }

bool misreads(const Stuck& stuck, const Pair& pair, std::string_view sort) {
  return stuck.misread != nullptr && pair.grammar.find(sort, *stuck.misread) == stuck.misread;
}

Meaning evaluate(const Pair& pair, Expr x, Env e, const Conf& s, Fuel fuel) {
  Semantics eval(pair, fuel, s.q);
  if (!s.own.empty()) eval.own = s.own;
  Value v;
  try {
    v = eval(x, e);
  } catch (const Stuck& stuck) {
    if (stuck.misread == &Thrown || misreads(stuck, pair, "Expr")) throw;
    v = WrongKind();
  }
  return {v, eval.state, std::move(eval.own), eval.steps()};
}

std::string describeEnding(const Run& run) {
  switch (run.ending) {
    case Ending::halted: return "halted";
    case Ending::threw: return "uncaught";
    case Ending::stuck: return "stuck: " + run.reason;
    default: return "out of fuel";
  }
}

Term lookup(Term list, Index i) {
  for (auto n = static_cast<Int>(i); list.is(Cons); list = list[1]) {
    if (n-- == 0) return list[0];
  }
  return {};
}

bool namesAreOrdinals() { return detail::currentModel().next == Dense::next && first() == Reg{0}; }

Reg nthRegister(Int n) {
  if (namesAreOrdinals()) return Reg{n};
  // Other names have to be counted one by one. An index that was built in C++ may be of any size.
  if (n > Int{1} << 24U) stuck("no register for variable " + std::to_string(n));
  Reg r = first();
  for (; n > 0; --n) r = next(r);
  return r;
}

Term conv(const Pair& pair, Term value) { return pair.machine.conv ? pair.machine.conv(pair, value) : value; }

Reg storeVariables(Env e, Mem& m) {
  Reg r = first();
  for (; e.is(Cons); e = e[1], r = next(r)) m.set(r, e[0]);
  return r;
}

}  // namespace propcheck
