// From the tokens of a type to what it means among the given modules.
#pragma once

#include "src/haskell/builtin.hpp"
#include "src/haskell/module.hpp"

namespace propcheck::haskell {

/// Why the values of a type cannot be generated. It is also thrown.
struct Lack {
  enum class Kind : std::uint8_t { undeclared, endless, other };
  /// Completes "C needs ...".
  std::string what;
  Kind kind = Kind::other;
};

/// It has no synonym in it, unless that is still short of an argument.
struct Type {
  static constexpr std::string_view list = "[]";
  static constexpr std::string_view tuple = "()";

  /// Of a declared type, a built-in one or a variable; or else `list` or `tuple`.
  std::string_view name;
  const Declaration* declaration = nullptr;
  std::vector<Type> arguments{};
  /// Set for an argument that has no values here.
  const Lack* lack = nullptr;

  bool operator==(const Type&) const = default;
};

using Bindings = std::map<std::string_view, Type>;

class Types {
 public:
  /// The modules must outlive it.
  explicit Types(const std::deque<Module>& modules) : modules_(modules) {}

  /// Throws Lack, and Error if the tokens are no type.
  Type resolve(Tokens tokens, const Module& scope, const Bindings& bindings) const;
  /// The bindings under which a GADT's constructor makes that type, if there are any. Throws Error.
  std::optional<Bindings> match(Tokens result, const Module& scope, const Type& wanted) const;
  /// As Haskell writes it. Different types get different names.
  std::string nameOf(const Type& type, bool asArgument = false) const;

  bool isBuiltin(const Type& type) const {
    return type.declaration == nullptr || type.declaration->module == &prelude_;
  }

 private:
  class Resolver;

  std::optional<Type> lookUp(std::string_view name, const Module& scope) const;
  std::optional<Type> builtin(std::string_view name) const;
  Type lacking(Lack lack, std::string spelled) const;

  const std::deque<Module>& modules_;
  Module prelude_{standardTypes, "Prelude"};
  mutable std::map<std::string, Lack> lacks_;
};

}  // namespace propcheck::haskell
