// A pair: a source language with its semantics, a compiler and a machine.
#pragma once

#include <functional>
#include <propcheck/grammar.hpp>
#include <propcheck/machine.hpp>

namespace propcheck {

// ---- Semantics

/// What an expression evaluates to: a number, a closure, a kind that the pair declares, or one of the abrupt
/// results below.
using Value = Term;
/// A list of values, innermost variable first.
using Env = Term;

inline constexpr Op<Value(Int)> Num{""};
inline constexpr Op<Value(Binder<Expr>, Part<"Env">)> Clo{"Clo"};
inline constexpr Op<Value()> Thrown{"Thrown"};
/// The semantics is undefined on these two, and has not finished on the third.
inline constexpr Op<Value()> WrongKind{"WrongKind"};
inline constexpr Op<Value()> Unbound{"Unbound"};
inline constexpr Op<Value()> OutOfFuel{"OutOfFuel"};

inline constexpr Op<Env()> Nil{"Nil"};
inline constexpr Op<Env(Part<"Value">, Part<"Env">)> Cons{"Cons"};

/// Whether evaluation stops here, so that an equation must hand the result on.
inline bool abrupt(Value v) { return !v.is(Num) && !v.is(Clo) && !v.constructor().isKind; }
/// The result of an equation that could not use `v`.
inline Value refuse(Value v) { return abrupt(v) ? v : WrongKind(); }
/// `list !! i`, or a null Term.
Term lookup(Term list, Index i);

/// A number of steps.
using Fuel = std::uint64_t;

/// The whole of `eval`, as its equations call it. It counts steps and carries the state.
class Semantics {
 public:
  Semantics(const Pair& pair, Fuel fuel, Value initialState)
      : state(initialState), pair_(pair), fuel_(fuel) {}
  Value operator()(Expr x, Env e);
  Fuel steps() const { return steps_; }

  /// The semantics' side of a component that the pair has added.
  Term& operator[](const declared::Component& component) {
    return component.field == &Conf::q ? state : partOf(own, component).term;
  }
  Mem& operator[](const declared::MemoryComponent& component);

  Value state;
  detail::OwnParts own;

 private:
  const Pair& pair_;
  Fuel fuel_;
  Fuel steps_ = 0;
  std::size_t depth_ = 0;
};

// ---- Compiler

/// The whole of `comp`, as its equations call it. They recur through it, so that another pair can
/// add an equation or replace one.
class Compiler {
 public:
  explicit Compiler(const Pair& pair) : pair_(pair) {}
  Code operator()(Expr x, Reg r, Code c) const;

 private:
  const Pair& pair_;
};

// ---- Machine

inline constexpr Op<Code()> HALT{"HALT"};

/// What follows a step: some code, or one of the endings below.
struct Next {
  enum class Kind : std::uint8_t { code, halt, fail, uncaught };
  Next(Code continuation) : code(continuation) {}
  Next(Kind ending) : kind(ending) {}

  Code code;
  Kind kind = Kind::code;
};
/// The configuration is final.
inline constexpr auto halt = Next::Kind::halt;
/// Go on with the pair's `fail`.
inline constexpr auto fail = Next::Kind::fail;
/// An exception has reached the outermost handler.
inline constexpr auto uncaught = Next::Kind::uncaught;

/// `v` itself; the machine is stuck if it has another constructor.
inline Term as(Opcode kind, Term v) {
  if (!v.is(kind)) stuck("wrong kind of value");
  return v;
}

/// A summary of a machine's declarations. Changing a flag declares the papers' components anew, by the flags.
struct Shape {
  bool handler = false;            ///< `h`, and a `fail`.
  bool closures = false;           ///< `e` and `l`.
  bool state = false;              ///< `q`.
  bool stack = false;              ///< `stack`, in place of `a` and `m`.
  bool cleansUp = false;           ///< Reading a register frees it, and statements are equalities.
  bool registerVariables = false;  ///< Variable i is in the i-th register.
  bool twoContinuations = false;   ///< A continuation is one code for success and one for failure.

  bool operator==(const Shape&) const = default;
};

/// Like std::function, but it calls a plain function directly: these are called for every node.
template <class Signature>
class Equations;
template <class Result, class... Arguments>
class Equations<Result(Arguments...)> {
 public:
  Equations() = default;
  template <std::invocable<Arguments...> F>
    requires(!std::same_as<F, Equations>)
  Equations(F f) {
    if constexpr (std::convertible_to<F, decltype(plain_)>) plain_ = f;
    general_ = std::move(f);
  }
  explicit operator bool() const { return static_cast<bool>(general_); }
  Result operator()(Arguments... arguments) const {
    return plain_ != nullptr ? plain_(arguments...) : callGeneral(arguments...);
  }

