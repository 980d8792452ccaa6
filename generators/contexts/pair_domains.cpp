#include "generators/contexts/pair_domains.hpp"

#include "generators/contexts/configurations.hpp"
#include "generators/contexts/memories.hpp"
#include "generators/contexts/pair_systematic.hpp"
#include "generators/expressions/expressions.hpp"
#include "src/machine/variables.hpp"
#include "src/term/edit.hpp"

namespace propcheck {

struct PairDomains::Sources {
  explicit Sources(const Pair& declarations)
      : shared(std::make_shared<const LaidOutPair>(declarations)),
        grammar(caseGrammar(pair)),
        expressions(pair),
        configurations(shared),
        systematic(systematicFor(pair, expressions.kinded())) {}

  /// `compile` takes whole programs, which are closed unless their variables sit in registers.
  bool open(bool wholeProgram) const {
    return pair.machine.variablesInRegisters || (pair.environment && !wholeProgram);
  }
  /// Where a wrong kind of value throws, untyped terms have a meaning and are worth more cases.
  std::size_t wild() const { return unboundThrows() ? 30 : 8; }
  bool unboundThrows() const { return pair.environment && pair.handler; }
  bool twoModels() const { return pair.models.size() > 1; }

  /// `leading`, then the components of a configuration, then `trailing`. A whole program has no registers.
  std::vector<Variable> variables(std::vector<Variable> leading,
                                  const std::vector<Variable>& trailing) const {
    const bool hasExpression = leading[0].sort == "Expr";
    const bool wholeProgram = hasExpression && leading.size() == 1;
    std::vector<Variable> all = std::move(leading);
    const auto add = [&](const Variable& variable) {
      if (std::ranges::count(all, variable.name, &Variable::name) == 0) all.push_back(variable);
    };
    for (const TermPart& part : pair.terms) {
      if (part->role >= Role::environment && hasExpression && open(wholeProgram)) add(var::env);
      if (part->role != Role::environment || !hasExpression) add(part.own());
    }
    if (open(wholeProgram) && hasExpression) add(var::env);
    if (pair.frames) add(pair.frames->own());
    for (const MemoryPart& part : pair.memories) {
      if (part->role == Role::own || !wholeProgram) add(part.own());
    }
    std::ranges::for_each(trailing, add);
    if (twoModels()) add(var::model);
    return all;
  }

  /// Those in which s' or s'' differs from s.
  std::vector<Variable> larger(Primes primes) const {
    std::vector<Variable> all;
    const auto add = [&](const auto& part) {
      if (part->isOrdered()) all.push_back(part.in(primes));
    };
    std::ranges::for_each(pair.terms, add);
    if (pair.frames) add(*pair.frames);
    std::ranges::for_each(pair.memories, add);
    return all;
  }

  AbstractState configuration(Dice& dice, Case& in, const ConfigurationGenerator::Options& options) const {
    if (twoModels()) in[var::model] = dice.random.percent(50) ? OnDense() : OnSparse();
    return configurations.draw(dice, in, options);
  }

  /// An expression and a configuration to run it in. The state is that after the expression.
  AbstractState program(Dice& dice, Case& in, Nodes size, Term given, std::size_t wildShare,
                        bool whole) const {
    const Program program = expressions.draw(dice, size, given, {open(whole), wildShare});
    in[var::x] = program.x;
    AbstractState state =
        configuration(dice, in, {.emptyMemory = whole, .e = open(whole) ? program.e : Term()});
    if (open(whole)) in[var::env] = program.e;
    if (pair.environment) in[pair.environment->own()] = Term();
    state.accumulator = program.kind;
    if (pair.stack) state.push(program.kind);
    return state;
  }

  Code continuation(Dice& dice, const AbstractState& state, bool reckless) const {
    const Nodes length = 1 + dice.random.below(dice.random.percent(50) ? 4 : 10);
    return configurations.code().draw(dice, state, length, reckless);
  }

  Case comp(Dice& dice, Nodes size, Term given, std::size_t junk) const {
    Case in;
    Random& random = dice.random;
    const AbstractState state = program(dice, in, size, given, wild(), false);
    in[var::c] = continuation(dice, state, random.percent(15));
    if (pair.machine.paths != nullptr) {
      AbstractState failed = state;
      failed.accumulator = Num;
      in[var::paths] = construct(*pair.machine.paths, in[var::c], continuation(dice, failed, false));
    }
    if (!pair.registers) return in;

    const Int r = static_cast<Int>(state.inUse) + drawGap(random);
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
    if (pair.handler && dice.random.percent(10))
      in[pair.handler->own()] = configurations.value(dice, (*pair.handler)->sort);
    return in;
  }

