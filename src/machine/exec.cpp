#include "src/machine/exec.hpp"

#include <propcheck/pairs.hpp>
#include <unordered_map>

#include "src/memory/dense.hpp"

namespace propcheck {
namespace {

template <class Related>
bool componentwise(const Conf& s, const Conf& t, Related related) {
  const auto relatedFrames = [&](const Frame& f, const Frame& g) {
    return f.marker == g.marker && related(f.m, g.m);
  };
  return s.a == t.a && s.h == t.h && s.e == t.e && s.q == t.q && s.stack == t.stack &&
         std::ranges::equal(s.l, t.l, relatedFrames) && related(s.m, t.m);
}

/// Closures share their environments, so each part is converted once.
class Converter {
 public:
  explicit Converter(const Pair& pair) : comp_(pair) {}

  Term operator()(Term v) {
    if (v.is(Num)) return lambda::NumM(v.value());
    if (v.is(Nil)) return v;
    if (const auto known = done_.find(v.identity()); known != done_.end()) return known->second;
    const Term e = (*this)(v[1]);
    const Term converted = v.is(Clo) ? lambda::CloM(comp_(Expr(v[0]), next(first()), lambda::RET()), e)
                                     : lambda::ConsM((*this)(v[0]), e);
    done_.emplace(v.identity(), converted);
    return converted;
  }

 private:
  Compiler comp_;
  std::unordered_map<const void*, Term> done_;
};

}  // namespace

bool pointwise(const Conf& s, const Conf& t) {
  return componentwise(s, t, [](const Mem& m, const Mem& n) { return m.below(n); });
}

bool identical(const Conf& s, const Conf& t) { return componentwise(s, t, std::equal_to<>()); }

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
  Reg r = first();
  for (; n > 0; --n) r = next(r);
  return r;
}

Term conv(const Pair& pair, Term value) { return pair.shape.closures ? Converter(pair)(value) : value; }

Reg storeVariables(Env e, Mem& m) {
  Reg r = first();
  for (; e.is(Cons); e = e[1], r = next(r)) m.set(r, e[0]);
  return r;
}

}  // namespace propcheck
