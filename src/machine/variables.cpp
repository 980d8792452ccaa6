#include "src/machine/variables.hpp"

#include "src/machine/exec.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

Grammar withMemories(Grammar grammar) {
  return grammar.add("Reg", {Register}).add("Mem", {Empty, Set}).add("Model", {OnDense, OnSparse});
}

void fill(Mem& memory, Term m) {
  if (!m.is(Set)) return;
  fill(memory, m[1]);
  memory.set(nthRegister(static_cast<Int>(m.reg())), named(m[0]));
}

}  // namespace

Grammar memoryGrammar() { return withMemories(Grammar().add("Val", {Num})); }

Grammar caseGrammar(const Pair& pair) {
  Grammar grammar = withMemories(pair.grammar);
  grammar.add("Env", {Nil, Cons}).add("Value", {Num}).add("Frames", {Nil, Saved});
  if (pair.shape.closures) grammar.add("Value", {Clo});
  if (pair.shape.handler) grammar.add("Frames", {Marker});
  return grammar;
}

const MemoryModel& modelOf(const Models& models, const Case& in) {
  return in[var::model] && in[var::model].is(OnSparse) ? models.back() : models.front();
}

Term named(Term term) {
  if (!term || namesAreOrdinals()) return term;
  return mapOperands(term, Field::Kind::reg, [](Int n) { return static_cast<Int>(nthRegister(n)); });
}

Mem memoryOf(Term m) {
  Mem memory;
  if (m) fill(memory, m);
  return memory;
}

Conf configurationOf(const Pair& pair, const Case& in, const Variable& l, const Variable& m) {
  Conf s{.a = named(in[var::a]),
         .h = named(in[var::h]),
         .e = named(in[var::e]),
         .q = in[var::q],
         .stack = in[var::stack],
         .l = {},
         .m = memoryOf(in[m])};
  if (pair.shape.closures && !s.e) s.e = in[var::env] ? conv(pair, in[var::env]) : Nil();
  if (in[var::env] && pair.shape.registerVariables) storeVariables(in[var::env], s.m);
  for (Term frames = in[l]; frames && !frames.is(Nil); frames = frames[frames.children() - 1]) {
    s.l.push_back({frames.is(Saved) ? memoryOf(frames[0]) : Mem(), frames.is(Marker)});
  }
  std::ranges::reverse(s.l);
  return s;
}

}  // namespace propcheck
