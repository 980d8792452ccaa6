#include "src/haskell/types.hpp"

#include <fmt/format.h>

#include <functional>

namespace propcheck::haskell {
namespace {

/// Polymorphic recursion, as in `Lam (Term (Maybe a))`, would go on making types for ever.
constexpr std::size_t largestType = 32;
constexpr std::size_t deepestExpansion = 100;

std::size_t sizeOf(const Type& type) {
  std::size_t size = 1;
  for (const Type& argument : type.arguments) size += sizeOf(argument);
  return size;
}

/// A type that stands for the variable itself, while a result is matched.
bool isVariable(const Type& type) {
  return type.lack == nullptr && type.name[0] >= 'a' && type.name[0] <= 'z';
}

bool unify(const Type& pattern, const Type& wanted, Bindings& bindings) {
  if (isVariable(pattern) && pattern.arguments.empty())
    return bindings.emplace(pattern.name, wanted).first->second == wanted;
  return pattern.name == wanted.name && pattern.declaration == wanted.declaration &&
         std::ranges::equal(pattern.arguments, wanted.arguments,
                            [&](const Type& a, const Type& b) { return unify(a, b, bindings); });
}

bool isStandard(std::string_view module) {
  return module.ends_with("lude") || module.starts_with("Data.") || module.starts_with("Numeric.") ||
         module.starts_with("GHC.") || module.starts_with("RIO");
}

}  // namespace

class Types::Resolver {
 public:
  Resolver(const Types& types, const Module& scope, const Bindings& bindings, std::size_t depth,
           std::size_t& steps)
      : types_(types), scope_(scope), bindings_(bindings), depth_(depth), steps_(steps) {}

  /// The type, applied to further arguments.
  Type type(Tokens tokens, std::vector<Type> further = {}) {
    constexpr std::size_t mostSteps = 10'000;
    if (++steps_ > mostSteps) scope_.fail(tokens[0], "this type is too large, or nested too deeply");
    std::vector<Tokens> groups = groupsOf(splitAt(tokens, "::")[0]);
    std::erase_if(groups, [](Tokens group) { return group[0].is("!") || group[0].is("~"); });
    if (groups.empty()) scope_.fail(tokens[0], "expected a type, found " + tokens[0].described());
    if (!std::ranges::all_of(groups, isAtom))
      throw Lack{(splitAt(tokens, "->").size() > 1 ? "the function " : "the unsupported type ") +
                 spelling(tokens)};

    // A name is looked up first, so that it is what a message blames.
    Type whole = atom(groups[0]);
    for (const Tokens argument : std::span(groups).subspan(1))
      whole.arguments.push_back(asArgument(argument));
    std::ranges::move(further, std::back_inserter(whole.arguments));
    if (sizeOf(whole) > largestType) throw Lack{"ever larger types", Lack::Kind::endless};
    return expanded(std::move(whole));
  }

 private:
  static bool isAtom(Tokens group) {
    if (group.size() == 1) return group[0].kind == Token::Kind::name && !group[0].is("forall");
    return (group[0].is("(") && group.back().is(")")) || (group[0].is("[") && group.back().is("]"));
  }

  /// An argument that lacks something matters only to the constructors that hold a value of it.
  Type asArgument(Tokens tokens) {
    try {
      return type(tokens);
    } catch (Lack& lack) {
      if (lack.kind == Lack::Kind::endless) throw;
      return types_.lacking(std::move(lack), spelling(tokens));
    }
  }

  Type atom(Tokens group) {
    if (group.size() == 1) return named(group[0]);
    const Tokens inside = group.subspan(1, group.size() - 2);
    Type made{group[0].is("[") ? Type::list : Type::tuple};
    if (inside.empty()) return made;
    const std::vector<Tokens> parts = splitAt(inside, ",");
    if (std::ranges::any_of(parts, &Tokens::empty) || (parts.size() > 1 && made.name == Type::list))
      throw Lack{"the unsupported type " + spelling(group)};
    if (parts.size() == 1 && made.name == Type::tuple) return type(inside);
    for (const Tokens part : parts) made.arguments.push_back(asArgument(part));
    return made;
  }

  Type named(const Token& name) const {
    if (const auto bound = bindings_.find(name.text); bound != bindings_.end()) return bound->second;
    if (!isCapitalised(name)) throw Lack{"a value of any type " + std::string(name.text)};
    if (std::optional<Type> found = types_.lookUp(name.text, scope_)) return std::move(*found);
    throw Lack{std::string(name.text), Lack::Kind::undeclared};
  }

