#include <algorithm>
#include <map>
#include <stdexcept>

#include "tests/vm/bytecode.hpp"

namespace vm {
namespace {

struct Object;

/// A number, unless it has an object. A comparison gives 0 or 1, and what is undefined is 0.
struct Value {
  std::int64_t number = 0;
  Object* object = nullptr;
};

struct Object {
  enum class Kind : std::uint8_t { freed, string, closure, upvalue, type, instance, bound };

  Kind kind = Kind::freed;
  bool isMarked = false;
  std::string text{};
  const Function* function = nullptr;
  std::vector<Object*> upvalues{};
  /// The methods of a class, or the fields of an instance.
  std::map<std::string, Value> members{};
  /// The class of an instance, the superclass of a class, or the closure of a bound method.
  Object* parent = nullptr;
  /// That of a closed upvalue, or the receiver of a bound method.
  Value value{};
  std::size_t slot = 0;
  bool isOpen = false;
};
using Kind = Object::Kind;

class Machine {
 public:
  Machine(const Script& script, Fault fault) : script_(script), fault_(fault) {}

  std::string output() {
    try {
      push(allocate({.kind = Kind::closure, .function = &script_.front()}));
      for (enter(stack_[0].object, 0); !frames_.empty();)
        step(frames_.back().closure->function->code[frames_.back().next++]);
    } catch (const std::runtime_error& error) {
      output_ += std::string(error.what()) + "\n";
    }
    return output_;
  }

 private:
  struct Frame {
    Object* closure;
    std::size_t base;
    std::size_t next = 0;
  };

  Value& top(std::size_t below = 0) { return stack_[height_ - 1 - below]; }
  void push(Value value) { stack_.at(height_++) = value; }
  void push(Object* object) { push({0, object}); }
  Value pop() { return stack_[--height_]; }

  static Object& as(Kind kind, Object* object) {
    if (object == nullptr || object->kind != kind) throw std::runtime_error("wrong kind of value");
    return *object;
  }
  static Object* methodOf(Object* type, const std::string& name) {
    const auto found = as(Kind::type, type).members.find(name);
    if (found == type->members.end()) throw std::runtime_error("no such method");
    return found->second.object;
  }

  void mark(Object* object) {
    if (object == nullptr || object->isMarked) return;
    object->isMarked = true;
    for (Object* upvalue : object->upvalues) mark(upvalue);
    const bool skipsParent = fault_ == Fault::collectorSkipsInheritedMethod && object->kind == Kind::type;
    for (const auto& [name, member] : object->members) {
      if (!skipsParent || member.number == 0) mark(member.object);
    }
    if (!skipsParent) mark(object->parent);
    if (fault_ !=
        (object->kind == Kind::bound ? Fault::collectorSkipsReceiver : Fault::collectorSkipsClosedUpvalue))
      mark(object->value.object);
  }

  /// It collects before every allocation, as a machine under test would.
  Object* allocate(Object made) {
    for (std::size_t i = 0; i < height_; ++i) mark(stack_[i].object);
    for (const Frame& frame : frames_) mark(frame.closure);
    for (Object* upvalue : open_) mark(upvalue);
    for (const auto& [name, global] : globals_) mark(global.object);
    std::erase_if(live_, [](Object* object) {
      if (!object->isMarked) *object = {};
      object->isMarked = false;
      return object->kind == Kind::freed;
    });
    return live_.emplace_back(&heap_.emplace_back(std::move(made)));
  }

  Object* capture(std::size_t slot) {
    const auto known = std::ranges::find(open_, slot, &Object::slot);
    if (known != open_.end() && fault_ != Fault::upvaluesAreNotShared) return *known;
    Object* const upvalue = allocate({.kind = Kind::upvalue, .slot = slot, .isOpen = true});
    const bool sorts = fault_ != Fault::openUpvaluesAreUnsorted;
    open_.insert(sorts ? std::ranges::upper_bound(open_, slot, {}, &Object::slot) : open_.end(), upvalue);
    return upvalue;
  }

  void closeFrom(std::size_t slot) {
    for (; !open_.empty() && open_.back()->slot >= slot; open_.pop_back()) {
      open_.back()->value = stack_[open_.back()->slot];
      open_.back()->isOpen = false;
    }
  }

  void makeClosure(const Function& function) {
    Object* const closure = allocate({.kind = Kind::closure, .function = &function});
    push(closure);
    for (const Capture& each : function.captures) {
      const std::vector<Object*>& outer = frames_.back().closure->upvalues;
      auto index = static_cast<std::size_t>(each.index);
      if (!each.isLocal && fault_ == Fault::outerUpvalueByPosition)
        index = closure->upvalues.size() % outer.size();
      Object* const upvalue = each.isLocal ? capture(frames_.back().base + index) : outer[index];
      closure->upvalues.push_back(upvalue);
    }
  }

  void enter(Object* closure, std::size_t arguments) {
    frames_.push_back({&as(Kind::closure, closure), height_ - arguments - 1});
  }

  void call(std::size_t arguments) {
    Object* const callee = top(arguments).object;
    const bool isBound = callee != nullptr && callee->kind == Kind::bound;
    if (isBound) top(arguments) = callee->value;
    enter(isBound ? callee->parent : callee, arguments);
  }

