// First-order unification, which can be undone.
#pragma once

#include "src/language/rule.hpp"

namespace propcheck::language {

enum class Type : std::uint32_t {};
/// The variables of one use of a rule.
enum class Frame : std::uint32_t {};

/// Types share their parts, and every operation is linear in the graph where the tree is exponential.
class Types {
 public:
  struct Mark {
    std::size_t cells;
    std::size_t links;
  };
  Types() {
    cells_.reserve(usualCells);
    trail_.reserve(usualCells);
  }

  Mark mark() const { return {cells_.size(), trail_.size()}; }
  void undo(Mark mark) {
    for (; trail_.size() > mark.links; trail_.pop_back()) cell(trail_.back()).link = trail_.back();
    cells_.erase(cells_.begin() + static_cast<std::ptrdiff_t>(mark.cells), cells_.end());
  }

  Frame frame(std::size_t variables) {
    const auto first = static_cast<Frame>(cells_.size());
    for (std::size_t i = 0; i < variables; ++i) cells_.push_back({nth(first, i)});
    return first;
  }
  Type instance(const Pattern& pattern, Frame frame) {
    return pattern.head ? build(*pattern.head, pattern.arguments, frame) : nth(frame, pattern.variable);
  }
  /// Makes the two equal if they can be. After a failure, the caller must undo.
  bool match(const Pattern& pattern, Frame frame, Type type);
  /// A quick test, which binds nothing: false only if `match` would be.
  bool mayMatch(const Pattern& pattern, Type type) const {
    if (!pattern.head) return true;
    const Cell& known = cell(resolve(type));
    if (known.head != *pattern.head) return known.head == unbound;
    return known.arity == 0 || argumentsMayMatch(pattern, known.arguments);
  }
  /// The same, but for the pattern's variables as the frame has them, and only by the heads.
  bool headsAgree(const Pattern& pattern, Frame frame, Type type) const {
    const Symbol wanted = pattern.head ? *pattern.head : cell(resolve(nth(frame, pattern.variable))).head;
    const Symbol head = cell(resolve(type)).head;
    return wanted == head || wanted == unbound || head == unbound;
  }

  bool isOpen(Type type) const { return cell(resolve(type)).head == unbound; }
  Type argument(Type type, std::size_t i) const { return nth(cell(resolve(type)).arguments, i); }
  /// As a tree; it stops counting at `most`.
  std::size_t size(Type type, std::size_t most) const;
  /// The type, with new variables for whatever is deeper than `depth`. `variables` gains those it uses.
  Pattern outline(Type type, std::size_t depth, std::vector<Type>& variables) const;

 private:
  static constexpr Symbol unbound{std::numeric_limits<std::uint32_t>::max()};

  static constexpr std::size_t usualCells = 512;

  struct Cell {
    Type link;  ///< An equal type, or this one.
    Symbol head = unbound;
    Frame arguments{};
    std::uint32_t arity = 0;
    /// Whether it may be inside another type. Most variables are not, and need no occurs check.
    bool isPart = false;
    std::uint64_t visited = 0;
  };

  static Type nth(Frame frame, std::size_t i) {
    return static_cast<Type>(static_cast<std::size_t>(frame) + i);
  }
  Cell& cell(Type type) { return cells_[static_cast<std::size_t>(type)]; }
  const Cell& cell(Type type) const { return cells_[static_cast<std::size_t>(type)]; }
  Type resolve(Type type) const {
    while (cell(type).link != type) type = cell(type).link;
    return type;
  }
  Type build(Symbol head, std::span<const Pattern> parts, Frame frame);
  bool argumentsMayMatch(const Pattern& pattern, Frame arguments) const;
  bool unify(Type a, Type b);
  bool occurs(Type variable, Type within);

  std::vector<Cell> cells_;
  std::vector<Type> trail_;
  std::uint64_t visits_ = 0;
};

}  // namespace propcheck::language
