// The constructors and equations of the three pairs of "Calculating Correct Compilers II",
// for pairs that extend them or replace a part of them.
#pragma once

#include <propcheck/pair.hpp>

/// Section 3.
namespace propcheck::arith {

inline constexpr Op<Expr(Int)> Val{"Val"};
inline constexpr Op<Expr(Expr, Expr)> Add{"Add"};

inline constexpr Op<Code(Int, Code)> LOAD{"LOAD"};
inline constexpr Op<Code(Reg, Code)> STORE{"STORE"};
inline constexpr Op<Code(Reg, Code)> ADD{"ADD"};

Value eval(Semantics& eval, Expr x, Env e);
Code comp(const Compiler& comp, Expr x, Reg r, Code c);
Next step(Code c, Conf& s);
Pair pair();

}  // namespace propcheck::arith

/// Section 4.
namespace propcheck::exceptions {

using arith::Add, arith::Val, arith::ADD, arith::LOAD, arith::STORE;

inline constexpr Op<Expr()> Throw{"Throw"};
inline constexpr Op<Expr(Expr, Expr)> Catch{"Catch"};

inline constexpr Op<Code()> THROW{"THROW"};
inline constexpr Op<Code(Reg, Code, Code)> MARK{"MARK"};
inline constexpr Op<Code(Code)> UNMARK{"UNMARK"};

/// Han: the paper's (c, r), or the handler that section 4.5 leaves open.
inline constexpr Op<Term()> Outermost{"Outermost"};
inline constexpr Op<Term(Code, Reg)> Handler{"Handler"};
/// Val: what a register holds.
inline constexpr Op<Term(Int)> VAL{"VAL"};
inline constexpr Op<Term(Part<"Han">)> HAN{"HAN"};

Value eval(Semantics& eval, Expr x, Env e);
Code comp(const Compiler& comp, Expr x, Reg r, Code c);
Next step(Code c, Conf& s);
Next failToHandler(Conf& s);
Pair pair();

}  // namespace propcheck::exceptions

/// Section 5.
namespace propcheck::lambda {

using arith::Add, arith::Val, arith::ADD, arith::LOAD, arith::STORE, exceptions::VAL;

inline constexpr Op<Expr(Index)> Var{"Var"};
inline constexpr Op<Expr(Binder<Expr>)> Abs{"Abs"};
inline constexpr Op<Expr(Expr, Expr)> App{"App"};

inline constexpr Op<Code(Index, Code)> LOOKUP{"LOOKUP"};
inline constexpr Op<Code(Reg, Code)> STC{"STC"};
inline constexpr Op<Code(Reg, Code)> APP{"APP"};
inline constexpr Op<Code(Code, Code)> ABS{"ABS"};
inline constexpr Op<Code()> RET{"RET"};

/// The paper's primed constructors, of machine values and their environments.
inline constexpr Op<Term(Int)> NumM{"Num'"};
inline constexpr Op<Term(Code, Part<"Env'">)> CloM{"Clo'"};
inline constexpr Op<Term(Part<"Acc">, Part<"Env'">)> ConsM{"Cons"};
inline constexpr Op<Term(Code, Part<"Env'">)> CLO{"CLO"};

Value eval(Semantics& eval, Expr x, Env e);
Code comp(const Compiler& comp, Expr x, Reg r, Code c);
Next step(Code c, Conf& s);
Pair pair();

}  // namespace propcheck::lambda
