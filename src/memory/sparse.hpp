// Registers are names (section 3.5): here no two are adjacent, and the gaps follow no pattern.
#pragma once

#include <propcheck/memory.hpp>

namespace propcheck {

class Sparse {
 public:
  static Reg first() { return Reg{3}; }
  static Reg next(Reg r) {
    const auto scrambled = (static_cast<std::uint64_t>(r) * 0x9E3779B97F4A7C15U) >> 61U;
    return Reg{static_cast<Int>(r) + 2 + static_cast<Int>(scrambled)};
  }

  Term get(Reg r) const;
  void set(Reg r, Term v);
  void free(Reg r);
  void truncate(Reg r) { entries_.resize(position(r)); }

  bool freeFrom(Reg r) const { return position(r) == entries_.size(); }
  bool below(const Sparse& other) const;
  std::vector<Reg> registers() const;

 private:
  struct Entry {
    Reg name;
    Term value;
  };
  /// The number of entries before `r`.
  std::size_t position(Reg r) const;

  detail::ArenaVector<Entry> entries_;
};

}  // namespace propcheck
