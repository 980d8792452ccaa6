// From the core's equations, of which the first that applies counts, to decision trees.
#pragma once

#include "src/prover/definitions.hpp"

namespace propcheck::prover {

/// For one function or one statement.
class Lowering {
 public:
  explicit Lowering(Definitions& definitions) : definitions_(definitions), terms_(definitions.terms) {}

  const Body* body(const Function& function);
  Statement statement(const core::Statement& source);
  /// Whether the premise is `a ⊑ b`.
  static bool isOrder(const core::Guard& premise) { return asserts(premise, Primitive::below); }

 private:
  /// The value of each slot.
  using Frame = std::vector<Term>;
  /// What is evaluated first, each with the variable that gets its value.
  using Binds = std::vector<std::pair<Term, const Body*>>;

  struct Match {
    const core::Pattern* pattern;
    Term value;
    /// Whether a mismatch is undefined, and does not lead to the next equation.
    bool isBinding = false;
  };
  /// An equation, with what remains to be done before it applies.
  struct Row {
    const core::Equation* equation;
    Frame frame;
    std::vector<Match> matches{};
    std::size_t guardsPassed = 0;
    bool isUndefined = false;
  };
  using Rows = std::vector<Row>;

  static bool asserts(const core::Guard& premise, Primitive primitive);
  void addPremise(const core::Guard& premise, Frame& frame, Statement& statement);
  Term termOf(const core::Pattern& pattern, const Type& type, Frame& frame, std::vector<Term>& variables);

  const Body* whole(const core::Expr& expr, const Frame& frame);
  const Body* last(const core::Expr& expr, const Frame& frame, Binds& binds);
  Term value(const core::Expr& expr, const Frame& frame, Binds& binds, const std::string& name = "");
  const Body* after(const Binds& binds, const Body* rest);

  static Rows rowsOf(const std::vector<core::Equation>& equations, const std::vector<Term>& values,
                     const Frame& frame);
  const Body* tree(Rows rows);
  bool simplify(Row& row) const;
  const Body* onConstructor(const Rows& rows, Term variable);
  const Body* onNumber(const Rows& rows, Term value, Int number);
  Term patternFor(const Rows& rows, Term variable, const Constructor& constructor);

  Definitions& definitions_;
  Terms& terms_;
  const Function* function_ = nullptr;
  /// What the way from the root has shown that values are, and are not.
  Substitution known_;
  Substitution excluded_;
};

}  // namespace propcheck::prover
