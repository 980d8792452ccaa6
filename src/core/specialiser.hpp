// From typed equations to the core: one copy of a definition for each type that it is used at, with local
// functions lifted to the top level. Everything here throws Error.
#pragma once

#include "src/core/inference.hpp"
#include "src/core/monotypes.hpp"

namespace propcheck::core {

class Specialiser {
 public:
  Specialiser(Inference& inference, Monotypes& types, Program& program)
      : inference_(inference), types_(types), program_(program) {}

  Statement statement(const TypedStatement& typed);

 private:
  /// The equation that is being made.
  struct Context {
    Substitution substitution{};
    /// The top-level function that it belongs to.
    const Function* root = nullptr;
    bool isOfPrelude = false;
    /// Where the file entered the Prelude, which is where an error in there is reported.
    Place entry{};
    std::map<const Definition*, Variable> variables{};
    std::size_t slots = 0;
  };
  /// The values of a `where` that have not been evaluated yet; true for those that are being bound.
  using Unbound = std::map<const Definition*, bool>;
  using Instance = std::tuple<const Definition*, Ty, std::vector<const Type*>, const Function*>;

  // ---- specialise_equations.cpp
  const Function& function(const Definition& definition, Ty ground, const Place& at);
  void addEquations(const TypedClause& clause, std::vector<Equation>& equations);
  void introduce(const std::vector<const Definition*>& bindings, Unbound& unbound,
                 std::vector<Guard>& guards);
  void bindUsed(const std::vector<const Definition*>& used, Unbound& unbound, std::vector<Guard>& guards);
  void bindValue(const Definition& value, Unbound& unbound, std::vector<Guard>& guards);
  void addGuard(Guard::Kind kind, const Typed& typed, Expr value, std::vector<Guard>& guards);
  /// What a lazy pattern matches is appended to `later`.
  Pattern pattern(const Typed& typed, std::vector<Guard>& later);
  Pattern binding(std::string name, const Type& type);
  Equation equationAt(const Place& at) {
    return {.id = static_cast<EquationId>(program_.equations++), .at = at};
  }

  // ---- specialise_expressions.cpp
  const Place& placeOf(const Place& at) const { return context_.isOfPrelude ? context_.entry : at; }
  Ty groundOf(Ty type, const Place& at) { return types_.ground(type, context_.substitution, placeOf(at)); }
  const Type& typeOf(const Typed& typed) {
    return types_.of(groundOf(typed.type, typed.at), placeOf(typed.at));
  }
  Expr expression(const Typed& typed);
  Expr literal(const Typed& typed);
  Expr applied(const Typed& head, std::span<const Typed> arguments);
  /// What a name means, as an expression that lacks its own arguments, and how many it takes in all.
  std::pair<Expr, std::size_t> meaningOf(const Typed& head);
  std::optional<Primitive> primitiveOf(const Definition& definition, const Type& type, const Place& at);
  const Definition& methodOf(const Definition& method, Ty ground, const Place& at);
  const Function& asFunction(Expr partial, std::size_t arity);

  Inference& inference_;
  Monotypes& types_;
  Program& program_;
  Context context_;
  std::map<Instance, const Function*> instances_;
};

Expr variableAt(const Variable& variable, const Place& at);

}  // namespace propcheck::core
