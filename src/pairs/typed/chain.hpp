// Every stage of the paper's calculation. The stages call each other, and themselves, through a
// Chain, so that any one equation can be replaced from outside.
#pragma once

#include "src/pairs/typed/values.hpp"

namespace propcheck::typed {

using DirectEnv = List<Direct>;
using StackEnv = List<StackFn>;
/// A continuation of section 2.4, with stack functions as answers.
using Kont = Fn<StackFn, StackFn>;

/// Section 2.6's K: STOP is the empty list, and a frame is ARG if it has an argument, or else FUN.
struct KFrame {
  Expr argument{};
  StackFn function{};
};
using K = List<KFrame>;

/// The code that is still to run, null after HALT, and the stack.
struct Machine {
  Code c;
  Stack stack;
};

/// Section 5's co-de Bruijn terms. Each node's first child is the subset that it uses.
using Cdb = Sorted<"Cdb">;
inline constexpr Op<Cdb(Subset, Int)> ValC{"Val"};
inline constexpr Op<Cdb(Subset, Index)> VarC{"Var"};
inline constexpr Op<Cdb(Subset, Cdb)> LamC{"Lam"};
inline constexpr Op<Cdb(Subset, Cdb, Cdb)> AppC{"App"};
inline Subset uses(Cdb t) { return Subset(t[0]); }

struct Chain;

/// One stage: its equations, each call of which costs a step.
template <class Signature>
struct Stage;
template <class Result, class... Arguments>
struct Stage<Result(Arguments...)> {
  std::function<Result(const Chain&, Arguments...)> equations;

  Result operator()(const Chain& chain, Arguments... arguments) const {
    const Tick tick;
    return equations(chain, arguments...);
  }
};

struct Chain {
  // Section 2.
  Stage<StackFn(Type, Direct)> alpha;
  Stage<Direct(Type, StackFn)> gamma;
  Stage<Direct(Expr)> eval;
  Stage<StackFn(Expr)> stackEval;
  Stage<StackFn(Expr, Kont)> stackCps;
  Stage<Code(Expr, Code)> compileAcc;
  Stage<Machine(Code, Stack)> step;
  Stage<StackFn(Code, Kont)> toCps;
  Stage<StackFn(Expr, K)> execCps;
  Stage<StackFn(K, StackFn)> resume;  ///< The paper's `continue`.

  // Sections 3 to 5.
  Stage<Direct(Expr, DirectEnv)> evalTerm;
  Stage<StackFn(Expr, StackEnv)> stackEvalTerm;
  Stage<Cdb(Expr)> annotate;
  Stage<Expr(Cdb)> forget;
  Stage<StackEnv(Subset, StackEnv)> restrict;
  Stage<StackEnv(Subset, Subset, StackEnv)> project1;
  Stage<StackEnv(Subset, Subset, StackEnv)> project2;
  Stage<StackFn(Cdb, StackEnv)> stackEvalOpt;
};

/// The paper's own stages.
Chain referenceChain();
void addLambdaStages(Chain& chain);

// Section 2.3's operations on stacks.
StackFn push(Int n);
StackFn add(const Chain& chain);
StackFn cond(const Chain& chain);
StackFn apply(StackFn f, StackFn x);
/// Section 2.4's apply-c, with the argument given.
Kont applyC(Kont k, StackFn x);

/// Runs code to its end, and calls `watch(instruction, stack)` after each step.
template <class Watch>
Stack exec(const Chain& chain, Code c, Stack stack, Watch watch) {
  Machine machine{c, stack};
  while (const Code instruction = machine.c) {
    machine = chain.step(chain, instruction, machine.stack);
    watch(instruction, machine.stack);
  }
  return machine.stack;
}

// Section 5's operations on subsets.
Subset unite(Subset a, Subset b);
Subset tail(Subset s);

}  // namespace propcheck::typed
