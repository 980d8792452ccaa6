#include "src/pairs/typed/infer.hpp"

#include <fmt/format.h>

#include "src/term/print.hpp"

namespace propcheck::typed {
namespace {

/// A type while it is being solved for.
struct Unknown {
  Opcode head{};  ///< Nat, Bool or Arrow; none for a variable.
  Unknown* from = nullptr;
  Unknown* to = nullptr;
  Unknown* same = nullptr;
  const Unknown* searchedFor = nullptr;
  enum class Visit : std::uint8_t { none, begun, done } visit = Visit::none;
  Type solved{};
};

constexpr Opcode variable{};
constexpr Op<Type()> AnyType{"_"};

Unknown* make(Opcode head, Unknown* from = nullptr, Unknown* to = nullptr) {
  return new (detail::allocate(sizeof(Unknown))) Unknown{head, from, to};
}
Unknown* fresh() { return make(variable); }
Unknown* arrow(Unknown* from, Unknown* to) { return make(Arrow, from, to); }
Unknown* plusType() { return arrow(make(Nat), arrow(make(Nat), make(Nat))); }
Unknown* ifType() {
  Unknown* const a = fresh();
  return arrow(make(Bool), arrow(a, arrow(a, a)));
}

Unknown* find(Unknown* type) {
  while (type->same != nullptr) {
    if (type->same->same != nullptr) type->same = type->same->same;
    type = type->same;
  }
  return type;
}

// A variable is searched for once, just before it is bound, so the marks need no clearing.
bool occurs(const Unknown* wanted, Unknown* type) {
  type = find(type);
  if (type->head != Arrow) return type == wanted;
  if (std::exchange(type->searchedFor, wanted) == wanted) return false;
  return occurs(wanted, type->from) || occurs(wanted, type->to);
}

/// Stops at the first mistake with the types as they were, for a message. It can take quadratic time.
bool unifyCarefully(Unknown* a, Unknown* b) {
  a = find(a);
  b = find(b);
  if (a == b) return true;
  if (b->head == variable) std::swap(a, b);
  if (a->head == variable ? occurs(a, b) : a->head != b->head) return false;
  if (a->head == Arrow && !(unifyCarefully(a->from, b->from) && unifyCarefully(a->to, b->to))) return false;
  a->same = b;
  return true;
}

/// A type may come to contain itself, which one search at the end finds.
bool unify(Unknown* a, Unknown* b) {
  a = find(a);
  b = find(b);
  if (a == b) return true;
  if (b->head == variable) std::swap(a, b);
  if (a->head != variable && a->head != b->head) return false;
  a->same = b;
  return a->head != Arrow || (unify(a->from, b->from) && unify(a->to, b->to));
}

bool isCircular(Unknown* type) {
  using enum Unknown::Visit;
  type = find(type);
  if (type->head != Arrow || type->visit != none) return type->visit == begun;
  type->visit = begun;
  if (isCircular(type->from) || isCircular(type->to)) return true;
  type->visit = done;
  return false;
}

Type solve(Unknown* type, Type otherwise) {
  type = find(type);
  if (type->head == variable) return otherwise;
  if (type->head != Arrow) return type->head == Nat ? Nat() : Bool();
  if (!type->solved) type->solved = Arrow(solve(type->from, otherwise), solve(type->to, otherwise));
  return type->solved;
}

class Inference {
 public:
  struct Mismatch {
    Term part;
    Unknown* found;
    Unknown* needed;
  };

  explicit Inference(bool (*unifier)(Unknown*, Unknown*) = unify) : unify_(unifier) {}

  bool failed() const { return mismatch || std::ranges::any_of(unified_, isCircular); }

  Unknown* ofTerm(Term term, std::string_view sort) {
    return sort == "Code" ? code(Code(term)) : expression(Expr(term));
  }

  Unknown* expression(Expr x) {
    switch (x.op()) {
      case Val: return make(Nat);
      case Plus: return plusType();
      case If: return ifType();
      case Var: return lookUp(static_cast<std::size_t>(x.index()));
      case Lam: {
        Unknown* const argument = bound_.emplace_back(fresh());
        Unknown* const body = expression(x[0]);
        bound_.pop_back();
        return arrow(argument, body);
      }
      case App: {
        Unknown* const function = expression(x[0]);
        return apply(x[0], function, x[1], expression(x[1]));
      }
      default: return make(Bool);
    }
  }

