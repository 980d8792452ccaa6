// The quantified variables of the statements about pairs and memories. Their values are terms, so
// that they are read, printed and shrunk like expressions; here they become configurations.
//
// In a case, register n stands for `first` after n applications of `next`, so one case serves
// every memory model.
#pragma once

#include "src/machine/layout.hpp"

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

/// Those that do not depend on a machine's components.
namespace var {
inline constexpr Variable x{"x", "Expr", 0};
inline constexpr Variable c{"c", "Code", 1};
inline constexpr Variable paths{"c", "Paths", 1};
inline constexpr Variable r{"r", "Reg", 2};
inline constexpr Variable v{"v", "Val", 3};
inline constexpr Variable env{"e", "Env", 4};  ///< Of the semantics.
inline constexpr Variable model{"model", "Model", 5};
inline constexpr Variable m{"m", "Mem", 6};
inline constexpr Variable m1{"m'", "Mem", 7};
inline constexpr Variable m2{"m''", "Mem", 8};
constexpr std::size_t firstFreePlace = 9;
}  // namespace var

using Models = std::vector<MemoryModel>;

/// The sorts of all the variables.
Grammar memoryGrammar();
Grammar caseGrammar(const LaidOutPair& pair);

const MemoryModel& modelOf(const Models& models, const Case& in);

// These use the current model.

/// The term with the model's names for its registers.
Term named(Term term);
Mem memoryOf(Term m);
/// A component that the case lacks has its simplest value, or is empty.
Conf configurationOf(const LaidOutPair& pair, const Case& in, Primes primes = Primes::none);
/// Only those components of it that the semantics has too.
Conf ownComponentsOf(const LaidOutPair& pair, const Case& in);

}  // namespace propcheck
