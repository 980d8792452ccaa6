// Well-typed expressions of a pair that has kinds of value of its own.
#pragma once

#include "generators/terms/generator.hpp"
#include "src/machine/layout.hpp"

namespace propcheck {

/// Whether it mentions only numbers and `any`.
bool isOnNumbers(const declared::Type& type);

/// Each kind becomes a sort, so the grammar's own generator does the work. It makes no functions.
class KindedGenerator {
 public:
  /// Null if the types mention no such kind. Throws Error if no expression gives one of them.
  static std::shared_ptr<const KindedGenerator> of(const LaidOutPair& pair);
  KindedGenerator(const LaidOutPair& pair, std::vector<KindName> kinds);

  /// Numbers come first.
  const std::vector<KindName>& kinds() const { return kinds_; }
  Nodes smallest(KindName kind) const { return syntax()[sortOf(kind)].smallest; }
  Expr draw(Dice& dice, KindName kind, Nodes size, Int scope = 0) const;
  /// Absent if it is ill typed, and `any` if every kind would do.
  std::optional<KindName> kindOf(Term x) const;
  /// Its "Expr" has the expressions of all kinds.
  const Syntax& syntax() const { return terms_.syntax(); }

 private:
  SortId sortOf(KindName kind) const;
  Syntax syntaxOf(const LaidOutPair& pair) const;

  std::vector<KindName> kinds_;
  /// The kinds' sorts follow the grammar's own.
  std::size_t firstSort_;
  std::map<const Constructor*, declared::Type> types_;
  TermGenerator terms_;
};

}  // namespace propcheck
