// A file's equations in the form that is reasoned about. Each function is a decision tree, each call has a
// variable for its result, and each closure is a constructor of its function type.
#pragma once

#include <map>

#include "src/prover/term.hpp"

namespace propcheck::prover {

struct Body {
  enum class Kind : std::uint8_t {
    result,  ///< term
    call,    ///< term, which is a call or a test
    bind,    ///< The variable `term` gets the value of `inner`, and `rest` follows.
    match,   ///< on the variable `term`; `rest` is for the constructors that have no alternative
    undefined,
  };
  struct Alternative {
    /// A constructor, on variables.
    Term pattern;
    const Body* body;
  };

  /// Of a match on that value, which is a constructor. It binds the pattern's variables.
  const Body& taken(Term value, Substitution& variables) const;

  Kind kind = Kind::undefined;
  Term term = nullptr;
  const Body* inner = nullptr;
  const Body* rest = nullptr;
  std::vector<Alternative> alternatives{};
  /// Set where the right side of one of the function's equations begins.
  const core::Equation* equation = nullptr;
};

/// Parents come first.
void forEachBody(const Body& body, const std::function<void(const Body&)>& visit);
/// The call that a body ends with, if it has no cases. Null otherwise.
Term lastCall(const Body& body);

struct Function {
  /// Whether it only calls other functions, as `run ops s = foldl step s ops` does.
  bool isWrapper() const { return !isInCycle && lastCall(*body) != nullptr; }
  bool isOfFile() const { return source != nullptr && source->origin == core::Function::Origin::file; }
  bool isOfPrelude() const { return source != nullptr && source->origin == core::Function::Origin::prelude; }
  /// Whether it applies its first argument, a closure, to its second.
  bool isApplication() const { return source == nullptr && !primitive; }

  std::string name;
  std::vector<Term> parameters{};
  const Type* result = nullptr;
  const Body* body = nullptr;
  const core::Function* source = nullptr;
  /// If it spells out a primitive that has cases, as `div` does.
  std::optional<Primitive> primitive{};
  /// Whether it calls itself, and not only through another function of the file.
  bool isRecursive = false;
  /// Whether it calls itself in any way.
  bool isInCycle = false;
};

/// The value of each of its function's parameters.
Substitution argumentsOf(Term call);

struct Premise {
  enum class Kind : std::uint8_t {
    gives,   ///< `body` is defined, and its value is `right`.
    below,   ///< left ⊑ right
    member,  ///< `left` is an item of `right`.
  };

  /// The call, if that is all that its body is.
  Term call() const {
    return body != nullptr && body->kind == Body::Kind::call && body->term->function != nullptr ? body->term
                                                                                                : nullptr;
  }

  Kind kind;
  const Body* body;
  Term left;
  Term right;
};

struct Statement {
  const core::Statement* source;
  /// The program comes first.
  std::vector<Term> variables{};
  std::vector<Premise> premises{};
  const Body* left = nullptr;
  const Body* right = nullptr;
};

/// Whether one of its values may have another within it.
bool isRecursive(const Type& type);
/// One constructor, and no recursion: a tuple or a record.
bool isProduct(const Type& type);
bool holdsMemory(const Type& type);
/// Whether the prover has ⊑ for it.
bool canBeOrdered(const Type& type);
/// What the statement has that the prover cannot reason about. Empty if there is nothing.
std::string obstacleIn(const core::Statement& statement);

class Definitions {
 public:
  /// It takes the statements that have no obstacle. The program must outlive it. Throws BoundReached.
  explicit Definitions(const core::Program& source);
  Definitions(const Definitions&) = delete;
  Definitions& operator=(const Definitions&) = delete;

  /// For a function type, its closures.
  std::vector<const Constructor*> constructorsOf(const Type& type) const;
  /// Null unless it is a closure.
  const Function* functionOf(const Constructor& closure) const;
  /// The constructor on new variables, which are named as the file first does.
  Term pattern(const Constructor& constructor);

  Term truth(bool holds) { return terms.construct(boolean_->constructors[holds ? 1 : 0]); }
  /// `equal`, `less` or `freeFrom`
  Term test(Primitive primitive, Term a, Term b) { return terms.test(primitive, *boolean_, {a, b}); }
  /// What the register holds, as a Maybe.
  Term cell(Term reg, Term memory);
  /// A number of any type as an Integer.
  Term exact(Term number);

  const Body* body(Body made) { return &bodies_.emplace_back(std::move(made)); }
  /// The body that only gives the value, or makes the call.
  const Body* body(Term term);
  const Body* bind(Term variable, const Body* inner, const Body* rest);
  /// The calls in order, each for its variable, and then the last.
  const Body* sequence(std::span<const Substitution::value_type> calls, Term last);

  const core::Program& program;
  Terms terms;
  std::deque<Function> functions;
  std::vector<Statement> statements;

 private:
  friend class Lowering;

  const Type& madeType(Type type) { return types_.emplace_back(std::move(type)); }
  const Body* ifThenElse(Term test, const Body* yes, const Body* no);
  const Function& function(const core::Function& source);
  const Constructor& closure(const Function& function, std::size_t given, const Type& type);
  const Function& application(const Type& type);
  /// The operation, the test, or the call of a function that spells the primitive out.
  Term primitive(Primitive primitive, const Type& type, std::vector<Term> arguments);
  const Body* spelledOut(const Function& function);
  const Body* division(const Function& function);
  const Body* conversion(const Function& function);
  const Body* comparison(Term a, Term b);
  void defineApplication(Function& application);

  std::deque<Body> bodies_;
  std::deque<Type> types_;
  const Type* boolean_;
  const Type* integer_;
  std::map<const Type*, const Type*> maybes_;
  std::deque<Constructor> closures_;
  std::map<const Constructor*, const Function*> closed_;
  std::map<std::pair<const Constructor*, std::size_t>, std::string> fieldNames_;
  std::map<const core::Function*, const Function*> lowered_;
};

}  // namespace propcheck::prover
