#include "src/language/types.hpp"

namespace propcheck::language {

Type Types::build(Symbol head, std::span<const Pattern> parts, Frame frame) {
  const Frame arguments = this->frame(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Type argument = resolve(instance(parts[i], frame));
    cell(argument).isPart = true;
    cell(nth(arguments, i)).link = argument;
  }
  const auto type = static_cast<Type>(cells_.size());
  cells_.push_back({type, head, arguments, static_cast<std::uint32_t>(parts.size())});
  return type;
}

bool Types::match(const Pattern& pattern, Frame frame, Type type) {
  type = resolve(type);
  if (!pattern.head || cell(type).head == unbound) return unify(instance(pattern, frame), type);
  if (*pattern.head != cell(type).head) return false;
  for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
    if (!match(pattern.arguments[i], frame, nth(cell(type).arguments, i))) return false;
  }
  return true;
}

bool Types::argumentsMayMatch(const Pattern& pattern, Frame arguments) const {
  for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
    if (!mayMatch(pattern.arguments[i], nth(arguments, i))) return false;
  }
  return true;
}

bool Types::unify(Type a, Type b) {
  a = resolve(a);
  b = resolve(b);
  if (a == b) return true;
  if (cell(a).head != unbound && cell(b).head == unbound) std::swap(a, b);
  const bool areAlike = cell(a).head == cell(b).head;
  if (cell(a).head == unbound) {
    ++visits_;
    if (cell(a).isPart && cell(b).arity > 0 && occurs(a, b)) return false;
  } else {
    if (!areAlike) return false;
    for (std::size_t i = 0; i < cell(a).arity; ++i) {
      if (!unify(argument(a, i), argument(b, i))) return false;
    }
  }
  // The younger gives way, so that chains of links stay short.
  if (a < b && areAlike) std::swap(a, b);
  cell(b).isPart |= cell(a).isPart;
  // Linking compound types too means that no pair is compared twice.
  cell(a).link = b;
  trail_.push_back(a);
  return true;
}

bool Types::occurs(Type variable, Type within) {
  within = resolve(within);
  if (within == variable) return true;
  if (cell(within).visited == visits_) return false;
  cell(within).visited = visits_;
  for (std::size_t i = 0; i < cell(within).arity; ++i) {
    if (occurs(variable, argument(within, i))) return true;
  }
  return false;
}

std::size_t Types::size(Type type, std::size_t most) const {
  const Cell& known = cell(resolve(type));
  std::size_t total = 1;
  for (std::size_t i = 0; i < known.arity && total < most; ++i)
    total += size(nth(known.arguments, i), most - total);
  return total;
}

Pattern Types::outline(Type type, std::size_t depth, std::vector<Type>& variables) const {
  type = resolve(type);
  if (depth == 0 || isOpen(type)) {
    const auto number = static_cast<std::size_t>(std::ranges::find(variables, type) - variables.begin());
    if (number == variables.size()) variables.push_back(type);
    return {std::nullopt, number};
  }
  Pattern pattern{cell(type).head};
  for (std::size_t i = 0; i < cell(type).arity; ++i)
    pattern.arguments.push_back(outline(argument(type, i), depth - 1, variables));
  return pattern;
}

}  // namespace propcheck::language