  void invoke(const Instruction& site, std::size_t arguments) {
    Object& receiver = as(Kind::instance, top(arguments).object);
    const bool prefersMethod =
        fault_ == Fault::methodHidesField && receiver.parent->members.contains(site.name);
    if (receiver.members.contains(site.name) && !prefersMethod) {
      top(arguments) = receiver.members[site.name];
      return call(arguments);
    }
    auto& [type, method] = caches_[&site];
    if (type == nullptr || (type != receiver.parent && fault_ != Fault::cacheIgnoresClass))
      method = methodOf(type = receiver.parent, site.name);
    enter(method, arguments);
  }

  void leave() {
    const Value result = pop();
    const std::size_t base = frames_.back().base;
    closeFrom(fault_ == Fault::returnLeavesParameterOpen ? base + 2 : base);
    height_ = base;
    frames_.pop_back();
    push(result);
  }

  void add() {
    constexpr std::size_t longest = 1'000;
    if (top().object == nullptr && top(1).object == nullptr) return arithmetic(top(1).number + top().number);
    const std::string text = as(Kind::string, top(1).object).text + as(Kind::string, top().object).text;
    if (text.size() > longest) throw std::runtime_error("too large");
    top(1) = {0, allocate({.kind = Kind::string, .text = text})};
    pop();
  }

  void arithmetic(std::int64_t result) {
    constexpr std::int64_t largest = std::int64_t{1} << 53U;
    if (result > largest || result < -largest) throw std::runtime_error("too large");
    pop();
    top() = {result};
  }

  Value& upvalueAt(std::size_t index) {
    Object& upvalue = *frames_.back().closure->upvalues[index];
    return upvalue.isOpen ? stack_[upvalue.slot] : upvalue.value;
  }

  void step(const Instruction& instruction) {
    Frame& frame = frames_.back();
    const auto n = static_cast<std::size_t>(instruction.operand);
    const std::string& name = instruction.name;
    switch (instruction.op) {
      case Op::number: return push({instruction.operand});
      case Op::string: return push(allocate({.kind = Kind::string, .text = name}));
      case Op::undefined: return push(Value());
      case Op::closeUpvalue: closeFrom(height_ - 1); [[fallthrough]];
      case Op::pop: --height_; return;
      case Op::getLocal: return push(stack_[frame.base + n]);
      case Op::setLocal: stack_[frame.base + n] = top(); return;
      case Op::getUpvalue: return push(upvalueAt(n));
      case Op::setUpvalue:
        if (frame.closure->upvalues[n]->isOpen || fault_ != Fault::closedUpvalueIsNotWritten)
          upvalueAt(n) = top();
        return;
      case Op::getGlobal: return push(globals_[name]);
      case Op::setGlobal: globals_[name] = top(); return;
      case Op::getField: top() = as(Kind::instance, top().object).members[name]; return;
      case Op::setField:
        as(Kind::instance, top(1).object).members[name] = top();
        top(1) = top();
        --height_;
        return;
      case Op::add: return add();
      case Op::subtract: return arithmetic(top(1).number - top().number);
      case Op::less: return arithmetic(top(1).number < top().number ? 1 : 0);
      case Op::jump: frame.next = n; return;
      case Op::jumpIfFalse: frame.next = pop().number == 0 ? n : frame.next; return;
      case Op::closure: return makeClosure(script_[n]);
      case Op::call: return call(n);
      case Op::invoke: return invoke(instruction, n);
      case Op::invokeSuper: {
        Object* const superclass = pop().object;
        const bool isDynamic = fault_ == Fault::superOfReceiver && name != "constructor";
        return enter(
            methodOf(isDynamic ? as(Kind::instance, top(n).object).parent->parent : superclass, name), n);
      }
      case Op::construct: {
        Object* const type = top(n).object;
        top(n) = {0, allocate({.kind = Kind::instance, .parent = type})};
        return enter(methodOf(type, "constructor"), n);
      }
      case Op::makeClass: return push(allocate({.kind = Kind::type}));
      case Op::inherit:
        top().object->parent = top(1).object;
        // The number says that the method is inherited.
        for (const auto& [key, method] : as(Kind::type, top(1).object).members)
          top().object->members[key] = {1, method.object};
        return;
      case Op::method:
        top(1).object->members[name] = top();
        --height_;
        return;
      case Op::leave: return leave();
      case Op::print:
        output_ +=
            top().object != nullptr ? as(Kind::string, top().object).text : std::to_string(top().number);
        output_ += "\n";
        return;
      case Op::tick:
        if (fuel_-- == 0) throw std::runtime_error("out of fuel");
        return push(Value());
      case Op::bind: {
        Object& receiver = as(Kind::instance, top().object);
        top() = {0,
                 allocate({.kind = Kind::bound, .parent = methodOf(receiver.parent, "m"), .value = top()})};
        return;
      }
    }
  }

  const Script& script_;
  Fault fault_;
  std::vector<Value> stack_ = std::vector<Value>(16'384);
  std::size_t height_ = 0;
  std::vector<Frame> frames_;
  std::map<std::string, Value> globals_;
  std::vector<Object*> open_;
  /// Nothing is reused, so a freed object stays one.
  std::deque<Object> heap_;
  std::vector<Object*> live_;
  std::map<const Instruction*, std::pair<Object*, Object*>> caches_;
  int fuel_ = 200;
  std::string output_;
};

}  // namespace

std::string run(const Script& script, Fault fault) { return Machine(script, fault).output(); }

}  // namespace vm
