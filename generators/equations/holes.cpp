#include "generators/equations/holes.hpp"

namespace propcheck::equations {
namespace {

using evaluator::known, evaluator::numberValue;
using TypeKind = core::Type::Kind;
namespace heads = evaluator::heads;

/// In percent.
namespace chance {
constexpr std::size_t ownLiteral = 25;
constexpr std::size_t ownWeights = 50;
constexpr std::size_t smallInSmallField = 92;
constexpr std::size_t smallOnRetry = 75;
constexpr std::size_t registerIsSet = 65;
constexpr std::size_t leafOpens = 70;
}  // namespace chance

/// Of a choice for a hole, against 1 for a constructor that fits its room.
namespace weight {
constexpr double literal = 0.4;
constexpr double tooLarge = 0.25;
/// The first hole of a match is mostly the program or the code, which should end when it is that large.
constexpr double firstTooLarge = 0.005;
constexpr double firstTooSmall = 0.03;
constexpr double firstRatherSmall = 0.3;
}  // namespace weight

constexpr Room mostExcess = 4;
constexpr Room roomInRegister = 4;
constexpr std::array<Int, 16> smallNumbers{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4};

/// An equation that asks much of many holes is the one that chance would miss, so only its least likely part
/// counts against it.
double together(double a, double b) { return a < 1 && b < 1 ? std::min(a, b) : a * b; }

bool matchesText(const core::Pattern& pattern, Value text) {
  if (pattern.kind != core::Pattern::Kind::constructor)
    return pattern.kind == core::Pattern::Kind::any || text.number == pattern.number;
  if (!text.is(*pattern.constructor)) return false;
  return pattern.fields.empty() ||
         (matchesText(pattern.fields[0], text.fields[0]) && matchesText(pattern.fields[1], text.fields[1]));
}

/// Whether the hole can stand for the value: it must be small, and must not hold the hole.
bool canBe(const Hole& hole, Value value, std::size_t& room) {
  value = known(value);
  if (room == 0 || Holes::open(value) == &hole) return false;
  --room;
  const std::size_t count = value.is(heads::cell) ? 3 : value.head->fields.size();
  for (std::size_t i = 0; i < count; ++i) {
    if (!canBe(hole, value.fields[i], room)) return false;
  }
  return true;
}

}  // namespace

Shapes::Shapes(const core::Program& program, const evaluator::Sorts& ofVariables, const Syntax& syntax)
    : sorts(ofVariables) {
  std::ranges::copy_if(program.numbers, std::back_inserter(numbers), [](Int n) { return n < -2 || n > 2; });
  for (const core::Type& type : program.types) {
    Shape& shape = types_[&type] = {.holdsMemory = core::holds(type, TypeKind::memory)};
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
  if (numbers.empty() || !dice.random.percent(chance::ownLiteral)) return dice.literal();
  return plus(dice.random.pick(numbers), dice.random.pick(std::array<Int, 4>{0, 0, 1, -1}));
}

Holes::Holes(const Shapes& shapes, Dice& dice)
    : shapes_(shapes), dice_(dice), salt_(dice.random.percent(chance::ownWeights) ? dice.random.bits() : 0) {}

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

void Holes::fill(Hole& hole, const core::Constructor& constructor) {
  Room spare = hole.room - shapes_.of(constructor)->smallest;
  auto growing = std::ranges::count_if(constructor.fields,
                                       [&](const core::Type* each) { return shapes_.of(*each).grows; });
  Value* const fields = evaluator::allocateValues(constructor.fields.size());
  for (std::size_t i = 0; i < constructor.fields.size(); ++i) {
    const Shapes::Shape& field = shapes_.of(*constructor.fields[i]);
    Room share = field.grows ? spare : roomInRegister;
    if (field.grows && --growing > 0 && spare > 0) {
      share = std::min(
          spare,
          static_cast<Room>(dice_.random.below(static_cast<std::size_t>(2 * (spare + 1) / (growing + 1)))));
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
  return dice_.random.percent(small) ? dice_.random.pick(smallNumbers) : shapes_.literal(dice_);
}

Value Holes::withSomeRegisters(Value memory, const core::Type& type, Int end) {
  if (!shapes_.sorts.canDraw(*type.arguments[0])) return memory;
  std::size_t cells = 0;
  Value rest = memory;
  for (Int reg = 0; reg < std::min(end, static_cast<Int>(drawnRegisters)); ++reg) {
    while (rest.is(heads::cell) && registerOf(rest) < reg) rest = restOf(rest);
    if ((rest.is(heads::cell) && registerOf(rest) == reg) || !dice_.random.percent(chance::registerIsSet))
      continue;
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
  Hole* const hole = open(value);
  if (hole == nullptr) return known(value);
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
  constexpr std::array weights{0.05, 0.3, 1.0, 1.0, 1.0, 3.0};
  return salt_ == 0
             ? 1
             : weights.at(Random::mix(salt_ + constructor.position + hole.type().constructors.size() * 31) %
                          weights.size());
}

double Holes::weightOf(const core::Pattern& pattern, Value value, std::size_t& holes) const {
  if (pattern.kind == core::Pattern::Kind::any) return 1;
  if (const Hole* const hole = open(value)) {
    const bool isFirst = holes++ == 0;
    return shapes_.sorts.operandOf(hole->type()) != nullptr ? weight::literal
                                                            : weightOf(*hole, *pattern.constructor, isFirst);
  }
  value = known(value);
  if (pattern.kind == core::Pattern::Kind::number)
    return value.is(heads::number) && value.number == pattern.number ? 1 : 0;
  double all = value.is(*pattern.constructor) ? 1 : 0;
  for (std::size_t i = 0; i < pattern.fields.size() && all > 0; ++i)
    all = together(all, weightOf(pattern.fields[i], value.fields[i], holes));
  return all;
}

void Holes::steer(const std::vector<core::Equation>& equations, const Value* arguments) {
  const core::Equation* best = nullptr;
  double total = 0;
  for (const core::Equation& equation : equations) {
    std::size_t holes = 0;
    double all = 1;
    for (std::size_t i = 0; i < equation.patterns.size() && all > 0; ++i)
      all = together(all, weightOf(equation.patterns[i], arguments[i], holes));
    if (all > 0 && holes == 0 && best == nullptr) return;
    if (all > 0 && replaces(all, total)) best = &equation;
    if (all > 0 && holes == 0 && equation.guards.empty()) break;
  }
  for (std::size_t i = 0; best != nullptr && i < best->patterns.size(); ++i)
    aim(best->patterns[i], arguments[i]);
}

void Holes::aim(const core::Pattern& pattern, Value value) {
  if (pattern.kind == core::Pattern::Kind::any) return;
  if (Hole* const hole = open(value)) {
    const Field* const field = shapes_.sorts.operandOf(hole->type());
    if (pattern.kind == core::Pattern::Kind::number) return fill(*hole, numberValue(pattern.number));
    if (field == nullptr && shapes_.of(*pattern.constructor) != nullptr) fill(*hole, *pattern.constructor);
    const auto first = field == nullptr ? 0 : static_cast<std::size_t>(dice_.operand(*field, 0));
    for (std::size_t i = 0; field != nullptr && i < field->texts.size(); ++i) {
      const Value text =
          shapes_.sorts.valueOf(static_cast<Int>((first + i) % field->texts.size()), hole->type());
      if (matchesText(pattern, text)) return fill(*hole, text);
    }
  }
  value = known(value);
  for (std::size_t i = 0; value.head == pattern.constructor && i < pattern.fields.size(); ++i)
    aim(pattern.fields[i], value.fields[i]);
}

void Holes::relate(Value a, Value b, const core::Type& type, core::Relation relation) {
  if (relation == core::Relation::equal || !shapes_.of(type).holdsMemory) {
    if (open(a) == nullptr) std::swap(a, b);
    if (Hole* const hole = open(a)) {
      if (std::size_t room = 200; canBe(*hole, b, room)) fill(*hole, known(b));
      return;
    }
  } else if (type.kind == TypeKind::memory) {
    if (Hole* const above = open(a); above != nullptr && above != open(b))
      return fill(*above, withSomeRegisters(chosen(b), type, drawnRegisters));
    Hole* const below = open(b);
    if (below == nullptr || open(a) != nullptr) return;
    Value fewer = known(a);
    std::size_t cells = 0;
    for (Value cell = fewer; cell.is(heads::cell); cell = restOf(cell)) {
      if (!dice_.random.percent(chance::registerIsSet))
        fewer = withRegister(fewer, registerOf(cell), {}, cells);
    }
    return fill(*below, fewer);
  } else {
    const Value model = open(a) == nullptr ? known(a) : chosen(b);
    for (const Value side : {a, b}) {
      if (open(side) != nullptr && shapes_.of(*model.head) != nullptr) fill(*open(side), *model.head);
    }
  }
  a = known(a);
  b = known(b);
  for (std::size_t i = 0; a.head == b.head && a.fields != b.fields && i < a.head->fields.size(); ++i)
    relate(a.fields[i], b.fields[i], *a.head->fields[i], relation);
}

void Holes::aimAtFreeFrom(Value reg, Value memory) {
  if (Hole* const hole = open(memory)) {
    const Int end = chosen(reg).number;
    return fill(*hole, withSomeRegisters(evaluator::constructed(heads::noCell), hole->type(), end));
  }
  Int unused = 0;
  for (Value cell = known(memory); cell.is(heads::cell); cell = restOf(cell))
    unused = plus(registerOf(cell), 1);
  if (Hole* const hole = open(reg)) fill(*hole, numberValue(plus(unused, dice_.random.pick(smallNumbers))));
}

void Holes::aimAtSetRegister(Value reg, Value memory) {
  if (Hole* const hole = open(memory)) {
    const Int wanted = chosen(reg).number;
    std::size_t cells = 0;
    Value some = withSomeRegisters(evaluator::constructed(heads::noCell), hole->type(), wanted);
    if (shapes_.sorts.canDraw(*hole->type().arguments[0]))
      some = withRegister(some, wanted, make(hole->type().arguments.data(), roomInRegister), cells);
    return fill(*hole, some);
  }
  Hole* const hole = open(reg);
  std::optional<Int> best;
  double total = 0;
  for (Value cell = known(memory); hole != nullptr && cell.is(heads::cell); cell = restOf(cell)) {
    if (replaces(1, total)) best = registerOf(cell);
  }
  if (best) fill(*hole, numberValue(*best));
}

}  // namespace propcheck::equations