 private:
  [[gnu::noinline]] Result callGeneral(Arguments... arguments) const { return general_(arguments...); }

  Result (*plain_)(Arguments...) = nullptr;
  std::function<Result(Arguments...)> general_;
};

struct Pair {
  /// These two replace a component of the same name.
  Pair& add(const declared::Component& component);
  Pair& add(const declared::MemoryComponent& component);
  /// Lets the accumulator, the registers and the stack hold values of that kind.
  template <class... Fields>
  Pair& add(const declared::Kind<Fields...>& kind) {
    grammar.add("Acc", {kind}).add("Val", {kind});
    machine.kinds.push_back({kind, &kind, &kind});
    return *this;
  }
  /// Adds an instruction to "Code", or only changes its effect. One without an effect reads numbers and
  /// leaves a number.
  Pair& add(const Constructor& instruction, declared::Effect effect);
  /// Adds a constructor to "Expr", or only changes its type. One without a type takes and gives numbers.
  Pair& add(const Constructor& expression, std::vector<declared::KindName> children,
            declared::KindName result, declared::Means means = declared::Means::other);

  std::string name;
  /// "Expr" and "Code", and the sorts of the machine's values, such as "Acc" and "Val".
  Grammar grammar;
  Shape shape;
  /// One layer of the semantics, of the compiler and of the machine.
  Equations<Value(Semantics& eval, Expr x, Env e)> eval;
  Equations<Code(const Compiler& comp, Expr x, Reg r, Code c)> comp;
  Equations<Next(Code c, Conf& s)> step;
  /// Passes control to the current handler.
  std::function<Next(Conf& s)> fail;
  /// The continuation that `compile` hands to `comp`.
  std::function<Code()> end = [] { return HALT(); };
  /// ⊑ on configurations.
  std::function<bool(const Conf&, const Conf&)> below = pointwise;
  /// Each case runs on one of these; there may be up to two.
  std::vector<MemoryModel> models{denseModel(), sparseModel()};
  declared::Machine machine{};
  std::map<const Constructor*, declared::Type> types{};
  /// `shape` as it was before any change.
  Shape declaredShape{};
};

inline Value Semantics::operator()(Expr x, Env e) {
  // Only a program that calls itself gets this deep, and the stack has room for it.
  constexpr std::size_t deepest = 300'000;
  if (++steps_ > fuel_ || depth_ == deepest) return OutOfFuel();
  ++depth_;
  const Value v = pair_.eval(*this, x, e);
  --depth_;
  return v;
}

inline Code Compiler::operator()(Expr x, Reg r, Code c) const { return pair_.comp(*this, x, r, c); }

/// `comp x first HALT`
inline Code compile(const Pair& pair, Expr x) { return Compiler(pair)(x, first(), pair.end()); }

/// What `propcheck eval` and `propcheck run` print for a closed expression.
std::string evalToText(const Pair& pair, Expr x);
std::string runToText(const Pair& pair, Code c);

/// A built-in pair by its name in `propcheck list`. `typed` and `stlc` are not of this form.
Pair builtinPair(std::string_view name);

// ---- A pair of your own

template <class D>
concept HasName = requires { std::string(D::name); };
template <class D>
concept HasGrammar =
    requires(Grammar& grammar) { D::declare(grammar); } || requires(Pair& pair) { D::declare(pair); };
template <class D>
concept HasEval = requires(Semantics& eval, Expr x, Env e) {
  { D::eval(eval, x, e) } -> std::convertible_to<Value>;
};
template <class D>
concept HasComp = requires(const Compiler& comp, Expr x, Reg r, Code c) {
  { D::comp(comp, x, r, c) } -> std::convertible_to<Code>;
};
template <class D>
concept HasStep = requires(Code c, Conf& s) {
  { D::step(c, s) } -> std::convertible_to<Next>;
};
template <class D>
concept PairDefinition = HasName<D> && HasGrammar<D> && HasEval<D> && HasComp<D> && HasStep<D>;

/// The pair that the static members of D define, on the configurations of `base`.
/// `D::declare` takes the base, or just its grammar, and adds to it or redefines its sorts.
template <PairDefinition D>
Pair definePair(Pair base = builtinPair("arith")) {
  base.name = D::name;
  if constexpr (requires { D::declare(base.grammar); }) {
    D::declare(base.grammar);
  } else {
    D::declare(base);
  }
  base.eval = D::eval;
  base.comp = D::comp;
  base.step = D::step;
  return base;
}

}  // namespace propcheck
