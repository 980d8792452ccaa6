// Specification 4 under RapidCheck, written as its users would: a pointer tree, and combinators
// nested once for each node. Prints the expression nodes and the seconds of that many cases.
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <chrono>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

namespace {

using Word = std::uint64_t;
enum class Reg : int {};
Reg next(Reg r) { return Reg{static_cast<int>(r) + 1}; }

struct Expr {
  enum class Kind : std::uint8_t { val, add, raise, handle };
  Kind kind;
  Word n = 0;
  std::shared_ptr<const Expr> x{};
  std::shared_ptr<const Expr> y{};
};
using ExprPointer = std::shared_ptr<const Expr>;

struct Code {
  enum class Kind : std::uint8_t { halt, load, store, add, raise, mark, unmark };
  Kind kind;
  std::shared_ptr<const Code> rest{};
  Reg r{};
  Word n = 0;
  std::shared_ptr<const Code> handler{};
};
using CodePointer = std::shared_ptr<const Code>;

template <class T>
std::shared_ptr<const T> make(T node) {
  return std::make_shared<const T>(std::move(node));
}

std::optional<Word> eval(const Expr& e) {
  if (e.kind == Expr::Kind::val) return e.n;
  if (e.kind == Expr::Kind::raise) return {};
  const auto x = eval(*e.x);
  if (e.kind == Expr::Kind::handle) return x ? x : eval(*e.y);
  if (!x) return {};
  const auto y = eval(*e.y);
  return y ? std::optional(*x + *y) : y;
}

CodePointer comp(const Expr& e, Reg r, const CodePointer& c) {
  using enum Code::Kind;
  switch (e.kind) {
    case Expr::Kind::val: return make(Code{load, c, {}, e.n});
    case Expr::Kind::add:
      return comp(*e.x, r, make(Code{store, comp(*e.y, next(r), make(Code{add, c, r})), r}));
    case Expr::Kind::raise: return make(Code{raise});
    default: return make(Code{mark, comp(*e.x, next(r), make(Code{unmark, c})), r, 0, comp(*e.y, r, c)});
  }
}

/// The accumulator, or nothing for an uncaught exception. A stuck machine throws.
std::optional<Word> exec(const Code* c, Word a) {
  const Code* mark = nullptr;
  std::map<Reg, std::variant<Word, const Code*>> m;
  for (;;) {
    const Code* rest = c->rest.get();
    switch (c->kind) {
      case Code::Kind::halt: RC_ASSERT(mark == nullptr); return a;
      case Code::Kind::load: a = c->n; break;
      case Code::Kind::store: m[c->r] = a; break;
      case Code::Kind::add: a += std::get<Word>(m.at(c->r)); break;
      case Code::Kind::mark: m[c->r] = std::exchange(mark, c); break;
      default:
        if (mark == nullptr) return {};
        if (c->kind == Code::Kind::raise) rest = mark->handler.get();
        mark = std::get<const Code*>(m.at(mark->r));
    }
    c = rest;
  }
}

/// With that many binary constructors, so 2n + 1 nodes.
rc::Gen<ExprPointer> expression(int n) {
  using namespace rc::gen;
  if (n == 0) {
    static const auto leaf = weightedOneOf<ExprPointer>(
        {{3, map(arbitrary<Word>(), [](Word value) { return make(Expr{Expr::Kind::val, value}); })},
         {1, just(make(Expr{Expr::Kind::raise}))}});
    return leaf;
  }
  return mapcat(inRange(0, n), [n](int left) {
    static const auto kind = element(Expr::Kind::add, Expr::Kind::handle);
    return apply([](Expr::Kind op, ExprPointer x,
                    ExprPointer y) { return make(Expr{op, 0, std::move(x), std::move(y)}); },
                 kind, expression(left), expression(n - 1 - left));
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  rc::detail::TestParams parameters;
  parameters.maxSuccess = std::stoi(argv[1]);
  long nodes = 0;
  const auto spec4 = [&](Word a) {
    const int n = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 31));
    const ExprPointer e = *rc::gen::resize(rc::kNominalSize, expression(n));
    nodes += (2 * n) + 1;
    RC_ASSERT(exec(comp(*e, Reg{0}, make(Code{Code::Kind::halt})).get(), a) == eval(*e));
  };
  rc::detail::TestListenerAdapter silent;
  const auto start = std::chrono::steady_clock::now();
  const auto result = rc::detail::checkTestable(spec4, rc::detail::TestMetadata(), parameters, silent);
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::cout << nodes << ' ' << time.count() << '\n';
  return result.is<rc::detail::SuccessResult>() ? 0 : 1;
}
