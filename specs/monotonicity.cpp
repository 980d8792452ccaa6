#include "specs/monotonicity.hpp"

#include "specs/clauses.hpp"
#include "src/machine/trace.hpp"
#include "src/machine/variables.hpp"

namespace propcheck::specs {
namespace {

Verdict monotonic(const LaidOutPair& pair, Next start, const Case& in, Observer& observer) {
  Conf s = configurationOf(pair, in);
  const Conf s1 = configurationOf(pair, in, Primes::one);
  if (!pair.below(s, s1)) return Verdict::vacuous(Outcome::premiseFalse);
  const Right right = runRight(pair, start, std::move(s), rightFuel, observer);
  return compare(pair, {start, s1, leftFuel(right.steps)}, Relation::above, right, observer);
}

Verdict misjudged(const LaidOutPair& pair, const Conf& s, const Conf& t, const std::string& how) {
  return Verdict::fails({{"left", describe(pair, s)}, {"right", describe(pair, t)}, {"differs", how}});
}

/// A configuration that is not above `s`, and what was changed to make it so.
struct NearMiss {
  std::string verdict() const {
    return (title.empty() ? change : "the " + std::string(title) + " differs") + ", yet left ⊑ right";
  }

  Conf s;
  Clause clause;
  /// Of the component that was replaced, if one was.
  std::string_view title;
  const char* change = "";
  bool orBelow = true;  ///< Nor is it below `s`.
};

/// `memory` finds one memory in a configuration.
template <class Find>
void addRegisterChanges(const Conf& s, Term v, bool inFrame, Find memory, std::vector<NearMiss>& misses) {
  const Clause emptied = inFrame ? Clause::frameRegisters : Clause::emptiedRegister;
  const Clause changed = inFrame ? Clause::frameRegisters : Clause::changedRegister;
  for (const Reg r : memory(s).registers()) {
    memory(misses.emplace_back(NearMiss{s, emptied, "", "a register is emptied", false}).s).free(r);
    if (memory(s).peek(r) != v)
      memory(misses.emplace_back(NearMiss{s, changed, "", "a set register differs"}).s).set(r, v);
  }
}

Clause clauseOf(Role role) {
  switch (role) {
    case Role::handler: return Clause::handler;
    case Role::environment: return Clause::environment;
    case Role::own: return Clause::ownComponent;
    default: return Clause::accumulator;
  }
}

std::vector<NearMiss> nearMisses(const LaidOutPair& pair, const Conf& s, const Case& in) {
  constexpr std::size_t usualCount = 24;
  std::vector<NearMiss> misses;
  misses.reserve(usualCount);
  const auto changed = [&](Clause clause, std::string_view title) -> Conf& {
    return misses.emplace_back(NearMiss{s, clause, title}).s;
  };
  for (const TermPart& part : pair.terms) {
    if (part->isOrdered()) continue;
    if (const Term other = named(in[part.other()]); other != s[*part])
      changed(clauseOf(part->role), part->title)[*part] = other;
  }
  for (const bool oldest : {false, true}) {
    if (!pair.frames) break;
    auto& frames = changed(Clause::frameCount, "number of frames").l;
    frames.emplace(oldest ? frames.begin() : frames.end());
  }
  const Term v = named(in[var::v]);
  for (const MemoryPart& part : pair.memories)
    addRegisterChanges(s, v, false, [&](auto& t) -> auto& { return t[*part]; }, misses);
  for (std::size_t i = 0; i < s.l.size(); ++i) {
    addRegisterChanges(s, v, true, [&](auto& t) -> auto& { return t.l[i].m; }, misses);
    if (pair.handler)
      misses.emplace_back(NearMiss{s, Clause::marker, "", "a marker differs"}).s.l[i].marker = !s.l[i].marker;
  }
  std::erase_if(misses, [](const NearMiss& miss) { return !asks(miss.clause); });
  return misses;
}

bool hasOnlyMoreRegisters(const LaidOutPair& pair, const Conf& s, const Conf& larger) {
  const auto frameBelow = [](const Frame& f, const Frame& g) {
    return f.marker == g.marker && f.m.below(g.m);
  };
  return std::ranges::all_of(pair.memories,
                             [&](const MemoryPart& part) { return s[*part].below(larger[*part]); }) &&
         std::ranges::all_of(
             pair.terms,
             [&](const TermPart& part) { return !part->isOrdered() || s[*part] == larger[*part]; }) &&
         std::ranges::equal(s.l, larger.l, frameBelow) && !identical(s, larger);
}

}  // namespace

Verdict execMonotonic(const LaidOutPair& pair, const Case& in, Observer& observer) {
  return monotonic(pair, Code(named(in[var::c])), in, observer);
}

Verdict failMonotonic(const LaidOutPair& pair, const Case& in, Observer& observer) {
  return monotonic(pair, fail, in, observer);
}

Verdict preorder(const LaidOutPair& pair, const Case& in, Observer& /*observer*/) {
  const Conf s = configurationOf(pair, in);
  const Conf s1 = configurationOf(pair, in, Primes::one);
  const Conf s2 = configurationOf(pair, in, Primes::two);

  if (!meets(Clause::reflexive, pair.below(s, configurationOf(pair, in))))
    return misjudged(pair, s, s, "nothing, yet ⊑ refuses: it is not reflexive");
  for (const NearMiss& miss : nearMisses(pair, s, in)) {
    if (pair.below(s, miss.s)) return misjudged(pair, s, miss.s, miss.verdict());
    if (miss.orBelow && asks(Clause::eitherWayRound) && pair.below(miss.s, s))
      return misjudged(pair, miss.s, s, miss.verdict());
  }
  if (hasOnlyMoreRegisters(pair, s, s1) && !meets(Clause::largerMemory, pair.below(s, s1)))
    return misjudged(pair, s, s1, "the right only has more registers set, yet ⊑ refuses");
  if (!pair.below(s, s1) || !pair.below(s1, s2)) return Verdict::vacuous(Outcome::premiseFalse);
  return meets(Clause::transitive, pair.below(s, s2))
             ? Verdict::holds()
             : misjudged(pair, s, s2, "⊑ relates them through m' only: it is not transitive");
}

}  // namespace propcheck::specs
