#include "generators/equations/shapes.hpp"

namespace propcheck::equations {

Shapes::Shapes(const core::Program& program, const evaluator::Sorts& ofVariables, const Syntax& syntax)
    : sorts(ofVariables) {
  std::ranges::copy_if(program.numbers, std::back_inserter(numbers), [](Int n) { return n < -2 || n > 2; });
  for (const core::Type& type : program.types) {
    Shape& shape = types_[&type] = {.holdsMemory = core::holds(type, core::Type::Kind::memory)};
    if (!sorts.hasSort(type) || sorts.operandOf(type) != nullptr || type.isBoolean()) continue;
    const Syntax::Sort& sort = syntax[syntax.id(sorts.sortOf(type))];
    shape.smallest = static_cast<Room>(sort.smallest);
    shape.grows = sort.grows;
  }
  for (const core::Type& type : program.types) {
    for (const core::Constructor& constructor : type.constructors) {
      if (!sorts.canDraw(constructor) && !type.isBoolean()) continue;
      Shape& shape = constructors_[&constructor] = {type.isBoolean() ? 0 : 1};
      for (const core::Type* field : constructor.fields) {
        shape.smallest += of(*field).smallest;
        shape.grows |= of(*field).grows;
      }
    }
  }
}

const Shapes::Shape* Shapes::of(const core::Constructor& constructor) const {
  const auto found = constructors_.find(&constructor);
  return found == constructors_.end() ? nullptr : &found->second;
}

Int Shapes::literal(Dice& dice) const {
  constexpr std::size_t ownShare = 25;
  if (numbers.empty() || !dice.random.percent(ownShare)) return dice.literal();
  const Int own = dice.random.pick(numbers);
  return plus(own, dice.random.pick(std::array<Int, 4>{0, 0, 1, -1}));
}

}  // namespace propcheck::equations