  /// Section 2.5's types of code.
  Unknown* code(Code c) {
    if (c.is(HALT)) {
      Unknown* const a = fresh();
      return arrow(a, a);
    }
    Unknown* const rest = code(c[0]);
    switch (c.op()) {
      case PUSH: return feed(c[0], rest, make(Nat));
      case BOOL: return feed(c[0], rest, make(Bool));
      case ADD: return feed(c[0], rest, plusType());
      case COND: return feed(c[0], rest, ifType());
      default: {
        Unknown* const a = fresh();
        Unknown* const b = fresh();
        return arrow(a, arrow(arrow(a, b), feed(c[0], rest, b)));
      }
    }
  }

  /// The type of what a continuation of section 2.6 makes of a value.
  Unknown* frames(Term k, Unknown* value) {
    if (k.is(ARG)) return frames(k[1], apply(k, value, k[0], expression(Expr(k[0]))));
    if (!k.is(FUN)) return value;
    Unknown* const result = fresh();
    held.push_back(arrow(value, result));
    return frames(k[0], result);
  }

  Unknown* ofCase(const Case& in, Unknown* x) {
    if (in[var::c]) return feed(in[var::c], code(Code(in[var::c])), x);
    return in[var::frames] ? frames(in[var::frames], x) : x;
  }

  std::optional<Mismatch> mismatch;
  detail::ArenaVector<Unknown*> free;
  detail::ArenaVector<Unknown*> held;

 private:
  void require(Term part, Unknown* found, Unknown* needed) {
    unified_.push_back(found);
    if (!mismatch && !unify_(found, needed)) mismatch = {part, found, needed};
  }

  Unknown* feed(Term function, Unknown* type, Unknown* argument) {
    Unknown* const result = fresh();
    require(function, type, arrow(argument, result));
    return result;
  }

  /// Blames the argument if the function is one.
  Unknown* apply(Term function, Unknown* type, Term argument, Unknown* argumentType) {
    if (find(type)->head != Arrow) return feed(function, type, argumentType);
    require(argument, argumentType, find(type)->from);
    return find(type)->to;
  }

  Unknown* lookUp(std::size_t i) {
    if (i < bound_.size()) return bound_[bound_.size() - 1 - i];
    while (free.size() <= i - bound_.size()) free.push_back(fresh());
    return free[i - bound_.size()];
  }

  bool (*unify_)(Unknown*, Unknown*);
  detail::ArenaVector<Unknown*> bound_;
  detail::ArenaVector<Unknown*> unified_;
};

constexpr std::size_t shownDepth = 12;

std::string showType(Type type, std::size_t depth) {
  if (type.is(AnyType)) return "_";
  if (!type.is(Arrow)) return type.is(Nat) ? "nat" : "bool";
  if (depth == 0) return "...";
  const std::string from = showType(type[0], depth / 2);
  return (type[0].is(Arrow) ? "(" + from + ")" : from) + " -> " + showType(type[1], depth - 1);
}

std::string whyIllTyped(Term term, std::string_view sort) {
  Inference inference(unifyCarefully);
  inference.ofTerm(term, sort);
  if (!inference.mismatch) throw std::logic_error("the two unifiers disagree");
  const auto [part, found, needed] = *inference.mismatch;
  const bool circular = find(found)->head == variable || find(needed)->head == variable;
  return fmt::format("ill-typed: '{}' has type {}, where {} is needed{}", abbreviate(part, 100),
                     showType(solve(found, AnyType()), shownDepth),
                     showType(solve(needed, AnyType()), shownDepth),
                     circular ? "; a type cannot contain itself" : "");
}

}  // namespace

std::optional<Typing> typingOf(const Case& in) {
  Inference inference;
  Unknown* const x = inference.expression(Expr(in[var::x]));
  Unknown* const result = inference.ofCase(in, x);
  if (inference.failed()) return {};

  const Type otherwise = in[var::type] ? Type(in[var::type]) : Nat();
  Typing typing{solve(x, otherwise), solve(result, otherwise), {}, {}};
  for (Unknown* type : inference.free) typing.variables.push_back(solve(type, otherwise));
  for (Unknown* type : inference.held) typing.held.push_back(solve(type, otherwise));
  return typing;
}

bool wellTyped(const Case& in) {
  Inference inference;
  if (in[var::x]) inference.ofCase(in, inference.expression(Expr(in[var::x])));
  return !inference.failed();
}

Type typeOf(Term term, std::string_view sort) {
  Inference inference;
  Unknown* const type = inference.ofTerm(term, sort);
  if (inference.failed()) throw Error(whyIllTyped(term, sort));
  if (!inference.free.empty()) {
    throw Error(fmt::format("ill-typed: a variable is unbound, and refers to Var {} outside the term",
                            inference.free.size() - 1));
  }
  return solve(type, Nat());
}

std::string showType(Type type) { return showType(type, shownDepth); }

}  // namespace propcheck::typed
