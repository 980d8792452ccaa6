#include "generators/learning/numbering.hpp"

#include <functional>
#include <map>

#include "generators/literals.hpp"
#include "term/operand.hpp"

namespace propcheck::learning {
namespace {

struct Column {
  /// No two constructors share one.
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
  for (std::size_t i = before; i < term.children(); ++i) parts.children[i] = mapIntegers(term[i], change, midway);
  return parts.build();
}

std::vector<Column> columnsOf(Term term) {
  std::vector<Column> columns;
  forEachSubterm(term, [&](Term part) {
    for (std::size_t i = 0; i < part.operands(); ++i) {
      const Field& field = operandField(part, i);
      if (!isInteger(field)) continue;
      const auto known = std::ranges::find(columns, &field, &Column::field);
      const Digest digest = Digest{} + static_cast<std::uint64_t>(part.op()) + i;
      ++(known == columns.end() ? columns.emplace_back(Column{&field, digest}) : *known).occurrences;
    }
  });
  return columns;
}

class Numberer {
 public:
  Numberer(Term term, Chooser& chooser) : term_(term), chooser_(chooser), random_(chooser.random), columns_(columnsOf(term)) {}

  Term anyPattern() {
    if (columns_.empty()) return term_;
    static const std::array<std::pair<Chooser::Option, Term (Numberer::*)()>, 6> patterns{{
        {{digestOf("kept"), KNOB(N0, 12)}, &Numberer::kept}, {{digestOf("tiny"), KNOB(N1, 1)}, &Numberer::tiny}, {{digestOf("wild"), KNOB(N2, 1)}, &Numberer::wild},
        {{digestOf("distinct"), KNOB(N3, 1)}, &Numberer::distinct},
        {{digestOf("in order"), KNOB(N5, 2)}, &Numberer::inOrder}, {{digestOf("downwards"), 0.5}, &Numberer::downwards}}};
    std::array<Chooser::Option, patterns.size()> options{};
    std::ranges::transform(patterns, options.begin(), [](const auto& pattern) { return pattern.first; });
    return (this->*patterns.at(chooser_.among(options)).second)();
  }

  Term raised(Int by) {
    return columns_.empty() ? term_ : inOneColumn("raised", [by](Int old) { return plus(old, by); });
  }

 private:
  const Column& column(std::string_view purpose) {
    std::vector<Chooser::Option> options;
    options.reserve(columns_.size());
    for (const Column& each : columns_) options.push_back({digestOf(purpose) + static_cast<std::uint64_t>(each.digest)});
    return columns_[chooser_.among(options)];
  }

  Term inOneColumn(std::string_view purpose, const std::function<Int(Int old)>& change) {
    const Field* const chosen = column(purpose).field;
    return mapIntegers(term_, [&](const Field& field, Int old) { return &field == chosen ? change(old) : old; });
  }

  Term kept() { return term_; }

  Term tiny() {
    Dice dice(random_);
    dice.literals.keepTiny();
    return inOneColumn("tiny", [&](Int) { return dice.literal(); });
  }

  Term wild() {
    Dice dice(random_);
    return inOneColumn("wild", [&](Int) { return dice.literal(); });
  }

  /// So that an answer tells which one it came from.
  Term distinct() {
    auto next = static_cast<Int>(random_.below(100));
    return inOneColumn("distinct", [&](Int) { return next += 1 + static_cast<Int>(random_.below(9)); });
  }

  /// As the keys of a search tree or a sorted list.
  Term inOrder() { return rising(true); }
  /// As the keys of a heap.
  Term downwards() { return rising(false); }

  /// Every column rises. One that occurs once, such as the key to look up, falls anywhere among the others.
  Term rising(bool midway) {
    const std::size_t widestGap = 1 + random_.below(3);
    const std::size_t longest = std::ranges::max(columns_, {}, &Column::occurrences).occurrences;
    std::map<const Field*, Int> next;
    return mapIntegers(term_, [&](const Field& field, Int) {
          if (std::ranges::find(columns_, &field, &Column::field)->occurrences == 1)
            return static_cast<Int>(random_.below(2 + (longest * (widestGap + 1) / 2)));
          return (next[&field] += 1 + static_cast<Int>(random_.below(widestGap))) - 1;
        }, midway);
  }

  Term term_;
  Chooser& chooser_;
  Random& random_;
  std::vector<Column> columns_;
};

}  // namespace

Term renumbered(Term term, Chooser& chooser) { return Numberer(term, chooser).anyPattern(); }

Term raised(Term term, Int by, Chooser& chooser) { return Numberer(term, chooser).raised(by); }

}  // namespace propcheck::learning
