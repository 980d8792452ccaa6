// The one driver of every machine and semantics: fuel, endings, and a look at each step.
#pragma once

#include <propcheck/pair.hpp>

#include "src/term/stuck.hpp"

namespace propcheck {

enum class Ending : std::uint8_t { halted, threw, stuck, outOfFuel };

struct Run {
  Conf s;
  Ending ending = Ending::outOfFuel;
  std::string reason{};  ///< Why it is stuck.
  Fuel steps = 0;

  bool finished() const { return ending == Ending::halted || ending == Ending::threw; }
};

/// Whether an equation asked a term of that sort for a part that it lacks. For its own expression or
/// instruction that is a mistake, and must not pass as a vacuous case.
bool misreads(const Stuck& stuck, const Pair& pair, std::string_view sort);

/// The paper's `exec c s`, or `fail h m` if `start` is `fail`.
/// `s` is a Conf. Calls `watch(instruction, configuration)` after each step.
template <class Start = Conf, class Watch>
Run exec(const Pair& pair, Next start, Start&& s, Fuel fuel, Watch watch) {
  Run run{std::forward<Start>(s)};
  try {
    Next next = start.kind == fail ? pair.fail(run.s) : start;
    for (; next.kind == Next::Kind::code && run.steps < fuel; ++run.steps) {
      const Code c = next.code;
      next = pair.step(c, run.s);
      if (next.kind == fail) next = pair.fail(run.s);
      watch(c, run.s);
    }
    if (next.kind == halt) run.ending = Ending::halted;
    if (next.kind == uncaught) run.ending = Ending::threw;
  } catch (Stuck& stuck) {
    if (misreads(stuck, pair, "Code")) throw;
    run.ending = Ending::stuck;
    run.reason = std::move(stuck.reason);
  }
  return run;
}

template <class Start = Conf>
Run exec(const Pair& pair, Next start, Start&& s, Fuel fuel) {
  return exec(pair, start, std::forward<Start>(s), fuel, [](Code, const Conf&) {});
}

/// What the semantics makes of an expression, and of the components that it shares with the machine.
struct Meaning {
  Value v;
  Value state;
  detail::OwnParts own;
  Fuel steps;
};

/// `eval x e`, starting from those components in `s`. Where it gets stuck it is undefined, unless it has
/// failed to hand on `Thrown`.
Meaning evaluate(const Pair& pair, Expr x, Env e, const Conf& s, Fuel fuel);

/// "halted", "uncaught", "stuck: REASON" or "out of fuel".
std::string describeEnding(const Run& run);

/// Equality of every component.
bool identical(const Conf& s, const Conf& t);

/// `first` after n applications of `next`.
Reg nthRegister(Int n);
/// Whether the current model calls that register n.
bool namesAreOrdinals();

/// Section 5.3's conv and convE: a value or an environment as the pair's machine holds it.
Term conv(const Pair& pair, Term value);

/// Puts variable i in the i-th register, and gives the first register after them.
Reg storeVariables(Env e, Mem& m);

}  // namespace propcheck
