#include <propcheck/grammar.hpp>

namespace propcheck {

Grammar::Sort& Grammar::findOrCreate(std::string_view name) {
  const auto found = std::ranges::find(sorts_, name, &Sort::name);
  if (found != sorts_.end()) return *found;
  sorts_.push_back({std::string(name), {}});
  return sorts_.back();
}

Grammar& Grammar::add(std::string_view sort, Constructors constructors) {
  Sort& extended = findOrCreate(sort);
  for (const Constructor& constructor : constructors) {
    if (const Constructor* clash = find(sort, constructor)) {
      throw Error(extended.name + " cannot have both '" + std::string(clash->name) + "' and '" +
                  std::string(constructor.name) + "': give one of them another name");
    }
    extended.constructors.push_back(&constructor);
  }
  return *this;
}

Grammar& Grammar::define(std::string_view sort, Constructors constructors) {
  findOrCreate(sort).constructors.clear();
  return add(sort, constructors);
}

const Grammar::Sort& Grammar::sort(std::string_view name) const {
  const auto found = std::ranges::find(sorts_, name, &Sort::name);
  if (found == sorts_.end()) throw Error("the grammar has no sort " + std::string(name));
  return *found;
}

const Constructor* Grammar::find(std::string_view sort, Opcode op) const {
  const auto within = std::ranges::find(sorts_, sort, &Sort::name);
  if (within == sorts_.end()) return nullptr;
  const auto found = std::ranges::find(within->constructors, op, &Constructor::op);
  return found == within->constructors.end() ? nullptr : *found;
}

}  // namespace propcheck
