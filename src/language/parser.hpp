// The parser's state. parse.cpp reads declarations, and parse_fields.cpp and parse_types.cpp their parts.
#pragma once

#include <map>
#include <set>

#include "src/language/templates.hpp"

namespace propcheck::language {

class Parser {
 public:
  explicit Parser(const std::string& file) { out_.file = file; }

  Declarations read(std::string_view bytes);

 private:
  using Role = Operand::Role;
  /// A name after a `with` or a `without`, and its child. It may be that of a later field.
  struct Mention {
    std::size_t child;
    const Word* name;
    bool isSeen;
  };

  void declarations(const std::vector<std::vector<Word>>& all);
  void declaration();
  void extension(const Word& head);
  void sourceName(const Word& head, const Word& word);
  void weights();
  void dependencies();
  std::vector<Word> constructors();
  std::size_t positionOf(const Word& constructor) const;
  void rule(const Word& name);
  void add(Rule rule);
  void requireConstructors() const;
  void requireHiddenTypes() const;

  static std::optional<Role> roleOf(const Word& word);
  void field(Rule& rule);
  bool isOperandAhead() const;
  Child child(std::size_t position);
  bool isWithoutAhead() const;
  void mention(Rule& rule, const Mention& mentioned);
  Child list();
  Operand operand();
  std::vector<std::string> alternatives();
  std::vector<std::string> floats();
  std::vector<std::string> strings();
  std::pair<Int, Int> range(Int least, Int most, const std::string& what);
  template <class Number>
  Number decimal(std::string_view kind);
  Int number();
  double fraction();

  Child sorted();
  SortId sortNamed(const std::string& name, Position at, std::size_t indices);
  Pattern type(std::size_t depth);
  std::vector<Pattern> arguments(std::size_t depth);
  Pattern atom(std::size_t depth);
  Symbol familyOf(const std::string& name);
  Pattern applied(const std::string& name, std::vector<Pattern> arguments);

  const Word& peek(std::size_t ahead = 0) const { return rest_[std::min(ahead, rest_.size() - 1)]; }
  const Word& take() {
    const Word& word = peek();
    if (word.kind != Word::Kind::end) rest_ = rest_.subspan(1);
    return word;
  }
  const Word& take(Word::Kind kind, const std::string& wanted) {
    if (peek().kind != kind) missing(wanted);
    return take();
  }
  bool accept(std::string_view spelling) {
    if (!peek().is(spelling)) return false;
    take();
    return true;
  }
  void expect(const std::string& spelling) {
    if (!accept(spelling)) missing("'" + spelling + "'");
  }
  [[noreturn]] void missing(const std::string& wanted) const {
    fail(peek().at, "expected " + wanted + ", found " + peek().described());
  }
  [[noreturn]] void fail(Position at, const std::string& cause) const {
    throw Error(located(out_.file, at, cause));
  }

  Declarations out_;
  /// In the file at hand, which may declare again what the one that it extends has.
  std::set<std::string> declared_;
  bool hasStart_ = false;
  /// The sorts that the file gives constructors. `Float` and `String` are kinds of field unless they are
  /// here.
  std::set<std::string> madeSorts_;
  std::vector<std::size_t> arities_;  ///< Of the sorts.
  std::map<std::pair<std::string, std::size_t>, Symbol> symbols_;
  std::vector<std::pair<Word, float>> weights_;
  std::vector<std::pair<Word, Word>> dependencies_;
  std::vector<Word> hiddenTypes_;
  /// The names of types, whatever their number of arguments.
  std::map<std::string, Symbol> families_;

  // Of the declaration at hand.
  std::span<const Word> rest_;
  std::span<const Word> result_;
  std::map<std::string, std::size_t> variables_;
  std::vector<Hole> holes_;
  std::vector<Mention> mentions_;
};

}  // namespace propcheck::language
