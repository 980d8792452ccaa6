#include <algorithm>
#include <cctype>
#include <optional>
#include <stdexcept>

#include "tests/vm/bytecode.hpp"

namespace vm {
namespace {

class Compiler {
 public:
  Compiler(std::string_view source, Fault fault) : rest_(source), fault_(fault) { take(); }

  std::vector<Script> file() {
    std::vector<Script> scripts;
    while (!token_.empty()) {
      script_ = &scripts.emplace_back(1);
      open_ = {{&script_->front(), {{"", 0}}}};
      expect({"test", "(", "function", "(", ")", "{"});
      while (!accept("}")) statement();
      expect({")", ";"});
      leaveWithoutValue();
    }
    return scripts;
  }

 private:
  struct Local {
    std::string name;
    int depth;
    bool isCaptured = false;
  };
  struct Loop {
    std::size_t locals;
    std::vector<std::size_t> breaks{};
  };
  struct OpenFunction {
    Function* function;
    std::vector<Local> locals;
    int depth = 0;
    bool isConstructor = false;
    std::vector<Loop> loops{};
  };

  std::string take() {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \n")));
    std::size_t length = rest_.starts_with('"') ? rest_.find('"', 1) + 1 : 0;
    while (!rest_.starts_with('"') && length < rest_.size() && std::isalnum(rest_[length]) != 0) ++length;
    const std::string_view next = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(next.size());
    std::string taken(token_);
    token_ = next;
    return taken;
  }
  bool accept(std::string_view token) { return token_ == token && !take().empty(); }
  void expect(std::initializer_list<std::string_view> tokens) {
    for (const std::string_view token : tokens) {
      if (!accept(token))
        throw std::runtime_error("expected " + std::string(token) + " at " + std::string(token_));
    }
  }

  OpenFunction& here() { return open_.back(); }
  std::size_t emit(Op op, std::int64_t operand = 0, const std::string& name = "") {
    here().function->code.push_back({op, operand, name});
    return here().function->code.size() - 1;
  }
  void patch(std::size_t jump) { here().function->code[jump].operand = std::ssize(here().function->code); }

  void discardLocals(std::size_t kept, bool closes) {
    for (std::size_t i = here().locals.size(); i-- > kept;)
      emit(here().locals[i].isCaptured && closes ? Op::closeUpvalue : Op::pop);
  }

  void block() {
    expect({"{"});
    const std::size_t outer = here().locals.size();
    ++here().depth;
    while (!accept("}")) statement();
    --here().depth;
    discardLocals(outer, fault_ != Fault::blockLeavesUpvalueOpen);
    here().locals.resize(outer, {"", 0});
  }

  /// Gives the value on top of the stack a name.
  void declare(const std::string& name) {
    if (here().depth > 0) return here().locals.push_back({name, here().depth});
    emit(Op::setGlobal, 0, name);
    emit(Op::pop);
  }

  std::optional<Capture> resolve(std::size_t level, const std::string& name) {
    std::vector<Local>& locals = open_[level].locals;
    for (std::int64_t i = std::ssize(locals); i-- > 0;) {
      Local& local = locals[static_cast<std::size_t>(i)];
      if (local.name != name) continue;
      local.isCaptured |= level + 1 < open_.size();
      return Capture{true, i};
    }
    const std::optional<Capture> outer = level > 0 ? resolve(level - 1, name) : std::nullopt;
    if (!outer) return {};
    std::vector<Capture>& captures = open_[level].function->captures;
    if (std::ranges::count(captures, *outer) == 0) captures.push_back(*outer);
    return Capture{false, std::ranges::find(captures, *outer) - captures.begin()};
  }

  void access(const std::string& name, bool sets) {
    const std::optional<Capture> place = resolve(open_.size() - 1, name);
    const Op get = !place ? Op::getGlobal : place->isLocal ? Op::getLocal : Op::getUpvalue;
    const Op set = !place ? Op::setGlobal : place->isLocal ? Op::setLocal : Op::setUpvalue;
    emit(sets ? set : get, place ? place->index : 0, name);
  }

  void leaveWithoutValue(bool keepsThis = true) {
    emit(here().isConstructor && keepsThis ? Op::getLocal : Op::undefined);
    emit(Op::leave);
  }

  void function(const std::string& method) {
    const std::int64_t number = std::ssize(*script_);
    open_.push_back(
        {&script_->emplace_back(), {{method.empty() ? "" : "this", 1}}, 1, method == "constructor"});
    for (expect({"("}); !accept(")"); accept(",")) declare(take());
    for (expect({"{"}); !accept("}");) statement();
    leaveWithoutValue();
    open_.pop_back();
    emit(Op::closure, number);
  }

