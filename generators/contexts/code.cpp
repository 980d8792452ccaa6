#include "generators/contexts/code.hpp"

#include "src/term/edit.hpp"

namespace propcheck {

using declared::any, declared::Effect;

/// Each function gives null code if the state does not allow its instruction.
class CodeGenerator::Draw {
 public:
  Draw(const CodeGenerator& machine, Dice& dice, bool reckless)
      : machine_(machine), dice_(dice), random_(dice.random), reckless_(reckless) {}

  Code code(const AbstractState& state, Nodes length) {
    for (std::size_t attempt = 0; length > 1 && attempt < 6 && !machine_.continuing_.empty(); ++attempt) {
      const Instruction& chosen = machine_.continuing_[random_.below(machine_.continuing_.size())];
      if (const Code c = instruction(chosen, state, length - 1)) return c;
    }
    return ending(state);
  }

 private:
  template <class... Arguments>
  static Code make(const Instruction& instruction, Arguments... arguments) {
    return Code(construct(*instruction.op, arguments...));
  }

  bool careless() { return reckless_ && random_.percent(45); }

  template <class Predicate>
  std::optional<Reg> registerWhere(const AbstractState& state, Predicate suitable) {
    const std::size_t candidates = std::min(state.inUse + 2, AbstractState::tracked);
    const std::size_t start = random_.below(candidates);
    // The first free register is the likeliest to hold something by accident.
    if (careless())
      return static_cast<Reg>(random_.percent(60) ? std::min(state.inUse, candidates - 1) : start);
    for (std::size_t i = 0; i < candidates; ++i) {
      const std::size_t r = start + i - (start + i < candidates ? 0 : candidates);
      if (suitable(state.at(r))) return static_cast<Reg>(r);
    }
    return {};
  }

  std::optional<Reg> holding(const AbstractState& state, KindName kind) {
    return registerWhere(state, [kind](KindName held) {
      return kind == any ? held != AbstractState::nothing && held != AbstractState::reserved : held == kind;
    });
  }

  std::optional<Reg> write(AbstractState& state, KindName kind) {
    const auto r = registerWhere(state, [](KindName held) { return held != AbstractState::reserved; });
    if (r) state.hold(*r, kind == declared::copy ? state.accumulator : kind);
    return r;
  }

  bool accumulatorHolds(const AbstractState& state, KindName kind) {
    return kind == any || state.accumulator == kind || careless();
  }

  Code instruction(const Instruction& chosen, AbstractState state, Nodes rest) {
    if (!accumulatorHolds(state, chosen.effect.needs) || !state.pop(chosen.effect.pops)) return {};
    for (const KindName kind : chosen.effect.pushes) state.push(kind);
    switch (chosen.effect.control) {
      case Control::plain: return plain(chosen, state, rest);
      case Control::looksUp: return lookUp(chosen, state, rest);
      case Control::makesClosure: return closure(chosen, state, rest);
      case Control::calls: return call(chosen, state, rest);
      case Control::installsHandler: return mark(chosen, state, rest);
      case Control::removesHandler: return state.marks-- > 0 ? make(chosen, code(state, rest)) : Code();
      case Control::branches: return branch(chosen, state, rest);
      case Control::returns:
        return (state.canReturn && state.marks == 0) || careless() ? make(chosen) : Code();
      default: return {};
    }
  }

  Code plain(const Instruction& chosen, AbstractState& state, Nodes rest) {
    const Constructor& op = *chosen.op;
    detail::Builder builder(op);
    for (const Field& field : op.fields) {
      if (field.kind == Field::Kind::reg) {
        const std::optional<Reg> r = registerFor(chosen.effect, state);
        if (!r) return {};
        builder.add(*r);
      } else if (field.kind != Field::Kind::child) {
        builder.add(dice_.operand(field, 2));
      }
    }
    if (chosen.effect.leaves) state.accumulator = *chosen.effect.leaves;
    const TermGenerator& others = machine_.parts_;
    for (const Field& field : op.fields) {
      if (field.kind != Field::Kind::child) continue;
      builder.add(field.sort == "Code" ? code(state, std::max<Nodes>(1, rest / op.children))
                                       : others.draw(dice_, others.syntax().id(field.sort), 3));
    }
    return Code(builder.finish());
  }

  std::optional<Reg> registerFor(const Effect& effect, AbstractState& state) {
    if (effect.writes && !effect.reads) return write(state, *effect.writes);
    const std::optional<Reg> r = holding(state, effect.reads.value_or(any));
    if (r && effect.frees) state.hold(*r, AbstractState::nothing);
    if (r && effect.writes)
      state.hold(*r, *effect.writes == declared::copy ? state.accumulator : *effect.writes);
    return r;
  }

  Code afterLiteral(Code c) {
    return machine_.givesLiteral_ ? make(*machine_.givesLiteral_, dice_.literal(), c) : c;
  }

