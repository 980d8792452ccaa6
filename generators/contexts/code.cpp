#include "generators/contexts/code.hpp"

#include <optional>

#include "src/pairs/further.hpp"
#include "src/term/edit.hpp"

namespace propcheck {

using Holds = Scene::Holds;

Scene Scene::insideFunction() const {
  Scene inside{
      .canReturn = true, .mustReturn = true, .variables = variables, .numberVariables = numberVariables};
  inside.hold(Reg{0}, Holds::reserved);
  inside.bind(true);
  return inside;
}

/// Each function gives null code if the scene does not allow its instruction.
class CodeGenerator::Draw {
 public:
  Draw(const CodeGenerator& machine, Dice& dice, bool reckless)
      : machine_(machine), dice_(dice), random_(dice.random), reckless_(reckless) {}

  Code code(const Scene& scene, Nodes length) {
    for (std::size_t attempt = 0; length > 1 && attempt < 6 && !machine_.continuing_.empty(); ++attempt) {
      if (const Code c = instruction(*random_.pick(machine_.continuing_), scene, length - 1)) return c;
    }
    return ending(scene);
  }

 private:
  bool careless() { return reckless_ && random_.percent(45); }

  template <class Predicate>
  std::optional<Reg> registerWhere(const Scene& scene, Predicate suitable) {
    const std::size_t candidates = std::min(scene.inUse + 2, Scene::tracked);
    const std::size_t start = random_.below(candidates);
    // The first free register is the likeliest to hold something by accident.
    if (careless())
      return static_cast<Reg>(random_.percent(60) ? std::min(scene.inUse, candidates - 1) : start);
    for (std::size_t i = 0; i < candidates; ++i) {
      const std::size_t r = (start + i) % candidates;
      if (suitable(scene.registers[r])) return static_cast<Reg>(r);
    }
    return {};
  }

  std::optional<Reg> holding(const Scene& scene, Holds kind) {
    return registerWhere(scene, [kind](Holds held) { return held == kind; });
  }

  std::optional<Reg> write(Scene& scene, Holds kind) {
    const auto r = registerWhere(scene, [](Holds held) { return held != Holds::reserved; });
    if (r) scene.hold(*r, kind);
    return r;
  }

  bool accumulatorHolds(const Scene& scene, Holds kind) { return scene.accumulator == kind || careless(); }

  Code instruction(const Constructor& op, Scene scene, Nodes rest) {
    if (machine_.shape_.stack) return onStack(op, scene, rest);
    if (&op == &arith::STORE) return store(op, Holds::number, scene, rest);
    if (&op == &lambda::STC) return store(op, Holds::closure, scene, rest);
    if (&op == &arith::ADD && !accumulatorHolds(scene, Holds::number)) return {};
    if (&op == &lambda::LOOKUP) return lookUp(scene, rest);
    if (&op == &lambda::ABS) return closure(scene, rest);
    if (&op == &lambda::APP) return call(scene, rest);
    if (&op == &exceptions::MARK) return mark(scene, rest);
    if (&op == &exceptions::UNMARK) {
      if (scene.marks == 0) return {};
      --scene.marks;
      return exceptions::UNMARK(code(scene, rest));
    }
    if (&op == &loops::LABEL) {
      // Never a JUMP's target, or most code would loop for ever.
      const auto r = write(scene, Holds::unknown);
      return r ? loops::LABEL(*r, code(scene, rest)) : Code();
    }
    return general(op, scene, rest);
  }

  Code store(const Constructor& op, Holds kind, Scene& scene, Nodes rest) {
    const auto r = accumulatorHolds(scene, kind) ? write(scene, kind) : std::nullopt;
    if (!r) return {};
    Parts parts(op);
    parts.operands[0] = static_cast<Int>(*r);
    parts.children[0] = code(scene, rest);
    return Code(parts.build());
  }

  Code lookUp(Scene& scene, Nodes rest) {
    if (scene.variables == 0 && !careless()) return {};
    const std::size_t i = random_.below(scene.variables);
    scene.accumulator = i < 32 && ((scene.numberVariables >> i) & 1U) != 0 ? Holds::number : Holds::unknown;
    return lambda::LOOKUP(static_cast<Index>(i), code(scene, rest));
  }

  // Left to chance, ABS, STC, an argument and APP would seldom come in a row.
  Code closure(Scene& scene, Nodes rest) {
    const Code body = code(scene.insideFunction(), 1 + random_.below(4));
    scene.accumulator = Holds::closure;
    const Code stored = random_.percent(60) ? store(lambda::STC, Holds::closure, scene, rest) : Code();
    return lambda::ABS(body, stored ? stored : code(scene, rest));
  }

  Code call(Scene& scene, Nodes rest) {
    const auto r = holding(scene, Holds::closure);
    if (!r) return {};
    const bool hasArgument = accumulatorHolds(scene, Holds::number);
    scene.accumulator = Holds::number;
    // A machine that saves only a frame loses the registers from r on.
    for (auto i = static_cast<std::size_t>(*r); i < scene.inUse; ++i) {
      if (scene.registers[i] == Holds::reserved && !careless()) return {};
      if (!reckless_) scene.registers[i] = Holds::nothing;
    }
    const Code c = lambda::APP(*r, code(scene, rest));
    return hasArgument ? c : arith::LOAD(dice_.literal(), c);
  }

