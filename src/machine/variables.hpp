// The quantified variables of the statements about pairs and memories. Their values are terms, so
// that they are read, printed and shrunk like expressions; here they become configurations.
//
// In a case, register n stands for `first` after n applications of `next`, so one case serves
// every memory model.
#pragma once

#include <propcheck/pair.hpp>

#include "src/term/case.hpp"

namespace propcheck {

inline constexpr Op<Term(Reg)> Register{""};
inline constexpr Op<Term()> Empty{"Empty"};
inline constexpr Op<Term(Reg, Part<"Val">, Part<"Mem">)> Set{"Set"};
/// Frames, newest first.
inline constexpr Op<Term(Part<"Mem">, Part<"Frames">)> Saved{"Saved"};
inline constexpr Op<Term(Part<"Frames">)> Marker{"Marker"};
/// The first and the second of a pair's memory models.
inline constexpr Op<Term()> OnDense{"Dense"};
inline constexpr Op<Term()> OnSparse{"Sparse"};

namespace var {
inline constexpr Variable x{"x", "Expr", 0};
inline constexpr Variable c{"c", "Code", 1};
inline constexpr Variable paths{"c", "Paths", 1};
inline constexpr Variable r{"r", "Reg", 2};
inline constexpr Variable v{"v", "Val", 3};
inline constexpr Variable a{"a", "Acc", 4};
inline constexpr Variable h{"h", "Han", 5};
inline constexpr Variable env{"e", "Env", 6};  ///< Of the semantics.
inline constexpr Variable e{"e", "Env'", 7};   ///< Of the machine.
inline constexpr Variable q{"q", "State", 8};
inline constexpr Variable stack{"s", "Stack", 9};
inline constexpr Variable l{"l", "Frames", 10};
inline constexpr Variable m{"m", "Mem", 11};
inline constexpr Variable l1{"l'", "Frames", 12};
inline constexpr Variable m1{"m'", "Mem", 13};
inline constexpr Variable l2{"l''", "Frames", 14};
inline constexpr Variable m2{"m''", "Mem", 15};
inline constexpr Variable a1{"a'", "Acc", 16};
inline constexpr Variable h1{"h'", "Han", 17};
inline constexpr Variable e1{"e'", "Env'", 18};
inline constexpr Variable q1{"q'", "State", 0};
inline constexpr Variable model{"model", "Model", 19};
}  // namespace var

using Models = std::vector<MemoryModel>;

/// The sorts of all the variables above.
Grammar memoryGrammar();
Grammar caseGrammar(const Pair& pair);

const MemoryModel& modelOf(const Models& models, const Case& in);

// These use the current model.

/// The term with the model's names for its registers.
Term named(Term term);
Mem memoryOf(Term m);
/// The configuration of a, h, e, q and s, with the given frames and memory.
Conf configurationOf(const Pair& pair, const Case& in, const Variable& l = var::l,
                     const Variable& m = var::m);

}  // namespace propcheck
