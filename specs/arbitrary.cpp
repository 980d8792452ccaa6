#include "specs/arbitrary.hpp"

namespace propcheck::typed {
namespace {

Int atBase(Type type, Int pick) { return type.is(Bool) ? Int{pick % 2 != 0} : pick; }

/// Picks for probing an argument: they differ with the function that probes it.
Picks probes(Int pick) { return Picks(Pick(blend(pick, 1), Pick(blend(pick, 2), Nil()))); }

Stack pickArguments(Type type, Picks& picks, bool withRest) {
  const Tick tick;
  if (!type.is(Arrow) && (!withRest || picks.ended())) return {};
  const Int pick = picks.next();
  if (!type.is(Arrow)) return withResult(pick, pickArguments(type, picks, withRest));
  return withArgument(pickStackFn(type[0], pick), pickArguments(type[1], picks, withRest));
}

}  // namespace

Int blend(Int a, Int b) {
  const auto product =
      static_cast<std::uint64_t>(times(plus(times(a, 0x2545F4914F6CDD1D), plus(b, 1)), 0x5851F42D4C957F2D));
  return static_cast<Int>(product ^ (product >> 32U));
}

Int Picks::next() {
  ++position_;
  return ended() ? position_ : std::exchange(rest_, rest_[0]).value();
}

Direct pickDirect(Type type, Int pick) {
  if (!type.is(Arrow)) return {atBase(type, pick)};
  return {.f = [type, pick](Direct x) {
    return pickDirect(type[1], blend(pick, applyToPicks(type[0], x, probes(pick))));
  }};
}

StackFn pickStackFn(Type type, Int pick) {
  return [type, pick](Stack xi) {
    if (!type.is(Arrow)) return withResult(atBase(type, pick), xi);
    Picks picks = probes(pick);
    const Int seen = resultOf(pop(xi)(pickArguments(type[0], picks, false)));
    return pickStackFn(type[1], blend(pick, seen))(xi);
  };
}

Stack pickStack(Type type, Picks picks) { return pickArguments(type, picks, true); }

Int applyToPicks(Type type, Direct value, Picks picks) {
  for (; type.is(Arrow); type = type[1]) value = value.f(pickDirect(type[0], picks.next()));
  return value.n;
}

}  // namespace propcheck::typed
