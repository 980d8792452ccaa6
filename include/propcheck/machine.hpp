// A machine's configurations, and what a pair declares of its machine and its language.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <propcheck/memory.hpp>

namespace propcheck {

struct Conf;
struct Pair;

/// Its own namespace keeps these common names out of `using namespace propcheck`.
namespace declared {

/// One part of a configuration, which holds a term: `constexpr Component Log{"log", "Log"};`
/// Pairs and configurations point to it, so it must outlive them.
struct Component {
  /// What statements and contexts make of it. The semantics has an `own` one too, and code must leave it as
  /// the semantics does.
  enum class Role : std::uint8_t { accumulator, handler, environment, own, stack, frames, registers };

  /// `below` is its ⊑, which is equality by default.
  constexpr Component(std::string_view letter, std::string_view sortOfValues,
                      bool (*order)(Term, Term) = nullptr)
      : name(letter), sort(sortOfValues), below(order) {}

  constexpr bool isOrdered() const { return below != nullptr || growsAsMemory; }

  /// Its variable in statements and saved files.
  std::string_view name;
  std::string_view sort;
  bool (*below)(Term, Term) = nullptr;
  bool growsAsMemory = false;
  Role role = Role::own;
  /// What a report calls it.
  std::string_view title = "component";
  /// Of one that `Conf` has a field for.
  Term Conf::* field = nullptr;
};

/// A part that maps a `Reg` to a "Val", as the registers do, and that ⊑ lets grow in the same way.
struct MemoryComponent : Component {
  constexpr explicit MemoryComponent(std::string_view letter) : Component(letter, "Mem") {
    growsAsMemory = true;
  }
};

}  // namespace declared

namespace detail {

/// The value of a component that `Conf` has no field for.
struct OwnPart {
  const declared::Component* component;
  Term term;
  std::optional<Mem> memory;
};
using OwnParts = ArenaVector<OwnPart>;

/// Throws Error if the pair has not declared it.
const OwnPart& partOf(const OwnParts& parts, const declared::Component& component);
inline OwnPart& partOf(OwnParts& parts, const declared::Component& component) {
  return const_cast<OwnPart&>(partOf(std::as_const(parts), component));
}

}  // namespace detail

/// One entry of the paper's Lam: a caller's memory, or the marker that a handler leaves there.
struct Frame {
  Mem m;
  bool marker = false;
};

/// A configuration. The papers' components are fields, which stay null or empty unless the pair declares
/// them. `s[component]` reaches any component.
struct Conf {
  Term& operator[](const declared::Component& component) {
    return component.field != nullptr ? this->*component.field : partOf(own, component).term;
  }
  Term operator[](const declared::Component& component) const {
    return component.field != nullptr ? this->*component.field : partOf(own, component).term;
  }
  Mem& operator[](const declared::MemoryComponent& component) {
    return const_cast<Mem&>(std::as_const(*this)[component]);
  }
  const Mem& operator[](const declared::MemoryComponent& component) const;

