// The types and the constructors of a file and of the Prelude. Each is read when it is first needed.
#pragma once

#include "src/core/names.hpp"
#include "src/core/unifier.hpp"
#include "src/haskell/alternatives.hpp"

namespace propcheck::core {

struct DataConstructor {
  std::string name;
  const TypeHead* head;
  std::size_t position;
  std::size_t arity;
  /// From its fields to its type.
  Ty scheme;
  std::vector<std::string> labels{};
  std::optional<std::uint8_t> precedence{};
};

/// Everything here throws Error.
class Declarations {
 public:
  Declarations(const Names& names, Unifier& unifier);

  /// A type of the Prelude, or "[]", "->" or a tuple's name.
  Ty standard(std::string_view name, const std::vector<Ty>& arguments = {});
  Ty arrow(Ty from, Ty to) { return standard("->", {from, to}); }
  /// Its variables are generic or, if a level is given, rigid.
  Ty typeOf(const haskell::Signature& signature, const haskell::Equations& from,
            std::optional<Level> rigid = {});

  const std::vector<DataConstructor>& constructorsOf(const TypeHead& head);
  const DataConstructor& constructor(const haskell::Expr& name, const haskell::Equations& from);
  /// The constructors of the file that have that field.
  std::vector<const DataConstructor*> withField(std::string_view label);

 private:
  using Variables = std::function<Ty(const haskell::TypeSyntax&)>;
  struct Index {
    std::multimap<std::string, const haskell::Declaration*, std::less<>> constructors;
    std::multimap<std::string, const haskell::Declaration*, std::less<>> fields;
  };

  static Index indexOf(const haskell::Module& module);
  const TypeHead& headOf(const haskell::Declaration& declaration);
  const TypeHead& builtinHead(const std::string& name);
  const haskell::Equations& sourceOf(const haskell::Declaration& declaration) const;
  Ty convert(const haskell::TypeSyntax& type, const haskell::Equations& from, const Variables& variables);
  Ty named(const haskell::TypeSyntax& type, const std::vector<Ty>& arguments, const haskell::Equations& from);
  Ty read(haskell::Tokens tokens, const haskell::Declaration& within, const Variables& variables);
  DataConstructor declared(const TypeHead& head, const haskell::Alternative& alternative);

  const Names& names_;
  Unifier& unifier_;
  /// What the registers of a bare `Mem` hold. It is one type in the whole file.
  Ty stored_;
  Index ofFile_;
  Index ofPrelude_;
  std::map<const haskell::Declaration*, TypeHead> heads_;
  std::map<std::string, TypeHead> builtinHeads_;
  std::map<const TypeHead*, std::vector<DataConstructor>> constructors_;
  std::set<const haskell::Declaration*> expanding_;
};

}  // namespace propcheck::core