  /// Sets one configuration above another, or now and then not quite.
  void enlarge(Dice& dice, Case& in, Primes from, Primes to) const {
    const DrawValue value = [&] { return configurations.value(dice, "Val"); };
    for (const MemoryPart& part : pair.memories) {
      if (!part->isOrdered()) continue;
      const bool nearMiss = dice.random.percent(8 / pair.memories.size());
      in[part.in(to)] = (nearMiss ? nearlyLargerMemory : largerMemory)(dice.random, in[part.in(from)], value);
    }
    if (pair.frames) in[pair.frames->in(to)] = largerFrames(dice.random, in[pair.frames->in(from)], value);
    // Only the pair's own code knows such an order, so the premise has to pick among guesses.
    for (const TermPart& part : pair.terms) {
      const Term v = in[part.in(from)];
      if (part->isOrdered()) in[part.in(to)] = dice.random.percent(50) ? v : another(dice, v, part->sort);
    }
  }

  Term another(Dice& dice, Term v, std::string_view sort) const {
    return dice.random.percent(50) ? configurations.value(dice, sort) : nudged(dice, v, sort);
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
    enlarge(dice, in, Primes::none, Primes::one);
    for (const MemoryPart& part : pair.memories) {
      if (part->isOrdered() && dice.random.percent(20 / pair.memories.size()))
        in[part.own()] = smallerMemory(dice.random, in[part.own()]);
    }
  }

  Case execution(Dice& dice) const {
    Case in;
    const AbstractState state = configuration(dice, in, {});
    in[var::c] = continuation(dice, state, dice.random.percent(25));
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
    enlarge(dice, in, Primes::none, Primes::one);
    enlarge(dice, in, Primes::one, Primes::two);
    in[var::v] = configurations.value(dice, "Val");
    for (const TermPart& part : pair.terms) {
      if (!part->isOrdered()) in[part.other()] = another(dice, in[part.own()], part->sort);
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
    if (definition.hasExpression) definition.systematic = systematic;
    if (const auto kinded = expressions.kinded(); kinded && definition.hasExpression)
      definition.admits = [kinded](const Case& in) { return kinded->kindOf(in[var::x]).has_value(); };
    definition.freeVariables = unbound ? 1 : 0;
    if (std::ranges::find(definition.variables, "Env", &Variable::sort) != definition.variables.end()) {
      definition.environment = &var::env;
      definition.freeVariables = 2;
    }
    return makeDomain(std::move(definition));
  }

  std::vector<Variable> compVariables() const {
    return variables({var::x, pair.machine.paths != nullptr ? var::paths : var::c},
                     pair.registers ? std::vector{var::r} : std::vector<Variable>());
  }

  Variable handlerVariable() const {
    if (!pair.handler) throw Error(pair.name + " has no handler");
    return pair.handler->own();
  }

  std::vector<Variable> orderVariables() const {
    std::vector<Variable> trailing = larger(Primes::one);
    std::ranges::copy(larger(Primes::two), std::back_inserter(trailing));
    trailing.push_back(var::v);
    for (const TermPart& part : pair.terms) trailing.push_back(part.other());
    return variables({pair.memories.empty() ? pair.terms[0].own() : pair.memories[0].own()}, trailing);
  }

  std::shared_ptr<const LaidOutPair> shared;
  const LaidOutPair& pair = *shared;
  Grammar grammar;
  ExpressionGenerator expressions;
  ConfigurationGenerator configurations;
  Systematic systematic;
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
    AbstractState state;
    for (const KindName kind : {Num.op, Num.op, Num.op}) state.push(kind);
    in[var::c] = s->continuation(dice, state, false);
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
  return sources_->domain(sources_->variables({var::c}, sources_->larger(Primes::one)),
                          [s = sources_](Dice& dice, Nodes, Term) { return s->execution(dice); });
}

DomainPointer PairDomains::failure() const {
  return sources_->domain(sources_->variables({sources_->handlerVariable()}, sources_->larger(Primes::one)),
                          [s = sources_](Dice& dice, Nodes, Term) { return s->failure(dice); });
}

DomainPointer PairDomains::order() const {
  return sources_->domain(sources_->orderVariables(),
                          [s = sources_](Dice& dice, Nodes, Term) { return s->order(dice); });
}

}  // namespace propcheck