  // The superclass is a variable around the methods, which capture it.
  void classDeclaration() {
    const std::string name = take();
    emit(Op::makeClass);
    declare(name);
    const bool inherits = accept("extends");
    if (inherits) access(take(), false);
    if (!inherits) emit(Op::undefined);
    here().locals.push_back({"super", here().depth});
    access(name, false);
    here().locals.push_back({"", here().depth});
    if (inherits) emit(Op::inherit);
    for (expect({"{"}); !accept("}");) {
      const std::string method = take();
      function(method);
      emit(Op::method, 0, method);
    }
    discardLocals(here().locals.size() - 2, true);
    here().locals.resize(here().locals.size() - 2, {"", 0});
  }

  std::size_t condition() {
    expect({"("});
    expression();
    expect({")"});
    return emit(Op::jumpIfFalse);
  }

  void statement() {
    if (token_ == "{") return block();
    if (accept("class")) return classDeclaration();
    if (accept("function")) {
      const std::string name = take();
      function("");
      return declare(name);
    }
    if (accept("if")) {
      const std::size_t toElse = condition();
      block();
      const std::size_t toEnd = emit(Op::jump);
      patch(toElse);
      if (accept("else")) block();
      return patch(toEnd);
    }
    if (accept("while")) {
      const std::int64_t start = std::ssize(here().function->code);
      here().loops.push_back({here().locals.size(), {condition()}});
      block();
      emit(Op::jump, start);
      for (const std::size_t jump : here().loops.back().breaks) patch(jump);
      return here().loops.pop_back();
    }
    simpleStatement();
    expect({";"});
  }

  void simpleStatement() {
    if (accept("let")) {
      const std::string name = take();
      expect({"="});
      expression();
      declare(name);
    } else if (accept("break")) {
      discardLocals(here().loops.back().locals, fault_ != Fault::breakLeavesUpvalueOpen);
      here().loops.back().breaks.push_back(emit(Op::jump));
    } else if (accept("return")) {
      if (token_ == ";") return leaveWithoutValue(fault_ != Fault::returnInConstructorLosesThis);
      expression();
      emit(Op::leave);
    } else {
      expression();
      emit(Op::pop);
    }
  }

  /// Operators have no precedence, so the source brackets them.
  void expression() {
    postfix();
    while (token_ == "+" || token_ == "-" || token_ == "<") {
      const std::string op = take();
      postfix();
      emit(op == "+" ? Op::add : op == "-" ? Op::subtract : Op::less);
    }
  }

  std::int64_t arguments() {
    std::int64_t count = 0;
    for (expect({"("}); !accept(")"); accept(","), ++count) expression();
    return count;
  }

  void postfix() {
    for (primary(); token_ == "(" || token_ == ".";) {
      const std::string name = accept(".") ? take() : "";
      if (token_ == "(") {
        emit(name.empty() ? Op::call : Op::invoke, arguments(), name);
      } else if (accept("=")) {
        expression();
        emit(Op::setField, 0, name);
      } else {
        emit(Op::getField, 0, name);
      }
    }
  }

  void primary() {
    const std::string word = take();
    if (word.empty()) throw std::runtime_error("the file ends in an expression");
    if (word == "function") return function("");
    if (word == "(") {
      expression();
      expect({")"});
    } else if (std::isdigit(word[0]) != 0) {
      emit(Op::number, std::stoll(word));
    } else if (word[0] == '"') {
      emit(Op::string, 0, word.substr(1, word.size() - 2));
    } else if (word == "print" || word == "tick" || word == "bound") {
      arguments();
      emit(word == "print" ? Op::print : word == "tick" ? Op::tick : Op::bind);
    } else if (word == "new") {
      access(take(), false);
      emit(Op::construct, arguments());
    } else if (word == "super") {
      const std::string name = accept(".") ? take() : "constructor";
      access("this", false);
      const std::int64_t count = arguments();
      access("super", false);
      emit(Op::invokeSuper, count, name);
    } else {
      const bool sets = accept("=");
      if (sets) expression();
      access(word, sets);
    }
  }

  std::string_view rest_;
  std::string_view token_;
  Fault fault_;
  Script* script_ = nullptr;
  std::vector<OpenFunction> open_;
};

}  // namespace

std::vector<Script> compile(std::string_view source, Fault fault) { return Compiler(source, fault).file(); }

}  // namespace vm
