// The two denotations of a type: direct (section 2.1) and as a function on stacks (section 2.2).
#pragma once

#include "src/pairs/typed/language.hpp"

namespace propcheck::typed {

/// Simply typed terms end, but some take longer than anyone would wait.
struct Exhausted {};

/// Bounds the steps that this thread takes while it lasts.
class FuelScope {
 public:
  explicit FuelScope(Fuel fuel) : outer_(std::exchange(left, fuel)) {}
  FuelScope(const FuelScope&) = delete;
  FuelScope& operator=(const FuelScope&) = delete;
  ~FuelScope() { left = outer_; }

 private:
  friend class Tick;
  static inline constinit thread_local Fuel left = 0;
  Fuel outer_;
};

/// One step, for as long as it is on the call stack. Throws Exhausted.
class Tick {
 public:
  Tick() {
    constexpr std::size_t deepest = 600'000;
    if (FuelScope::left == 0 || depth == deepest) throw Exhausted();
    --FuelScope::left;
    ++depth;
  }
  Tick(const Tick&) = delete;
  Tick& operator=(const Tick&) = delete;
  ~Tick() { --depth; }

 private:
  static inline constinit thread_local std::size_t depth = 0;
};

/// A function whose closure is in the arena, so that it is as cheap to copy as a term.
template <class Result, class Argument>
class Fn {
 public:
  Fn() = default;
  template <class F>
    requires(!std::same_as<F, Fn> && std::is_trivially_destructible_v<F>)
  Fn(F f)
      : closure_(new(detail::allocate(sizeof(F))) F(f)), call_([](const void* closure, Argument x) -> Result {
          return (*static_cast<const F*>(closure))(x);
        }) {}

  explicit operator bool() const { return call_ != nullptr; }
  bool operator==(const Fn&) const = default;

  Result operator()(Argument x) const {
    if (call_ == nullptr) stuck("a number where a function is needed");
    const Tick tick;
    return call_(closure_, x);
  }

 private:
  const void* closure_ = nullptr;
  Result (*call_)(const void*, Argument) = nullptr;
};

/// An immutable list in the arena.
template <class T>
class List {
 public:
  List() = default;
  List(T head, List tail) : cell_(new(detail::allocate(sizeof(Cell))) Cell{head, tail}) {}

  bool empty() const { return cell_ == nullptr; }
  T head() const { return cell().head; }
  List tail() const { return cell().tail; }
  T at(Index i) const {
    List rest = *this;
    for (auto n = static_cast<Int>(i); n > 0; --n) rest = rest.tail();
    return rest.head();
  }
  std::vector<T> items() const {
    std::vector<T> all;
    for (List rest = *this; !rest.empty(); rest = rest.tail()) all.push_back(rest.head());
    return all;
  }

 private:
  struct Cell {
    T head;
    List tail;
  };
  const Cell& cell() const {
    if (empty()) stuck("the stack or environment is too short");
    return *cell_;
  }

  const Cell* cell_ = nullptr;
};

/// ⟦a⟧: a number, a boolean as 0 or 1, or a function.
struct Direct {
  Int n = 0;
  Fn<Direct, Direct> f{};
};

struct Item;
using Stack = List<Item>;
/// ⟦a⟧s: takes its arguments off a stack, and leaves its result there.
using StackFn = Fn<Stack, Stack>;

/// On a stack: an argument `f`, or a result `n`.
struct Item {
  Int n = 0;
  StackFn f{};
  bool operator==(const Item&) const = default;
};

inline Stack withArgument(StackFn argument, Stack rest) { return {{.f = argument}, rest}; }
inline Stack withResult(Int n, Stack rest) { return {{.n = n}, rest}; }
inline Int resultOf(Stack stack) {
  if (stack.head().f) stuck("a function where a number is needed");
  return stack.head().n;
}
/// Takes the first argument off.
inline StackFn pop(Stack& stack) { return std::exchange(stack, stack.tail()).head().f; }

}  // namespace propcheck::typed
