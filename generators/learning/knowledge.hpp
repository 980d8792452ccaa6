// What the cases of one round are drawn from. It never changes, so any of them can be drawn again.
#pragma once

#include <unordered_map>

#include "generators/learning/choices.hpp"
#include "src/term/syntax.hpp"

namespace propcheck::learning {

/// Larger terms are neither kept nor made by changing others, since some moves take quadratic time.
constexpr Nodes largestLearned = 255;

/// One constructor directly within another.
struct Edge {
  Digest digest() const { return Digest{} + outer->constructor->op + child + inner->constructor->op; }

  SortId sort;  ///< Of the outer one.
  const Production* outer;
  std::size_t child;
  const Production* inner;
};

/// Accepted terms, with their chances to be varied and to give parts.
struct AcceptedTerms {
  std::vector<Kept> terms;
  Lottery parents;
  Lottery donors;
};

struct Knowledge {
  AcceptedTerms accepted;
  ChoiceWeights choiceWeights;
  /// How much each constructor goes with a skip, as variables do.
  std::unordered_map<Opcode, double> risk;
  /// From 0 to 1: how well each integer field has taken blind values, against the one that took them best. An
  /// index or a size does not.
  std::unordered_map<const Field*, double> tolerance;
  /// By sort: of its smallest terms, the one with the least risk; null if they are too large.
  std::vector<Kept> safest;
  /// Some edges, of which those that were seldom accepted and seldom sought are the likeliest.
  std::span<const Edge> edges;
  Lottery lacking;
};

}  // namespace propcheck::learning
