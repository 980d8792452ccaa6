#include "src/language/traits.hpp"

#include <utility>

#include "src/language/analysis.hpp"
#include "src/language/layout.hpp"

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

class Traits {
 public:
  Traits(std::span<Rule> rules, std::span<Language::Sort> sorts) : rules_(rules), sorts_(sorts) {}

  void describe() {
    for (Rule& rule : rules_) describeFields(rule);
    // In a cycle, nodes that cost nothing could go on for ever.
    for (Rule& rule : rules_)
      rule.passes = rule.usable && isOnlyItsChild(rule) && !passesTo(rule.children[0].sort, rule.sort);
    for (Rule& rule : rules_) findRest(rule);
    findSequences();
    findLeast();
  }

 private:
  Language::Sort& sortOf(SortId sort) const { return sorts_[static_cast<std::size_t>(sort)]; }

  void describeFields(Rule& rule) const {
    rule.recurs = std::ranges::count(rule.children, rule.sort, &Child::sort) > 0;
    rule.grows =
        std::ranges::any_of(rule.children, [&](const Child& child) { return sortOf(child.sort).grows; });
    rule.binds = std::ranges::any_of(rule.children, &Child::isScope);
    rule.refers = std::ranges::any_of(rule.operands, &Operand::refers);
    if (!rule.isOfList) rule.wraps = indexWrapped(rule);
    rule.takesApart = indexTakenApart(rule);
    rule.prints = !rule.binds && rule.grows && seemsToPrint(rule);
    rule.assigns = rule.refers && !rule.binds && seemsToAssign(rule);
    rule.jumps = seemsToJump(rule);
    for (std::size_t i = 0; i < rule.children.size(); ++i) rule.children[i].nesting = nestingOf(rule, i);
  }

  bool passesTo(SortId from, SortId to) const {
    std::vector<SortId> reached{from};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const Rule* rule : sortOf(reached[next]).rules) {
        if (rule->passes && std::ranges::count(reached, rule->children[0].sort) == 0)
          reached.push_back(rule->children[0].sort);
      }
    }
    return std::ranges::count(reached, to) > 0;
  }

  void findRest(Rule& rule) const {
    for (std::size_t i = 0; i < rule.children.size() && !rule.passes; ++i) {
      if (passesTo(rule.children[i].sort, rule.sort) && startsStatement(rule, i)) rule.rest = i;
    }
    rule.onlyJoins = rule.rest && rule.layout == std::vector{true, true} && !rule.binds &&
                     (rule.isOfList || addsNoWord(rule));
  }

  void findSequences() {
    for (bool changed = true; changed;) {
      changed = false;
      for (const Rule& rule : rules_) {
        const bool continues = rule.rest || (rule.passes && sortOf(rule.children[0].sort).isSequence);
        if (!rule.usable) continue;
        Language::Sort& sort = sortOf(rule.sort);
        if (continues) changed |= !std::exchange(sort.isSequence, true);
        if (continues && (rule.passes ? sortOf(rule.children[0].sort).isStatement
                                      : joinsStatements(rule, sortOf(rule.children[0].sort).rules)))
          changed |= !std::exchange(sort.isStatement, true);
        if (rule.onlyJoins && sort.isStatement)
          changed |= !std::exchange(sortOf(rule.children[0].sort).isStatement, true);
      }
    }
    for (Rule& rule : rules_) {
      for (std::size_t i = 0; i < rule.children.size() && !rule.onlyJoins; ++i)
        rule.hasBlock |= i != rule.rest && sortOf(rule.children[i].sort).isBlock();
    }
  }

  void findLeast() {
    for (Language::Sort& sort : sorts_) sort.cheapest = sort.lowest = noTerm;
    for (bool changed = true; changed;) {
      changed = false;
      for (Rule& rule : rules_) {
        rule.cheapest = rule.passes ? 0 : 1;
        rule.lowest = 1;
        for (const Child& child : rule.children) {
          rule.cheapest += sortOf(child.sort).cheapest;
          rule.lowest = std::max(rule.lowest, 1 + sortOf(child.sort).lowest);
        }
        Language::Sort& sort = sortOf(rule.sort);
        if (!rule.usable || (rule.cheapest >= sort.cheapest && rule.lowest >= sort.lowest)) continue;
        sort.cheapest = std::min(sort.cheapest, rule.cheapest);
        sort.lowest = std::min(sort.lowest, rule.lowest);
        changed = true;
      }
    }
  }

  std::span<Rule> rules_;
  std::span<Language::Sort> sorts_;
};

}  // namespace

void describeRules(std::span<Rule> rules, std::span<Language::Sort> sorts) {
  Traits(rules, sorts).describe();
}

}  // namespace propcheck::language
