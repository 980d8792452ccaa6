#include "generators/language/ground.hpp"

#include <set>

namespace propcheck::language {
namespace {

void forget(const Pattern& pattern, Substitution& values) {
  if (!pattern.head) values[pattern.variable].reset();
  for (const Pattern& argument : pattern.arguments) forget(argument, values);
}

}  // namespace

GroundTypes::GroundTypes(const Language& language) {
  constexpr std::size_t most = 16;
  constexpr Nodes largestSimple = 3;
  constexpr Nodes largest = 7;
  for (Nodes size = 1; size <= largest && smallest_.size() < most; ++size) {
    for (const Ground type : builtFromSmallest(language)) {
      if (nodes(type) != size) continue;
      if (smallest_.size() < most) smallest_.push_back(type);
      if (smallest_.size() == most && size <= largestSimple) areFew_ = false;
    }
  }
}

std::vector<Ground> GroundTypes::builtFromSmallest(const Language& language) {
  constexpr std::size_t mostTries = 20'000;
  std::set<Ground> built;
  std::size_t tries = 0;
  for (const Rule& rule : language.declarations().rules) {
    for (const Pattern& index : rule.result.arguments) {
      if (!rule.usable || rule.isOfList || !index.head) continue;
      // The variables that the index lacks may be anything.
      Substitution values(rule.variables, Ground{});
      forget(index, values);
      areFew_ &= forEachCompletion(values, [&](const Substitution& all) {
        built.insert(instance(index, all));
        return ++tries < mostTries;
      });
    }
  }
  return {built.begin(), built.end()};
}

Ground GroundTypes::instance(const Pattern& pattern, const Substitution& values) {
  if (!pattern.head) return values[pattern.variable].value_or(Ground{});
  Node node{*pattern.head, {}, 1};
  node.arguments.reserve(pattern.arguments.size());
  for (const Pattern& argument : pattern.arguments)
    node.nodes += nodes(node.arguments.emplace_back(instance(argument, values)));
  const auto [entry, isNew] =
      numbers_.try_emplace({node.head, node.arguments}, static_cast<Ground>(types_.size()));
  if (isNew) types_.push_back(std::move(node));
  return entry->second;
}

bool GroundTypes::match(const Pattern& pattern, Ground type, Substitution& values) const {
  if (!pattern.head) return std::exchange(values[pattern.variable], type).value_or(type) == type;
  const Node& node = types_[static_cast<std::size_t>(type)];
  if (node.head != *pattern.head) return false;
  for (std::size_t i = 0; i < node.arguments.size(); ++i) {
    if (!match(pattern.arguments[i], node.arguments[i], values)) return false;
  }
  return true;
}

bool GroundTypes::forEachCompletion(Substitution values,
                                    const std::function<bool(const Substitution&)>& visit) const {
  const auto unknown = std::ranges::find(values, std::optional<Ground>());
  if (unknown == values.end()) return visit(values);
  return std::ranges::all_of(smallest_, [&](Ground type) {
    *unknown = type;
    return forEachCompletion(values, visit);
  });
}

}  // namespace propcheck::language
