#include "src/language/parse.hpp"

#include <fmt/format.h>

#include <charconv>
#include <map>
#include <set>

#include "src/language/templates.hpp"
#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

using Role = Operand::Role;

constexpr std::size_t mostRules = 2'000;
constexpr std::size_t mostSorts = 200;
constexpr std::size_t deepestType = 100;

constexpr std::array<std::pair<std::string_view, Role>, 6> operandKeywords{{{"Int", Role::integer},
                                                                            {"Bool", Role::boolean},
                                                                            {"New", Role::fresh},
                                                                            {"Bind", Role::hiding},
                                                                            {"Var", Role::name},
                                                                            {"Index", Role::index}}};

std::optional<Role> roleOf(const Word& word) {
  for (const auto& [keyword, role] : operandKeywords) {
    if (word.is(keyword)) return role;
  }
  return {};
}

class Parser {
 public:
  explicit Parser(const std::string& file) { out_.file = file; }

  Declarations read(std::string_view bytes) {
    for (const std::vector<Word>& words : scan(bytes, out_.file)) {
      rest_ = words;
      variables_.clear();
      declaration();
      if (peek().kind != Word::Kind::end) fail(peek().at, "unexpected " + peek().described());
    }
    if (!declared_.contains("start")) fail({}, "the file does not say what to generate: add 'start SORT'");
    requireConstructors();
    return std::move(out_);
  }

 private:
  void declaration() {
    const Word& head = take();
    constexpr std::array keywords{"start", "extension", "file", "separator", "program"};
    if (!head.isCapitalised() && std::ranges::none_of(keywords, [&](auto word) { return head.is(word); })) {
      fail(head.at,
           "expected start, extension, file, separator, program or a capitalised constructor, found " +
               head.described() + "; further lines of a declaration are indented");
    }
    if (!declared_.insert(head.text).second) fail(head.at, head.described() + " is declared twice");
    if (head.is("start")) {
      out_.start = sorted();
      out_.startVariables = variables_.size();
    } else if (head.is("extension") || head.is("file")) {
      sourceName(head, take(Word::Kind::string, "a string"));
    } else if (head.is("separator")) {
      const Word& text = take(Word::Kind::string, "a string");
      out_.separator = trim(text.text);
      if (out_.separator.empty())
        fail(text.at, "a separator needs more than blanks, which are trimmed from answers");
    } else if (head.is("program")) {
      out_.program = programTemplate(take(Word::Kind::string, "a string"), out_.file);
    } else {
      rule(head);
    }
  }

  void sourceName(const Word& head, const Word& word) {
    const std::string& text = word.text;
    if (declared_.contains("extension") && declared_.contains("file"))
      fail(head.at, "'file' gives the whole name, so it does not go with 'extension'");
    const bool isFit = text.find('/') == std::string::npos && printable(text) == text && text.size() <= 100;
    if (head.is("extension")) {
      if (!isFit) fail(word.at, "an extension is the end of a file's name, such as \".c\"");
      out_.sourceName += text.empty() || text[0] == '.' ? text : "." + text;
    } else {
      if (!isFit || text.find_first_not_of('.') == std::string::npos)
        fail(word.at, "this is the name of a file without its folder, such as \"Main.java\"");
      out_.sourceName = text;
    }
  }

  void rule(const Word& name) {
    if (out_.rules.size() == mostRules)
      fail(name.at, "more than the limit of " + counted(mostRules, "constructor"));
    Rule rule{name.text, name.at};
    holes_.clear();
    seen_.clear();
    while (accept("(")) field(rule);
    if (!accept(":")) missing("a field in parentheses, or ':' and a sort");
    const Child result = sorted();
    rule.sort = result.sort;
    rule.result = result.type;
    rule.variables = variables_.size();
    for (const auto& [child, word] : seen_) see(rule, rule.children[child], *word);
    if (peek().kind == Word::Kind::string) rule.text = ruleTemplate(take(), holes_, out_.file);
    out_.rules.push_back(std::move(rule));
  }

  void field(Rule& rule) {
    const Word& name = take(Word::Kind::name, "the name of a field");
    if (std::ranges::count(holes_, name.text, &Hole::name) > 0)
      fail(name.at, rule.name + " has two fields called " + name.described());
    if (holes_.size() == Constructor::maxFields) fail(name.at, "more than the limit of 16 fields");
    expect(":");
    const bool isChild = peek().kind != Word::Kind::string && !roleOf(peek());
    rule.layout.push_back(isChild);
    if (isChild) {
      holes_.push_back({name.text, {Piece::Kind::child, "", rule.children.size()}});
      rule.children.push_back(child(rule.children.size()));
    } else {
      holes_.push_back({name.text, {Piece::Kind::operand, "", rule.operands.size()}});
      rule.operands.push_back(operand());
    }
    expect(")");
  }

  Child child(std::size_t position) {
    Child child = sorted();
    for (;;) {
      if (accept("with")) {
        do {
          seen_.emplace_back(position, &take(Word::Kind::name, "the name of a field"));
        } while (accept(","));
      } else if (!child.under && accept("under")) {
        child.under = type(0);
      } else {
        return child;
      }
    }
  }

