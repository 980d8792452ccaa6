// A constructor of a language file, with its typing rule and its text.
#pragma once

#include <bitset>
#include <optional>

#include "src/term/syntax.hpp"

namespace propcheck::language {

struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
  /// The shipped language that the file extends, if the place is in that one.
  std::string_view within{};
};

/// The head of a type, or a sort, with a number of arguments.
enum class Symbol : std::uint32_t {};

/// A set of symbols. It may seem to have more, since several share a bit.
using Symbols = std::bitset<128>;
inline std::size_t bitOf(Symbol symbol) { return static_cast<std::size_t>(symbol) % Symbols().size(); }

/// A type over the variables of one rule. A sort with its indices is written as a type too.
struct Pattern {
  std::optional<Symbol> head;  ///< None for a variable.
  std::size_t variable = 0;
  std::vector<Pattern> arguments{};

  bool operator==(const Pattern&) const = default;
};

struct Operand {
  /// The last four are `New`, `Bind`, `Var` and `Index`.
  enum class Role : std::uint8_t { integer, boolean, text, fresh, shadowing, name, index };

  bool binds() const { return role == Role::fresh || role == Role::shadowing; }
  bool refers() const { return role == Role::name || role == Role::index; }
  /// The value that may be generated and is nearest to `n`, or the next text that is not left out.
  Int nearest(Int n) const {
    if (role != Role::text || offered.empty()) return std::clamp(n, least, most);
    return *std::min(std::ranges::lower_bound(offered, n), offered.end() - 1);
  }

  Role role = Role::integer;
  Position at{};
  /// The range of an integer, a boolean or a text's position.
  Int least = std::numeric_limits<Int>::min();
  Int most = std::numeric_limits<Int>::max();
  std::vector<std::string> texts{};
  /// The positions of the texts that are not left out.
  std::vector<Int> offered{};
  /// Whether the texts are the many values of a `Float` or a `String`, of which enumeration takes a few.
  bool isSampled = false;
  Field::Quotes quotes = Field::Quotes::string;
  Pattern type{};
  /// The name that its type begins with, as `Cell` in `New (Cell a)`.
  std::optional<Symbol> family{};
};

struct Child {
  bool isScope() const { return !sees.empty() || under; }
  bool changesScope() const { return isScope() || !hides.empty() || !hidesAll.empty(); }

  SortId sort{};
  Pattern type{};
  Position at{};
  /// The positions of the operands whose names it sees.
  std::vector<std::size_t> sees{};
  std::optional<Pattern> under{};
  /// The positions of the operands whose names it must not use.
  std::vector<std::size_t> hides{};
  /// It sees no outer name that was declared with one of these for its `family`.
  std::vector<Symbol> hidesAll{};
  /// How many brackets or blocks the template has open around it. It is worked out once the file is read.
  std::size_t nesting = 0;
};

struct Piece {
  /// `opening` and `closing` stand around a part that is repeated for each case.
  /// A `separator` is a text that is left out after the last item of a list.
  enum class Kind : std::uint8_t { text, child, operand, number, opening, closing, separator };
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
  /// The positions of the rules with which it is left out.
  std::vector<std::size_t> dependsOn{};
  /// How much more often it is drawn than it would be otherwise.
  float weight = 1;
  /// Whether it is the `[]` or the `:` of a list, which no file declares.
  bool isOfList = false;

  // The rest is worked out once the whole file is read.
  /// False if it is left out, or can be in no program.
  bool usable = true;
  /// Whether it can be in no program even if nothing is left out, which is a mistake in the file.
  bool isDead = false;
  /// Whether it has a child of its own sort, one of unbounded size, one that sees a new variable, and a
  /// variable.
  bool recurs = false;
  bool grows = false;
  bool binds = false;
  bool refers = false;
  /// Whether it only passes to another sort, as a level of precedence does. It then adds nothing to the size
  /// that a generator aims at.
  bool passes = false;
  /// Whether it has nothing but an item and the rest of a sequence.
  bool onlyJoins = false;
  /// Whether a child other than its `rest` is a sequence of statements, as the body of a loop is.
  bool hasBlock = false;
  /// Whether, to judge by its words, it prints, changes its variable, or skips what follows it as `return`
  /// does.
  bool prints = false;
  bool assigns = false;
  bool jumps = false;
  const Constructor* constructor = nullptr;
  /// No term of it is smaller, though its types may need a larger one.
  Nodes smallest = 1;
  /// The same, without the nodes that pass.
  Nodes cheapest = 1;
  /// No term of it has fewer levels.
  std::size_t lowest = 1;
  /// An index of its result that some child has within a larger type, as a call has the result of its
  /// function.
  std::optional<std::size_t> wraps{};
  /// An index that is compound in its result, if all its children have only parts of that for their indices.
  std::optional<std::size_t> takesApart{};
  /// The child that holds the remaining statements, declarations or items, if it is one of a sequence.
  std::optional<std::size_t> rest{};
  /// It has no term unless each of these is in the type of some outer variable.
  Symbols needs{};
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
  /// The most cases in one file, if the language has a limit.
  std::size_t batch = std::numeric_limits<std::size_t>::max();
  /// What its own `without` lines name, and where.
  std::vector<std::pair<std::string, Position>> without;
};

/// "FILE:LINE:COLUMN: cause"
inline std::string located(const std::string& file, Position at, const std::string& cause) {
  return (at.within.empty() ? file : std::string(at.within)) + ":" + std::to_string(at.line) + ":" +
         std::to_string(at.column) + ": " + cause;
}

}  // namespace propcheck::language
