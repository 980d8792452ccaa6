#include "specs/monotonicity.hpp"

#include "pairs/context.hpp"
#include "pairs/trace.hpp"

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
  const char* change;
  bool orBelow = true;  ///< Nor is it below `s`.
};

void addRegisterChanges(const Conf& s, Term v, const std::function<Mem&(Conf&)>& memory,
                        std::vector<NearMiss>& misses) {
  Conf original = s;
  for (const Reg r : memory(original).registers()) {
    memory(misses.emplace_back(NearMiss{s, "a register is emptied", false}).s).free(r);
    if (memory(original).peek(r) != v)
      memory(misses.emplace_back(NearMiss{s, "a set register differs"}).s).set(r, v);
  }
}

std::vector<NearMiss> nearMisses(const Conf& s, const Case& in) {
  std::vector<NearMiss> misses;
  const auto replace = [&](Term Conf::* component, const Variable& other, const char* change) {
    if (s.*component && s.*component != named(in[other])) {
      misses.emplace_back(NearMiss{s, change}).s.*component = named(in[other]);
    }
  };
  replace(&Conf::a, var::a1, "the accumulator differs");
  replace(&Conf::h, var::h1, "the handler differs");
  replace(&Conf::e, var::e1, "the environment differs");
  replace(&Conf::q, var::q1, "the state differs");
  if (in[var::l]) {
    misses.emplace_back(NearMiss{s, "the number of frames differs"}).s.l.emplace_back();
    auto& frames = misses.emplace_back(NearMiss{s, "the number of frames differs"}).s.l;
    frames.emplace(frames.begin());
  }
  addRegisterChanges(s, named(in[var::v]), [](Conf& t) -> Mem& { return t.m; }, misses);
  for (std::size_t i = 0; i < s.l.size(); ++i) {
    addRegisterChanges(s, named(in[var::v]), [i](Conf& t) -> Mem& { return t.l[i].m; }, misses);
    if (s.h) misses.emplace_back(NearMiss{s, "a marker differs"}).s.l[i].marker = !s.l[i].marker;
  }
  return misses;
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

  if (!pair.below(s, configurationOf(pair, in)))
    return misjudged(s, s, "nothing, yet ⊑ refuses: it is not reflexive");
  for (const NearMiss& miss : nearMisses(s, in)) {
    if (pair.below(s, miss.s)) return misjudged(s, miss.s, miss.change + std::string(", yet left ⊑ right"));
    if (miss.orBelow && pair.below(miss.s, s))
      return misjudged(miss.s, s, miss.change + std::string(", yet left ⊑ right"));
  }
  const auto frameBelow = [](const Frame& f, const Frame& g) {
    return f.marker == g.marker && f.m.below(g.m);
  };
  if (s.m.below(s1.m) && std::ranges::equal(s.l, s1.l, frameBelow) && !pair.below(s, s1)) {
    return misjudged(s, s1, "the right only has more registers set, yet ⊑ refuses");
  }
  if (!pair.below(s, s1) || !pair.below(s1, s2)) return Verdict::vacuous(Outcome::premiseFalse);
  return pair.below(s, s2) ? Verdict::holds()
                           : misjudged(s, s2, "⊑ relates them through m' only: it is not transitive");
}

}  // namespace propcheck::specs
