// Section 5.6 of "Calculating Correct Compilers II": a call saves only the registers in use.
#pragma once

#include <propcheck/pairs.hpp>

namespace propcheck::frames {

inline Next step(Code c, Conf& s) {
  const Next rest = lambda::step(c, s);
  if (c.is(lambda::APP)) s.l.back().m.truncate(c.reg());
  return rest;
}

inline Pair pair() {
  Pair p = lambda::pair();
  p.name = "lambda-frames";
  p.step = step;
  return p;
}

}  // namespace propcheck::frames
