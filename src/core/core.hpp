// The typed core: what is left of a file of equations once it is read. Every type is monomorphic, every
// function stands at the top level, and every guard has an equation of its own. Evaluation is strict.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <set>

#include "src/haskell/syntax.hpp"

namespace propcheck::core {

using haskell::Place, haskell::Relation;

struct Type;

struct Constructor {
  std::string name;
  const Type* type = nullptr;
  /// Among those of its type.
  std::size_t position = 0;
  std::vector<const Type*> fields{};
  /// Empty unless it is a record.
  std::vector<std::string> labels{};
  /// If it is declared between its fields.
  std::optional<std::uint8_t> precedence{};
};

/// A program has one object for each type, so types are compared by address.
struct Type {
  enum class Kind : std::uint8_t { wrappingInteger, exactInteger, character, reg, memory, function, data };

  bool isList() const { return head == "[]"; }
  bool isTuple() const { return head.starts_with('('); }
  bool isString() const { return isList() && arguments[0]->kind == Kind::character; }
  bool isBoolean() const { return !isDeclared && head == "Bool"; }
  /// Whether its values are single numbers.
  bool isScalar() const { return kind < Kind::memory; }

  Kind kind;
  /// "Maybe", of the name "Maybe Int".
  std::string head;
  std::string name;
  /// Whether the file declares it.
  bool isDeclared = false;
  std::vector<const Type*> arguments{};
  std::vector<Constructor> constructors{};
};

/// The place of a variable among those of its equation. A function's arguments have the first ones.
enum class Slot : std::uint32_t {};

struct Variable {
  std::string name;
  const Type* type = nullptr;
  Slot slot{};
};

struct Pattern {
  enum class Kind : std::uint8_t { any, number, constructor };

  Kind kind = Kind::any;
  /// Whether `variable` names what it matches.
  bool binds = false;
  const Constructor* constructor = nullptr;
  Int number = 0;
  std::vector<Pattern> fields{};
  Variable variable{};
};

enum class Primitive : std::uint8_t {
  add,
  subtract,
  multiply,
  quot,
  rem,
  div,
  mod,
  equal,
  less,
  /// Between numbers, characters and the constructors of an enumeration.
  convert,
  error,
  empty,
  set,
  get,
  free,
  first,
  next,
  freeFrom,
  /// ⊑
  below,
};
constexpr std::array<std::string_view, 19> primitiveNames{
    "(+)",   "(-)",   "(*)", "quot", "rem",  "div",   "mod",  "(==)",     "(<)", "toEnum",
    "error", "empty", "set", "get",  "free", "first", "next", "freeFrom", "(⊑)"};

struct Function;

/// Counts the equations of a program from 0, those of a `case` included.
enum class EquationId : std::uint32_t {};

/// These hold one another. Clang can give their members initial values only within one enclosing class.
struct Tree {
  struct Equation;

  struct Expr {
    enum class Kind : std::uint8_t {
      variable,   ///< slot
      number,     ///< number, which may be a character
      construct,  ///< constructor, on all its arguments
      call,       ///< function, on all its arguments
      closure,    ///< function, on too few arguments
      apply,      ///< arguments[0] is a closure, and gets arguments[1]
      primitive,  ///< primitive, on all its arguments
      match,      ///< The first of the equations that applies to the arguments, which go to `slot` and on.
    };

    Kind kind = Kind::variable;
    Primitive primitive{};
    Slot slot{};
    Int number = 0;
    const Constructor* constructor = nullptr;
    const Function* function = nullptr;
    std::vector<Expr> arguments{};
    std::vector<Equation> equations{};
    const Type* type = nullptr;
    Place at{};
    /// The name of a variable, or the message of an `error`.
    std::string text{};
  };

  /// `pattern <- value`
  struct Guard {
    enum class Kind : std::uint8_t {
      test,     ///< If it does not match, the next equation is tried.
      binding,  ///< If it does not match, the result is undefined.
      member,   ///< Only in a premise: the value is a list, and each item that matches counts.
    };
    Kind kind;
    Pattern pattern;
    Expr value;
  };

  /// It applies only where those before it do not.
  struct Equation {
    std::vector<Pattern> patterns{};
    std::vector<Guard> guards{};
    EquationId id{};
    Expr body{};
    Place at{};
  };
};
using Expr = Tree::Expr;
using Guard = Tree::Guard;
using Equation = Tree::Equation;

struct Function {
  enum class Origin : std::uint8_t { file, local, prelude };

  std::string name;
  Place at;
  Origin origin;
  /// A local function takes the variables that it uses from outside before its own arguments.
  std::size_t captures = 0;
  std::vector<const Type*> parameters{};
  const Type* result = nullptr;
  std::vector<Equation> equations{};
  std::size_t slots = 0;
};

/// For all values of the variables: if the premises hold and the right side is defined, then the left side is
/// defined and stands in the relation.
struct Statement {
  Place at;
  std::string name;
  std::string text;
  /// The program that is compiled comes first.
  std::vector<Variable> variables{};
  /// They may bind further variables.
  std::vector<Guard> premises{};
  Expr left{};
  Relation relation{};
  Expr right{};
  std::size_t slots = 0;
  std::vector<std::string> warnings{};
};

/// The statements of a file, and all that they reach.
struct Program {
  std::deque<Type> types;
  std::deque<Function> functions;
  std::vector<Statement> statements;
  std::size_t equations = 0;
  /// The literals that the file itself has.
  std::set<Int> numbers;
  std::set<char32_t> characters;
  std::set<std::string> strings;

  /// The file's own definitions that the memory model stands in for.
  std::vector<std::string> replaced;
  /// If there are any: the model's laws, as one statement about them.
  std::shared_ptr<const Program> laws;
  /// The file's name, and its text as the places count the lines.
  std::string file;
  std::shared_ptr<const std::string> text;
  /// What the places point into.
  std::shared_ptr<const void> source;
};

/// The type, and every type that a part of one of its values may have.
std::vector<const Type*> typesWithin(const Type& type);
bool holds(const Type& type, Type::Kind kind);
bool holdsDeclared(const Type& type);

using VisitExpr = std::function<void(const Expr&)>;
/// Parents come first. It does not enter the functions that are called.
void forEachExpr(const Expr& expr, const VisitExpr& visit);
void forEachExpr(const Function& function, const VisitExpr& visit);
/// Those that evaluating it may call, in the order in which they are first named.
std::vector<const Function*> functionsReached(const Expr& expr);
std::vector<const Function*> functionsReached(const Function& function);
std::vector<Variable> variablesOf(const Pattern& pattern);

}  // namespace propcheck::core
