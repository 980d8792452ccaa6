// Arbitrary code that mostly runs to its end and reads live registers.
#pragma once

#include <propcheck/pair.hpp>

#include "generators/terms/generator.hpp"

namespace propcheck {

/// What the generator knows of a configuration: the kinds of its values.
struct Scene {
  enum class Holds : std::uint8_t { nothing, number, closure, label, reserved, unknown };
  static constexpr std::size_t tracked = 12;

  std::array<Holds, tracked> registers{};
  std::size_t inUse = 0;  ///< All registers from here on hold nothing.
  Holds accumulator = Holds::number;
  std::size_t marks = 0;  ///< Handlers that UNMARK can remove.
  bool canReturn = false;
  bool mustReturn = false;  ///< With a number: this is a function's body.
  std::size_t variables = 0;
  std::uint32_t numberVariables = 0;  ///< A bit for each.
  std::size_t stackDepth = 0;
  bool mustJoin = false;

  void hold(Reg r, Holds kind) {
    registers.at(static_cast<std::size_t>(r)) = kind;
    inUse = std::max(inUse, static_cast<std::size_t>(r) + 1);
  }
  /// Adds a variable as Var 0.
  void bind(bool isNumber) {
    ++variables;
    numberVariables = (numberVariables << 1U) | (isNumber ? 1U : 0U);
  }
  /// What the body of a closure made here will see.
  Scene insideFunction() const;
};

/// It knows the effects of the built-in instructions. Any other is given live registers that hold
/// numbers, and is taken to leave a number in the accumulator.
class CodeGenerator {
 public:
  explicit CodeGenerator(const Pair& pair);

  /// About `length` instructions. `reckless` code sometimes ignores the scene.
  Code draw(Dice& dice, const Scene& scene, Nodes length, bool reckless = false) const;

 private:
  class Draw;
  bool has(const Constructor& instruction) const;

  Shape shape_;
  TermGenerator parts_;
  std::vector<const Constructor*> continuing_;
  std::vector<const Constructor*> ending_;
};

}  // namespace propcheck
