#include "src/language/needs.hpp"

namespace propcheck::language {
namespace {

Symbols symbolsIn(std::span<const Pattern> patterns) {
  Symbols found;
  for (const Pattern& each : patterns) {
    if (each.head) found.set(bitOf(*each.head));
    found |= symbolsIn(each.arguments);
  }
  return found;
}

bool hasVariable(const Pattern& pattern, std::size_t variable) {
  if (!pattern.head) return pattern.variable == variable;
  return std::ranges::any_of(pattern.arguments,
                             [&](const Pattern& each) { return hasVariable(each, variable); });
}

/// The symbols that a term of this rule can have in its type, though no outer variable has them.
Symbols madeBy(const Rule& rule, const std::vector<Symbols>& madeBySort) {
  Symbols made = symbolsIn(rule.result.arguments);
  for (std::size_t variable = 0; variable < rule.variables; ++variable) {
    if (!hasVariable(rule.result, variable)) continue;
    // Each field that has the variable limits what it can be.
    Symbols possible = Symbols().set();
    for (const Operand& operand : rule.operands) {
      if (operand.refers() && hasVariable(operand.type, variable)) possible.reset();
    }
    for (const Child& child : rule.children) {
      if (!child.isScope() && hasVariable(child.type, variable))
        possible &= madeBySort[static_cast<std::size_t>(child.sort)];
    }
    made |= possible;
  }
  return made;
}

}  // namespace

void findNeeds(std::span<Rule> rules, std::size_t sorts) {
  std::vector<Symbols> made(sorts);
  for (std::vector<Symbols> before; before != made;) {
    before = made;
    for (const Rule& rule : rules) {
      if (rule.usable) made[static_cast<std::size_t>(rule.sort)] |= madeBy(rule, made);
    }
  }
  // A sort needs what all of its rules do.
  std::vector<Symbols> needed(sorts, Symbols().set());
  for (std::vector<Symbols> before; before != needed;) {
    before = needed;
    for (Rule& rule : rules) {
      rule.needs.reset();
      for (const Operand& operand : rule.operands) {
        if (operand.refers()) rule.needs |= symbolsIn({&operand.type, 1});
      }
      for (const Child& child : rule.children) {
        const auto sort = static_cast<std::size_t>(child.sort);
        if (!child.isScope()) rule.needs |= needed[sort] | (symbolsIn(child.type.arguments) & ~made[sort]);
      }
      if (rule.usable) needed[static_cast<std::size_t>(rule.sort)] &= rule.needs;
    }
  }
}

}  // namespace propcheck::language
