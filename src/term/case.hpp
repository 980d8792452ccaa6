// A case: one term for each variable that a statement quantifies over.
#pragma once

#include <propcheck/term.hpp>

namespace propcheck {

struct Variable {
  std::string_view name;
  std::string_view sort;
  /// Where a Case keeps its value. The variables of one statement have different places.
  std::size_t place;
};

constexpr std::size_t casePlaces = 32;

/// Lives in the arena. A variable that the statement does not have is null.
class Case {
 public:
  Term& operator[](const Variable& variable) { return values_[variable.place]; }
  Term operator[](const Variable& variable) const { return values_[variable.place]; }

 private:
  friend class Sample;
  std::array<Term, casePlaces> values_{};
};

/// A case that outlives the arena.
class Sample {
 public:
  Sample() = default;
  explicit Sample(const Case& values) : Sample(values, Sample()) {}
  /// Shares with `earlier` the values that came from it.
  Sample(const Case& values, const Sample& earlier) {
    for (std::size_t i = 0; i < casePlaces; ++i) {
      const bool same = values.values_[i].identity() == earlier.kept_[i].term().identity();
      kept_[i] = same ? earlier.kept_[i] : Kept(values.values_[i]);
    }
  }

  Term operator[](const Variable& variable) const { return kept_[variable.place].term(); }
  const Kept& kept(const Variable& variable) const { return kept_[variable.place]; }
  Case view() const {
    Case values;
    std::ranges::transform(kept_, values.values_.begin(), &Kept::term);
    return values;
  }

 private:
  std::array<Kept, casePlaces> kept_;
};

}  // namespace propcheck
