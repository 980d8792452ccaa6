// Evaluates the core strictly. A class that derives from it can evaluate lazily instead, or choose values
// that are still open as they are needed.
#pragma once

#include "src/evaluator/integers.hpp"
#include "src/evaluator/run.hpp"

namespace propcheck::evaluator {

template <class Self>
class Interpreter {
 public:
  /// If the result is undefined, `run` says why.
  [[gnu::always_inline]] Value evaluate(const core::Expr& expr, Frame frame) {
    if (expr.kind == core::Expr::Kind::variable && !Self::isLazy) return frame[expr.slot];
    if (++depth_ > run.mostDepth) [[unlikely]] {
      --depth_;
      return fail({Undefined::Cause::depth, &expr, nullptr, frame});
    }
    const Value value = self().reduce(expr, frame);
    --depth_;
    return value;
  }

  /// It binds the pattern's variables in the frame.
  [[gnu::always_inline]] bool matches(const core::Pattern& pattern, Value value, Frame frame) {
    if (pattern.binds) frame[pattern.variable.slot] = value;
    if (pattern.kind == core::Pattern::Kind::any) return true;
    value = self().inspected(value);
    if (pattern.kind == core::Pattern::Kind::number)
      return value.is(heads::number) && value.number == pattern.number;
    return value.head == pattern.constructor && matchFields(pattern, value.fields, frame);
  }

  /// Negative, zero or positive, by the first difference. Under `above`, a memory in `a` may have more
  /// registers. It means nothing if the run has become undefined.
  int compare(Value a, Value b, core::Relation relation);
  bool hasFailed() const { return run.undefined.cause != Undefined::Cause::none; }

  Run run;

 protected:
  // What a derived class may replace.
  static constexpr bool isLazy = false;
  static constexpr bool hasTailCalls = true;
  /// The value as far as its head, for whatever looks at that.
  Value inspected(Value value) { return value; }
  [[gnu::always_inline]] Value argument(const core::Expr& expr, Frame frame) { return evaluate(expr, frame); }
  void beforeMatch(const std::vector<core::Equation>& /*equations*/, Value* /*arguments*/) {}
  void beforePrimitive(const core::Expr& /*expr*/, Value* /*arguments*/) {}
  bool passes(const core::Guard& guard, Frame frame) {
    const Value value = evaluate(guard.value, frame);
    return value && takes(guard, value, frame);
  }
  Value reduce(const core::Expr& start, Frame frame);

  bool takes(const core::Guard& guard, Value value, Frame frame) {
    if (matches(guard.pattern, value, frame)) return true;
    if (guard.kind == core::Guard::Kind::binding && !hasFailed())
      fail({Undefined::Cause::mismatch, &guard.value, inArena(value), frame});
    return false;
  }

  [[gnu::noinline]] Value fail(Undefined why) {
    run.undefined = why;
    return {};
  }

 private:
  friend Self;
  explicit Interpreter(Run start) : run(start), lastChunk_(detail::arena.chunksInUse + mostChunks) {}

  Self& self() { return static_cast<Self&>(*this); }

  /// The fields of a constructor. A variable, which most are, needs no call.
  [[gnu::always_inline]] bool matchFields(const core::Pattern& pattern, const Value* fields, Frame frame) {
    for (const core::Pattern& field : pattern.fields) {
      if (field.kind == core::Pattern::Kind::any) {
        if (field.binds) frame[field.variable.slot] = *fields;
      } else if (!matchesNested(field, *fields, frame)) {
        return false;
      }
      ++fields;
    }
    return true;
  }
  [[gnu::noinline]] bool matchesNested(const core::Pattern& pattern, Value value, Frame frame) {
    return matches(pattern, value, frame);
  }

  [[gnu::always_inline]] bool matchAll(const std::vector<core::Pattern>& patterns, const Value* values,
                                       Frame frame) {
    for (const core::Pattern& pattern : patterns) {
      if (!matches(pattern, *values++, frame)) return false;
    }
    return true;
  }

  [[gnu::always_inline]] bool evaluateArguments(const core::Expr& expr, Frame frame, Value* into) {
    for (const core::Expr& each : expr.arguments) {
      const Value value = self().argument(each, frame);
      if (!value) return false;
      *into++ = value;
    }
    return true;
  }

