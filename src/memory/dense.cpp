#include "src/memory/dense.hpp"

namespace propcheck {

void Dense::growTo(Reg r) {
  constexpr std::size_t most = std::size_t{1} << 24U;
  if (position(r) >= most) stuck("no register " + std::to_string(static_cast<Int>(r)));
  // The vector doubles its storage. Doubling the size too would cost that much after each `truncate`.
  values_.resize(position(r) + 16);
}

bool Dense::freeFrom(Reg r) const {
  for (std::size_t i = position(r); i < values_.size(); ++i) {
    if (values_[i]) return false;
  }
  return true;
}

bool Dense::below(const Dense& other) const {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (values_[i] && values_[i] != other.get(static_cast<Reg>(i))) return false;
  }
  return true;
}

std::vector<Reg> Dense::registers() const {
  std::vector<Reg> names;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (values_[i]) names.push_back(static_cast<Reg>(i));
  }
  return names;
}

const MemoryModel& denseModel() {
  static const MemoryModel model = memoryModel<Dense>("memory-dense");
  return model;
}

}  // namespace propcheck
