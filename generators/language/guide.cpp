#include "generators/language/guide.hpp"

#include <bit>
#include <cmath>

#include "generators/language/complete.hpp"

namespace propcheck::language {
namespace {

constexpr std::uint64_t costBits = 0xFFF;

/// Builds the pattern whose nodes come next, with a new variable for each open type.
Pattern patternFrom(std::span<const std::pair<Symbol, std::size_t>>& nodes, std::size_t& variables) {
  const auto [head, arity] = nodes.front();
  nodes = nodes.subspan(1);
  if (head == Types::unbound) return {std::nullopt, variables++};
  Pattern pattern{head};
  for (std::size_t i = 0; i < arity; ++i) pattern.arguments.push_back(patternFrom(nodes, variables));
  return pattern;
}

}  // namespace

Guide::Guide(const Language& described) : language(described), slots_(language.declarations().sorts.size()) {
  for (const Rule& rule : language.declarations().rules) {
    hasFreeNodes_ |= rule.passes;
    hasStatements_ |= language[rule.sort].isStatement;
    if (!rule.usable) continue;
    for (std::size_t i = 0; i < rule.operands.size(); ++i) {
      if (rule.operands[i].refers()) references_.push_back({&rule, i});
    }
    for (std::size_t i = 0; i < rule.children.size(); ++i) {
      if (i != rule.rest) slots_[static_cast<std::size_t>(rule.children[i].sort)].push_back({&rule, i});
    }
  }
  findDistances();
  for (const Rule& rule : language.declarations().rules) breadths_.push_back(breadthOf(rule));
}

float Guide::breadthOf(const Rule& rule) const {
  constexpr float ofMainPart = 8;
  if (rule.onlyJoins) return std::max(1.F, rulesBehind(rule.children[0].sort));
  // In full, the many ways to read a variable would crowd out the operators.
  if (rule.passes) return std::max(1.F, std::sqrt(2 * rulesBehind(rule.children[0].sort)));
  const auto isFurtherSequence = [&](const Child& child) {
    return language[child.sort].isBlock() && distance(child.sort, rule.sort) == unreachable;
  };
  const bool endsDefinitions = language[rule.sort].isBlock() && !rule.rest;
  return endsDefinitions && std::ranges::any_of(rule.children, isFurtherSequence) ? ofMainPart : 1;
}

float Guide::rulesBehind(SortId sort) const {
  std::vector<SortId> reached{sort};
  float count = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const Rule* rule : language[reached[next]].rules) {
      count += rule->passes || rule->onlyJoins ? 0.F : 1.F;
      if (rule->passes && std::ranges::count(reached, rule->children[0].sort) == 0)
        reached.push_back(rule->children[0].sort);
    }
  }
  return count;
}

void Guide::findDistances() {
  for (std::size_t outer = 0; outer < slots_.size(); ++outer) {
    std::vector<std::size_t>& to = distances_.emplace_back(slots_.size(), unreachable);
    to[outer] = 0;
    std::vector<std::size_t> reached{outer};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const Rule* rule : language[static_cast<SortId>(reached[next])].rules) {
        for (const Child& child : rule->children) {
          const auto inner = static_cast<std::size_t>(child.sort);
          if (to[inner] != unreachable) continue;
          to[inner] = to[reached[next]] + 1;
          reached.push_back(inner);
        }
      }
    }
  }
}

Nodes Guide::costOf(Term term) const {
  if (!hasFreeNodes_) return term.nodes();
  Nodes cost = 0;
  forEachSubterm(term, [&](Term part) { cost += language.ruleOf(part).passes ? 0 : 1; });
  return cost;
}

std::size_t Guide::depthOf(Term term) const {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < term.children(); ++i)
    depth = std::max(depth, language.ruleOf(term).children[i].nesting + depthOf(term[i]));
  return depth;
}

Nodes Guide::closedCost(const Types& types, const Child& child, Row frame) const {
  constexpr std::size_t largestType = 64;
  std::uint64_t hash = 0;
  std::size_t nodes = 0;
  const auto add = [&](Symbol head, std::size_t) {
    hash = (std::rotl(hash, 23) + static_cast<std::uint64_t>(head) + 1) * 0x9E3779B97F4A7C15U;
    return ++nodes <= largestType;
  };
  if (!types.forEachNode(child.type, frame, add)) return 0;
  std::atomic<std::uint64_t>& entry = closedCosts_[(hash >> 40U) % closedCosts_.size()];
  const std::uint64_t known = entry.load(std::memory_order_relaxed);
  if ((known | costBits) == (hash | costBits)) return known & costBits;
  const Nodes cost = std::min<Nodes>(findClosedCost(types, child, frame), costBits);
  entry.store((hash & ~costBits) | cost, std::memory_order_relaxed);
  return cost;
}

[[gnu::noinline]] Nodes Guide::findClosedCost(const Types& types, const Child& child, Row frame) const {
  constexpr Steps mostSteps = 2'000;
  std::vector<std::pair<Symbol, std::size_t>> nodes;
  const auto add = [&](Symbol head, std::size_t arity) {
    nodes.emplace_back(head, arity);
    return true;
  };
  types.forEachNode(child.type, frame, add);
  std::span<const std::pair<Symbol, std::size_t>> rest = nodes;
  std::size_t variables = 0;
  const Pattern type = patternFrom(rest, variables);
  Typing typing(language);
  const Goal goal{child.sort, typing.types().instances(type.arguments, typing.types().frame(variables))};
  const Term term = complete(typing, goal, mostSteps);
  return term ? costOf(term) : 0;
}

}  // namespace propcheck::language