  void see(const Rule& rule, Child& child, const Word& name) const {
    const auto hole = std::ranges::find(holes_, name.text, &Hole::name);
    if (hole == holes_.end() || hole->piece.kind != Piece::Kind::operand ||
        !rule.operands[hole->piece.position].binds()) {
      fail(name.at, name.described() + " is no New or Bind field of " + rule.name);
    }
    if (std::ranges::count(child.sees, hole->piece.position) > 0)
      fail(name.at, name.described() + " is given twice");
    child.sees.push_back(hole->piece.position);
  }

  Operand operand() {
    Operand operand{roleOf(peek()).value_or(Role::text), peek().at};
    if (operand.role == Role::text) return texts(std::move(operand));
    take();
    if (operand.role == Role::boolean) {
      operand.least = 0;
      operand.most = 1;
    } else if (operand.role != Role::integer) {
      operand.type = type(0);
    } else if (!peek().is(")")) {
      const Position at = peek().at;
      operand.least = number();
      expect("..");
      operand.most = number();
      if (operand.least > operand.most) fail(at, "this range is empty");
    }
    return operand;
  }

  Operand texts(Operand operand) {
    std::set<std::string> known;
    do {
      const Word& text = take(Word::Kind::string, "a string");
      if (!known.insert(text.text).second) fail(text.at, "this text is given twice");
      operand.texts.push_back(text.text);
    } while (accept("|"));
    operand.least = 0;
    operand.most = std::ssize(operand.texts) - 1;
    return operand;
  }

  Int number() {
    const Word& word = take(Word::Kind::number, "a number");
    Int n = 0;
    const char* const last = word.text.data() + word.text.size();
    const auto [end, failure] = std::from_chars(word.text.data(), last, n);
    if (end != last || failure != std::errc())
      fail(word.at, word.described() + " is no decimal integer of 64 bits");
    return n;
  }

  /// A sort with its indices.
  Child sorted() {
    if (!peek().isCapitalised()) missing("a capitalised sort");
    const Word& name = take();
    if (roleOf(name)) fail(name.at, name.described() + " is a kind of field, so no sort can have that name");
    std::vector<Pattern> indices = arguments(0);
    const auto sort = static_cast<std::size_t>(
        std::ranges::find(out_.sorts, name.text, &Declarations::Sort::name) - out_.sorts.begin());
    if (sort == mostSorts) fail(name.at, "more than the limit of " + counted(mostSorts, "sort"));
    if (sort == out_.sorts.size()) {
      out_.sorts.push_back({name.text, name.at});
      arities_.push_back(indices.size());
    } else if (arities_[sort] != indices.size()) {
      fail(name.at, fmt::format("{} has {} here, but {} on line {}", name.text,
                                counted(indices.size(), "type"), arities_[sort], out_.sorts[sort].at.line));
    }
    return {static_cast<SortId>(sort), applied("sort " + name.text, std::move(indices)), name.at};
  }

  Pattern type(std::size_t depth) {
    if (depth > deepestType)
      fail(peek().at, fmt::format("a type is nested deeper than the limit of {}", deepestType));
    Pattern from;
    if (peek().isCapitalised()) {
      const Word& name = take();
      from = applied(name.text, arguments(depth));
    } else {
      from = atom(depth);
    }
    return accept("->") ? applied("->", {from, type(depth + 1)}) : from;
  }

  std::vector<Pattern> arguments(std::size_t depth) {
    std::vector<Pattern> all;
    while (peek().is("(") || (peek().kind == Word::Kind::name && !peek().is("with") && !peek().is("under")))
      all.push_back(atom(depth));
    return all;
  }

  Pattern atom(std::size_t depth) {
    if (accept("(")) {
      Pattern inner = type(depth + 1);
      expect(")");
      return inner;
    }
    const Word& name = take(Word::Kind::name, "a type");
    if (name.isCapitalised()) return applied(name.text, {});
    return {std::nullopt, variables_.try_emplace(name.text, variables_.size()).first->second};
  }

  Pattern applied(const std::string& name, std::vector<Pattern> arguments) {
    const auto next = static_cast<Symbol>(symbols_.size());
    return {symbols_.try_emplace({name, arguments.size()}, next).first->second, 0, std::move(arguments)};
  }

  void requireConstructors() const {
    std::vector<std::string> made;
    made.reserve(out_.rules.size());
    for (const Rule& rule : out_.rules) made.push_back(out_.sorts[static_cast<std::size_t>(rule.sort)].name);
    for (const Declarations::Sort& sort : out_.sorts) {
      if (std::ranges::count(made, sort.name) == 0)
        fail(sort.at, "no constructor has the sort " + sort.name + suggestion(sort.name, made));
    }
  }

  const Word& peek() const { return rest_.front(); }
  const Word& take() {
    const Word& word = peek();
    rest_ = rest_.subspan(1);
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
  std::set<std::string> declared_;
  std::vector<std::size_t> arities_;  ///< Of the sorts.
  std::map<std::pair<std::string, std::size_t>, Symbol> symbols_;

  // Of the declaration at hand.
  std::span<const Word> rest_;
  std::map<std::string, std::size_t> variables_;
  std::vector<Hole> holes_;
  /// Each name after a `with`, and its child. It may be that of a later field.
  std::vector<std::pair<std::size_t, const Word*>> seen_;
};

}  // namespace

Declarations parse(std::string_view bytes, const std::string& file) { return Parser(file).read(bytes); }

}  // namespace propcheck::language
