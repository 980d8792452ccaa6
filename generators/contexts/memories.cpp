#include "generators/contexts/memories.hpp"

#include "src/machine/variables.hpp"

namespace propcheck {
namespace {

struct Entry {
  Reg r;
  Term v;
};
using Entries = detail::ArenaVector<Entry>;

bool isSet(const Entries& entries, Reg r) {
  return std::ranges::find(entries, r, &Entry::r) != entries.end();
}

Entries entriesOf(Term m) {
  Entries entries;
  for (; m.is(Set); m = m[1]) {
    if (!isSet(entries, m.reg())) entries.push_back({m.reg(), m[0]});
  }
  return entries;
}

Term inAnyOrder(Random& random, Entries entries) {
  Term m = Empty();
  for (; !entries.empty(); entries.pop_back()) {
    std::swap(entries[random.below(entries.size())], entries.back());
    m = Set(entries.back().r, entries.back().v, m);
  }
  return m;
}

void extend(Random& random, Entries& entries, Int end, const DrawValue& value) {
  if (random.percent(8)) return;
  const std::size_t before = entries.size();
  for (std::size_t tries = 1 + random.below(4); tries > 0; --tries) {
    const auto r = static_cast<Reg>(random.below(static_cast<std::size_t>(end) + 2));
    if (!isSet(entries, r)) entries.push_back({r, value()});
  }
  if (entries.size() == before) entries.push_back({Reg{end + drawGap(random)}, value()});
}

}  // namespace

Int extent(Term m) { return m.is(Set) ? std::max(m.operand(0) + 1, extent(m[1])) : 0; }

Int drawGap(Random& random) {
  constexpr std::array<std::size_t, 16> widths{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 3, 20, 70, 300};
  return static_cast<Int>(random.below(random.pick(widths)));
}

Term largerMemory(Random& random, Term m, const DrawValue& value) {
  Entries entries = entriesOf(m);
  extend(random, entries, extent(m), value);
  return inAnyOrder(random, std::move(entries));
}

Term smallerMemory(Random& random, Term m) {
  Entries entries = entriesOf(m);
  if (entries.empty()) return m;
  entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(random.below(entries.size())));
  return inAnyOrder(random, std::move(entries));
}

Term nearlyLargerMemory(Random& random, Term m, const DrawValue& value) {
  Entries entries = entriesOf(m);
  const std::size_t own = entries.size();
  if (random.percent(70)) extend(random, entries, extent(m), value);
  if (own > 0) {
    const std::size_t i = random.below(own);
    entries[i].v = value();
    if (random.percent(40)) entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return inAnyOrder(random, std::move(entries));
}

}  // namespace propcheck
