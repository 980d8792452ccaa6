// Values of any type, each picked by a number. A picked function is total and pure, and its result
// depends on what its argument does, so functions can be compared by applying them to picks.
// Each denotation has its own, so that none is obtained through α or γ.
#pragma once

#include "src/pairs/typed/values.hpp"

namespace propcheck::typed {

Direct pickDirect(Type type, Int pick);
/// It leaves the rest of the stack alone.
StackFn pickStackFn(Type type, Int pick);

/// A list of picks, which goes on as 1, 2, 3, ... by position after its end.
class Picks {
 public:
  explicit Picks(Term list) : rest_(list) {}
  Int next();
  bool ended() const { return !rest_.is(Pick); }

 private:
  Term rest_;
  Int position_ = 0;
};

/// The arguments of a stack function of that type, on top of the remaining picks as numbers.
Stack pickStack(Type type, Picks picks);
/// The value applied to picks, down to a base type.
Int applyToPicks(Type type, Direct value, Picks picks);

/// Combines two numbers so that a change in either shows.
Int blend(Int a, Int b);

}  // namespace propcheck::typed
