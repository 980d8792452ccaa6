#include "generators/expressions/expressions.hpp"

#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using simple_types::Arrow, simple_types::Nat, simple_types::Type;

Env numbers(Dice& dice, Int count) {
  Env e = Nil();
  for (; count > 0; --count) e = Cons(Num(dice.literal()), e);
  return e;
}

/// Mostly a few, and now and then enough to reach any fixed number of slots.
std::size_t variableCount(Random& random) { return random.percent(10) ? random.below(20) : random.below(5); }

Value valueOfType(const LambdaGenerator& lambdas, Dice& dice, Type type) {
  if (!type.is(Arrow)) return Num(dice.literal());
  const std::size_t captured = dice.random.below(3);
  const std::array<Type, 3> context{Nat(), Nat(), type[0]};
  const Expr body =
      lambdas.draw(dice, type[1], 1 + dice.random.below(7), std::span(context).last(captured + 1));
  return Clo(body, numbers(dice, static_cast<Int>(captured)));
}

}  // namespace

ExpressionGenerator::ExpressionGenerator(const LaidOutPair& pair)
    : terms_(pair.grammar),
      expr_(terms_.syntax().id("Expr")),
      kinded_(KindedGenerator::of(pair)),
      abstraction_(pair.meaning(declared::Means::abstraction)) {
  if (auto words = LambdaGenerator::wordsOf(pair, kinded_)) lambdas_.emplace(std::move(*words));
  if (LoopGenerator::suits(pair)) loops_.emplace(pair);
}

Program ExpressionGenerator::draw(Dice& dice, Nodes size, Term given, Options options) const {
  Random& random = dice.random;
  if (given) {
    const KindName kind = kinded_ && !lambdas_ ? kinded_->kindOf(given).value_or(Num) : Num;
    return {Expr(given), numbers(dice, options.open ? scopeNeeded(given) : 0), kind};
  }
  size = drawSize(random, size);
  if (lambdas_) return drawLambda(*lambdas_, dice, size, options);
  if (loops_ && !random.percent(kinded_ ? 50 : options.wild * 2)) return {loops_->draw(dice, size), Nil()};
  const bool isOpen = options.open && terms_.syntax().hasVariables();
  const auto scope = static_cast<Int>(isOpen ? 1 + variableCount(random) : 0);
  KindName kind = kinded_ && random.percent(60) ? random.pick(kinded_->kinds()) : Num;
  if (kinded_ && kinded_->smallest(kind) > size) kind = Num;
  const Expr x =
      kinded_ ? kinded_->draw(dice, kind, size, scope) : Expr(terms_.draw(dice, expr_, size, scope));
  return {x, numbers(dice, scope), kind};
}

Program ExpressionGenerator::drawLambda(const LambdaGenerator& lambdas, Dice& dice, Nodes size,
                                        Options options) const {
  Random& random = dice.random;
  detail::ArenaVector<Type> context(options.open ? variableCount(random) : 0);
  Env e = Nil();
  for (Type& type : context) {
    type = random.percent(30) ? drawType(random, 2) : Nat();
    e = Cons(valueOfType(lambdas, dice, type), e);
  }
  const bool wild = random.percent(options.wild);
  if (wild && random.percent(40)) {
    const Expr x(terms_.draw(dice, expr_, size, static_cast<Int>(context.size())));
    return {x, e, x.is(*abstraction_) ? Clo.op : Num.op};
  }
  Type type = random.percent(12) ? drawType(random, 2) : Nat();
  if (smallestOfType(type) > size) type = Nat();
  const std::size_t damage = wild ? 3 + (100 / (size + 1)) : 0;
  return {lambdas.draw(dice, type, size, context, damage), e, type.is(Arrow) ? Clo.op : Num.op};
}

}  // namespace propcheck
