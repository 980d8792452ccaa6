// A language file, read and found consistent.
#pragma once

#include <deque>

#include "src/language/rule.hpp"

namespace propcheck::language {

/// Owns the constructors that its grammar and its terms point to.
class Language {
 public:
  /// What is known of a sort from its usable rules, whatever their types.
  struct Sort {
    bool isBlock() const { return isSequence && isStatement; }

    /// The smallest first.
    std::vector<const Rule*> rules{};
    /// The same: the leaves, then those for a particular type, then those for any, which may lead on for
    /// ever.
    std::vector<const Rule*> surestFirst{};
    Nodes smallest = 0;
    /// The same, without the nodes that only pass to another sort.
    Nodes cheapest = 0;
    /// The fewest levels of a term.
    std::size_t lowest = 0;
    /// Whether its terms are unbounded in size.
    bool grows = true;
    /// Whether it has indices and its terms hold no operand, as with the names of types.
    bool isAnnotation = false;
    /// Whether its terms can be sequences, as statements and lists are.
    bool isSequence = false;
    /// Whether it is a sequence or an item of one, other than of a list within a line, such as of arguments.
    bool isStatement = false;
  };

  /// `file` names the text in errors. The constructors and texts in `without` are read, but never generated.
  Language(std::string_view bytes, const std::string& file, const std::vector<std::string>& without = {});
  Language(const Language&) = delete;
  Language& operator=(const Language&) = delete;

  const Declarations& declarations() const { return declared_; }
  const Grammar& grammar() const { return grammar_; }
  const std::string& startSort() const { return sortName(declared_.start.sort); }
  const Sort& operator[](SortId sort) const { return sorts_[static_cast<std::size_t>(sort)]; }
  /// Of a term of this language.
  const Rule& ruleOf(Term term) const { return declared_.rules[numberOf(term.constructor())]; }
  std::size_t numberOf(const Constructor& constructor) const {
    return static_cast<std::size_t>(&constructor - constructors_.data());
  }

  /// Whether any constructor has a `New` or a `Bind`.
  bool hasNames() const { return hasNames_; }
  /// Whether any has `needs`.
  bool hasNeeds() const { return hasNeeds_; }

  /// Whether one file can hold many cases. Such a file is a term too: `both x y`.
  bool batches() const { return both_ != nullptr; }
  bool isBoth(Term term) const { return &term.constructor() == both_; }
  /// The file with these cases, of which there is at least one.
  Term together(std::span<const Term> cases) const;
  std::vector<Term> casesOf(Term file) const;

 private:
  const std::string& sortName(SortId sort) const {
    return declared_.sorts[static_cast<std::size_t>(sort)].name;
  }
  void requireTerms();
  void leaveOutAll(const std::vector<std::string>& without);
  bool hasUsableRule() const;
  void describeSorts();
  void addBoth();
  Field fieldOf(const Operand& operand);
  void makeGrammar();

  Declarations declared_;
  std::vector<Sort> sorts_;
  std::deque<std::vector<std::string_view>> texts_;
  std::deque<std::vector<Field>> fields_;
  std::vector<Constructor> constructors_;
  const Constructor* both_ = nullptr;
  bool hasNames_ = false;
  bool hasNeeds_ = false;
  Grammar grammar_;
};

/// The language in that file, or else the shipped one of that name. Throws Error.
std::shared_ptr<const Language> loadLanguage(const std::string& name,
                                             const std::vector<std::string>& without = {});
/// The same, unless it has a line break or a colon and names no file: then it is the text of one.
std::shared_ptr<const Language> languageFrom(const std::string& textOrName);

}  // namespace propcheck::language