  /// The body of the first equation that applies; null if the run has become undefined.
  [[gnu::always_inline]] const core::Expr* select(const core::Expr& site,
                                                  const std::vector<core::Equation>& equations,
                                                  Value* arguments, Frame frame) {
    if (++run.steps > run.fuel || detail::arena.chunksInUse > lastChunk_) [[unlikely]] {
      fail(
          {run.steps > run.fuel ? Undefined::Cause::steps : Undefined::Cause::memory, &site, nullptr, frame});
      return nullptr;
    }
    self().beforeMatch(equations, arguments);
    for (const core::Equation& equation : equations) {
      // Most equations are told apart by the constructor of their first argument.
      if (!Self::isLazy && !equation.patterns.empty() && equation.patterns[0].constructor != nullptr &&
          equation.patterns[0].constructor != self().inspected(*arguments).head)
        continue;
      bool applies = matchAll(equation.patterns, arguments, frame);
      for (auto guard = equation.guards.begin(); applies && guard != equation.guards.end(); ++guard)
        applies = self().passes(*guard, frame);
      if (applies) {
        run.applied[static_cast<std::size_t>(equation.id)] = true;
        return &equation.body;
      }
      if (hasFailed()) return nullptr;
    }
    fail({Undefined::Cause::noEquation, &site, arguments, frame});
    return nullptr;
  }

  [[gnu::always_inline]] const core::Expr* enter(const core::Expr& site, const core::Function& function,
                                                 Frame callee, Frame& frame) {
    if (run.calls != nullptr) [[unlikely]]
      run.calls->push_back({&site, &function, callee, frame});
    frame = callee;
    return select(site, function.equations, callee.values, callee);
  }

  Value primitive(const core::Expr& expr, Frame frame);
  Value computed(const core::Expr& expr, const Value* arguments);
  Value converted(Value value, const core::Type& to);

  std::size_t depth_ = 0;
  std::size_t lastChunk_;
};

template <class Self>
Value Interpreter<Self>::reduce(const core::Expr& start, Frame frame) {
  using enum core::Expr::Kind;
  for (const core::Expr* next = &start;;) {
    const core::Expr& expr = *next;
    switch (expr.kind) {
      case variable: return Self::isLazy ? self().inspected(frame[expr.slot]) : frame[expr.slot];
      case number: return numberValue(expr.number);
      case primitive: return this->primitive(expr, frame);
      case construct:
      case closure: {
        Value* const fields = allocateValues(expr.arguments.size());
        if (!evaluateArguments(expr, frame, fields)) return {};
        if (expr.kind == construct) return constructed(*expr.constructor, fields);
        return {&heads::closure, {.closure = inArena(Closure{expr.function, expr.arguments.size(), fields})}};
      }
      case call: {
        const Frame callee{allocateValues(expr.function->slots)};
        if (!evaluateArguments(expr, frame, callee.values)) return {};
        next = enter(expr, *expr.function, callee, frame);
        break;
      }
      case apply: {
        const Value function = evaluate(expr.arguments[0], frame);
        const Value last = function ? self().argument(expr.arguments[1], frame) : Value();
        if (!last) return {};
        const auto [target, given, earlier] = *function.closure;
        const bool isComplete = given + 1 == target->parameters.size();
        const Frame callee{allocateValues(isComplete ? target->slots : given + 1)};
        *std::copy_n(earlier, given, callee.values) = last;
        if (!isComplete)
          return {&heads::closure, {.closure = inArena(Closure{target, given + 1, callee.values})}};
        next = enter(expr, *target, callee, frame);
        break;
      }
      case match:
        if (!evaluateArguments(expr, frame, &frame[expr.slot])) return {};
        next = select(expr, expr.equations, &frame[expr.slot], frame);
        break;
    }
    if (next == nullptr) return {};
    if (!Self::hasTailCalls) return evaluate(*next, frame);
  }
}

class Strict final : public Interpreter<Strict> {
 public:
  explicit Strict(Run start) : Interpreter(start) {}

 private:
  friend Interpreter;
};

}  // namespace propcheck::evaluator

#include "src/evaluator/primitives.hpp"