  Code lookUp(const Instruction& chosen, AbstractState& state, Nodes rest) {
    if (state.variables == 0 && !careless()) return {};
    const std::size_t i = random_.below(state.variables);
    state.accumulator = i < 32 && ((state.numberVariables >> i) & 1U) != 0 ? Num.op : any;
    return make(chosen, static_cast<Index>(i), code(state, rest));
  }

  // Left to chance, making a closure, storing it, an argument and a call would seldom come in a row.
  Code closure(const Instruction& chosen, AbstractState& state, Nodes rest) {
    const Code body = code(state.insideFunction(), 1 + random_.below(4));
    state.accumulator = Clo;
    const Code stored = machine_.storesClosure_ && random_.percent(60)
                            ? instruction(*machine_.storesClosure_, state, rest)
                            : Code();
    return make(chosen, body, stored ? stored : code(state, rest));
  }

  Code call(const Instruction& chosen, AbstractState& state, Nodes rest) {
    const auto r = holding(state, Clo);
    if (!r) return {};
    const bool hasArgument = accumulatorHolds(state, Num);
    state.accumulator = Num;
    // A machine that saves only a frame loses the registers from r on.
    for (auto i = static_cast<std::size_t>(*r); i < state.inUse; ++i) {
      if (state.registers[i] == AbstractState::reserved && !careless()) return {};
      if (!reckless_) state.registers[i] = AbstractState::nothing;
    }
    const Code c = make(chosen, *r, code(state, rest));
    return hasArgument ? c : afterLiteral(c);
  }

  Code mark(const Instruction& chosen, AbstractState& state, Nodes rest) {
    const auto r = write(state, AbstractState::reserved);
    if (!r) return {};
    AbstractState caught = state;
    caught.accumulator = Num;
    const Code handler = code(caught, 1 + random_.below(std::min<Nodes>(rest, 3)));
    ++state.marks;
    return make(chosen, *r, handler, code(state, rest));
  }

  Code branch(const Instruction& chosen, const AbstractState& state, Nodes rest) {
    const Code yes = code({.mustJoin = true}, 1 + random_.below(3));
    const Code no = code({.mustJoin = true}, 1 + random_.below(3));
    return make(chosen, yes, no, code(state, rest));
  }

  Code ending(const AbstractState& state) {
    if (state.mustJoin && machine_.joins_) return join(*machine_.joins_, state);
    if (state.mustReturn && machine_.returns_ && random_.percent(90)) {
      Code c = make(*machine_.returns_);
      for (std::size_t i = 0; i < state.marks && machine_.removesHandler_; ++i)
        c = make(*machine_.removesHandler_, c);
      return state.accumulator == Num ? c : afterLiteral(c);
    }
    for (std::size_t attempt = 0; attempt < 8; ++attempt) {
      if (const Code c = instruction(machine_.ending_[random_.below(machine_.ending_.size())], state, 0))
        return c;
    }
    const Code simplest = instruction(machine_.ending_.front(), state, 0);
    return simplest ? simplest : Code(machine_.parts_.draw(dice_, machine_.parts_.syntax().id("Code"), 1));
  }

  /// Brings a branch to the one value that a join expects.
  Code join(const Instruction& joins, const AbstractState& state) {
    Code c = make(joins);
    if (state.top == nullptr) return afterLiteral(c);
    for (const AbstractState::Cell* cell = state.top->below; cell != nullptr && machine_.combinesTwo_;
         cell = cell->below)
      c = make(*machine_.combinesTwo_, c);
    return c;
  }

  const CodeGenerator& machine_;
  Dice& dice_;
  Random& random_;
  bool reckless_;
};

CodeGenerator::CodeGenerator(const LaidOutPair& pair) : parts_(pair.grammar) {
  for (const Constructor* op : pair.grammar.sort("Code").constructors) {
    const Instruction each{op, pair.effectOf(*op)};
    const Effect& effect = each.effect;
    const bool continues = std::ranges::count(op->fields, "Code", &Field::sort) > 0;
    (continues ? continuing_ : ending_).push_back(each);

    const auto note = [&](std::optional<Instruction>& first, bool suits) {
      if (suits && !first) first = each;
    };
    const bool givesNumber = effect.leaves == Num.op || effect.pushes == std::vector{Num.op};
    note(givesLiteral_,
         fieldsOf(*op) == "Int, Code" && givesNumber && effect.needs == any && effect.pops.empty());
    note(combinesTwo_, fieldsOf(*op) == "Code" && givesNumber && effect.pops.size() == 2);
    note(storesClosure_, continues && effect.writes == Clo.op);
    note(removesHandler_, effect.control == Control::removesHandler);
    note(returns_, effect.control == Control::returns);
    note(joins_, effect.control == Control::joins);
  }
  // The simplest ending keeps the accumulator, so it shows the most.
  ending_.push_back(ending_.front());
}

Code CodeGenerator::draw(Dice& dice, const AbstractState& state, Nodes length, bool reckless) const {
  return Draw(*this, dice, reckless).code(state, length);
}

}  // namespace propcheck