  Type expanded(Type type) {
    const Declaration* const declared = type.declaration;
    if (declared == nullptr) return type;
    const Module& module = *declared->module;
    if (declared->again) module.fail(*declared->again, declared->name.described() + " is declared twice");
    if (declared->form != Declaration::Form::synonym || type.arguments.size() < declared->parameters.size())
      return type;
    if (depth_ == deepestExpansion)
      module.fail(declared->name, "the type synonym " + declared->name.described() + " is defined by itself");
    if (declared->body.empty())
      module.fail(declared->name, declared->name.described() + " stands for no type");
    Bindings bindings;
    auto argument = type.arguments.begin();
    for (const std::string_view parameter : declared->parameters) bindings.emplace(parameter, *argument++);
    return Resolver(types_, module, bindings, depth_ + 1, steps_)
        .type(declared->body, {argument, type.arguments.end()});
  }

  const Types& types_;
  const Module& scope_;
  const Bindings& bindings_;
  std::size_t depth_;
  std::size_t& steps_;
};

Type Types::resolve(Tokens tokens, const Module& scope, const Bindings& bindings) const {
  std::size_t steps = 0;
  return Resolver(*this, scope, bindings, 0, steps).type(tokens);
}

std::optional<Bindings> Types::match(Tokens result, const Module& scope, const Type& wanted) const {
  Bindings variables;
  for (const Token& token : result) {
    if (token.kind == Token::Kind::name && !isCapitalised(token))
      variables.emplace(token.text, Type{token.text});
  }
  try {
    Bindings bindings;
    if (unify(resolve(result, scope, variables), wanted, bindings)) return bindings;
  } catch (const Lack& lack) {
    scope.fail(result[0], "a constructor must make " + nameOf(wanted) + ", not " + lack.what);
  }
  return {};
}

Type Types::lacking(Lack lack, std::string spelled) const {
  const auto& [name, kept] = *lacks_.emplace(std::move(spelled), std::move(lack)).first;
  return {.name = name, .lack = &kept};
}

std::optional<Type> Types::builtin(std::string_view name) const {
  if (const Declaration* declared = prelude_.find(name)) return Type{name, declared};
  return operandOfType(name) ? std::optional(Type{name}) : std::nullopt;
}

// An imported module may only pass on what another declares, so every module is looked at in the end.
std::optional<Type> Types::lookUp(std::string_view name, const Module& scope) const {
  const std::size_t dot = name.rfind('.');
  const std::string_view qualifier = dot == std::string_view::npos ? "" : name.substr(0, dot);
  name.remove_prefix(dot + 1);
  std::vector<std::string_view> imported;
  for (const Import& each : scope.imports()) {
    if (qualifier.empty() ? !each.onlyQualified : each.qualifier == qualifier)
      imported.push_back(each.module);
  }
  const auto among = [&](const std::function<bool(const Module&)>& suits) -> std::optional<Type> {
    for (const Module& module : modules_) {
      if (module.find(name) != nullptr && suits(module)) return Type{name, module.find(name)};
    }
    return {};
  };
  if ((qualifier.empty() || qualifier == scope.name()) && scope.find(name) != nullptr)
    return Type{name, scope.find(name)};
  if (&scope == &prelude_) return builtin(name);
  if (auto found = among([&](const Module& module) {
        return module.name() == qualifier || std::ranges::count(imported, module.name()) > 0;
      }))
    return found;
  const bool isStandardOnly =
      !qualifier.empty() && !imported.empty() && std::ranges::all_of(imported, isStandard);
  const bool mayBeStandard =
      qualifier.empty() || imported.empty() || std::ranges::any_of(imported, isStandard);
  if (auto found = builtin(name); found && mayBeStandard) return found;
  return among([&](const Module& module) { return &module != &scope && !isStandardOnly; });
}

std::string Types::nameOf(const Type& type, bool asArgument) const {
  const bool isList = type.name == Type::list && type.arguments.size() == 1;
  const bool isBracketed = isList || type.name == Type::tuple;
  std::vector<std::string> parts;
  parts.reserve(type.arguments.size());
  for (const Type& argument : type.arguments) parts.push_back(nameOf(argument, !isBracketed));
  if (isBracketed) return isList ? "[" + parts[0] + "]" : "(" + join(parts, ", ") + ")";

  std::string name(type.name);
  const auto first =
      std::ranges::find_if(modules_, [&](const Module& each) { return each.find(name) != nullptr; });
  if (type.lack == nullptr && first != modules_.end() && first->find(name) != type.declaration)
    name = (isBuiltin(type) ? "Prelude" : type.declaration->module->file()) + ":" + name;
  if (parts.empty()) return name;
  name += " " + join(parts, " ");
  return asArgument ? "(" + name + ")" : name;
}

}  // namespace propcheck::haskell
