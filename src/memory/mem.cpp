#include <propcheck/memory.hpp>

#include "src/term/stuck.hpp"

namespace propcheck {

void stuck(std::string reason) { throw Stuck{std::move(reason)}; }

Term Mem::get(Reg r) const {
  const Term v = peek(r);
  if (!v) stuck("empty register " + std::to_string(static_cast<Int>(r)));
  return v;
}

bool Mem::operator==(const Mem& other) const {
  const std::vector<Reg> names = registers();
  return names == other.registers() &&
         std::ranges::all_of(names, [&](Reg r) { return peek(r) == other.peek(r); });
}

}  // namespace propcheck
