#include "generators/contexts/pair_domains.hpp"

#include "generators/contexts/configurations.hpp"
#include "generators/contexts/memories.hpp"
#include "generators/contexts/pair_opening.hpp"
#include "generators/expressions/expressions.hpp"
#include "src/machine/variables.hpp"
#include "src/pairs/further.hpp"
#include "src/term/edit.hpp"

namespace propcheck {

struct PairDomains::Sources {
  explicit Sources(const Pair& pair)
      : shape(pair.shape),
        twoModels(pair.models.size() > 1),
        grammar(caseGrammar(pair)),
        expressions(pair.grammar),
        configurations(pair),
        opening(openingFor(pair)) {}

  /// `compile` takes whole programs, which are closed unless their variables sit in registers.
  bool open(bool wholeProgram) const { return shape.registerVariables || (shape.closures && !wholeProgram); }
  /// Where a wrong kind of value throws, untyped terms have a meaning and are worth more cases.
  std::size_t wild() const { return unboundThrows() ? 30 : 8; }
  bool unboundThrows() const { return shape.closures && shape.handler; }

  /// `leading`, then the components of a configuration but its memory, then `trailing`.
  std::vector<Variable> variables(std::vector<Variable> leading,
                                  const std::vector<Variable>& trailing) const {
    const bool hasExpression = leading[0].sort == "Expr";
    const bool wholeProgram = hasExpression && leading.size() == 1;
    std::vector<Variable> all = std::move(leading);
    const auto add = [&](bool present, const Variable& variable) {
      if (present && std::ranges::find(all, variable.name, &Variable::name) == all.end())
        all.push_back(variable);
    };
    add(!shape.stack, var::a);
    add(shape.handler, var::h);
    add(open(wholeProgram), hasExpression ? var::env : var::e);
    add(shape.state, var::q);
    add(shape.stack, var::stack);
    add(shape.closures, var::l);
    for (const Variable& variable : trailing) add(has(variable), variable);
    add(twoModels, var::model);
    return all;
  }

  bool has(const Variable& variable) const {
    if (variable.sort == "Frames" || variable.sort == "Env'") return shape.closures;
    if (variable.sort == "Han") return shape.handler;
    return variable.sort == "State" ? shape.state : !shape.stack;
  }

  Scene configuration(Dice& dice, Case& in, const ConfigurationGenerator::Options& options) const {
    if (twoModels) in[var::model] = dice.random.percent(50) ? OnDense() : OnSparse();
    return configurations.draw(dice, in, options);
  }

  /// An expression and a configuration to run it in. The scene is that after the expression.
  Scene program(Dice& dice, Case& in, Nodes size, Term given, std::size_t wildShare, bool whole) const {
    const Program program = expressions.draw(dice, size, given, {open(whole), wildShare});
    in[var::x] = program.x;
    Scene scene = configuration(dice, in, {.emptyMemory = whole, .e = open(whole) ? program.e : Term()});
    if (open(whole)) in[var::env] = program.e;
    in[var::e] = Term();
    scene.accumulator = program.givesClosure ? Scene::Holds::closure : Scene::Holds::number;
    ++scene.stackDepth;
    return scene;
  }

  Code continuation(Dice& dice, const Scene& scene, bool reckless) const {
    const Nodes length = 1 + dice.random.below(dice.random.percent(50) ? 4 : 10);
    return configurations.code().draw(dice, scene, length, reckless);
  }

  Case comp(Dice& dice, Nodes size, Term given, std::size_t junk) const {
    Case in;
    Random& random = dice.random;
    const Scene scene = program(dice, in, size, given, wild(), false);
    in[var::c] = continuation(dice, scene, random.percent(15));
    if (shape.twoContinuations)
      in[var::paths] = two::Paths(Code(in[var::c]), continuation(dice, scene, false));
    if (shape.stack) return in;

    const Int r = static_cast<Int>(scene.inUse) + drawGap(random);
    in[var::r] = Register(Reg{r});
    for (std::size_t n = random.percent(junk) ? 1 + random.below(3) : 0; n > 0; --n) {
      const Reg beyond{r + static_cast<Int>(random.below(3))};
      in[var::m] = Set(beyond, configurations.value(dice, "Val"), in[var::m]);
    }
    return in;
  }

  Case compile(Dice& dice, Nodes size, Term given, std::size_t wildShare) const {
    Case in;
    program(dice, in, size, given, wildShare, true);
    in[var::m] = Term();
    // Failing to such a handler reads an empty register, so only a value is checked with it.
    if (shape.handler && dice.random.percent(10)) in[var::h] = configurations.value(dice, "Han");
    return in;
  }

  /// Sets `l1` and `m1` above `l` and `m`, or, for a near miss, not quite.
  void enlarge(Dice& dice, Case& in, std::array<Variable, 2> from, std::array<Variable, 2> to,
               bool nearMiss) const {
    const DrawValue value = [&] { return configurations.value(dice, "Val"); };
    in[to[1]] = (nearMiss ? nearlyLargerMemory : largerMemory)(dice.random, in[from[1]], value);
    if (shape.closures) in[to[0]] = largerFrames(dice.random, in[from[0]], value);
  }

  static Term largerFrames(Random& random, Term l, const DrawValue& value) {
    if (l.is(Marker)) return Marker(largerFrames(random, l[0], value));
    if (!l.is(Saved)) return l;
    const Term m = largerMemory(random, l[0], value);
    return Saved(m, largerFrames(random, l[1], value));
  }

