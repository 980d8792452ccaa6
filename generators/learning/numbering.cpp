#include "generators/learning/numbering.hpp"

#include <functional>
#include <map>
#include <set>

#include "src/term/operand.hpp"

namespace propcheck::learning {
namespace {

/// One field of one constructor, wherever that occurs.
struct Column {
  const Field* field;
  Digest digest;
  std::size_t occurrences = 0;
};

using Change = std::function<Int(const Field&, Int old)>;

/// If `midway`, a node's integers come just before its last child, and not before its first.
Term mapIntegers(Term term, const Change& change, bool midway = false) {
  Parts parts(term);
  const std::size_t before = midway && term.children() > 0 ? term.children() - 1 : 0;
  for (std::size_t i = 0; i < before; ++i) parts.children[i] = mapIntegers(term[i], change, midway);
  for (std::size_t i = 0; i < term.operands(); ++i) {
    const Field& field = operandField(term, i);
    if (isInteger(field)) parts.operands[i] = fitted(field, change(field, term.operand(i)));
  }
  for (std::size_t i = before; i < term.children(); ++i)
    parts.children[i] = mapIntegers(term[i], change, midway);
  return parts.build();
}

std::vector<Column> columnsOf(Term term) {
  std::vector<Column> columns;
  forEachSubterm(term, [&](Term part) {
    for (std::size_t i = 0; i < part.operands(); ++i) {
      const Field& field = operandField(part, i);
      if (!isInteger(field)) continue;
      const auto known = std::ranges::find(columns, &field, &Column::field);
      const Digest digest = Digest{} + part.op() + i;
      ++(known == columns.end() ? columns.emplace_back(Column{&field, digest}) : *known).occurrences;
    }
  });
  return columns;
}

/// Of two blends of literals, the one with more that are large. The other sources see to small ones.
Dice withLargerLiterals(Random& random) {
  const auto largeOnes = [](Dice dice) {
    std::size_t count = 0;
    for (int i = 0; i < 8; ++i)
      count += static_cast<std::uint64_t>(plus(dice.literal(), 1'024)) > 2'048 ? 1 : 0;
    return count;
  };
  const Dice first(random);
  const Dice second(random);
  const std::size_t ofFirst = largeOnes(first);
  return ofFirst >= largeOnes(second) ? first : second;
}

enum class Pattern : std::uint8_t { kept, wild, distinct, inOrder, downwards };
constexpr std::size_t patternCount = 5;

class Numberer {
 public:
  Numberer(Mutator& mutator, Term term)
      : term_(term), chooser_(mutator.chooser), random_(mutator.random), columns_(columnsOf(term)) {}

  Term inAnyPattern(std::string_view purpose, const std::array<double, patternCount>& priors) {
    if (columns_.empty()) return term_;
    std::array<Option, patternCount> options{};
    for (std::size_t i = 0; i < patternCount; ++i) options[i] = {digestOf(purpose) + i, priors[i]};
    switch (static_cast<Pattern>(chooser_.among(options))) {
      case Pattern::wild:
        return inOneColumn("wild", [dice = Dice(random_)]() mutable { return dice.literal(); });
      // So that an answer tells which one it came from.
      case Pattern::distinct:
        return inOneColumn("distinct", [this, next = below(100)]() mutable { return next += 1 + below(9); });
      // As the keys of a search tree or a sorted list, and as those of a heap.
      case Pattern::inOrder: return rising(true);
      case Pattern::downwards: return rising(false);
      default: return term_;
    }
  }

 private:
  Int below(std::size_t bound) { return static_cast<Int>(random_.below(bound)); }

  template <class Next>
  Term inOneColumn(std::string_view purpose, Next next) {
    std::vector<Option> options;
    options.reserve(columns_.size());
    for (const Column& column : columns_)
      options.push_back({digestOf(purpose) + static_cast<std::uint64_t>(column.digest)});
    const Field* const chosen = columns_[chooser_.among(options)].field;
    return mapIntegers(term_, [&](const Field& field, Int old) { return &field == chosen ? next() : old; });
  }

  /// Every column rises. One that occurs once, such as the key to look up, falls anywhere among the others.
  Term rising(bool midway) {
    const std::size_t widestGap = 1 + random_.below(3);
    const std::size_t longest = std::ranges::max(columns_, {}, &Column::occurrences).occurrences;
    std::map<const Field*, Int> next;
    const auto change = [&](const Field& field, Int) {
      if (std::ranges::find(columns_, &field, &Column::field)->occurrences == 1)
        return below(2 + (longest * (widestGap + 1) / 2));
      return (next[&field] += 1 + below(widestGap)) - 1;
    };
    return mapIntegers(term_, change, midway);
  }

  Term term_;
  Chooser& chooser_;
  Random& random_;
  std::vector<Column> columns_;
};

}  // namespace

Term atTimesRenumbered(Mutator& mutator, Term term) {
  return Numberer(mutator, term).inAnyPattern("varied", {30, 1, 1, 3.5, 0.7});
}

Redrawn withBlindIntegers(Random& random, const Knowledge& knowledge, Term term) {
  // Even a field that never took another value gets a few more chances.
  constexpr double leastChance = 0.03;
  std::vector<const Field*> fields;
  for (const Column& column : columnsOf(term)) {
    const auto known = knowledge.tolerance.find(column.field);
    if (random.fraction() < leastChance + (known == knowledge.tolerance.end() ? 0.7 : known->second))
      fields.push_back(column.field);
  }
  const auto changes = [&](const Field& field) { return std::ranges::count(fields, &field) > 0; };
  Dice dice = withLargerLiterals(random);
  if (random.percent(60))
    return {mapIntegers(term, [&](const Field& field,
                                  Int old) { return changes(field) ? dice.operand(field, 1) : old; }),
            fields};

  // Keeping their order keeps a list sorted, and equal keys equal.
  std::map<Int, Int> images;
  mapIntegers(term, [&](const Field& field, Int old) { return changes(field) ? images[old] : old; });
  std::set<Int> values;
  for (std::size_t i = 0; values.size() < images.size(); ++i)
    values.insert(i < 4 * images.size() ? dice.literal() : static_cast<Int>(random.bits()));
  auto value = values.begin();
  for (auto& [old, image] : images) image = *value++;
  return {mapIntegers(term, [&](const Field& field, Int old) { return changes(field) ? images[old] : old; }),
          fields};
}

Term renumbered(Mutator& mutator, Term term) {
  return Numberer(mutator, term).inAnyPattern("repeated", {0, 0.3, 8, 1, 0.3});
}

}  // namespace propcheck::learning
