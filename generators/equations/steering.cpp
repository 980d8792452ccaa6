// Filling holes so that a pattern matches, or a premise holds.
#include "generators/equations/holes.hpp"

namespace propcheck::equations {
namespace {

using evaluator::numberValue;

/// Of a literal in a pattern, against 1 for a constructor that fits its room.
constexpr double weightOfLiteral = 0.4;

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
  for (std::size_t i = 0; i < fieldCount(value); ++i) {
    if (!canBe(hole, value.fields[i], room)) return false;
  }
  return true;
}

}  // namespace

double Holes::weightOf(const core::Pattern& pattern, Value value, std::size_t& holes) const {
  if (pattern.kind == core::Pattern::Kind::any) return 1;
  if (const Hole* const hole = open(value)) {
    const bool isFirst = holes++ == 0;
    return shapes_.sorts.operandOf(hole->type()) != nullptr ? weightOfLiteral
                                                            : weightOf(*hole, *pattern.constructor, isFirst);
  }
  value = known(value);
  if (pattern.kind == core::Pattern::Kind::number)
    return value.is(evaluator::heads::number) && value.number == pattern.number ? 1 : 0;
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
  } else if (type.kind == core::Type::Kind::memory) {
    if (Hole* const above = open(a); above != nullptr && above != open(b))
      return fill(*above, withSomeRegisters(chosen(b), type, drawnRegisters));
    Hole* const below = open(b);
    if (below == nullptr || open(a) != nullptr) return;
    Value fewer = known(a);
    std::size_t cells = 0;
    for (Value cell = fewer; cell.is(evaluator::heads::cell); cell = restOf(cell)) {
      if (!dice_.random.percent(registerIsSet)) fewer = withRegister(fewer, registerOf(cell), {}, cells);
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
    return fill(*hole,
                withSomeRegisters(evaluator::constructed(evaluator::heads::noCell), hole->type(), end));
  }
  Int unused = 0;
  for (Value cell = known(memory); cell.is(evaluator::heads::cell); cell = restOf(cell))
    unused = plus(registerOf(cell), 1);
  if (Hole* const hole = open(reg)) fill(*hole, numberValue(plus(unused, dice_.random.pick(smallNumbers))));
}

void Holes::aimAtSetRegister(Value reg, Value memory) {
  if (Hole* const hole = open(memory)) {
    const Int wanted = chosen(reg).number;
    std::size_t cells = 0;
    Value some = withSomeRegisters(evaluator::constructed(evaluator::heads::noCell), hole->type(), wanted);
    if (shapes_.sorts.canDraw(*hole->type().arguments[0]))
      some = withRegister(some, wanted, make(hole->type().arguments.data(), roomInRegister), cells);
    return fill(*hole, some);
  }
  Hole* const hole = open(reg);
  std::optional<Int> best;
  double total = 0;
  for (Value cell = known(memory); hole != nullptr && cell.is(evaluator::heads::cell); cell = restOf(cell)) {
    if (replaces(1, total)) best = registerOf(cell);
  }
  if (best) fill(*hole, numberValue(*best));
}

}  // namespace propcheck::equations
