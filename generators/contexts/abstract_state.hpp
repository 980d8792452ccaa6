// What the generators of contexts know of a configuration: the kinds of its values.
#pragma once

#include "src/machine/layout.hpp"

namespace propcheck {

struct AbstractState {
  /// In a register, besides a kind. `declared::any` is a value of an unknown one.
  static constexpr KindName nothing{2};
  static constexpr KindName reserved{3};
  static constexpr std::size_t tracked = 12;

  KindName at(std::size_t r) const { return r < inUse ? registers[r] : nothing; }
  void hold(Reg r, KindName kind) {
    const auto at = static_cast<std::size_t>(r);
    for (; inUse <= at; ++inUse) registers.at(inUse) = nothing;
    registers.at(at) = kind;
  }
  /// Adds a variable as the innermost.
  void bind(bool isNumber) {
    ++variables;
    numberVariables = (numberVariables << 1U) | (isNumber ? 1U : 0U);
  }
  void push(KindName kind) { top = new (detail::allocate(sizeof(Cell))) Cell{kind, top}; }
  /// Gives false unless the stack has those, from the top down.
  bool pop(std::span<const KindName> kinds) {
    return std::ranges::all_of(kinds, [&](KindName kind) {
      return top != nullptr && (std::exchange(top, top->below)->kind == kind || kind == declared::any);
    });
  }
  /// What the body of a closure made here will see.
  AbstractState insideFunction() const {
    AbstractState inside{
        .canReturn = true, .mustReturn = true, .variables = variables, .numberVariables = numberVariables};
    inside.hold(Reg{0}, reserved);
    inside.bind(true);
    return inside;
  }

  /// Of the stack. It lives in the arena.
  struct Cell {
    KindName kind;
    const Cell* below;
  };

  std::array<KindName, tracked> registers{};
  std::size_t inUse = 0;  ///< All registers from here on hold nothing.
  KindName accumulator = Num;
  bool canReturn = false;
  bool mustReturn = false;  ///< With a number: this is a function's body.
  bool mustJoin = false;
  std::size_t marks = 0;  ///< Handlers that code can remove.
  std::size_t variables = 0;
  std::uint32_t numberVariables = 0;  ///< A bit for each.
  const Cell* top = nullptr;
};

}  // namespace propcheck
