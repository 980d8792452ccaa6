#include "generators/expressions/typed_domains.hpp"

#include "generators/expressions/functions.hpp"
#include "generators/terms/generator.hpp"
#include "src/pairs/typed/infer.hpp"

namespace propcheck::typed {
namespace {

bool isEndo(Type t) { return t.is(Arrow) && t[0] == t[1]; }
bool isChoice(Type t) { return t.is(Arrow) && isEndo(t[1]) && t[0] == t[1][0]; }
Type endo(Type a) { return Arrow(a, a); }
Type choice(Type a) { return Arrow(a, endo(a)); }

/// Section 2's language has no lambda, so its only types are nat, bool, and those of Plus and If
/// after some of their arguments.
class Combinators {
 public:
  explicit Combinators(Dice& dice) : dice_(dice), spine_(dice.random.below(3)) {}

  Type type(std::size_t depth = 2) {
    Random& random = dice_.random;
    if (depth == 0 || random.percent(60)) return random.percent(80) ? Nat() : Bool();
    const Type a = type(depth - 1);
    return random.pick(std::array{endo(a), choice(a), Arrow(Bool(), choice(a))});
  }

  static Nodes smallest(Type t) {
    if (isConstant(t)) return 1;
    return isChoice(t) ? 3 : 1 + smallest(choice(t[0])) + smallest(t[0]);
  }

  Expr term(Type t, Nodes size) {
    // Any value can come from a function on its type. A function can also be a partial application.
    Type argument = t;
    if ((isChoice(t) || isEndo(t)) && !(fits(t, t, size) && dice_.random.percent(25))) {
      argument = isChoice(t) ? Bool() : t[0];
    }
    const bool justPlus = t == choice(Nat()) && size < 8 && dice_.random.percent(70);
    if (fits(argument, t, size) && !justPlus) return application(argument, t, size);
    if (!t.is(Arrow))
      return t.is(Nat) ? Val(dice_.literal()) : dice_.random.pick(std::array{False(), True()});
    return t[0].is(Nat) ? Plus() : If();
  }

 private:
  static bool isConstant(Type t) {
    return !t.is(Arrow) || t == choice(Nat()) || (t[0].is(Bool) && isChoice(t[1]));
  }

  static bool fits(Type argument, Type result, Nodes size) {
    return 1 + smallest(Arrow(argument, result)) + smallest(argument) <= size;
  }

  Expr application(Type argument, Type result, Nodes size) {
    const Type function = Arrow(argument, result);
    const Nodes spare = size - 1 - smallest(function) - smallest(argument);
    Nodes share = dice_.random.below(spare + 1);
    if (spine_ == 1) share = std::min(share, dice_.random.below(6));
    // Left alone, the head of an application would grow into ever larger types.
    if (function.nodes() > 5 || isChoice(function)) share = dice_.random.percent(75) ? 0 : share;
    const Expr f = term(function, smallest(function) + share);
    return App(f, term(argument, size - 1 - f.nodes()));
  }

  Dice& dice_;
  std::size_t spine_;
};

Expr drawCombinator(Dice& dice, Nodes size) {
  Combinators combinators(dice);
  const Type t = combinators.type();
  return combinators.term(Combinators::smallest(t) <= size ? t : Nat(), size);
}

Expr drawOpenTerm(const LambdaGenerator& lambdas, Dice& dice, Nodes size) {
  Random& random = dice.random;
  // With no addition, only a free function can make a result depend on two variables.
  detail::ArenaVector<Type> context(random.below(random.percent(15) ? 12 : 5));
  for (Type& t : context) t = random.percent(35) ? choice(Nat()) : drawType(random, random.below(3));
  const Type t = drawType(random, random.percent(50) ? 0 : random.below(4));
  return lambdas.draw(dice, smallestOfType(t) <= size ? t : Nat(), size, context);
}

Term drawPicks(Dice& dice) {
  Term picks = Nil();
  for (std::size_t n = dice.random.below(7); n > 0; --n) picks = Pick(dice.literal(), picks);
  return picks;
}

/// Draws continuations until one suits the expression. The simplest always does.
void drawContinuation(const TermGenerator& terms, Dice& dice, Case& in, const Variable& variable) {
  const SortId sort = terms.syntax().id(variable.sort);
  for (Nodes size = 1 + dice.random.below(8);; size -= dice.random.percent(50) ? 1 : 0) {
    in[variable] = terms.draw(dice, sort, size);
    if (size == 1 || wellTyped(in)) return;
  }
}

DomainPointer domainOf(const Grammar& grammar, std::vector<Variable> variables, Int freeVariables,
                       std::function<Expr(Dice&, Nodes)> expression) {
  const auto terms = std::make_shared<const TermGenerator>(grammar);
  const auto draw = [terms, variables, expression = std::move(expression)](Dice& dice, Nodes size,
                                                                           Term given) {
    Case in;
    for (const Variable& variable : variables) {
      if (variable.sort == "Expr") {
        in[variable] = given ? given : expression(dice, drawSize(dice.random, size));
      } else if (variable.sort == "Code" || variable.sort == "K") {
        drawContinuation(*terms, dice, in, variable);
      } else if (variable.sort == "Picks") {
        in[variable] = drawPicks(dice);
      } else {
        // Beside an expression, a type only fills in its type variables.
        const Nodes most = in[var::x] ? 5 : 13;
        in[variable] = terms->draw(dice, terms->syntax().id(variable.sort), drawSize(dice.random, most));
      }
    }
    return in;
  };
  const bool hasExpression = variables[0].sort == "Expr";
  return makeDomain({grammar, std::move(variables), draw, wellTyped, hasExpression, freeVariables});
}

}  // namespace

DomainPointer typedDomain(std::vector<Variable> variables) {
  return domainOf(typedGrammar(), std::move(variables), 0, drawCombinator);
}

DomainPointer stlcDomain(std::vector<Variable> variables) {
  const Grammar grammar = stlcGrammar();
  return domainOf(grammar, std::move(variables), 2,
                  [lambdas = LambdaGenerator({&Val, &Var, &Lam, &App})](Dice& dice, Nodes size) {
                    return drawOpenTerm(lambdas, dice, size);
                  });
}

}  // namespace propcheck::typed
