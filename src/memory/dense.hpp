// The model that section 2 of "Calculating Correct Compilers II" suggests: names are naturals.
#pragma once

#include <propcheck/memory.hpp>

namespace propcheck {

class Dense {
 public:
  static Reg first() { return Reg{0}; }
  static Reg next(Reg r) { return Reg{static_cast<Int>(r) + 1}; }

  Term get(Reg r) const { return position(r) < values_.size() ? values_[position(r)] : Term(); }

  void set(Reg r, Term v) {
    if (position(r) >= values_.size()) growTo(r);
    values_[position(r)] = v;
  }

  void free(Reg r) {
    if (position(r) < values_.size()) values_[position(r)] = Term();
  }

  void truncate(Reg r) { values_.resize(std::min(values_.size(), position(r))); }

  bool freeFrom(Reg r) const;
  bool below(const Dense& other) const;
  std::vector<Reg> registers() const;

 private:
  static std::size_t position(Reg r) { return static_cast<std::size_t>(r); }
  void growTo(Reg r);

  detail::ArenaVector<Term> values_;
};

}  // namespace propcheck
