// First-order unification, which can be undone.
#pragma once

#include "src/language/rule.hpp"
#include "src/support/stack.hpp"

namespace propcheck::language {

enum class Type : std::uint32_t {};
/// Some types side by side: the arguments of a type, the indices of a sort, or the variables of one use of a
/// rule.
enum class Row : std::uint32_t {};

/// Types share their parts, and every operation is linear in the graph where the tree is exponential.
class Types {
 public:
  using Patterns = std::span<const Pattern>;
  struct Mark {
    Height cells;
    Height rows;
    Height links;
  };

  Mark mark() const { return {cells_.height(), rows_.height(), trail_.height()}; }
  void undo(Mark mark) {
    for (Height at = mark.links; at < trail_.height(); ++at) cell(trail_[at]).link = trail_[at];
    cells_.cutTo(mark.cells);
    rows_.cutTo(mark.rows);
    trail_.cutTo(mark.links);
  }

  Type nth(Row row, std::size_t i) const { return rows_[static_cast<std::size_t>(row) + i]; }
  /// So many open types.
  Row frame(std::size_t variables) { return filled(blankFrame(variables), variables); }
  /// The variables of the rule for which its result has those indices. After a failure, the caller must undo.
  std::optional<Row> frameFor(const Rule& rule, Row indices) {
    const Row frame = blankFrame(rule.variables);
    if (!matchAll(rule.result.arguments, frame, indices)) return {};
    return filled(frame, rule.variables);
  }
  Type instance(const Pattern& pattern, Row frame) {
    return pattern.head ? build(*pattern.head, pattern.arguments, frame) : variable(frame, pattern.variable);
  }
  Row instances(Patterns patterns, Row frame) {
    const auto row = Row{rows_.raise(patterns.size())};
    std::size_t i = 0;
    for (const Pattern& pattern : patterns) {
      const Type type = instance(pattern, frame);
      place(row, i++) = type;
    }
    return row;
  }
  /// Makes the two equal if they can be. After a failure, the caller must undo.
  bool match(const Pattern& pattern, Row frame, Type type);
  /// A quick test, which binds nothing: false only if `match` would be for one of them.
  bool mayMatch(Patterns patterns, Row types) const {
    std::size_t i = 0;
    for (const Pattern& pattern : patterns) {
      if (const Type type = nth(types, i++); pattern.head && !mayMatch(pattern, type)) return false;
    }
    return true;
  }
  bool mayMatch(const Pattern& pattern, Type type) const {
    const Cell& known = cell(resolve(type));
    return !pattern.head || known.head == unbound ||
           (known.head == *pattern.head && (known.arity == 0 || partsMayMatch(pattern, known)));
  }
  /// The same, but for the pattern's variables as the frame has them, and only by the heads.
  bool headsAgree(const Pattern& pattern, Row frame, Type type) const {
    const Symbol wanted = pattern.head ? *pattern.head : cell(resolve(nth(frame, pattern.variable))).head;
    const Symbol head = cell(resolve(type)).head;
    return wanted == head || wanted == unbound || head == unbound;
  }

  /// After a failure, the caller must undo.
  bool unifyAll(Row a, Row b, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      if (!unify(nth(a, i), nth(b, i))) return false;
    }
    return true;
  }
  /// After a failure, the caller must undo.
  bool matchAll(Patterns patterns, Row frame, Row types) {
    std::size_t i = 0;
    for (const Pattern& pattern : patterns) {
      const Type type = nth(types, i++);
      if (!pattern.head && nth(frame, pattern.variable) == blank) {
        place(frame, pattern.variable) = resolve(type);
      } else if (!match(pattern, frame, type)) {
        return false;
      }
    }
    return true;
  }

  /// Calls `visit` for each node of the pattern's instance, parents first, with its head and its number of
  /// arguments; the head of an open type is `unbound`. It stops, and gives false, once `visit` does.
  template <class Visit>
  bool forEachNode(const Pattern& pattern, Row frame, Visit& visit) const {
    if (!pattern.head) return forEachNode(nth(frame, pattern.variable), visit);
    return visit(*pattern.head, pattern.arguments.size()) &&
           std::ranges::all_of(pattern.arguments,
                               [&](const Pattern& each) { return forEachNode(each, frame, visit); });
  }
  template <class Visit>
  bool forEachNode(Type type, Visit& visit) const {
    const Cell& known = cell(resolve(type));
    if (!visit(known.head, known.arity)) return false;
    for (std::size_t i = 0; i < known.arity; ++i) {
      if (!forEachNode(nth(known.arguments, i), visit)) return false;
    }
    return true;
  }
  static constexpr Symbol unbound{std::numeric_limits<std::uint32_t>::max()};

  bool isCompound(Type type) const { return cell(resolve(type)).arity > 0; }
  bool isOpen(Type type) const { return cell(resolve(type)).head == unbound; }
  /// Whether so many types of the row have that many nodes together, as trees.
  bool reach(Row row, std::size_t count, Nodes nodes) const { return lacking(row, count, nodes) == 0; }
  bool reaches(Type type, Nodes nodes) const {
    const Cell& known = cell(resolve(type));
    return reach(known.arguments, known.arity, nodes - 1);
  }
  /// The type, with new variables for whatever is deeper than `depth`. `variables` gains those it uses.
  Pattern outline(Type type, std::size_t depth, std::vector<Type>& variables) const;

 private:
  /// Stands for a variable of a new frame until it is first mentioned. Most then need no cell of their own.
  static constexpr Type blank{std::numeric_limits<std::uint32_t>::max()};

  struct Cell {
    Type link;  ///< An equal type, or this one.
    Symbol head;
    Row arguments;
    std::uint32_t arity;
    /// Whether it may be inside another type. Most variables are not, and need no occurs check.
    bool isPart;
    std::uint64_t visited;
  };

  Cell& cell(Type type) { return cells_[static_cast<std::size_t>(type)]; }
  const Cell& cell(Type type) const { return cells_[static_cast<std::size_t>(type)]; }
  Type& place(Row row, std::size_t i) { return rows_[static_cast<std::size_t>(row) + i]; }
  Type resolve(Type type) const {
    while (cell(type).link != type) type = cell(type).link;
    return type;
  }
  Type newCell(Symbol head, Row arguments, std::size_t arity) {
    const auto type = Type{cells_.raise(1)};
    cell(type) = {type, head, arguments, static_cast<std::uint32_t>(arity), false, 0};
    return type;
  }
  Type variable(Row frame, std::size_t i) {
    if (nth(frame, i) == blank) place(frame, i) = newCell(unbound, {}, 0);
    return nth(frame, i);
  }
  Row blankFrame(std::size_t variables) {
    const auto frame = Row{rows_.raise(variables)};
    for (std::size_t i = 0; i < variables; ++i) place(frame, i) = blank;
    return frame;
  }
  Row filled(Row frame, std::size_t variables) {
    for (std::size_t i = 0; i < variables; ++i) variable(frame, i);
    return frame;
  }
  Type build(Symbol head, Patterns parts, Row frame);
  bool partsMayMatch(const Pattern& pattern, const Cell& known) const;
  Nodes lacking(Row row, std::size_t count, Nodes nodes) const;
  bool unify(Type a, Type b);
  bool occurs(Type variable, Type within);

  Stack<Cell> cells_;
  Stack<Type> rows_;
  Stack<Type> trail_;
  std::uint64_t visits_ = 0;
};

}  // namespace propcheck::language
