#include "specs/correctness.hpp"

#include "specs/clauses.hpp"
#include "src/machine/trace.hpp"
#include "src/machine/variables.hpp"
#include "src/memory/dense.hpp"
#include "src/memory/sparse.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

namespace propcheck::specs {
namespace {

bool isDefined(const Meaning& meaning) {
  return abrupt(meaning.v) ? meaning.v.is(Thrown) && asks(Clause::onThrow) : asks(Clause::onValue);
}

Verdict undefined(const Meaning& meaning) {
  return Verdict::vacuous(meaning.v.is(OutOfFuel) ? Outcome::outOfFuel : Outcome::undefined);
}

/// Its steps are at least those of compiling x.
Meaning meaningOf(const Pair& pair, Expr x, const Case& in, const Conf& s, Fuel extraFuel = 0) {
  Meaning meaning = evaluate(pair, x, in[var::env] ? in[var::env] : Nil(), s, semanticsFuel(x) + extraFuel);
  meaning.steps += x.nodes();
  return meaning;
}

/// The configuration that the right side goes on from.
Conf holding(const LaidOutPair& pair, const Meaning& meaning, const Conf& before) {
  Conf s = before;
  s.q = meaning.state;
  if (!s.own.empty()) s.own = meaning.own;
  const Term v = conv(pair, meaning.v.is(Thrown) ? Num(0) : meaning.v);
  if (pair.accumulator) s[**pair.accumulator] = v;
  if (pair.stack) s[**pair.stack] = construct(*pair.consOfStack, v, s[**pair.stack]);
  return s;
}

/// `exec c (v, ...)` after a value, and `fail h m` after an exception.
Right goOn(const LaidOutPair& pair, const Meaning& meaning, Code c, const Conf& s, const Observer& observer) {
  const bool thrown = meaning.v.is(Thrown);
  const Next start = pair.machine.paths != nullptr ? Next(c[thrown ? 1 : 0]) : thrown ? Next(fail) : Next(c);
  return runRight(pair, start, holding(pair, meaning, s), rightFuel, observer);
}

Relation relationOf(const LaidOutPair& pair) { return pair.isOrdered() ? Relation::above : Relation::equal; }

/// The variables that the statements about `comp` share.
struct Arguments {
  Arguments(const LaidOutPair& pair, const Case& in)
      : x(in[var::x]),
        r(in[var::r] ? named(in[var::r]).reg() : first()),
        c(named(in[var::c])),
        s(configurationOf(pair, in)) {}

