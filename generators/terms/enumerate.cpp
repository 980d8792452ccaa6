#include "generators/terms/enumerate.hpp"

#include "src/term/operand.hpp"

namespace propcheck {
namespace {

std::uint64_t sum(std::uint64_t a, std::uint64_t b) { return std::min(a + b, Enumeration::tooMany); }

std::uint64_t product(std::uint64_t a, std::uint64_t b) {
  std::uint64_t result = 0;
  return __builtin_mul_overflow(a, b, &result) ? Enumeration::tooMany
                                               : std::min(result, Enumeration::tooMany);
}

}  // namespace

Enumerator::Enumerator(const Syntax& syntax, SortId sort, Alphabet alphabet, Nodes size)
    : syntax_(syntax),
      sort_(sort),
      alphabet_(std::move(alphabet)),
      tables_(syntax.hasVariables() ? size + 1 : 1) {
  for (auto& tables : tables_) {
    for (const Syntax::Sort& each : syntax.sorts()) {
      Table& table = tables.emplace_back(Table{Counts(size + 1), {}});
      for (const Production& production : each.productions) {
        table.tails.emplace_back(production.children.size() + 1, Counts(size + 1)).back()[0] = 1;
      }
    }
  }
  // A term under b binders leaves room for them, so it has at most size - b nodes.
  for (Nodes n = 1; n <= size; ++n) {
    for (std::size_t binders = 0; binders < tables_.size() && binders + n <= size; ++binders) {
      for (std::size_t each = 0; each < syntax.sorts().size(); ++each)
        count(n, binders, static_cast<SortId>(each));
    }
  }
}

void Enumerator::count(Nodes size, std::size_t binders, SortId sort) {
  Table& own = tables_[binders][static_cast<std::size_t>(sort)];
  const Nodes inside = size - 1;
  for (std::size_t p = 0; p < own.tails.size(); ++p) {
    const Production& production = syntax_[sort].productions[p];
    std::vector<Counts>& tails = own.tails[p];
    for (std::size_t i = production.children.size(); i-- > 0;) {
      const Counts& child =
          table(production.children[i].sort, binders + (production.children[i].binds ? 1 : 0)).terms;
      for (Nodes n = 1; n <= inside; ++n) {
        tails[i][inside] = sum(tails[i][inside], product(child[n], tails[i + 1][inside - n]));
      }
    }
    own.terms[size] = sum(own.terms[size], product(operandChoices(production, binders), tails[0][inside]));
  }
}

const Enumerator::Table& Enumerator::table(SortId sort, std::size_t binders) const {
  return tables_[std::min(binders, tables_.size() - 1)][static_cast<std::size_t>(sort)];
}

bool Enumerator::leavesOutTexts() const {
  for (const Syntax::Sort& sort : syntax_.sorts()) {
    for (const Production& production : sort.productions) {
      for (const Field* field : production.operands) {
        if (field->texts.size() > Alphabet::texts) return true;
      }
    }
  }
  return false;
}

std::uint64_t Enumerator::choices(const Field& field, std::size_t binders) const {
  switch (field.kind) {
    case Field::Kind::integer:
      return static_cast<std::uint64_t>(
          std::ranges::count_if(alphabet_.literals, [&](Int n) { return hasNumber(field, n); }));
    case Field::Kind::text: return std::min(field.texts.size(), Alphabet::texts);
    case Field::Kind::boolean: return 2;
    case Field::Kind::reg: return 3;
    default: return binders + static_cast<std::uint64_t>(alphabet_.freeVariables);
  }
}

Int Enumerator::chosen(const Field& field, std::uint64_t choice) const {
  if (!isInteger(field)) return static_cast<Int>(choice);
  return *std::ranges::find_if(alphabet_.literals,
                               [&](Int n) { return hasNumber(field, n) && choice-- == 0; });
}

std::uint64_t Enumerator::operandChoices(const Production& production, std::size_t binders) const {
  std::uint64_t ways = 1;
  for (const Field* field : production.operands) ways = product(ways, choices(*field, binders));
  return ways;
}

std::uint64_t Enumerator::countUpTo(Nodes size) const {
  std::uint64_t total = 0;
  for (Nodes n = 1; n <= size; ++n) total = sum(total, table(sort_, 0).terms.at(n));
  return total;
}

Term Enumerator::at(std::uint64_t position) const {
  const Counts& counts = table(sort_, 0).terms;
  Nodes size = 1;
  for (; position >= counts.at(size); ++size) position -= counts[size];
  return build(sort_, 0, size, position);
}

Term Enumerator::build(SortId sort, std::size_t binders, Nodes size, std::uint64_t position) const {
  const Table& own = table(sort, binders);
  for (std::size_t p = 0;; ++p) {
    const Production& production = syntax_[sort].productions.at(p);
    const std::uint64_t ways = product(operandChoices(production, binders), own.tails[p][0][size - 1]);
    if (position < ways) return build(production, own.tails[p], binders, size, position);
    position -= ways;
  }
}

Term Enumerator::build(const Production& production, const std::vector<Counts>& tails, std::size_t binders,
                       Nodes size, std::uint64_t position) const {
  detail::Builder builder(*production.constructor);
  for (const Field* field : production.operands) {
    const std::uint64_t ways = choices(*field, binders);
    builder.add(chosen(*field, position % ways));
    position /= ways;
  }
  Nodes left = size - 1;
  for (std::size_t i = 0; i < production.children.size(); ++i) {
    const Production::Child& child = production.children[i];
    const std::size_t inner = binders + (child.binds ? 1 : 0);
    const Counts& counts = table(child.sort, inner).terms;
    Nodes n = 1;
    for (; position >= product(counts[n], tails[i + 1][left - n]); ++n)
      position -= product(counts[n], tails[i + 1][left - n]);
    left -= n;
    builder.add(build(child.sort, inner, n, position / tails[i + 1][left]));
    position %= tails[i + 1][left];
  }
  return builder.finish();
}

}  // namespace propcheck
