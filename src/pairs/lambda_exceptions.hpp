// The lambda calculus with exceptions, named in section 7 of "Calculating Correct Compilers II".
// Wherever lambda's semantics is undefined, this one throws.
#pragma once

#include <propcheck/pairs.hpp>

#include "src/pairs/frames.hpp"

namespace propcheck::lambda_exceptions {

/// The saved handler.
inline constexpr Op<Term(Part<"Han">, Part<"Env'">)> HANE{"HAN"};

using exceptions::Catch, exceptions::Handler, exceptions::Outermost, exceptions::Throw;
using exceptions::MARK, exceptions::THROW, exceptions::UNMARK;
using lambda::ADD, lambda::CloM, lambda::LOOKUP, lambda::NumM, lambda::STC, lambda::STORE;

inline Value eval(Semantics& eval, Expr x, Env e) {
  switch (x.op()) {
    case Throw:
    case Catch: return exceptions::eval(eval, x, e);
    default: {
      const Value v = lambda::eval(eval, x, e);
      return v.is(WrongKind) || v.is(Unbound) ? Thrown() : v;
    }
  }
}

inline Code comp(const Compiler& comp, Expr x, Reg r, Code c) {
  switch (x.op()) {
    case Throw:
    case Catch: return exceptions::comp(comp, x, r, c);
    default: return lambda::comp(comp, x, r, c);
  }
}

inline Next step(Code c, Conf& s) {
  switch (c.op()) {
    case THROW: return fail;
    case STORE:
    case ADD: return s.a.is(NumM) ? frames::step(c, s) : fail;
    case STC: return s.a.is(CloM) ? frames::step(c, s) : fail;
    case LOOKUP: return lookup(s.e, c.index()) ? frames::step(c, s) : fail;
    case MARK:
      s.m.set(c.reg(), HANE(s.h, s.e));
      s.h = Handler(c[0], c.reg());
      s.l.push_back({.m = Mem(), .marker = true});
      return c[1];
    case UNMARK:
      if (s.l.empty() || !s.l.back().marker) stuck("no marker");
      s.l.pop_back();
      return exceptions::step(c, s);
    default: return frames::step(c, s);
  }
}

// The outermost handler has no marker: it lies beneath every frame, and has no environment.
inline Next failThroughFrames(Conf& s) {
  const bool caught = s.h.is(Handler);
  for (; !s.l.empty() && !(caught && s.l.back().marker); s.l.pop_back()) {
    if (!s.l.back().marker) s.m = std::move(s.l.back().m);
  }
  s.a = NumM(0);
  if (!caught) {
    s.e = Nil();
    return uncaught;
  }
  if (s.l.empty()) stuck("no marker");
  s.l.pop_back();
  const Code c(s.h[0]);
  const Term saved = as(HANE, s.m.get(s.h.reg()));
  s.h = saved[0];
  s.e = saved[1];
  return c;
}

inline Pair pair() {
  Pair p = frames::pair();
  p.name = "lambda-exceptions";
  p.add(Throw, {}, declared::any).add(Catch, {declared::any, declared::any}, declared::any);
  p.add(THROW, {}).add(MARK, {.control = declared::Control::installsHandler});
  p.add(UNMARK, {.control = declared::Control::removesHandler});
  p.add(declared::handler).grammar.add("Val", {HANE}).add("Han", {Outermost, Handler});
  p.eval = eval;
  p.comp = comp;
  p.step = step;
  p.fail = failThroughFrames;
  return p;
}

}  // namespace propcheck::lambda_exceptions
