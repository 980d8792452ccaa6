// A guess at how a field refers to variables, which a grammar does not say.
#pragma once

#include <optional>

#include "generators/learning/habits.hpp"
#include "generators/sites.hpp"

namespace propcheck::learning {

/// An integer is taken for a de Bruijn index, which counts the times that one constructor stands above it with
/// one of its children. A text is taken for a name that one constructor declares, above it or just before.
class Scope {
 public:
  /// For an operand of `user`. Absent if the term has nothing that could bind it.
  static std::optional<Scope> guess(const std::vector<Site>& sites, const Constructor& user, const Field& field, Chooser& chooser);

  /// The values that would be bound at that site, the innermost first.
  std::vector<Int> at(const std::vector<Site>& sites, std::size_t site) const;

 private:
  Scope(const Field& field, Digest binder) : field_(&field), binder_(binder) {}

  const Field* field_;
  Digest binder_;
};

}  // namespace propcheck::learning
