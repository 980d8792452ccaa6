// The constructors of the pairs beyond arith, exceptions and lambda. Each has a file of its own.
#pragma once

#include <propcheck/pairs.hpp>

namespace propcheck {

const std::vector<Pair>& builtinPairs();

}  // namespace propcheck

namespace propcheck::cleanup {

inline constexpr Op<Code(Reg, Code)> LDA{"LDA"};

Pair pair();
Pair pairWithVariables();

}  // namespace propcheck::cleanup

namespace propcheck::stack {

inline constexpr Op<Expr(Expr, Expr, Expr)> Ite{"Ite"};
inline constexpr Op<Expr(Expr, Expr, Expr)> Lite{"Lite"};

inline constexpr Op<Code(Int, Code)> PUSH{"PUSH"};
inline constexpr Op<Code(Code)> ADD{"ADD"};
inline constexpr Op<Code(Code)> ITE{"ITE"};
inline constexpr Op<Code(Code, Code)> LITE{"LITE"};
/// stack-join's LITE, with the continuation as a third child.
inline constexpr Op<Code(Code, Code, Code)> LITE3{"LITE"};
inline constexpr Op<Code()> JOIN{"JOIN"};

/// The stack, and the continuation that stack-join's LITE leaves on it.
inline constexpr Op<Term(Part<"Val">, Part<"Stack">)> Push{"Cons"};
inline constexpr Op<Term(Code)> Resume{"Resume"};

Term pop(Conf& s);
Int popNumber(Conf& s);
void push(Conf& s, Term v);

Pair pair();
Pair pairWithJoin();

}  // namespace propcheck::stack

namespace propcheck::two {

/// Where an uncaught exception ends.
inline constexpr Op<Code()> UNCAUGHT{"UNCAUGHT"};
/// No instruction, but the compiler's two continuations: for success, and for failure.
inline constexpr Op<Code(Code, Code)> Paths{"Paths"};

Pair pair();

}  // namespace propcheck::two

namespace propcheck::state {

inline constexpr Op<Expr()> Get{"Get"};
inline constexpr Op<Expr(Expr, Expr)> Put{"Put"};

inline constexpr Op<Code(Code)> READ{"READ"};
inline constexpr Op<Code(Code)> WRITE{"WRITE"};

/// state-local's saved handler.
inline constexpr Op<Term(Part<"Han">, Part<"State">)> HANQ{"HAN"};

/// Any pair whose accumulator is a number, with Get and Put added.
Pair withState(Pair base);
Pair globalPair();
Pair localPair();

}  // namespace propcheck::state

namespace propcheck::loops {

inline constexpr Op<Expr(Expr, Expr)> While{"While"};

inline constexpr Op<Code(Reg, Code)> LABEL{"LABEL"};
inline constexpr Op<Code(Code, Code)> JMPZ{"JMPZ"};
inline constexpr Op<Code(Reg)> JUMP{"JUMP"};

/// Code in a register.
inline constexpr Op<Term(Code)> CODE{"CODE"};

Pair pair();

}  // namespace propcheck::loops

namespace propcheck::frames {

/// lambda-exceptions' saved handler.
inline constexpr Op<Term(Part<"Han">, Part<"Env'">)> HANE{"HAN"};

Next step(Code c, Conf& s);
Pair pair();
Pair pairWithExceptions();

}  // namespace propcheck::frames
