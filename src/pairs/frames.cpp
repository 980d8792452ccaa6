// Section 5.6 of "Calculating Correct Compilers II": a call saves only the registers in use.
#include "src/pairs/further.hpp"

namespace propcheck::frames {

Next step(Code c, Conf& s) {
  const Next rest = lambda::step(c, s);
  if (c.is(lambda::APP)) s.l.back().m.truncate(c.reg());
  return rest;
}

Pair pair() {
  Pair p = lambda::pair();
  p.name = "lambda-frames";
  p.step = step;
  return p;
}

}  // namespace propcheck::frames
