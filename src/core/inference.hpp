// Hindley-Milner inference, of just those definitions that a statement reaches. Everything here throws Error.
#pragma once

#include "src/core/typed.hpp"

namespace propcheck::core {

class Inference {
 public:
  Inference(const Names& names, Unifier& unifier, Declarations& declarations)
      : names_(names), unifier_(unifier), declarations_(declarations) {}

  TypedStatement statement(const haskell::Statement& syntax);
  /// Null if the Prelude has no such name.
  const Definition* ofPrelude(const std::string& name) { return global(names_.prelude, name); }
  /// How far it has come, in expressions.
  std::size_t progress() const { return progress_; }

 private:
  using Syntax = haskell::Expr;

  struct Scope {
    Scope inner() const { return {this, source, level, depth}; }

    const Scope* outer;
    const haskell::Equations* source;
    Level level;
    Depth depth;
    std::map<std::string, Definition*> names{};
  };
  /// A definition whose inference has not begun.
  struct Waiting {
    const haskell::Binding* binding;
    const Scope* scope;
  };

  // ---- infer_definitions.cpp
  Definition& define(std::string name, const haskell::Place& at, Definition::Role role, const Scope& scope);
  Definition* global(const haskell::Equations& source, const std::string& name);
  haskell::Binding selector(const std::string& label);
  std::vector<const Definition*> declare(const std::vector<haskell::Binding>& bindings, Scope& scope);
  void complete(Definition& definition);
  void inferBinding(Definition& definition, const haskell::Binding& binding, const Scope& scope);
  void inferClauses(Definition& definition, const std::vector<haskell::Clause>& clauses, const Scope& scope);
  TypedClause clause(const haskell::Clause& syntax, const std::vector<Ty>& parameters, Ty result,
                     const Scope& outer);

  // ---- infer_expressions.cpp
  Ty fresh(Classes classes = {}) { return unifier_.variable(level_, classes); }
  /// Splits a function's type into its first so many parameters, and then its result.
  std::vector<Ty> parametersOf(Ty function, std::size_t count, const std::string& name,
                               const haskell::Place& at);
  Typed check(const Syntax& syntax, Ty expected, const Scope& scope);
  Typed application(const Syntax& syntax, Ty expected, const Scope& scope);
  Typed use(const Syntax& name, const Scope& scope);
  Definition* find(const std::string& name, const Scope& scope);
  Typed literal(const Syntax& syntax, Ty expected);
  Typed pattern(const Syntax& syntax, Ty expected, Scope& scope);
  Syntax byPosition(const Syntax& record, const Syntax& omitted, const Scope& scope);
  Syntax updated(const Syntax& record);

  // ---- infer_statements.cpp
  Definition& quantify(const Syntax& name);
  void addPremise(const haskell::Premise& premise);
  Syntax asPattern(const Syntax& syntax, std::set<std::string>& bound, std::vector<Syntax>& equalities);

  const Names& names_;
  Unifier& unifier_;
  Declarations& declarations_;
  std::deque<Definition> definitions_;
  std::map<std::pair<const haskell::Equations*, std::string>, Definition*> globals_;
  std::map<const Definition*, Waiting> waiting_;
  Level level_ = 0;
  std::size_t progress_ = 0;
  /// The statement that is being inferred, and the scope of its variables.
  TypedStatement statement_{};
  Scope quantified_{};
};

}  // namespace propcheck::core
