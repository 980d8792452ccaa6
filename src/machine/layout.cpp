#include "src/machine/layout.hpp"

#include <fmt/format.h>

#include <mutex>
#include <set>

#include "src/machine/variables.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/syntax.hpp"

namespace propcheck {
namespace {

/// A variable only points to its name.
std::string_view primed(std::string_view name, std::size_t primes) {
  static std::mutex mutex;
  static std::set<std::string> names;
  const std::scoped_lock lock(mutex);
  return *names.insert(std::string(name) + std::string(primes, '\'')).first;
}

const Constructor* withFields(const Grammar& grammar, std::string_view sort, const std::string& fields) {
  for (const Constructor* constructor : grammar.sort(sort).constructors) {
    if (fieldsOf(*constructor) == fields) return constructor;
  }
  throw Error(fmt::format("the sort {} needs a constructor that holds {}", sort,
                          fields == "Int"  ? "one Int"
                          : fields.empty() ? "nothing"
                                           : "(" + fields + ")"));
}

Term smallestOf(const Syntax& syntax, SortId sort) {
  const Production& production =
      *std::ranges::min_element(syntax[sort].productions, {}, &Production::smallest);
  Parts parts(*production.constructor);
  for (std::size_t i = 0; i < production.children.size(); ++i)
    parts.children[i] = smallestOf(syntax, production.children[i].sort);
  return parts.build();
}

void requireFreeName(std::string_view name, std::set<std::string_view>& taken) {
  const auto isLetter = [](char letter) { return std::isalpha(static_cast<unsigned char>(letter)) != 0; };
  if (name.empty() || !std::ranges::all_of(name, isLetter))
    throw Error("'" + printable(name) + "' is no name for a component: use letters");
  if (!taken.insert(name).second)
    throw Error(fmt::format("a component cannot be named {}, since the statements use that name", name));
}

void requireFitting(const Constructor& instruction, const declared::Effect& effect) {
  constexpr std::array<std::string_view, 9> byControl{
      "", "Index, Code", "Code, Code", "Reg, Code", "", "Reg, Code, Code", "Code", "Code, Code, Code", ""};
  const std::string_view wanted = byControl.at(static_cast<std::size_t>(effect.control));
  if (effect.control != Control::plain && fieldsOf(instruction) != wanted)
    throw Error(fmt::format("{} needs the fields ({}) for its kind of control", instruction.name, wanted));
  if ((effect.reads || effect.writes) &&
      std::ranges::count(instruction.fields, Field::Kind::reg, &Field::kind) == 0)
    throw Error(fmt::format("{} has no Reg to read or write", instruction.name));
}

std::size_t expressionsIn(const Constructor& constructor) {
  return static_cast<std::size_t>(std::ranges::count(constructor.fields, "Expr", &Field::sort));
}

void requireFitting(const Constructor& expression, const declared::Type& type) {
  constexpr std::array<std::string_view, 9> byMeaning{
      "", "Int", "Index", "Expr", "Expr, Expr", "Expr, Expr", "", "Expr, Expr", "Expr, Expr"};
  const std::string_view wanted = byMeaning.at(static_cast<std::size_t>(type.means));
  if (type.means != declared::Means::other && fieldsOf(expression) != wanted)
    throw Error(fmt::format("{} needs the fields ({}) for what it means", expression.name, wanted));
  if (type.children.size() != expressionsIn(expression)) {
    throw Error(fmt::format("{} has {}, but its type has {}", expression.name,
                            counted(expressionsIn(expression), "Expr field"), type.children.size()));
  }
}

}  // namespace

std::string fieldsOf(const Constructor& constructor) {
  constexpr std::array operands{"", "Int", "bool", "Reg", "Index", "text", "name"};
  std::vector<std::string> names;
  for (const Field& field : constructor.fields) {
    names.emplace_back(field.kind == Field::Kind::child ? field.sort
                                                        : operands.at(static_cast<std::size_t>(field.kind)));
  }
  return join(names, ", ");
}

Term simplestValue(const Grammar& grammar, const declared::Component& component) {
  if (component.role == Role::accumulator) return Parts(*withFields(grammar, component.sort, "Int")).build();
  for (const Constructor* constructor : grammar.sort(component.sort).constructors) {
    if (constructor->children == 0) return Parts(*constructor).build();
  }
  const Syntax syntax(grammar);
  return smallestOf(syntax, syntax.id(component.sort));
}

LaidOutPair::LaidOutPair(Pair pair) : Pair(std::move(pair)) {
  try {
    placeComponents();
    findConstructors();
    for (const Constructor* instruction : grammar.sort("Code").constructors) {
      if (machine.effects.contains(instruction)) requireFitting(*instruction, effectOf(*instruction));
    }
    for (const Constructor* expression : grammar.sort("Expr").constructors)
      requireFitting(*expression, typeOf(*expression));
  } catch (const Error& error) {
    throw Error("in the pair " + name + ", " + error.what());
  }
}

void LaidOutPair::placeComponents() {
  std::set<std::string_view> taken{var::x.name, var::c.name, var::r.name, var::v.name, var::model.name};
  std::size_t place = var::firstFreePlace;
  const auto variablesOf = [&](const declared::Component& component) {
    requireFreeName(component.name, taken);
    isOrdered_ |= component.isOrdered();
    if (component.role == Role::registers) return std::array{var::m, var::m1, var::m2};
    std::array<Variable, 3> variables{};
    for (std::size_t primes = 0; primes < (component.isOrdered() ? 3 : 2); ++primes)
      variables.at(primes) = {primed(component.name, primes), component.sort, place++};
    return variables;
  };
  if (machine.variablesInRegisters) taken.insert(var::env.name);

  std::multimap<Role, const declared::Component*> byRole;
  for (const declared::Component* component : machine.components) byRole.emplace(component->role, component);
  for (const auto& [role, component] : byRole) {
    const TermPart part{component, variablesOf(*component)};
    if (role != Role::frames) terms.push_back(part);
    if (role == Role::accumulator) accumulator = part;
    if (role == Role::handler) handler = part;
    if (role == Role::environment) environment = part;
    if (role == Role::stack) stack = part;
    if (role == Role::frames) frames = part;
  }
  for (const declared::MemoryComponent* component : machine.memories) {
    const MemoryPart part{component, variablesOf(*component)};
    if (component->role == Role::registers) registers = part;
    memories.insert(component->role == Role::registers ? memories.begin() : memories.end(), part);
  }

  if (place > casePlaces) throw Error("there are too many components; make one sort of several");
  if (accumulator.has_value() == stack.has_value())
    throw Error("there must be an accumulator or else a stack");
  if (environment.has_value() != frames.has_value()) throw Error("an environment and frames need each other");
  if (stack && (registers || handler || frames))
    throw Error("a stack cannot go with registers, a handler or frames; use a component of your own");
  if (accumulator && !registers) throw Error("an accumulator needs registers");
}

void LaidOutPair::findConstructors() {
  number.inRegister = withFields(grammar, "Val", "Int");
  if (accumulator) number.inAccumulator = withFields(grammar, "Acc", "Int");
  if (stack) consOfStack = withFields(grammar, "Stack", "Val, Stack");
  if (environment) {
    consOfEnvironment = withFields(grammar, "Env'", "Acc, Env'");
    const auto found = std::ranges::find(machine.kinds, Clo.op, &declared::Holding::kind);
    if (found == machine.kinds.end()) throw Error("an environment needs a way to hold the kind Clo");
    closure = *found;
  }
  if (handler) {
    outermostHandler = withFields(grammar, "Han", "");
    installedHandler = withFields(grammar, "Han", "Code, Reg");
    for (const Constructor* form : grammar.sort("Val").constructors) {
      if (savedHandler == nullptr && std::ranges::count(form->fields, "Han", &Field::sort) > 0)
        savedHandler = form;
    }
  }
  const ArenaScope scope;
  for (const TermPart& part : terms) simplest.emplace_back(simplestValue(grammar, *part));
}

const Constructor* LaidOutPair::meaning(declared::Means means) const {
  for (const auto& [constructor, type] : types) {
    if (type.means == means && grammar.find("Expr", *constructor) == constructor) return constructor;
  }
  return nullptr;
}

declared::Type LaidOutPair::typeOf(const Constructor& expression) const {
  if (const auto found = types.find(&expression); found != types.end()) return found->second;
  return {std::vector<KindName>(expressionsIn(expression), Num), Num};
}

declared::Effect LaidOutPair::effectOf(const Constructor& instruction) const {
  if (const auto found = machine.effects.find(&instruction); found != machine.effects.end())
    return found->second;
  if (stack && instruction.children > 0) return {.pops = {Num, Num}, .pushes = {Num}};
  return {.reads = Num, .frees = hasExactRegisters(), .leaves = Num};
}

}  // namespace propcheck
