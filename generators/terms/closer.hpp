// Making the terms of a grammar with binders closed.
#pragma once

#include "generators/terms/generator.hpp"

namespace propcheck {

class Closer {
 public:
  Closer(const TermGenerator& terms, SortId start);

  /// Whether that sort has binders, and closed terms. Otherwise its indices must stand for something else.
  bool applies() const { return applies_; }
  /// A free index becomes a bound one. Where there is none, a small closed term takes the variable's place.
  Term closed(Dice& dice, Term term) const { return closed(dice, term, start_, 0); }

 private:
  /// The sort must have a term in that scope.
  Term closed(Dice& dice, Term term, SortId sort, Int scope) const;
  Term smallestClosed(Dice& dice, SortId sort) const;
  Nodes sizeWhenClosed(const Production& production) const;

  const TermGenerator& terms_;
  const Syntax& syntax_;
  SortId start_;
  /// By sort, of its smallest closed term.
  std::vector<Nodes> sizes_;
  bool applies_ = false;
};

}  // namespace propcheck