  Term a;                        ///< The accumulator.
  Term h;                        ///< The current handler.
  Term e;                        ///< The environment.
  Term q;                        ///< The state of Get and Put.
  Term stack;                    ///< A stack machine's stack.
  detail::ArenaVector<Frame> l;  ///< The frames, oldest first; used like a std::vector.
  Mem m;
  detail::OwnParts own{};
};

/// The papers' order on configurations: each component by its own order, and frames pointwise.
bool pointwise(const Conf& s, const Conf& t);

namespace detail {

template <class C>
constexpr C inRole(C component, declared::Component::Role role, std::string_view title,
                   Term Conf::* field = nullptr, bool growsAsMemory = false) {
  component.role = role;
  component.title = title;
  component.field = field;
  component.growsAsMemory = growsAsMemory;
  return component;
}

}  // namespace detail

namespace declared {

// ---- The papers' components

inline constexpr auto accumulator =
    detail::inRole(Component("a", "Acc"), Component::Role::accumulator, "accumulator", &Conf::a);
/// Its sort has a constant for the outermost handler, and a constructor of a Code and a Reg. A constructor of
/// "Val" saves it in that register.
inline constexpr auto handler =
    detail::inRole(Component("h", "Han"), Component::Role::handler, "handler", &Conf::h);
/// A list of "Acc".
inline constexpr auto environment =
    detail::inRole(Component("e", "Env'"), Component::Role::environment, "environment", &Conf::e);
inline constexpr auto state =
    detail::inRole(Component("q", "State"), Component::Role::own, "state", &Conf::q);
/// A list of "Val", in place of the accumulator.
inline constexpr auto stack =
    detail::inRole(Component("s", "Stack"), Component::Role::stack, "stack", &Conf::stack);
/// A call saves the registers here, and leaves a closure to return to in the first one.
inline constexpr auto frames =
    detail::inRole(Component("l", "Frames"), Component::Role::frames, "frames", nullptr, true);
inline constexpr auto registers =
    detail::inRole(MemoryComponent("m"), Component::Role::registers, "memory", nullptr, true);
/// For a machine that frees what it has used, so that its statements are equalities.
inline constexpr auto exactRegisters =
    detail::inRole(MemoryComponent("m"), Component::Role::registers, "memory");

// ---- Kinds of value

/// A constructor of values besides `Num` and `Clo`: `constexpr Kind<bool> Bool{"Bool"};`
template <class... Fields>
struct Kind : Op<Term(Fields...)> {
  constexpr explicit Kind(std::string_view spelling) : Op<Term(Fields...)>(spelling) { this->isKind = true; }
};

/// A kind goes by its constructor, such as `Num`, or is one of the next two.
using KindName = Opcode;
/// In an effect, whatever there is. In a type, any one kind, the same at each mention.
inline constexpr KindName any{0};
/// For an instruction that writes the accumulator as it is.
inline constexpr KindName copy{1};

/// How a machine holds one kind; null where it cannot. A number needs no such entry: it is the first
/// constructor of "Acc" and of "Val" that has just an Int.
struct Holding {
  KindName kind;
  const Constructor* inAccumulator;
  const Constructor* inRegister;
};

// ---- Instructions

/// How an instruction goes on, if not simply with any of its Code fields.
enum class Control : std::uint8_t {
  plain,
  looksUp,          ///< (Index, Code): loads a variable of the environment.
  makesClosure,     ///< (Code, Code): loads a closure with the first as its body.
  calls,            ///< (Reg, Code): calls that register's closure on the accumulator.
  returns,          ///< ()
  installsHandler,  ///< (Reg, Code, Code): saves the handler there, and makes the first code the new one.
  removesHandler,   ///< (Code)
  branches,         ///< (Code, Code, Code): runs the first or the second up to a join, and then the third.
  joins,            ///< ()
};

/// What an instruction needs and leaves, so that generated continuations mostly run. It need not be exact:
/// code that gets stuck only makes a case vacuous.
struct Effect {
  KindName needs = any;              ///< In the accumulator.
  std::optional<KindName> reads{};   ///< In its registers.
  bool frees = false;                ///< Whether reading empties them.
  std::optional<KindName> writes{};  ///< To its register.
  std::optional<KindName> leaves{};  ///< In the accumulator, if it changes that.
  std::vector<KindName> pops{};      ///< From the top down.
  std::vector<KindName> pushes{};
  Control control = Control::plain;
};

struct Machine {
  bool has(Component::Role role) const { return std::ranges::count(components, role, &Component::role) > 0; }

  std::vector<const Component*> components;
  std::vector<const MemoryComponent*> memories;
  std::vector<Holding> kinds;
  std::map<const Constructor*, Effect> effects;
  /// A value or an environment of the semantics as the machine holds it, if that differs.
  std::function<Term(const Pair&, Term)> conv;
  /// If a continuation is two codes, for success and for failure: the constructor that holds them.
  const Constructor* paths = nullptr;
  /// Whether variable i is in the i-th register.
  bool variablesInRegisters = false;
};

// ---- Expressions

/// What generators may assume of a constructor, besides its type. With a variable, an abstraction and an
/// application they write functions that get called; with the last four, loops that count.
enum class Means : std::uint8_t { other, literal, variable, abstraction, application, sum, get, put, loop };

/// The kinds that a constructor's Expr fields must give, and the kind that it gives.
struct Type {
  std::vector<KindName> children{};
  KindName result = any;
  Means means = Means::other;
};

}  // namespace declared
}  // namespace propcheck
