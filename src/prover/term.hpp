// The prover's terms. Equal terms are one object, so they are compared by address.
#pragma once

#include <unordered_set>

#include "src/core/core.hpp"

namespace propcheck::prover {

using core::Constructor, core::Primitive, core::Type;

struct Function;
struct Node;
using Term = const Node*;

struct Node {
  enum class Kind : std::uint8_t {
    variable,
    number,
    constructor,  ///< A closure is one too.
    operation,    ///< A primitive that gives a number or a memory, and is always defined.
    // The last two are no values, and never stand within a term.
    call,
    test,  ///< `equal`, `less`, `freeFrom`, or `get` with its result in a Maybe
  };

  bool isVariable() const { return kind == Kind::variable; }
  bool is(Primitive other) const {
    return (kind == Kind::operation || kind == Kind::test) && primitive == other;
  }
  bool hasHeadOf(Term other) const;

  Kind kind;
  const Type* type;
  std::vector<Term> arguments{};
  Int number = 0;
  const Constructor* constructor = nullptr;
  const Function* function = nullptr;
  Primitive primitive{};
  /// What the file calls a variable. Several may have one name.
  std::string name{};
  /// Counts terms as they are made. Unlike an address, it is the same in every run.
  std::size_t serial = 0;
  std::size_t size = 1;
};

using Substitution = std::vector<std::pair<Term, Term>>;

/// Null if it has none.
Term valueIn(const Substitution& substitution, Term variable);
/// Whether `part` is the term or stands within it.
bool occurs(Term part, Term term);
void forEachPart(Term term, const std::function<void(Term)>& visit);
/// Adds those that are not there yet.
void addVariables(Term term, std::vector<Term>& variables);

template <class Range, class Item>
bool contains(const Range& range, const Item& item) {
  return std::ranges::find(range, item) != range.end();
}

/// A unit of the search's work: about one term or one fact that it looks at.
using Work = std::int64_t;

/// Thrown when the search has used up its work, or a term has grown too large.
struct BoundReached {};

class Terms {
 public:
  /// An empty name stands for one that is usual for the type.
  Term variable(std::string name, const Type& type);
  Term number(Int n, const Type& type);
  Term construct(const Constructor& constructor, std::vector<Term> fields = {});
  Term operation(Primitive primitive, const Type& type, std::vector<Term> arguments);
  Term test(Primitive primitive, const Type& type, std::vector<Term> arguments);
  Term call(const Function& function, std::vector<Term> arguments);

  /// The term with `changed` of each of its arguments.
  template <class Change>
  Term map(Term term, const Change& changed) {
    spend(1);
    std::vector<Term> arguments = term->arguments;
    for (Term& each : arguments) each = changed(each);
    return arguments == term->arguments ? term : withArguments(term, std::move(arguments));
  }
  Term withArguments(Term term, std::vector<Term> arguments);
  /// It replaces any term that the substitution has, not only variables.
  Term substituted(Term term, const Substitution& substitution);

  void spend(Work work) {
    workLeft -= work;
    if (workLeft < 0) throw BoundReached();
  }

  Work workLeft = std::numeric_limits<Work>::max();

 private:
  struct Hash {
    std::size_t operator()(Term term) const;
  };
  struct Equal {
    bool operator()(Term a, Term b) const { return a->hasHeadOf(b) && a->arguments == b->arguments; }
  };

  Term shared(Node node);

  std::deque<Node> nodes_;
  std::unordered_set<Term, Hash, Equal> known_;
};

}  // namespace propcheck::prover
