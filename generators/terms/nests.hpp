// Nests: a few constructors, each directly within the one before.
#pragma once

#include "src/harness/digest.hpp"
#include "src/term/syntax.hpp"

namespace propcheck {

constexpr std::size_t deepestNest = 4;

struct Step {
  const Production* production;
  std::size_t child;
};
using Route = std::vector<Step>;

/// A nest looks through lists, tuples and Maybe.
inline bool isWrapper(const Production& production) {
  using enum Constructor::Notation;
  return production.constructor->notation != prefix && production.constructor->notation != infix;
}

/// The latest steps of a route, which make a nest with whatever comes next.
class Trail {
 public:
  explicit Trail(std::size_t depth) : depth_(depth) {}

  Trail after(const Step& step) const {
    if (isWrapper(*step.production)) return *this;
    Trail next = *this;
    std::shift_right(next.steps_.begin(), next.steps_.end(), 1);
    next.steps_[0] = reinterpret_cast<std::uintptr_t>(step.production) + step.child;
    return next;
  }
  bool isFull() const { return steps_[depth_ - 2] != 0; }
  Digest nestWith(const Production& last) const {
    Digest digest = Digest{} + reinterpret_cast<std::uintptr_t>(&last);
    for (const std::uintptr_t step : std::span(steps_).first(depth_ - 1)) digest = digest + step;
    return digest;
  }

 private:
  std::size_t depth_;
  std::array<std::uintptr_t, deepestNest - 1> steps_{};
};

struct Nest {
  /// From the root; the last step stands only for its production.
  Route route;
  Digest digest;
  /// Of the smallest term with that route.
  Nodes nodes;
};

struct Nests {
  std::size_t depth;
  std::vector<Nest> all;
};

/// Those that fit into a term of that size. They are of four constructors, or of fewer if that makes too
/// many.
Nests nestsOf(const Syntax& syntax, SortId start, Nodes size);

}  // namespace propcheck
