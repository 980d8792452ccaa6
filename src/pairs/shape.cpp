#include "src/pairs/shape.hpp"

#include <propcheck/pairs.hpp>

#include "src/machine/commands.hpp"
#include "src/pairs/builtin.hpp"

namespace propcheck {
namespace {

using Flag = bool Shape::*;

constexpr std::array<std::pair<Flag, const declared::Component*>, 5> flagged{
    {{&Shape::handler, &declared::handler},
     {&Shape::closures, &declared::environment},
     {&Shape::closures, &declared::frames},
     {&Shape::state, &declared::state},
     {&Shape::stack, &declared::stack}}};

Shape shapeOf(const declared::Machine& machine) {
  Shape shape{.cleansUp = std::ranges::count(machine.memories, &declared::exactRegisters) > 0,
              .registerVariables = machine.variablesInRegisters,
              .twoContinuations = machine.paths != nullptr};
  for (const auto& [flag, component] : flagged)
    shape.*flag = std::ranges::count(machine.components, component) > 0;
  return shape;
}

bool goesByItsFlags(const Pair& pair) {
  return pair.shape != pair.declaredShape || pair.machine.components.empty();
}

/// The papers' constructors mean what they do there, and the first pair with a flag has what that needs.
void borrowFromTheBuiltins(Pair& pair) {
  declared::Machine& machine = pair.machine;
  for (const Builtin& builtin : builtins()) {
    const Pair& other = builtin.pair;
    machine.effects.insert(other.machine.effects.begin(), other.machine.effects.end());
    pair.types.insert(other.types.begin(), other.types.end());
    if (pair.shape.twoContinuations && machine.paths == nullptr) machine.paths = other.machine.paths;
    if (pair.shape.closures && other.shape.closures && !machine.conv) {
      machine.conv = other.machine.conv;
      std::ranges::copy(other.machine.kinds, std::back_inserter(machine.kinds));
    }
  }
  machine.effects[&arith::ADD].frees = pair.shape.cleansUp;
  machine.effects[&arith::STORE] = {.needs = Num, .writes = Num};
}

}  // namespace

Pair withShape(Pair pair) {
  pair.shape = pair.declaredShape = shapeOf(pair.machine);
  return pair;
}

Pair withDeclarations(Pair pair) {
  if (!goesByItsFlags(pair)) return pair;
  const Shape& shape = pair.shape;
  declared::Machine& machine = pair.machine;
  std::erase(machine.components, &declared::accumulator);
  std::erase_if(machine.memories,
                [](const auto* memory) { return memory->name == declared::registers.name; });
  for (const auto& [flag, component] : flagged) {
    std::erase(machine.components, component);
    if (shape.*flag) pair.add(*component);
  }
  if (!shape.stack)
    pair.add(declared::accumulator).add(shape.cleansUp ? declared::exactRegisters : declared::registers);
  if (!shape.closures) machine.conv = nullptr;
  if (!shape.twoContinuations) machine.paths = nullptr;
  machine.variablesInRegisters = shape.registerVariables;
  borrowFromTheBuiltins(pair);
  return withShape(std::move(pair));
}

std::string evalToText(const Pair& pair, Expr x) {
  return goesByItsFlags(pair) ? evalText(withDeclarations(pair), x, {}) : evalText(pair, x, {});
}

std::string runToText(const Pair& pair, Code c) {
  return goesByItsFlags(pair) ? runText(withDeclarations(pair), c, {}) : runText(pair, c, {});
}

}  // namespace propcheck
