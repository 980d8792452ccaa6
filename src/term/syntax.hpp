// A grammar with its sort names resolved and its sizes worked out.
#pragma once

#include <propcheck/grammar.hpp>

namespace propcheck {

enum class SortId : std::uint32_t {};

struct Production {
  struct Child {
    SortId sort;
    bool binds;
    Nodes smallest = 0;
    bool grows = false;
    Nodes slack = 0;  ///< If it does not grow: how much larger than its smallest it can be.
  };
  const Constructor* constructor;
  std::vector<Child> children;
  std::vector<const Field*> operands;
  Nodes smallest = 0;               ///< The size of its smallest term.
  std::size_t growingChildren = 0;  ///< Those whose sort has terms of unbounded size.
  Nodes slack = 0;                  ///< The sum over its children.
  bool plainBinary = false;         ///< Two growing children that bind nothing, and no operand.
  bool plainLeaf = false;           ///< No field, or one Int.
};

class Syntax {
 public:
  struct Sort {
    std::string name;
    std::vector<Production> productions;
    Nodes smallest = 0;
    bool grows = false;
  };

  /// Throws Error if a sort is missing or has no finite value.
  explicit Syntax(const Grammar& grammar);
  /// It works out their sizes anew.
  explicit Syntax(std::vector<Sort> sorts);

  SortId id(std::string_view name) const;
  const Sort& operator[](SortId id) const { return sorts_[static_cast<std::size_t>(id)]; }
  const std::vector<Sort>& sorts() const { return sorts_; }
  /// The position of the term's constructor in its sort: the lower, the simpler.
  std::size_t rank(SortId sort, Term term) const;
  const Production& production(SortId sort, Term term) const {
    return (*this)[sort].productions[rank(sort, term)];
  }
  /// Whether any constructor has an index among its operands.
  bool hasVariables() const { return hasVariables_; }

 private:
  void measure();
  void findSmallest();
  void findGrowing();
  void findSlack();

  std::vector<Sort> sorts_;
  bool hasVariables_ = false;
};

}  // namespace propcheck
