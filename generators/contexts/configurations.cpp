#include "generators/contexts/configurations.hpp"

#include "src/machine/variables.hpp"
#include "src/pairs/further.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using Holds = Scene::Holds;

/// The sort's first constructor that holds just one integer.
const Constructor* numberIn(const Grammar& grammar, std::string_view sort) {
  for (const Constructor* constructor : grammar.sort(sort).constructors) {
    if (constructor->fields.size() == 1 && constructor->fields[0].kind == Field::Kind::integer)
      return constructor;
  }
  throw Error("the sort " + std::string(sort) + " needs a constructor that holds one Int");
}

Term number(const Constructor& form, Dice& dice) {
  detail::Builder builder(form);
  builder.add(dice.literal());
  return builder.finish();
}

}  // namespace

class ConfigurationGenerator::Draw {
 public:
  Draw(const ConfigurationGenerator& pair, Dice& dice, Case& in, const Options& options)
      : pair_(pair), shape_(pair.shape_), dice_(dice), random_(dice.random), in_(in), options_(options) {}

  Scene whole() {
    if (shape_.stack) return stack();
    if (shape_.handler) in_[var::h] = exceptions::Outermost();
    if (shape_.state) in_[var::q] = Num(dice_.literal());
    in_[var::m] = Empty();
    if (shape_.closures) callers();
    if (shape_.registerVariables) variablesInRegisters();
    if (!options_.emptyMemory) registers();

    const bool closure = shape_.closures && random_.percent(20);
    in_[var::a] = closure ? makeClosure(lambda::CloM) : number(*pair_.accumulatorNumber_, dice_);
    scene_.accumulator = closure ? Holds::closure : Holds::number;
    return scene_;
  }

 private:
  Scene stack() {
    scene_.stackDepth = random_.below(5);
    in_[var::stack] = Nil();
    for (std::size_t i = 0; i < scene_.stackDepth; ++i) {
      in_[var::stack] = stack::Push(number(*pair_.registerNumber_, dice_), in_[var::stack]);
    }
    return scene_;
  }

  void variablesInRegisters() {
    for (Env e = options_.e; e && e.is(Cons); e = e[1]) {
      if (scene_.inUse < Scene::tracked) scene_.registers[scene_.inUse] = Holds::number;
      ++scene_.inUse;
    }
  }

  /// Calls in progress, oldest first: each has its memory, and its callee knows where to return.
  void callers() {
    in_[var::l] = Nil();
    Term e = environment(scene_);
    for (std::size_t calls = random_.pick(std::array<std::size_t, 6>{0, 0, 1, 1, 2, 3}); calls > 0; --calls) {
      in_[var::e] = e;
      registers();
      in_[var::l] = Saved(in_[var::m], in_[var::l]);
      const Term back = lambda::CLO(shortCode(scene_), e);
      scene_ = {};
      in_[var::m] = Empty();
      if (!options_.emptyMemory || calls > 1) {
        scene_.canReturn = true;
        set(Reg{0}, back, Holds::reserved);
      }
      e = environment(scene_);
    }
    in_[var::e] = e;
    if (!options_.e) return;
    scene_.variables = 0;
    scene_.numberVariables = 0;
    bindAll(options_.e);
  }

  void bindAll(Env e) {
    if (!e.is(Cons)) return;
    bindAll(e[1]);
    scene_.bind(e[0].is(Num));
  }

  Term environment(Scene& scene, bool closures = true) {
    Term e = Nil();
    for (std::size_t n = random_.below(4); n > 0; --n) {
      const bool closure = closures && random_.percent(15);
      e = lambda::ConsM(closure ? makeClosure(lambda::CloM) : number(*pair_.accumulatorNumber_, dice_), e);
      scene.bind(!closure);
    }
    return e;
  }

  Term makeClosure(const Op<Term(Code, Part<"Env'">)>& form) {
    Scene captured;
    const Term e = environment(captured, false);
    return form(shortCode(captured.insideFunction()), e);
  }

  Code shortCode(Scene scene) {
    scene.accumulator = Holds::number;
    return pair_.code_.draw(dice_, scene, 1 + random_.below(4));
  }

  void set(Reg r, Term v, Holds kind) {
    in_[var::m] = Set(r, v, in_[var::m]);
    scene_.hold(r, kind);
  }

  void registers() {
    const std::size_t end = std::min(scene_.inUse + random_.below(shape_.closures ? 4 : 6), Scene::tracked);
    for (std::size_t n = scene_.inUse; n < end; ++n) {
      const auto r = static_cast<Reg>(n);
      if (pair_.savedHandler_ != nullptr && random_.percent(options_.handlers)) {
        handler(r);
      } else if (shape_.closures && random_.percent(35)) {
        set(r, makeClosure(lambda::CLO), Holds::closure);
      } else if (pair_.hasLabels_ && random_.percent(30)) {
        set(r, loops::CODE(shortCode(scene_)), Holds::label);
      } else if (!pair_.otherValues_.empty() && random_.percent(20)) {
        set(r, pair_.value(dice_, "Val"), Holds::unknown);
      } else if (random_.percent(90)) {
        set(r, number(*pair_.registerNumber_, dice_), Holds::number);
      }
    }
  }

  /// As MARK would leave it.
  void handler(Reg r) {
    Parts saved(*pair_.savedHandler_);
    for (std::size_t i = 0; i < pair_.savedHandler_->children; ++i) {
      const std::string_view sort = pair_.savedHandler_->fields[i].sort;
      saved.children[i] = sort == "Han" ? in_[var::h] : pair_.value(dice_, sort);
    }
    Scene caught = scene_;
    if (shape_.closures) {
      caught.variables = 0;
      caught.numberVariables = 0;
      saved.children[1] = environment(caught);
      in_[var::l] = Marker(in_[var::l]);
    }
    in_[var::h] = exceptions::Handler(shortCode(caught), r);
    set(r, saved.build(), Holds::reserved);
    ++scene_.marks;
  }

  const ConfigurationGenerator& pair_;
  const Shape& shape_;
  Dice& dice_;
  Random& random_;
  Case& in_;
  const Options& options_;
  Scene scene_;
};

ConfigurationGenerator::ConfigurationGenerator(const Pair& pair)
    : shape_(pair.shape),
      code_(pair),
      terms_(pair.grammar),
      accumulatorNumber_(pair.shape.stack ? nullptr : numberIn(pair.grammar, "Acc")),
      registerNumber_(numberIn(pair.grammar, "Val")),
      savedHandler_(pair.shape.handler ? pair.grammar.find("Val", exceptions::HAN) : nullptr),
      hasLabels_(pair.grammar.find("Val", loops::CODE) != nullptr) {
  for (const Constructor* form : pair.grammar.sort("Val").constructors) {
    if (form != registerNumber_ && form != savedHandler_ && form != &lambda::CLO && form != &loops::CODE) {
      otherValues_.push_back(form);
    }
  }
}

Scene ConfigurationGenerator::draw(Dice& dice, Case& in, const Options& options) const {
  return Draw(*this, dice, in, options).whole();
}

Term ConfigurationGenerator::value(Dice& dice, std::string_view sort) const {
  return terms_.draw(dice, terms_.syntax().id(sort), dice.random.percent(60) ? 1 : 2 + dice.random.below(4));
}

}  // namespace propcheck
