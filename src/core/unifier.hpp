// Types while they are inferred: with variables, and with the classes that those must be in.
#pragma once

#include <bitset>
#include <deque>
#include <map>

#include "src/haskell/module.hpp"
#include "src/haskell/place.hpp"

namespace propcheck::core {

enum class Class : std::uint8_t {
  eq,
  ord,
  show,
  num,
  integral,
  enumerable,
  bounded,
  monoid,
  functor,
  applicative,
  monad,
  alternative,
  monadFail,
};
constexpr std::array<std::string_view, 13> classNames{
    "Eq",     "Ord",     "Show",        "Num",   "Integral",    "Enum",     "Bounded",
    "Monoid", "Functor", "Applicative", "Monad", "Alternative", "MonadFail"};
using Classes = std::bitset<classNames.size()>;

inline Classes only(Class one) { return Classes().set(static_cast<std::size_t>(one)); }
/// The class with its superclasses. Nothing if it is not one that is read.
std::optional<Classes> classesNamed(std::string_view name);

/// Int, Maybe, a list, a tuple, the arrow, or a type of the file.
struct TypeHead {
  std::string name;
  std::size_t arity = 0;
  /// Null for a list, a tuple and the arrow.
  const haskell::Declaration* declaration = nullptr;
  bool isOfFile = false;
  /// The classes that it is in, if its arguments are; and those for which the file has its own instance.
  Classes instances{};
  Classes written{};
};

/// How many definitions were being inferred when a variable was made. It tells which may be generalised.
using Level = std::uint32_t;
constexpr Level generic = std::numeric_limits<Level>::max();

struct TypeTerm {
  /// A rigid variable comes from a signature, and stands for a type that the equations cannot know.
  enum class Kind : std::uint8_t { variable, rigid, head, application };

  Kind kind;
  Level level = 0;
  Classes classes{};
  /// What a variable has turned out to be.
  TypeTerm* solution = nullptr;
  const TypeHead* head = nullptr;
  TypeTerm* function = nullptr;
  TypeTerm* argument = nullptr;
  std::string name{};
};
using Ty = TypeTerm*;

/// A head or a variable, with what it is applied to.
struct Spine {
  bool is(std::string_view name) const { return front->head != nullptr && front->head->name == name; }

  Ty front;
  std::vector<Ty> arguments;
};

Ty resolved(Ty type);
Spine spineOf(Ty type);
/// Variables get their letters from `letters`, so that the types of one message agree.
std::string shownType(Ty type, std::vector<Ty>& letters);

class Unifier {
 public:
  Ty variable(Level level, Classes classes = {});
  Ty rigid(std::string name, Level level, Classes classes);
  Ty of(const TypeHead& head, const std::vector<Ty>& arguments = {});
  Ty applied(Ty function, Ty argument);

  /// Throws Error at that place.
  void unify(Ty found, Ty expected, const haskell::Place& at);
  /// Fresh variables for the generic ones.
  Ty instantiate(Ty type, Level level, const haskell::Place& at);
  /// Makes the variables above `outer` generic if `may` says so, and otherwise lowers them to `home`.
  void generalise(Ty type, Level outer, Level home, const std::function<bool(const TypeTerm&)>& may);

  /// In a statement, values can be compared whether or not their types derive Eq and Ord.
  bool comparesAll = false;

 private:
  struct Mismatch {
    /// If it is empty, the two types are the cause.
    std::string cause;
  };

  void equate(Ty a, Ty b);
  void solve(Ty variable, Ty type);
  void adjust(Ty type, Ty variable);
  void require(Ty type, Classes classes);
  Ty copied(Ty type, Level level, std::map<Ty, Ty>& fresh);
  /// Types can double in size with each line.
  void spend();

  std::deque<TypeTerm> terms_;
  std::map<const TypeHead*, Ty> heads_;
  std::size_t steps_ = 0;
  haskell::Place latest_;
};

}  // namespace propcheck::core
