// What one evaluation has: its limits, what it has done so far, and why it is undefined if it is.
#pragma once

#include <propcheck/pair.hpp>

#include "src/evaluator/value.hpp"

namespace propcheck::evaluator {

/// In the arena's chunks of 64 KiB.
constexpr std::size_t mostChunks = 4'096;

struct Undefined {
  enum class Cause : std::uint8_t {
    none,
    noEquation,  ///< of the call or the match `at`, for `arguments`
    mismatch,    ///< The value `at` of a binding is `arguments[0]`, which its pattern does not match.
    primitive,   ///< `at`, on `arguments`
    // The rest are limits.
    steps,
    depth,
    memory,
    integer,
  };

  bool isLimit() const { return cause >= Cause::steps; }

  Cause cause = Cause::none;
  const core::Expr* at = nullptr;
  const Value* arguments = nullptr;
  Frame frame{};
};

struct Call {
  const core::Expr* site;
  const core::Function* function;
  /// It begins with the arguments.
  Frame frame;
  Frame caller;
};

struct Run {
  /// A step is a call or a `case`. Work on a large memory or number counts as several.
  Fuel steps = 0;
  Fuel fuel = 0;
  /// Calls within calls; one in tail position does not count.
  std::size_t mostDepth = 20'000;
  Undefined undefined{};
  /// A flag for each equation, which is set when it applies.
  bool* applied = nullptr;
  /// If it is set, it gets every call.
  std::vector<Call>* calls = nullptr;
};

/// Flags for `Run::applied`, in the arena.
inline bool* noneApplied(const core::Program& program) {
  auto* const flags = static_cast<bool*>(detail::allocate(program.equations));
  std::fill_n(flags, program.equations, false);
  return flags;
}

}  // namespace propcheck::evaluator
