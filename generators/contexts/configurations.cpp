#include "generators/contexts/configurations.hpp"

#include "src/machine/variables.hpp"
#include "src/term/edit.hpp"

namespace propcheck {

class ConfigurationGenerator::Draw {
 public:
  Draw(const ConfigurationGenerator& sources, Dice& dice, Case& in, const Options& options)
      : sources_(sources),
        pair_(*sources.pair_),
        dice_(dice),
        random_(dice.random),
        in_(in),
        options_(options) {}

  AbstractState whole() {
    for (std::size_t i = 0; i < pair_.terms.size(); ++i) {
      const TermPart& part = pair_.terms[i];
      const Constructor* const sole = sources_.soleForms_[i];
      if (part->role == Role::handler) in_[part.own()] = h_ = construct(*pair_.outermostHandler);
      if (part->role == Role::own)
        in_[part.own()] = sole != nullptr ? valueOf(*sole) : sources_.value(dice_, part->sort);
      if (part->role == Role::stack) in_[part.own()] = stack();
    }
    for (const MemoryPart& part : pair_.memories) {
      if (part->role == Role::own) in_[part.own()] = cells();
    }
    if (!pair_.accumulator) return state_;

    m_ = Empty();
    if (pair_.environment) in_[pair_.environment->own()] = callers();
    if (pair_.machine.variablesInRegisters) variablesInRegisters();
    if (!options_.emptyMemory) registers();
    in_[pair_.accumulator->own()] = accumulator();
    in_[var::m] = m_;
    if (pair_.handler) in_[pair_.handler->own()] = h_;
    if (pair_.frames) in_[pair_.frames->own()] = l_;
    return state_;
  }

 private:
  Term number(const Constructor* form) { return construct(*form, dice_.literal()); }

  /// One of the declared kinds, now and then; or null.
  const declared::Holding* otherKind() {
    const std::vector<declared::Holding>& kinds = sources_.kinds_;
    return !kinds.empty() && random_.percent(30) ? &kinds[random_.below(kinds.size())] : nullptr;
  }

  Term valueOf(const Constructor& form) {
    detail::Builder builder(form);
    for (const Field& field : form.fields) {
      if (field.kind != Field::Kind::child) {
        builder.add(dice_.operand(field, 1));
      } else {
        builder.add(field.sort == "Code" ? shortCode(state_) : sources_.value(dice_, field.sort));
      }
    }
    return builder.finish();
  }

  Term accumulator() {
    if (pair_.environment && random_.percent(20)) {
      state_.accumulator = Clo;
      return closure(pair_.closure.inAccumulator);
    }
    const declared::Holding* other = otherKind();
    if (other == nullptr || other->inAccumulator == nullptr) return number(pair_.number.inAccumulator);
    state_.accumulator = other->kind;
    return valueOf(*other->inAccumulator);
  }

  Term stack() {
    Term s = Nil();
    for (std::size_t depth = random_.below(5); depth > 0; --depth) {
      const declared::Holding* other = otherKind();
      s = construct(*pair_.consOfStack,
                    other != nullptr ? valueOf(*other->inRegister) : number(pair_.number.inRegister), s);
      state_.push(other != nullptr ? other->kind : Num);
    }
    return s;
  }

  /// Mostly a number wherever a drawn address may point.
  Term cells() {
    Term m = Empty();
    for (std::size_t r = 0, end = random_.percent(10) ? random_.below(drawnRegisters) : drawnRegisters;
         r < end; ++r)
      m = Set(static_cast<Reg>(r), number(pair_.number.inRegister), m);
    return m;
  }

  void variablesInRegisters() {
    for (Env e = options_.e; e && e.is(Cons); e = e[1]) {
      if (state_.inUse < AbstractState::tracked) state_.registers[state_.inUse] = Num;
      ++state_.inUse;
    }
  }

  /// Calls in progress, oldest first: each has its memory, and its callee knows where to return. Gives the
  /// environment of the last.
  Term callers() {
    l_ = Nil();
    Term e = environment(state_);
    for (std::size_t calls = random_.pick(std::array<std::size_t, 6>{0, 0, 1, 1, 2, 3}); calls > 0; --calls) {
      registers();
      l_ = Saved(m_, l_);
      const Term back = construct(*pair_.closure.inRegister, shortCode(state_), e);
      state_ = {};
      m_ = Empty();
      if (!options_.emptyMemory || calls > 1) {
        state_.canReturn = true;
        set(Reg{0}, back, AbstractState::reserved);
      }
      e = environment(state_);
    }
    if (options_.e) {
      state_.variables = 0;
      state_.numberVariables = 0;
      bindAll(options_.e);
    }
    return e;
  }

