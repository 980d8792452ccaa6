// The functions that the public declarations of a pair leave out of line.
#include <propcheck/pair.hpp>

namespace propcheck {
namespace {

template <class C>
void addOrReplace(std::vector<const C*>& all, const C& component) {
  std::erase_if(all, [&](const C* other) { return other->name == component.name; });
  all.push_back(&component);
}

void addIfNew(Grammar& grammar, std::string_view sort, const Constructor& constructor) {
  grammar.add(sort, {});
  if (grammar.find(sort, constructor) != &constructor) grammar.add(sort, {constructor});
}

template <class Part>
auto& memoryOf(Part& part) {
  if (!part.memory) throw Error("the component " + std::string(part.component->name) + " is no memory");
  return *part.memory;
}

}  // namespace

Pair& Pair::add(const declared::Component& component) {
  addOrReplace(machine.components, component);
  return *this;
}

Pair& Pair::add(const declared::MemoryComponent& component) {
  addOrReplace(machine.memories, component);
  return *this;
}

Pair& Pair::add(const Constructor& instruction, declared::Effect effect) {
  addIfNew(grammar, "Code", instruction);
  machine.effects[&instruction] = std::move(effect);
  return *this;
}

Pair& Pair::add(const Constructor& expression, std::vector<declared::KindName> children,
                declared::KindName result, declared::Means means) {
  addIfNew(grammar, "Expr", expression);
  types[&expression] = {std::move(children), result, means};
  return *this;
}

const detail::OwnPart& detail::partOf(const OwnParts& parts, const declared::Component& component) {
  const auto found = std::ranges::find_if(parts, [&](const OwnPart& part) {
    return part.component == &component || part.component->name == component.name;
  });
  if (found == parts.end())
    throw Error("the pair has not added the component " + std::string(component.name));
  return *found;
}

const Mem& Conf::operator[](const declared::MemoryComponent& component) const {
  return component.role == declared::Component::Role::registers ? m : memoryOf(partOf(own, component));
}

Mem& Semantics::operator[](const declared::MemoryComponent& component) {
  return memoryOf(partOf(own, component));
}

}  // namespace propcheck
