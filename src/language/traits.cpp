#include "src/language/traits.hpp"

namespace propcheck::language {
namespace {

std::optional<std::size_t> indexTakenApart(const Rule& rule) {
  for (std::size_t i = 0; i < rule.result.arguments.size(); ++i) {
    const std::vector<Pattern>& parts = rule.result.arguments[i].arguments;
    const auto isPart = [&](const Pattern& index) { return std::ranges::count(parts, index) > 0; };
    const auto hasParts = [&](const Child& child) {
      return !child.type.arguments.empty() && std::ranges::all_of(child.type.arguments, isPart);
    };
    if (!parts.empty() && std::ranges::all_of(rule.children, hasParts)) return i;
  }
  return {};
}

bool mentions(const Pattern& pattern, const Pattern& part) {
  return std::ranges::any_of(pattern.arguments,
                             [&](const Pattern& each) { return each == part || mentions(each, part); });
}

std::optional<std::size_t> indexWrapped(const Rule& rule) {
  for (std::size_t i = 0; i < rule.result.arguments.size(); ++i) {
    const Pattern& index = rule.result.arguments[i];
    const auto wraps = [&](const Pattern& own) { return mentions(own, index); };
    const auto hasItWrapped = [&](const Child& child) {
      return std::ranges::any_of(child.type.arguments, wraps);
    };
    if (!index.head && std::ranges::any_of(rule.children, hasItWrapped)) return i;
  }
  return {};
}

/// Whether the rule's result is the child's type or a more general one, in which no variable occurs twice.
bool covers(const Pattern& result, const Pattern& type, std::vector<std::size_t>& met) {
  if (!result.head) {
    met.push_back(result.variable);
    return std::ranges::count(met, result.variable) == 1;
  }
  return result.head == type.head &&
         std::ranges::equal(result.arguments, type.arguments,
                            [&](const Pattern& a, const Pattern& b) { return covers(a, b, met); });
}

bool isLeafFor(const Rule& rule, const Child& child) {
  std::vector<std::size_t> met;
  return rule.children.empty() && !rule.refers && covers(rule.result, child.type, met);
}

}  // namespace

void describeRules(std::span<Rule> rules, const Language& language) {
  for (Rule& rule : rules) {
    rule.recurs = std::ranges::count(rule.children, rule.sort, &Child::sort) > 0;
    rule.grows =
        std::ranges::any_of(rule.children, [&](const Child& child) { return language[child.sort].grows; });
    rule.binds = std::ranges::any_of(rule.children, &Child::isScope);
    rule.refers = std::ranges::any_of(rule.operands, &Operand::refers);
    rule.wraps = indexWrapped(rule);
    rule.takesApart = indexTakenApart(rule);
  }
  for (Rule& rule : rules) {
    for (Child& child : rule.children) {
      child.takesLeaf = std::ranges::any_of(language[child.sort].rules,
                                            [&](const Rule* each) { return isLeafFor(*each, child); });
    }
  }
}

}  // namespace propcheck::language
