#include "src/machine/variables.hpp"

#include "src/machine/exec.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

Grammar withMemories(Grammar grammar) {
  return grammar.add("Reg", {Register}).add("Mem", {Empty, Set}).add("Model", {OnDense, OnSparse});
}

/// Most values are, and can have no register in them.
bool isPlainValue(Term term) {
  return term.children() == 0 &&
         std::ranges::count(term.constructor().fields, Field::Kind::reg, &Field::kind) == 0;
}

void fill(Mem& memory, Term m) {
  if (!m.is(Set)) return;
  fill(memory, m[1]);
  memory.set(nthRegister(static_cast<Int>(m.reg())), named(m[0]));
}

template <class Wanted>
Conf componentsOf(const LaidOutPair& pair, const Case& in, Primes primes, Wanted wanted) {
  Conf s;
  for (std::size_t i = 0; i < pair.terms.size(); ++i) {
    const TermPart& part = pair.terms[i];
    if (!wanted(part->role)) continue;
    const Term given = in[part.in(primes)];
    const Term value = named(given ? given : pair.simplest[i].term());
    if (part->field != nullptr) {
      s.*part->field = value;
    } else {
      s.own.push_back({part.component, value, {}});
    }
  }
  for (const MemoryPart& part : pair.memories) {
    if (part->role == Role::own) s.own.push_back({part.component, {}, memoryOf(in[part.in(primes)])});
    if (part->role != Role::own && wanted(part->role) && in[part.in(primes)]) fill(s.m, in[part.in(primes)]);
  }
  return s;
}

}  // namespace

Grammar memoryGrammar() { return withMemories(Grammar().add("Val", {Num})); }

Grammar caseGrammar(const LaidOutPair& pair) {
  Grammar grammar = withMemories(pair.grammar);
  grammar.add("Env", {Nil, Cons}).add("Value", {Num}).add("Frames", {Nil, Saved});
  if (pair.environment) grammar.add("Value", {Clo});
  if (pair.handler) grammar.add("Frames", {Marker});
  return grammar;
}

const MemoryModel& modelOf(const Models& models, const Case& in) {
  return in[var::model] && in[var::model].is(OnSparse) ? models.back() : models.front();
}

Term named(Term term) {
  if (!term || isPlainValue(term) || namesAreOrdinals()) return term;
  return mapOperands(term, Field::Kind::reg, [](Int n) { return static_cast<Int>(nthRegister(n)); });
}

Mem memoryOf(Term m) {
  Mem memory;
  if (m) fill(memory, m);
  return memory;
}

Conf configurationOf(const LaidOutPair& pair, const Case& in, Primes primes) {
  Conf s = componentsOf(pair, in, primes, [](Role) { return true; });
  if (in[var::env] && pair.environment) s[**pair.environment] = conv(pair, in[var::env]);
  if (in[var::env] && pair.machine.variablesInRegisters) storeVariables(in[var::env], s.m);
  Term frames = pair.frames ? in[pair.frames->in(primes)] : Term();
  for (; frames && !frames.is(Nil); frames = frames[frames.children() - 1])
    s.l.push_back({frames.is(Saved) ? memoryOf(frames[0]) : Mem(), frames.is(Marker)});
  std::ranges::reverse(s.l);
  return s;
}

Conf ownComponentsOf(const LaidOutPair& pair, const Case& in) {
  return componentsOf(pair, in, Primes::none, [](Role role) { return role == Role::own; });
}

}  // namespace propcheck