  /// Sometimes the smaller memory lacks a register that the run needs, which a monotonic machine
  /// cannot get past.
  void relate(Dice& dice, Case& in) const {
    enlarge(dice, in, {var::l, var::m}, {var::l1, var::m1}, dice.random.percent(8));
    if (dice.random.percent(20)) in[var::m] = smallerMemory(dice.random, in[var::m]);
  }

  Case execution(Dice& dice) const {
    Case in;
    const Scene scene = configuration(dice, in, {});
    in[var::c] = continuation(dice, scene, dice.random.percent(25));
    relate(dice, in);
    return in;
  }

  Case failure(Dice& dice) const {
    Case in;
    configuration(dice, in, {.handlers = 50});
    relate(dice, in);
    return in;
  }

  Case order(Dice& dice) const {
    Case in;
    configuration(dice, in, {});
    enlarge(dice, in, {var::l, var::m}, {var::l1, var::m1}, dice.random.percent(8));
    enlarge(dice, in, {var::l1, var::m1}, {var::l2, var::m2}, dice.random.percent(8));
    in[var::v] = configurations.value(dice, "Val");
    for (const auto& [other, own] :
         {std::pair{var::a1, var::a}, {var::h1, var::h}, {var::e1, var::e}, {var::q1, var::q}}) {
      if (!has(other)) continue;
      in[other] = dice.random.percent(50) ? configurations.value(dice, other.sort)
                                          : nudged(dice, in[own], other.sort);
    }
    return in;
  }

  /// The term with one operand changed, or else one part that has none: an order may overlook either.
  Term nudged(Dice& dice, Term term, std::string_view sort) const {
    const std::size_t choice = dice.random.below(term.children() + term.operands());
    if (choice < term.children())
      return withChild(term, choice, nudged(dice, term[choice], childField(term, choice).sort));
    if (term.operands() == 0) return configurations.value(dice, sort);
    return withOperand(term, choice - term.children(), term.operand(choice - term.children()) ^ 1);
  }

  DomainPointer domain(std::vector<Variable> quantified, std::function<Case(Dice&, Nodes, Term)> draw,
                       bool unbound = false) const {
    DomainDefinition definition{grammar, std::move(quantified), std::move(draw)};
    definition.hasExpression = definition.variables[0].sort == "Expr";
    if (definition.hasExpression) definition.opening = opening;
    definition.freeVariables = unbound ? 1 : 0;
    if (std::ranges::find(definition.variables, "Env", &Variable::sort) != definition.variables.end()) {
      definition.environment = &var::env;
      definition.freeVariables = 2;
    }
    return makeDomain(std::move(definition));
  }

  std::vector<Variable> compVariables() const {
    return variables({var::x, shape.twoContinuations ? var::paths : var::c}, {var::m, var::r});
  }

  Shape shape;
  bool twoModels;
  Grammar grammar;
  ExpressionGenerator expressions;
  ConfigurationGenerator configurations;
  Opening opening;
};

PairDomains::PairDomains(const Pair& pair) : sources_(std::make_shared<const Sources>(pair)) {}

DomainPointer PairDomains::comp() const {
  return sources_->domain(sources_->compVariables(), [s = sources_](Dice& dice, Nodes size, Term given) {
    return s->comp(dice, size, given, given ? 0 : 3);
  });
}

DomainPointer PairDomains::compWithAnyMemory() const {
  return sources_->domain(sources_->compVariables(), [s = sources_](Dice& dice, Nodes size, Term given) {
    return s->comp(dice, size, given, 60);
  });
}

DomainPointer PairDomains::compile() const {
  return sources_->domain(
      sources_->variables({var::x}, {}),
      [s = sources_](Dice& dice, Nodes size, Term given) { return s->compile(dice, size, given, s->wild()); },
      sources_->unboundThrows());
}

DomainPointer PairDomains::compileUntyped() const {
  return sources_->domain(
      sources_->variables({var::x}, {}),
      [s = sources_](Dice& dice, Nodes size, Term given) { return s->compile(dice, size, given, 45); }, true);
}

DomainPointer PairDomains::code() const {
  return sources_->domain({var::x, var::c}, [s = sources_](Dice& dice, Nodes size, Term given) {
    Case in;
    in[var::x] = s->expressions.draw(dice, size, given, {}).x;
    in[var::c] = s->continuation(dice, {.stackDepth = 3}, false);
    return in;
  });
}

DomainPointer PairDomains::closedExpressions(std::size_t wild) const {
  return sources_->domain({var::x}, [s = sources_, wild](Dice& dice, Nodes size, Term given) {
    Case in;
    in[var::x] = s->expressions.draw(dice, size, given, {.open = false, .wild = wild}).x;
    return in;
  });
}

DomainPointer PairDomains::execution() const {
  return sources_->domain(sources_->variables({var::c}, {var::m, var::l1, var::m1}),
                          [s = sources_](Dice& dice, Nodes, Term) { return s->execution(dice); });
}

DomainPointer PairDomains::failure() const {
  return sources_->domain(sources_->variables({var::h}, {var::m, var::l1, var::m1}),
                          [s = sources_](Dice& dice, Nodes, Term) { return s->failure(dice); });
}

DomainPointer PairDomains::order() const {
  return sources_->domain(sources_->variables({var::m}, {var::l1, var::m1, var::l2, var::m2, var::v, var::a1,
                                                         var::h1, var::e1, var::q1}),
                          [s = sources_](Dice& dice, Nodes, Term) { return s->order(dice); });
}

}  // namespace propcheck
