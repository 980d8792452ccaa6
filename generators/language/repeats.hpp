// Subterms that occur again, equal or differing in one place, as common subexpressions do.
#pragma once

#include "generators/language/style.hpp"

namespace propcheck::language {

class Repeats {
 public:
  /// How many of the latest terms may occur again.
  static constexpr std::size_t memory = 40;

  Repeats(const Guide& guide, Typing& typing, Style& style, Random& random)
      : guide_(guide), typing_(typing), style_(style), random_(random) {}

  static bool fits(const Guide& guide, Term old, Place place) {
    return old.nodes() <= place.size && place.depth + guide.depthOf(old) <= Style::deepest;
  }

  void note(Term made) {
    if (style_.repeats > 0) made_.push_back(made);
  }
  /// Now and then, the latest term of about this size that is valid here too; otherwise null.
  Term earlier(const Goal& goal, Place place);
  /// Null, with nothing bound, if the term is null or does not fit here.
  Term copy(Term old, const Goal& goal, Place place);

 private:
  const Guide& guide_;
  Typing& typing_;
  Style& style_;
  Random& random_;
  detail::ArenaVector<Term> made_;
};

}  // namespace propcheck::language