  void bindAll(Env e) {
    if (!e.is(Cons)) return;
    bindAll(e[1]);
    state_.bind(e[0].is(Num));
  }

  Term environment(AbstractState& state, bool closures = true) {
    Term e = Nil();
    for (std::size_t n = random_.below(4); n > 0; --n) {
      const bool isClosure = closures && random_.percent(15);
      const Term v = isClosure ? closure(pair_.closure.inAccumulator) : number(pair_.number.inAccumulator);
      e = construct(*pair_.consOfEnvironment, v, e);
      state.bind(!isClosure);
    }
    return e;
  }

  Term closure(const Constructor* form) {
    AbstractState captured;
    const Term e = environment(captured, false);
    return construct(*form, shortCode(captured.insideFunction()), e);
  }

  Code shortCode(AbstractState state) {
    state.accumulator = Num;
    return sources_.code_.draw(dice_, state, 1 + random_.below(4));
  }

  void set(Reg r, Term v, KindName kind) {
    m_ = Set(r, v, m_);
    state_.hold(r, kind);
  }

  void registers() {
    const std::size_t end =
        std::min(state_.inUse + random_.below(pair_.frames ? 4 : 6), AbstractState::tracked);
    for (std::size_t n = state_.inUse; n < end; ++n) {
      const auto r = static_cast<Reg>(n);
      if (pair_.savedHandler != nullptr && random_.percent(options_.handlers)) {
        handler(r);
      } else if (pair_.environment && random_.percent(35)) {
        set(r, closure(pair_.closure.inRegister), Clo);
      } else if (const declared::Holding* other = otherKind()) {
        set(r, valueOf(*other->inRegister), other->kind);
      } else if (sources_.hasOtherValues_ && random_.percent(20)) {
        set(r, sources_.value(dice_, "Val"), declared::any);
      } else if (random_.percent(90)) {
        set(r, number(pair_.number.inRegister), Num);
      }
    }
  }

  /// As installing it would leave it.
  void handler(Reg r) {
    AbstractState caught = state_;
    caught.variables = 0;
    caught.numberVariables = 0;
    detail::Builder saved(*pair_.savedHandler);
    for (const Field& field : pair_.savedHandler->fields) {
      if (field.kind != Field::Kind::child) {
        saved.add(dice_.operand(field, 1));
      } else if (pair_.environment && field.sort == (*pair_.environment)->sort) {
        saved.add(environment(caught));
      } else {
        saved.add(field.sort == declared::handler.sort ? h_ : sources_.value(dice_, field.sort));
      }
    }
    if (pair_.frames) l_ = Marker(l_);
    h_ = construct(*pair_.installedHandler, shortCode(caught), r);
    set(r, saved.finish(), AbstractState::reserved);
    ++state_.marks;
  }

  const ConfigurationGenerator& sources_;
  const LaidOutPair& pair_;
  Dice& dice_;
  Random& random_;
  Case& in_;
  const Options& options_;
  AbstractState state_;
  /// The handler, the frames and the memory so far.
  Term h_;
  Term l_;
  Term m_;
};

ConfigurationGenerator::ConfigurationGenerator(std::shared_ptr<const LaidOutPair> pair)
    : pair_(std::move(pair)), code_(*pair_), terms_(pair_->grammar) {
  const auto has = [&](std::string_view sort, const Constructor* form) {
    return form != nullptr && pair_->grammar.find(sort, *form) == form;
  };
  for (declared::Holding holding : pair_->machine.kinds) {
    if (!has("Acc", holding.inAccumulator)) holding.inAccumulator = nullptr;
    if (holding.kind != Clo && has("Val", holding.inRegister)) kinds_.push_back(holding);
  }
  for (const TermPart& part : pair_->terms) {
    const auto& forms = pair_->grammar.sort(part->sort).constructors;
    soleForms_.push_back(forms.size() == 1 ? forms[0] : nullptr);
  }
  hasOtherValues_ =
      std::ranges::any_of(pair_->grammar.sort("Val").constructors, [&](const Constructor* form) {
        return form != pair_->number.inRegister && form != pair_->savedHandler &&
               std::ranges::count(pair_->machine.kinds, form, &declared::Holding::inRegister) == 0;
      });
}

AbstractState ConfigurationGenerator::draw(Dice& dice, Case& in, const Options& options) const {
  return Draw(*this, dice, in, options).whole();
}

Term ConfigurationGenerator::value(Dice& dice, std::string_view sort) const {
  return terms_.draw(dice, terms_.syntax().id(sort), dice.random.percent(60) ? 1 : 2 + dice.random.below(4));
}

}  // namespace propcheck