  Code mark(Scene& scene, Nodes rest) {
    const auto r = write(scene, Holds::reserved);
    if (!r) return {};
    Scene caught = scene;
    caught.accumulator = Holds::number;
    const Code handler = code(caught, 1 + random_.below(std::min<Nodes>(rest, 3)));
    ++scene.marks;
    return exceptions::MARK(*r, handler, code(scene, rest));
  }

  Code onStack(const Constructor& op, Scene& scene, Nodes rest) {
    const auto pops = [&](std::size_t popped, std::size_t pushed) {
      if (scene.stackDepth < popped) return false;
      scene.stackDepth = scene.stackDepth - popped + pushed;
      return true;
    };
    if (&op == &stack::PUSH) return pops(0, 1) ? general(op, scene, rest) : Code();
    if (&op == &stack::ITE) return pops(3, 1) ? general(op, scene, rest) : Code();
    if (&op == &stack::LITE) return pops(1, 0) ? general(op, scene, rest) : Code();
    if (&op != &stack::LITE3) return pops(2, 1) ? general(op, scene, rest) : Code();
    if (!pops(1, 1)) return {};
    const Code yes = code({.mustJoin = true}, 1 + random_.below(3));
    const Code no = code({.mustJoin = true}, 1 + random_.below(3));
    return stack::LITE3(yes, no, code(scene, rest));
  }

  Code general(const Constructor& op, Scene scene, Nodes rest) {
    Parts parts(op);
    std::size_t operands = 0;
    for (const Field& field : op.fields) {
      if (field.kind == Field::Kind::child) continue;
      Int operand = field.kind == Field::Kind::integer ? dice_.literal() : static_cast<Int>(random_.below(2));
      if (field.kind == Field::Kind::reg) {
        const auto r = holding(scene, &op == &loops::JUMP ? Holds::label : Holds::number);
        if (!r) return {};
        operand = static_cast<Int>(*r);
        if (machine_.shape_.cleansUp && &op != &cleanup::LDA) scene.hold(*r, Holds::nothing);
      }
      parts.operands[operands++] = operand;
    }
    scene.accumulator = Holds::number;
    std::size_t children = 0;
    for (const Field& field : op.fields) {
      if (field.kind != Field::Kind::child) continue;
      const TermGenerator& others = machine_.parts_;
      parts.children[children++] = field.sort == "Code"
                                       ? code(scene, std::max<Nodes>(1, rest / op.children))
                                       : others.draw(dice_, others.syntax().id(field.sort), 3);
    }
    return Code(parts.build());
  }

  Code ending(const Scene& scene) {
    if (scene.mustJoin) return scene.stackDepth == 1 ? stack::JOIN() : balance(scene);
    if (scene.mustReturn && machine_.has(lambda::RET) && random_.percent(90)) {
      Code c = lambda::RET();
      for (std::size_t i = 0; i < scene.marks; ++i) c = exceptions::UNMARK(c);
      return scene.accumulator == Holds::number ? c : arith::LOAD(dice_.literal(), c);
    }
    for (std::size_t attempt = 0; attempt < 8; ++attempt) {
      const Constructor& op = *random_.pick(machine_.ending_);
      const bool returns = scene.canReturn && scene.marks == 0;
      if (&op == &stack::JOIN || (&op == &lambda::RET && !returns && !careless())) continue;
      if (const Code c = general(op, scene, 0)) return c;
    }
    const Code simplest = general(*machine_.ending_.front(), scene, 0);
    return simplest ? simplest : Code(machine_.parts_.draw(dice_, machine_.parts_.syntax().id("Code"), 1));
  }

  /// Brings a branch to the one value that JOIN expects.
  Code balance(Scene scene) {
    const bool empty = scene.stackDepth == 0;
    scene.stackDepth = empty ? 1 : scene.stackDepth - 1;
    const Code rest = ending(scene);
    return empty ? stack::PUSH(dice_.literal(), rest) : stack::ADD(rest);
  }

  const CodeGenerator& machine_;
  Dice& dice_;
  Random& random_;
  bool reckless_;
};

CodeGenerator::CodeGenerator(const Pair& pair) : shape_(pair.shape), parts_(pair.grammar) {
  for (const Constructor* op : pair.grammar.sort("Code").constructors) {
    const bool continues = std::ranges::find(op->fields, "Code", &Field::sort) != op->fields.end();
    (continues ? continuing_ : ending_).push_back(op);
  }
  // The simplest ending keeps the accumulator, so it shows the most.
  ending_.push_back(ending_.front());
}

bool CodeGenerator::has(const Constructor& instruction) const {
  return std::ranges::find(ending_, &instruction) != ending_.end();
}

Code CodeGenerator::draw(Dice& dice, const Scene& scene, Nodes length, bool reckless) const {
  return Draw(*this, dice, reckless).code(scene, length);
}

}  // namespace propcheck
