#include "properties/mutants/mutants.hpp"

namespace propcheck {

void Planter::plant(const char* name, const char* description, const std::function<void(Pair&)>& change) {
  const auto planted = [subject = pair_, change] {
    Pair pair = builtinPair(subject);
    change(pair);
    return pair;
  };
  all_.push_back({pair_ + "/" + name, description, [planted] { return checksOf(planted()); }, planted});
}

void Planter::comp(const char* name, const char* description, Opcode op, Comp equation) {
  plant(name, description, [=](Pair& pair) {
    pair.comp = [=, reference = pair.comp](const Compiler& comp, Expr x, Reg r, Code c) {
      const Code code = x.is(op) ? equation(comp, x, r, c) : Code();
      return code ? code : reference(comp, x, r, c);
    };
  });
}

void Planter::step(const char* name, const char* description, Opcode op, Step equation) {
  plant(name, description, [=](Pair& pair) {
    pair.step = [=, reference = pair](Code c, Conf& s) {
      return c.is(op) ? equation(reference, c, s) : reference.step(c, s);
    };
  });
}

void Planter::fail(const char* name, const char* description, Fail equation) {
  plant(name, description,
        [=](Pair& pair) { pair.fail = [=, reference = pair](Conf& s) { return equation(reference, s); }; });
}

void Planter::order(const char* name, const char* description, bool (*below)(const Conf&, const Conf&)) {
  plant(name, description, [=](Pair& pair) { pair.below = below; });
}

void Planter::orderIgnoring(const char* name, const char* description, Term Conf::* component) {
  plant(name, description, [=](Pair& pair) {
    pair.below = [=](Conf s, const Conf& t) {
      s.*component = t.*component;
      return pointwise(s, t);
    };
  });
}

void Planter::memory(const char* name, const char* description, const MemoryModel& model) {
  plant(name, description, [model](Pair& pair) { pair.models.front() = model; });
}

void Planter::addReusesRegister() {
  comp("add-reuses-register", "the right operand may overwrite the saved left one", arith::Add,
       [](const Compiler& comp, Expr x, Reg r, Code c) {
         return comp(x[0], r, arith::STORE(r, comp(x[1], r, arith::ADD(r, c))));
       });
}

void Planter::emptyReadsAsZero() {
  step(
      "empty-reads-as-zero", "ADD tests whether its register is free, and then adds nothing", arith::ADD,
      [](const Pair& reference, Code c, Conf& s) { return s.m.peek(c.reg()) ? reference.step(c, s) : c[0]; });
}

void Planter::failTestsRegister() {
  fail("fail-tests-register", "fail takes a handler whose register is free for the outermost",
       [](const Pair& reference, Conf& s) {
         if (s.h.is(exceptions::Handler) && !s.m.peek(s.h.reg())) s.h = exceptions::Outermost();
         return reference.fail(s);
       });
}

}  // namespace propcheck
