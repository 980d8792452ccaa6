#include "generators/equations/holes.hpp"

namespace propcheck::equations {
namespace {

using TypeKind = core::Type::Kind;
namespace heads = evaluator::heads;

/// In percent.
namespace chance {
constexpr std::size_t ownWeights = 65;
constexpr std::size_t deep = 60;
constexpr std::size_t smallInSmallField = 92;
constexpr std::size_t smallOnRetry = 75;
constexpr std::size_t farIndex = 60;
constexpr std::size_t leafOpens = 70;
}  // namespace chance

/// Of a choice for a hole, against 1 for a constructor that fits its room.
namespace weight {
constexpr double tooLarge = 0.25;
/// The first hole of a match is mostly the program or the code, which should end when it is that large.
constexpr double firstTooLarge = 0.005;
constexpr double firstTooSmall = 0.03;
constexpr double firstRatherSmall = 0.3;
}  // namespace weight

constexpr std::size_t farthestIndex = 7;
constexpr Room mostExcess = 4;

}  // namespace

Holes::Holes(const Shapes& shapes, Dice& dice)
    : shapes_(shapes),
      dice_(dice),
      salt_(dice.random.percent(chance::ownWeights) ? dice.random.bits() : 0),
      isDeep_(salt_ != 0 && dice.random.percent(chance::deep)) {}

Value Holes::make(FieldId field, Room room) {
  return pendingValue(evaluator::inArena(Hole{{}, field, room}));
}

Hole* Holes::open(Value value) {
  value = known(value);
  return value.is(heads::pending) ? static_cast<Hole*>(value.pending) : nullptr;
}

void Holes::fill(Hole& hole, Value value) {
  hole.value = value;
  filled_.push_back(&hole);
}

void Holes::undo(std::size_t kept) {
  for (; filled_.size() > kept; filled_.pop_back()) filled_.back()->value = {};
}

std::uint64_t Holes::styleOf(const core::Constructor& constructor) const {
  return Random::mix(salt_ + constructor.position + (constructor.type->constructors.size() << 8U));
}

void Holes::fill(Hole& hole, const core::Constructor& constructor) {
  Room spare = hole.room - shapes_.of(constructor)->smallest;
  auto later = static_cast<std::size_t>(std::ranges::count_if(
      constructor.fields, [&](const core::Type* each) { return shapes_.of(*each).grows; }));
  // In a deep case, one field of each constructor gets nearly all the room.
  const std::size_t afterDeepest = later == 0 ? 0 : (styleOf(constructor) >> 8U) % later;
  Value* const fields = evaluator::allocateValues(constructor.fields.size());
  for (std::size_t i = 0; i < constructor.fields.size(); ++i) {
    const Shapes::Shape& field = shapes_.of(*constructor.fields[i]);
    Room share = field.grows ? spare : roomInRegister;
    if (field.grows && --later > 0 && spare > 0) {
      const std::size_t choices = isDeep_ ? 2 : 2 * static_cast<std::size_t>(spare + 1) / (later + 1);
      share = std::min(spare, static_cast<Room>(dice_.random.below(choices)));
      if (isDeep_ && later == afterDeepest) share = spare - share;
      spare -= share;
    }
    fields[i] = make(&constructor.fields[i], field.smallest + share);
  }
  fill(hole, evaluator::constructed(constructor, fields));
}

Int Holes::operandFor(const Hole& hole) {
  const Field& field = *shapes_.sorts.operandOf(hole.type());
  if (field.kind != Field::Kind::integer) return dice_.operand(field, 0);
  const std::size_t small = shapes_.small.contains(hole.field) ? chance::smallInSmallField
                            : isRetrying                       ? chance::smallOnRetry
                                                               : 0;
  if (!dice_.random.percent(small)) return shapes_.literal(dice_);
  // An index that reaches far is tried first, since a near one would nearly always do.
  const bool reachesFar = !isRetrying && dice_.random.percent(chance::farIndex);
  return reachesFar ? static_cast<Int>(dice_.random.below(farthestIndex + 1))
                    : dice_.random.pick(smallNumbers);
}

Value Holes::withSomeRegisters(Value memory, const core::Type& type, Int end) {
  if (!shapes_.sorts.canDraw(*type.arguments[0])) return memory;
  std::size_t cells = 0;
  Value rest = memory;
  for (Int reg = 0; reg < std::min(end, static_cast<Int>(drawnRegisters)); ++reg) {
    while (rest.is(heads::cell) && registerOf(rest) < reg) rest = restOf(rest);
    if ((rest.is(heads::cell) && registerOf(rest) == reg) || !dice_.random.percent(registerIsSet)) continue;
    memory = withRegister(
        memory, reg, make(type.arguments.data(), 1 + static_cast<Room>(dice_.random.below(roomInRegister))),
        cells);
  }
  return memory;
}

bool Holes::replaces(double weight, double& total) {
  total += weight;
  return static_cast<double>(dice_.random.bits() >> 11U) * 0x1p-53 * total < weight;
}

Value Holes::chosen(Value value) {
  value = known(value);
  if (!value.is(heads::pending)) return value;
  auto* const hole = static_cast<Hole*>(value.pending);
  const core::Type& type = hole->type();
  if (shapes_.sorts.operandOf(type) != nullptr) {
    fill(*hole, shapes_.sorts.valueOf(operandFor(*hole), type));
  } else if (type.kind == TypeKind::memory) {
    // Registers may hold memories, so most of those have to be empty.
    const Int end = hole->room > 2 ? static_cast<Int>(dice_.random.below(drawnRegisters + 1)) : 0;
    fill(*hole, withSomeRegisters(evaluator::constructed(heads::noCell), type,
                                  shapes_.of(*type.arguments[0]).holdsMemory ? end / 2 : end));
  } else {
    const core::Constructor* best = nullptr;
    double total = 0;
    hole->room = std::max(hole->room, shapes_.of(type).smallest);
    for (const core::Constructor& each : type.constructors) {
      if (replaces(weightOf(*hole, each, true), total)) best = &each;
    }
    if (best != nullptr) fill(*hole, *best);
  }
  return hole->value;
}

Value Holes::withLeavesOpen(Value value, FieldId field, Room& spare) {
  constexpr Room mostGrowth = 5;
  if (!shapes_.of(**field).grows || (*field)->kind != TypeKind::data) return value;
  if (!shapes_.of(*value.head)->grows) {
    if (spare < 2 || !dice_.random.percent(chance::leafOpens)) return value;
    const Room growth = std::min(spare, 2 + static_cast<Room>(dice_.random.below(mostGrowth - 1)));
    spare -= growth;
    return make(field, shapes_.of(**field).smallest + growth);
  }
  const std::size_t count = value.head->fields.size();
  Value* const fields = evaluator::allocateValues(count);
  for (std::size_t done = 0, i = dice_.random.below(count); done < count; ++done, i = (i + 1) % count)
    fields[i] = withLeavesOpen(value.fields[i], &value.head->fields[i], spare);
  return evaluator::constructed(*value.head, fields);
}

double Holes::weightOf(const Hole& hole, const core::Constructor& constructor, bool isFirst) const {
  const Shapes::Shape* const shape = shapes_.of(constructor);
  if (shape == nullptr || hole.room - shape->smallest < -mostExcess) return 0;
  const Room spare = hole.room - shape->smallest;
  if (spare < 0) return isFirst ? weight::firstTooLarge : weight::tooLarge;
  if (isFirst && !shape->grows && shapes_.of(hole.type()).grows && spare >= 2)
    return spare < 4 || isRetrying ? weight::firstRatherSmall : weight::firstTooSmall;
  constexpr std::array weights{0.03, 0.1, 1.0, 1.0, 1.0, 3.0};
  return salt_ == 0 ? 1 : weights.at(styleOf(constructor) % weights.size());
}

}  // namespace propcheck::equations
