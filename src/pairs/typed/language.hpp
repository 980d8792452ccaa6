// Swierstra, "Towards type-directed compiler calculation": the syntax of sections 2 and 3.
#pragma once

#include <propcheck/pairs.hpp>

#include "src/term/case.hpp"
#include "src/term/simple_types.hpp"

namespace propcheck::typed {

using simple_types::Arrow, simple_types::Bool, simple_types::Nat, simple_types::Type;

using arith::Val, lambda::App, lambda::Var;
/// The paper has no expression of type bool, and section 2.1 allows for these.
inline constexpr Op<Expr()> False{"False"};
inline constexpr Op<Expr()> True{"True"};
inline constexpr Op<Expr()> Plus{"Plus"};
inline constexpr Op<Expr()> If{"If"};
inline constexpr Op<Expr(Binder<Expr>)> Lam{"Lam"};

inline constexpr Op<Code(Int, Code)> PUSH{"PUSH"};
inline constexpr Op<Code(bool, Code)> BOOL{"BOOL"};
inline constexpr Op<Code(Code)> ADD{"ADD"};
inline constexpr Op<Code(Code)> COND{"COND"};
inline constexpr Op<Code(Code)> APP{"APP"};

/// Section 2.6's continuations, as a case holds them: FUN's number picks an arbitrary function.
inline constexpr Op<Term()> STOP{"STOP"};
inline constexpr Op<Term(Expr, Part<"K">)> ARG{"ARG"};
inline constexpr Op<Term(Int, Part<"K">)> FUN{"FUN"};

/// Section 5's subsets of a context. Stop also stands for any number of Drops before it.
using Subset = Sorted<"Subset">;
inline constexpr Op<Subset()> Stop{"Stop"};
inline constexpr Op<Subset(Subset)> Drop{"Drop"};
inline constexpr Op<Subset(Subset)> Keep{"Keep"};

/// A list of numbers, each of which picks an arbitrary value of whatever type is needed.
inline constexpr Op<Term(Int, Part<"Picks">)> Pick{"Cons"};

namespace var {
inline constexpr Variable x{"x", "Expr", 0};
inline constexpr Variable c{"c", "Code", 1};
inline constexpr Variable frames{"k", "K", 2};
inline constexpr Variable k{"k", "Pick", 3};  ///< A continuation that is a function.
inline constexpr Variable value{"v", "Pick", 4};
inline constexpr Variable env{"env", "Picks", 5};
inline constexpr Variable stack{"xi", "Picks", 6};  ///< The arguments, then the rest of the stack.
inline constexpr Variable type{"t", "Type", 7};     ///< Stands in for every type variable.
inline constexpr Variable subset1{"d1", "Subset", 8};
inline constexpr Variable subset2{"d2", "Subset", 9};
}  // namespace var

inline Grammar sharedSorts() {
  Grammar grammar;
  grammar.add("Type", {Nat, Bool, Arrow}).add("Pick", {Num}).add("Picks", {Nil, Pick});
  return grammar;
}

inline Grammar typedGrammar() {
  Grammar grammar = sharedSorts();
  grammar.add("Expr", {Val, False, True, Plus, If, App}).add("K", {STOP, ARG, FUN});
  return grammar.add("Code", {HALT, PUSH, BOOL, ADD, COND, APP});
}

inline Grammar stlcGrammar() {
  return sharedSorts().add("Expr", {Val, lambda::Var, Lam, App}).add("Subset", {Stop, Drop, Keep});
}

}  // namespace propcheck::typed
