#include "specs/monotonicity.hpp"

#include "specs/clauses.hpp"
#include "src/machine/trace.hpp"
#include "src/machine/variables.hpp"

namespace propcheck::specs {
namespace {

Verdict monotonic(const Pair& pair, Next start, const Case& in, Observer& observer) {
  const Conf s = configurationOf(pair, in);
  const Conf s1 = configurationOf(pair, in, var::l1, var::m1);
  if (!pair.below(s, s1)) return Verdict::vacuous(Outcome::premiseFalse);
  const Run right = exec(pair, start, s, rightFuel);
  return compare(pair, {start, s1, leftFuel(right.steps)}, Relation::above, right, observer);
}

Verdict misjudged(const Conf& s, const Conf& t, const std::string& how) {
  return Verdict::fails({{"left", describe(s)}, {"right", describe(t)}, {"differs", how}});
}

/// A configuration that is not above `s`, and what was changed to make it so.
struct NearMiss {
  Conf s;
  Clause clause;
  const char* change;
  bool orBelow = true;  ///< Nor is it below `s`.
};

/// In the memory of a frame, or else in the current one.
void addRegisterChanges(const Conf& s, Term v, std::optional<std::size_t> frame,
                        std::vector<NearMiss>& misses) {
  const auto memory = [&](auto& t) -> auto& { return frame ? t.l[*frame].m : t.m; };
  const Clause emptied = frame ? Clause::frameRegisters : Clause::emptiedRegister;
  const Clause changed = frame ? Clause::frameRegisters : Clause::changedRegister;
  for (const Reg r : memory(s).registers()) {
    memory(misses.emplace_back(NearMiss{s, emptied, "a register is emptied", false}).s).free(r);
    if (memory(s).peek(r) != v)
      memory(misses.emplace_back(NearMiss{s, changed, "a set register differs"}).s).set(r, v);
  }
}

std::vector<NearMiss> nearMisses(const Conf& s, const Case& in) {
  std::vector<NearMiss> misses;
  const auto changed = [&](Clause clause, const char* change) -> Conf& {
    return misses.emplace_back(NearMiss{s, clause, change}).s;
  };
  const auto replace = [&](Term Conf::* component, const Variable& other, Clause clause, const char* change) {
    if (s.*component && s.*component != named(in[other]))
      changed(clause, change).*component = named(in[other]);
  };
  replace(&Conf::a, var::a1, Clause::accumulator, "the accumulator differs");
  replace(&Conf::h, var::h1, Clause::handler, "the handler differs");
  replace(&Conf::e, var::e1, Clause::environment, "the environment differs");
  replace(&Conf::q, var::q1, Clause::state, "the state differs");
  for (const bool oldest : {false, true}) {
    if (!in[var::l]) break;
    auto& frames = changed(Clause::frameCount, "the number of frames differs").l;
    frames.emplace(oldest ? frames.begin() : frames.end());
  }
  addRegisterChanges(s, named(in[var::v]), {}, misses);
  for (std::size_t i = 0; i < s.l.size(); ++i) {
    addRegisterChanges(s, named(in[var::v]), i, misses);
    if (s.h) changed(Clause::marker, "a marker differs").l[i].marker = !s.l[i].marker;
  }
  std::erase_if(misses, [](const NearMiss& miss) { return !asks(miss.clause); });
  return misses;
}

bool hasOnlyMoreRegisters(const Conf& s, const Conf& larger) {
  const auto frameBelow = [](const Frame& f, const Frame& g) {
    return f.marker == g.marker && f.m.below(g.m);
  };
  return s.m.below(larger.m) && std::ranges::equal(s.l, larger.l, frameBelow) && !identical(s, larger);
}

}  // namespace

Verdict execMonotonic(const Pair& pair, const Case& in, Observer& observer) {
  return monotonic(pair, Code(named(in[var::c])), in, observer);
}

Verdict failMonotonic(const Pair& pair, const Case& in, Observer& observer) {
  return monotonic(pair, fail, in, observer);
}

Verdict preorder(const Pair& pair, const Case& in, Observer& /*observer*/) {
  const Conf s = configurationOf(pair, in);
  const Conf s1 = configurationOf(pair, in, var::l1, var::m1);
  const Conf s2 = configurationOf(pair, in, var::l2, var::m2);

  if (!meets(Clause::reflexive, pair.below(s, configurationOf(pair, in))))
    return misjudged(s, s, "nothing, yet ⊑ refuses: it is not reflexive");
  for (const NearMiss& miss : nearMisses(s, in)) {
    if (pair.below(s, miss.s)) return misjudged(s, miss.s, miss.change + std::string(", yet left ⊑ right"));
    if (miss.orBelow && asks(Clause::eitherWayRound) && pair.below(miss.s, s))
      return misjudged(miss.s, s, miss.change + std::string(", yet left ⊑ right"));
  }
  if (hasOnlyMoreRegisters(s, s1) && !meets(Clause::largerMemory, pair.below(s, s1)))
    return misjudged(s, s1, "the right only has more registers set, yet ⊑ refuses");
  if (!pair.below(s, s1) || !pair.below(s1, s2)) return Verdict::vacuous(Outcome::premiseFalse);
  return meets(Clause::transitive, pair.below(s, s2))
             ? Verdict::holds()
             : misjudged(s, s2, "⊑ relates them through m' only: it is not transitive");
}

}  // namespace propcheck::specs