  Expr x;
  Reg r;
  Code c;
  Conf s;
};

/// `compile x`. Where variables sit in registers, the first free one comes after them.
Code compileIn(const LaidOutPair& pair, const Case& in) {
  Reg r = first();
  for (Env e = in [var::env]; pair.machine.variablesInRegisters && e.is(Cons); e = e[1]) r = next(r);
  return Compiler(pair)(Expr(in[var::x]), r, pair.end());
}

/// `exec (comp x r c) (a, m) = exec c (eval x, m')` for some m' that is `acceptable`.
///
/// Two witnesses are tried. One is the memory that x's code leaves when HALT follows it. The other
/// takes the left side's final memory wherever m' is free to differ from m, and suits a compiler
/// whose code for x depends on c.
template <class Free, class Acceptable>
Verdict equalForSomeMemory(const LaidOutPair& pair, const Case& in, Observer& observer, Free mayDiffer,
                           Acceptable acceptable) {
  const auto [x, r, c, s] = Arguments(pair, in);
  const Meaning meaning = meaningOf(pair, x, in, s);
  if (!isDefined(meaning)) return undefined(meaning);
  const Right plain = goOn(pair, meaning, c, s, observer);
  if (!plain.finished()) return unfinished(plain);

  const Left left{Compiler(pair)(x, r, c), s, leftFuel(meaning.steps + plain.steps)};
  Conf alone = s;
  alone.m = exec(pair, Compiler(pair)(x, r, pair.end()), s, left.fuel).s.m;
  if (meets(Clause::restrictedWitness, acceptable(alone.m))) {
    Verdict verdict = compare(pair, left, Relation::equal, goOn(pair, meaning, c, alone, observer), observer);
    if (!verdict.failed && !isVacuous(verdict.outcome)) return verdict;
  }
  Conf merged = s;
  const Mem last = run(pair, left, observer).s.m;
  for (const Reg other : last.registers()) {
    if (mayDiffer(other)) merged.m.set(other, last.peek(other));
  }
  return compare(pair, left, Relation::equal, goOn(pair, meaning, c, merged, observer), observer);
}

template <class Model>
struct WithoutFree : Model {
  void free(Reg /*r*/) {}
  bool below(const WithoutFree& other) const { return Model::below(other); }
};

}  // namespace

Verdict compCorrect(const LaidOutPair& pair, const Case& in, Observer& observer) {
  const auto [x, r, c, s] = Arguments(pair, in);
  if (!s.m.freeFrom(r)) return Verdict::vacuous(Outcome::premiseFalse);
  const Meaning meaning = meaningOf(pair, x, in, s);
  if (!isDefined(meaning)) return undefined(meaning);

  const Right right = goOn(pair, meaning, c, s, observer);
  const Left left{Compiler(pair)(x, r, c), s, leftFuel(meaning.steps + right.steps)};
  return compare(pair, left, relationOf(pair), right, observer);
}

Verdict compileCorrect(const LaidOutPair& pair, const Case& in, Observer& observer) {
  const Conf s = configurationOf(pair, in);
  const Meaning meaning = meaningOf(pair, Expr(in[var::x]), in, s);
  if (!isDefined(meaning)) return undefined(meaning);

  const bool thrown = meaning.v.is(Thrown);
  Right right = thrown && pair.handler ? goOn(pair, meaning, pair.end(), s, observer)
                                       : Right{{holding(pair, meaning, s), Ending::halted}};
  // Section 4.5: this much is required of `fail`, and not left to it.
  if (thrown && (!pair.handler || s[**pair.handler].is(*pair.outermostHandler)) &&
      asks(Clause::uncaughtAtOutermost))
    right.ending = Ending::threw;
  const Left left{compileIn(pair, in), s, leftFuel(meaning.steps + right.steps)};
  return compare(pair, left, relationOf(pair), right, observer);
}

Verdict soundness(const LaidOutPair& pair, const Case& in, Observer& observer) {
  const Expr x(in[var::x]);
  const Conf s = configurationOf(pair, in);
  const Left left{compileIn(pair, in), s, semanticsFuel(x)};
  const Run end = run(pair, left, observer);
  if (end.ending != Ending::halted) return unfinished(end);

  const Value v = meaningOf(pair, x, in, s, leftFuel(end.steps)).v;
  if (abrupt(v) ? !asks(Clause::hasValue) : meets(Clause::sameValue, conv(pair, v) == end.s.a))
    return Verdict::holds(v.is(Num) ? Outcome::number : Outcome::closure);
  if (abrupt(v))
    return refute(pair, left, end, "the semantics gives no value: " + show(v), "whether there is a value",
                  observer);
  return refute(pair, left, end, "the semantics gives " + abbreviate(conv(pair, v), 200), "the accumulator a",
                observer);
}

Verdict mcCarthyPainter(const LaidOutPair& pair, const Case& in, Observer& observer) {
  const Mem m = memoryOf(in[var::m]);
  std::vector<Reg> earlier;
  for (Reg r = first(); static_cast<Int>(earlier.size()) < in[var::r].operand(0); r = next(r))
    earlier.push_back(r);
  return equalForSomeMemory(
      pair, in, observer, [&](Reg r) { return std::ranges::find(earlier, r) == earlier.end(); },
      [&](const Mem& m1) {
        return std::ranges::all_of(earlier, [&](Reg r) { return m.peek(r) == m1.peek(r); });
      });
}

Verdict strengthened(const LaidOutPair& pair, const Case& in, Observer& observer) {
  const Mem m = memoryOf(in[var::m]);
  if (!m.freeFrom(named(in[var::r]).reg())) return Verdict::vacuous(Outcome::premiseFalse);
  return equalForSomeMemory(
      pair, in, observer, [&](Reg r) { return !m.peek(r); }, [&](const Mem& m1) { return m.below(m1); });
}

Verdict freeErasable(const LaidOutPair& pair, const Case& in, Observer& observer) {
  static const Models withoutFree{memoryModel<WithoutFree<Dense>>("dense"),
                                  memoryModel<WithoutFree<Sparse>>("sparse")};
  const auto [x, r, c, s] = Arguments(pair, in);
  if (!s.m.freeFrom(r)) return Verdict::vacuous(Outcome::premiseFalse);
  const Right right = runRight(pair, Compiler(pair)(x, r, c), Conf(s), semanticsFuel(x), observer);
  if (!right.finished()) return unfinished(right);

  const ModelScope erased(modelOf(withoutFree, in));
  const Arguments again(pair, in);
  const Left left{Compiler(pair)(x, again.r, again.c), again.s, leftFuel(right.steps)};
  const Run end = run(pair, left, observer);
  if (!meets(Clause::erasedSameEnding, end.ending == right.ending))
    return refute(pair, left, end, describe(pair, right), "how the run ends", observer, right.table.get());
  if (meets(Clause::erasedSameAccumulator, end.s.a == right.s.a)) return Verdict::holds(Outcome::number);
  return refute(pair, left, end, describe(pair, right), "the accumulator a", observer, right.table.get());
}

Verdict linearSize(const LaidOutPair& pair, const Case& in, Observer& /*observer*/) {
  const Nodes bound = (2 * in[var::x].nodes()) + in[var::c].nodes();
  const Code code = Compiler(pair)(Expr(in[var::x]), first(), Code(in[var::c]));
  if (code.nodes() <= bound) return Verdict::holds();
  return Verdict::fails({{"code", abbreviate(code, 240)},
                         {"left", counted(code.nodes(), "instruction")},
                         {"right", "at most " + withCommas(bound)}});
}

Term valueAsExpression(const LaidOutPair& pair, Term subterm, const Case& in) {
  const Constructor* const literal = pair.meaning(declared::Means::literal);
  if (literal == nullptr) return {};
  const Value v = meaningOf(pair, Expr(subterm), in, ownComponentsOf(pair, in)).v;
  return v.is(Num) ? construct(*literal, v.value()) : Term();
}

}  // namespace propcheck::specs
