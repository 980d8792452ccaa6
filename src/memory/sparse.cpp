#include "src/memory/sparse.hpp"

namespace propcheck {

std::size_t Sparse::position(Reg r) const {
  // Counting has no branch to mispredict, so it beats bisection on a short list.
  if (entries_.size() <= 16) {
    std::size_t before = 0;
    for (const Entry& entry : entries_) before += static_cast<std::size_t>(entry.name < r);
    return before;
  }
  return static_cast<std::size_t>(std::ranges::lower_bound(entries_, r, {}, &Entry::name) - entries_.begin());
}

Term Sparse::get(Reg r) const {
  const std::size_t at = position(r);
  return at < entries_.size() && entries_[at].name == r ? entries_[at].value : Term();
}

void Sparse::set(Reg r, Term v) {
  const std::size_t at = position(r);
  if (at < entries_.size() && entries_[at].name == r) {
    entries_[at].value = v;
  } else {
    entries_.reserve(8);
    entries_.insert(entries_.begin() + static_cast<std::ptrdiff_t>(at), {r, v});
  }
}

void Sparse::free(Reg r) {
  if (get(r)) entries_.erase(entries_.begin() + static_cast<std::ptrdiff_t>(position(r)));
}

bool Sparse::below(const Sparse& other) const {
  return std::ranges::all_of(entries_,
                             [&](const Entry& entry) { return other.get(entry.name) == entry.value; });
}

std::vector<Reg> Sparse::registers() const {
  std::vector<Reg> names;
  names.reserve(entries_.size());
  for (const Entry& entry : entries_) names.push_back(entry.name);
  return names;
}

const MemoryModel& sparseModel() {
  static const MemoryModel model = memoryModel<Sparse>("memory-sparse");
  return model;
}

}  // namespace propcheck
