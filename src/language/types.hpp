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
  Mark mark() const { return {cells_.size(), trail_.size()}; }
  void undo(Mark mark);

  Frame frame(std::size_t variables);
  Type instance(const Pattern& pattern, Frame frame);
  /// Makes the two equal if they can be. After a failure, the caller must undo.
  bool match(const Pattern& pattern, Frame frame, Type type);
  /// A quick test, which binds nothing: false only if `match` would be.
  bool mayMatch(const Pattern& pattern, Type type) const;

  bool isOpen(Type type) const { return cell(resolve(type)).head == unbound; }
  Type argument(Type type, std::size_t i) const { return nth(cell(resolve(type)).arguments, i); }
  /// The type, with new variables for whatever is deeper than `depth`. `variables` gains those it uses.
  Pattern outline(Type type, std::size_t depth, std::vector<Type>& variables) const;

 private:
  static constexpr Symbol unbound{std::numeric_limits<std::uint32_t>::max()};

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
  Type resolve(Type type) const;
  bool unify(Type a, Type b);
  bool occurs(Type variable, Type within);

  std::vector<Cell> cells_;
  std::vector<Type> trail_;
  std::uint64_t visits_ = 0;
};

}  // namespace propcheck::language
