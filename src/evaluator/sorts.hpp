// The types of a statement's variables as a grammar, so that their values are terms which can be drawn,
// enumerated, shrunk and saved like any others.
#pragma once

#include <map>
#include <propcheck/grammar.hpp>

#include "src/evaluator/value.hpp"
#include "src/term/case.hpp"

namespace propcheck::evaluator {

class Sorts {
 public:
  /// Throws Error if a variable has no value that can be generated. Both must outlive it.
  Sorts(const core::Program& program, const core::Statement& statement);
  Sorts(const Sorts&) = delete;
  Sorts& operator=(const Sorts&) = delete;

  const Grammar& grammar() const { return grammar_; }
  /// A variable's type has one, as does any type within it that is no operand.
  bool hasSort(const core::Type& type) const { return sortNames_.contains(&type); }
  const std::string& sortOf(const core::Type& type) const { return sortNames_.at(&type); }
  /// In the statement's order. One without variables has `_ = ()`.
  const std::vector<Variable>& variables() const { return variables_; }
  /// The constructors that no term has, and why; a line each.
  const std::vector<std::string>& leftOut() const { return leftOut_; }

  /// The field for a number, a character or a string; null for any other type.
  const Field* operandOf(const core::Type& type) const;
  bool canDraw(const core::Type& type) const { return drawable_.contains(&type); }
  bool canDraw(const core::Constructor& constructor) const { return forms_.contains(&constructor); }
  /// Whether the file declares it.
  static bool isDeclared(const Constructor& constructor) {
    return static_cast<const Form&>(constructor).type->isDeclared;
  }

  Value valueOf(Term term) const;
  Value valueOf(Int operand, const core::Type& type) const;
  /// The statement's frame, with the values of the case.
  Frame frameOf(const Case& in) const;
  /// `chosen` gives the value of a pending part. Null if no term has that value.
  Term termOf(Value value, const core::Type& type, const std::function<Value(Value)>& chosen) const;

 private:
  /// The constructor of a term, with the type that it makes.
  struct Form : Constructor {
    const core::Type* type;
    /// Null for a bare operand, and for the `empty` and `set` of a memory.
    const core::Constructor* own;
  };

  void addTexts();
  void findDrawable(const std::vector<const core::Type*>& types);
  void addSort(const core::Type& type);
  Form& addForm(const core::Type& type, std::string_view name, const std::vector<const core::Type*>& fields,
                std::span<const std::string> labels = {});
  std::optional<Int> operandFor(Value value, const core::Type& type,
                                const std::function<Value(Value)>& chosen) const;

  const core::Program& program_;
  const core::Statement& statement_;
  std::deque<std::string> ownTexts_;
  std::vector<std::string_view> strings_;
  std::vector<std::string_view> characters_;
  Field integer_{Field::Kind::integer};
  Field register_{Field::Kind::reg};
  Field string_;
  Field character_;

  std::set<const core::Type*> drawable_;
  std::map<const core::Type*, std::string> sortNames_;
  std::deque<std::vector<Field>> fields_;
  std::deque<Form> constructors_;
  std::map<const core::Constructor*, const Form*> forms_;
  Grammar grammar_;
  std::vector<Variable> variables_;
  std::vector<std::string> leftOut_;
};

}  // namespace propcheck::evaluator
