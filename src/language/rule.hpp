// A constructor of a language file, with its typing rule and its text.
#pragma once

#include <optional>

#include "src/term/syntax.hpp"

namespace propcheck::language {

struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
};

/// The head of a type, or a sort, with a number of arguments.
enum class Symbol : std::uint32_t {};

/// A type over the variables of one rule. A sort with its indices is written as a type too.
struct Pattern {
  std::optional<Symbol> head;  ///< None for a variable.
  std::size_t variable = 0;
  std::vector<Pattern> arguments{};

  bool operator==(const Pattern&) const = default;
};

struct Operand {
  /// The last four are `New`, `Bind`, `Var` and `Index`.
  enum class Role : std::uint8_t { integer, boolean, text, fresh, hiding, name, index };

  bool binds() const { return role == Role::fresh || role == Role::hiding; }
  bool refers() const { return role == Role::name || role == Role::index; }

  Role role = Role::integer;
  Position at{};
  /// The range of an integer, a boolean or a text's position.
  Int least = std::numeric_limits<Int>::min();
  Int most = std::numeric_limits<Int>::max();
  std::vector<std::string> texts{};
  Pattern type{};
};

struct Child {
  bool isScope() const { return !sees.empty() || under; }

  SortId sort{};
  Pattern type{};
  Position at{};
  /// The positions of the operands whose names it sees.
  std::vector<std::size_t> sees{};
  std::optional<Pattern> under{};
  /// Whether a single node fits here in any scope and for any types. It is worked out once the file is read.
  bool takesLeaf = false;
};

struct Piece {
  /// `opening` and `closing` stand around a part that is repeated for each case.
  enum class Kind : std::uint8_t { text, child, operand, number, opening, closing };
  Kind kind = Kind::text;
  /// Of a child: the indentation of its further lines.
  std::string text{};
  std::size_t position = 0;
};
/// In the template of the whole program, `$case` is the only child.
using Template = std::vector<Piece>;

struct Rule {
  std::string name;
  Position at{};
  /// For each field, in the order of the file, whether it is a child.
  std::vector<bool> layout{};
  std::vector<Operand> operands{};
  std::vector<Child> children{};
  SortId sort{};
  Pattern result{};
  std::size_t variables = 0;
  std::optional<Template> text{};

  // These are worked out once the whole file is read.
  const Constructor* constructor = nullptr;
  /// False if it is left out, or can be in no program.
  bool usable = true;
  /// Whether it can be in no program even if nothing is left out, which is a mistake in the file.
  bool isDead = false;
  /// No term of it is smaller, though its types may need a larger one.
  Nodes smallest = 1;
  /// Whether it has a child of its own sort, one of unbounded size, one that sees a new variable, and a
  /// variable.
  bool recurs = false;
  bool grows = false;
  bool binds = false;
  bool refers = false;
  /// An index of its result that some child has within a larger type, as a call has the result of its
  /// function.
  std::optional<std::size_t> wraps{};
  /// An index that is compound in its result, if all its children have only parts of that for their indices.
  std::optional<std::size_t> takesApart{};
};

/// What a language file says.
struct Declarations {
  struct Sort {
    std::string name;
    Position at;
  };

  std::string file;
  std::vector<Sort> sorts;
  std::vector<Rule> rules;
  Child start;
  std::size_t startVariables = 0;
  /// Of the file that a command gets.
  std::string sourceName = "main";
  /// What a file prints between the outputs of its cases; empty if each prints one line.
  std::string separator;
  Template program{{Piece::Kind::child}};
};

/// "FILE:LINE:COLUMN: cause"
inline std::string located(const std::string& file, Position at, const std::string& cause) {
  return file + ":" + std::to_string(at.line) + ":" + std::to_string(at.column) + ": " + cause;
}

}  // namespace propcheck::language
