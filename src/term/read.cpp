#include "src/term/read.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>
#include <unordered_map>

#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/operand.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

using Kind = Field::Kind;
using Notation = Constructor::Notation;

/// A constructor whose fields are still being read.
struct Open {
  const Constructor* constructor;
  std::size_t parentheses;
  bool record = false;
  std::size_t fieldsRead = 0;
};

const Constructor* named(const Grammar::Sort& sort, std::string_view name) {
  const auto found = std::ranges::find(sort.constructors, name, &Constructor::name);
  return found == sort.constructors.end() ? nullptr : *found;
}

/// Keeps its own stack, so that no input overflows the thread's.
class Reader {
 public:
  Reader(Lexer& lexer, const Grammar& grammar, std::string_view sort)
      : lexer_(lexer), grammar_(grammar), root_(sort), limited_(sort != "Code") {}

  Term readWhole() {
    if (!limited_ && lexer_.accept("let")) readBindings();
    const Term term = readOne();
    if (const Token& extra = lexer_.peek(); !extra.startsLine) {
      lexer_.fail(extra, fmt::format("unexpected {} after a complete term; each term starts on a new line",
                                     extra.described()));
    }
    return term;
  }

 private:
  void readBindings() {
    for (bool more = true; more; more = lexer_.accept(";")) {
      const Token name = lexer_.take();
      if (name.kind != Token::Kind::name) lexer_.fail(name, "expected a name, found " + name.described());
      lexer_.expect("=");
      const Term part = readOne();
      shared_[name.text] = part;
    }
    lexer_.expect("in");
  }

  Term readOne() {
    begin(root_, 0);
    while (!open_.empty()) {
      Open& top = open_.back();
      if (top.fieldsRead == top.constructor->fields.size()) {
        finish();
        continue;
      }
      const Field& field = top.constructor->fields[top.fieldsRead++];
      if (top.fieldsRead > 1) readSeparator(top);
      if (top.record) readLabel(field.label);
      if (top.constructor->notation == Notation::list && top.fieldsRead > 1) {
        beginItem(grammar_.sort(field.sort), lexer_.accept(","), 0);
      } else if (field.kind == Kind::child) {
        begin(field.sort, placeWithin(top));
      } else {
        operands_.push_back(readOperand(field));
      }
    }
    const Term term = terms_.back();
    terms_.pop_back();
    return term;
  }

  static Precedence placeWithin(const Open& open) {
    const bool isRecordByPosition = !open.record && !open.constructor->fields[0].label.empty();
    return isRecordByPosition ? asArgument : precedencesOf(*open.constructor).ofFields;
  }

  void readSeparator(const Open& open) {
    const Constructor& constructor = *open.constructor;
    if (open.record || constructor.notation == Notation::tuple) lexer_.expect(",");
    if (constructor.notation != Notation::infix) return;
    const bool backquoted = lexer_.accept("`");
    lexer_.expect(constructor.name);
    if (backquoted) lexer_.expect("`");
  }

  /// An operator as a label comes in several tokens.
  void readLabel(std::string_view label) {
    while (label.starts_with(lexer_.peek().text) && !lexer_.peek().is(label) && !lexer_.atEnd())
      label.remove_prefix(lexer_.take().text.size());
    lexer_.expect(label);
    lexer_.expect("=");
  }

  void begin(std::string_view sortName, Precedence place) {
    const Grammar::Sort& sort = grammar_.sort(sortName);
    countNode();
    if (!sort.constructors.empty() && sort.constructors[0]->notation == Notation::tuple) {
      lexer_.expect("(");
      open_.push_back({sort.constructors[0], 1});
      return;
    }
    std::size_t parentheses = 0;
    for (;; ++parentheses, place = 0) {
      if (const Constructor* infix = infixAhead(sort, place)) return open_.push_back({infix, parentheses});
      if (!lexer_.peek().is("(") || operatorAhead(sort)) break;
      lexer_.take();
    }
    if (named(sort, "[]") != nullptr) {
      lexer_.expect("[");
      return beginItem(sort, !lexer_.peek().is("]"), parentheses);
    }
    const Token head = lexer_.peek();
    if (const auto part = shared_.find(head.text); part != shared_.end() && sortName == root_) {
      lexer_.take();
      terms_.push_back(part->second);
      closeParentheses(parentheses, head.text);
      return;
    }
    const Constructor& constructor = readConstructor(sort);
    const bool takesFields = !constructor.fields.empty() && !constructor.name.empty();
    const bool record = takesFields && !constructor.fields[0].label.empty() && lexer_.accept("{");
    if (takesFields && !record && place == asArgument) {
      lexer_.fail(head, fmt::format("{} is missing an operand, or this {} needs parentheses",
                                    open_.back().constructor->name, constructor.name));
    }
    open_.push_back({&constructor, parentheses, record});
  }

  /// The next item of a list, or else its end.
  void beginItem(const Grammar::Sort& list, bool hasItem, std::size_t parentheses) {
    const Constructor* const constructor = named(list, hasItem ? ":" : "[]");
    if (!hasItem || constructor == nullptr) lexer_.expect("]");
    if (constructor == nullptr) lexer_.fail(lexer_.peek(), list.name + " can have no item");
    countNode();
    open_.push_back({constructor, parentheses});
  }

  void countNode() {
    if (limited_ && open_.size() > maxNesting)
      lexer_.fail(lexer_.peek(), "nested deeper than the limit of " + withCommas(maxNesting));
    if (limited_ && ++nodes_ > maxNodes)
      lexer_.fail(lexer_.peek(), "larger than the limit of " + counted(maxNodes, "node"));
  }

  /// The constructor of the term that begins here, if it stands between its fields: the loosest one outside
  /// all brackets. The sort of its left field is not known without it.
  const Constructor* infixAhead(const Grammar::Sort& sort, Precedence place) const {
    if (place >= ofApplication ||
        std::ranges::count(sort.constructors, Notation::infix, &Constructor::notation) == 0)
      return nullptr;
    const Constructor* loosest = nullptr;
    std::optional<Precedence> least;
    Lexer ahead = lexer_;
    for (int depth = 0; !ahead.atEnd();) {
      Token token = ahead.take();
      depth += token.nesting();
      if (depth < 0 || (depth == 0 && token.is(","))) break;
      if (depth > 0) continue;
      const bool backquoted = token.is("`");
      if (backquoted) {
        token = ahead.take();
        ahead.take();
      }
      if (backquoted || token.isInfixConstructor()) {
        const Constructor* const own = named(sort, token.text);
        const Precedence precedence = own != nullptr ? own->precedence : precedenceOf(token.text);
        if (precedence < place) break;
        if (!least || precedence < *least) std::tie(loosest, least) = std::pair(own, precedence);
      } else if (ahead.peek().startsLine && ahead.peek().column == 1) {
        break;
      }
    }
    return loosest != nullptr && loosest->notation == Notation::infix ? loosest : nullptr;
  }

  Precedence precedenceOf(std::string_view name) const {
    for (const Grammar::Sort& sort : grammar_.sorts()) {
      if (const Constructor* constructor = named(sort, name)) return constructor->precedence;
    }
    return 0;
  }

  /// As in `(:+:) x y`.
  bool operatorAhead(const Grammar::Sort& sort) const {
    if (std::ranges::none_of(sort.constructors,
                             [](const Constructor* each) { return each->name.starts_with(':'); }))
      return false;
    Lexer ahead = lexer_;
    return ahead.accept("(") && ahead.peek().isInfixConstructor();
  }

  void finish() {
    const Open top = open_.back();
    open_.pop_back();
    if (top.record) lexer_.expect("}");
    closeParentheses(top.parentheses, top.constructor->name);
    Parts parts(*top.constructor);
    moveLast(terms_, top.constructor->children, parts.children);
    moveLast(operands_, top.constructor->fields.size() - top.constructor->children, parts.operands);
    terms_.push_back(parts.build());
  }

  const Constructor& readConstructor(const Grammar::Sort& sort) {
    const bool isOperator = lexer_.accept("(");
    const Token head = lexer_.peek();
    if (head.kind != Token::Kind::name && !isOperator) {
      const Constructor* const bare = named(sort, "");
      if (bare != nullptr && (head.kind == Token::Kind::number || head.is("-") || isQuoted(bare->fields[0])))
        return *bare;
      missing(head, "a term of sort " + sort.name);
    }
    lexer_.take();
    if (isOperator) lexer_.expect(")");
    if (const Constructor* exact = named(sort, head.text)) return *exact;

    std::vector<std::string> names;
    std::vector<const Constructor*> inOtherCase;
    for (const Constructor* constructor : sort.constructors) {
      names.emplace_back(constructor->name.empty() ? "a number" : constructor->name);
      if (lowercase(constructor->name) == lowercase(head.text)) inOtherCase.push_back(constructor);
    }
    if (inOtherCase.size() == 1) return *inOtherCase[0];
    lexer_.fail(head, fmt::format("unknown constructor {}{} ({} has {})", head.described(),
                                  suggestion(head.text, names), sort.name, join(names, ", ")));
  }

  Int readOperand(const Field& field) {
    if (field.kind == Kind::name) return readName();
    const std::size_t parentheses = openParentheses();
    const Int operand = field.kind == Kind::text      ? readText(field)
                        : field.kind == Kind::boolean ? readBoolean()
                                                      : readNumber(field);
    closeParentheses(parentheses, "a number");
    return operand;
  }

  Int readText(const Field& field) {
    const Token start = lexer_.take();
    std::string word(start.text);
    // A minus sign is a token of its own, in an exponent too.
    while (!isQuoted(field) && (word.ends_with('-') || word.ends_with('e')) && !lexer_.atEnd())
      word += lexer_.take().text;
    std::vector<std::string> known;
    for (Int i = 0; i < std::ssize(field.texts); ++i) {
      if (word == known.emplace_back(showOperand(field, i))) return i;
    }
    missing(start, "one of " + excerpt(join(known, ", "), 400));
  }

  Int readName() {
    const Token word = lexer_.take();
    Int n = 0;
    if (word.text.starts_with("\"v"))
      std::from_chars(word.text.data() + 2, word.text.data() + word.text.size(), n);
    if (n < 1 || n > maxName || !word.is(fmt::format("\"v{}\"", n))) missing(word, "a name such as \"v1\"");
    return n;
  }

  Int readBoolean() {
    const Token word = lexer_.take();
    if (lowercase(word.text) != "true" && lowercase(word.text) != "false") missing(word, "True or False");
    return lowercase(word.text) == "true" ? 1 : 0;
  }

  Int readNumber(const Field& field) {
    const Kind kind = field.kind;
    const Token start = lexer_.peek();
    const std::string sign = lexer_.accept("-") ? "-" : "";
    const Token digits = lexer_.take();
    if (digits.kind != Token::Kind::number) missing(digits, "a number");
    const std::string text = sign + std::string(digits.text);
    Int n = 0;
    std::uint64_t word = 0;
    const bool asWord = !field.isSigned && sign.empty();
    const auto [end, failure] = asWord ? std::from_chars(text.data(), text.data() + text.size(), word)
                                       : std::from_chars(text.data(), text.data() + text.size(), n);
    if (asWord) n = static_cast<Int>(word);
    if (end != text.data() + text.size())
      lexer_.fail(start, digits.described() + " is not a decimal integer");
    if (failure != std::errc()) {
      lexer_.fail(start, excerpt(text, 40) + " is out of range: integers have 64 bits");
    }
    if (asWord ? fitted(field, n) != n : !hasNumber(field, n)) {
      lexer_.fail(start, fmt::format("{} is out of range: this field has {} bits{}", text, field.bits,
                                     field.isSigned ? "" : " and no sign"));
    }
    if (kind != Kind::integer && (n < 0 || n > maxName)) {
      lexer_.fail(start, fmt::format("{} is out of range: {} is from 0 to {}", n,
                                     kind == Kind::reg ? "a register" : "an index", withCommas(maxName)));
    }
    return n;
  }

  std::size_t openParentheses() {
    std::size_t count = 0;
    while (lexer_.accept("(")) ++count;
    return count;
  }

  void closeParentheses(std::size_t count, std::string_view after) {
    for (; count > 0; --count) {
      if (lexer_.accept(")")) continue;
      lexer_.fail(lexer_.peek(),
                  fmt::format("expected ')' to close {}, found {}", after, lexer_.peek().described()));
    }
  }

  [[noreturn]] void missing(const Token& found, const std::string& wanted) const {
    const std::string cause = "expected " + wanted + ", found " + found.described();
    if (open_.empty() || open_.back().constructor->name.empty()) lexer_.fail(found, cause);
    lexer_.fail(found, fmt::format("{} is missing an operand: {}", open_.back().constructor->name, cause));
  }

  template <class T>
  static void moveLast(std::vector<T>& from, std::size_t count, std::array<T, Constructor::maxFields>& to) {
    std::copy_n(from.end() - static_cast<std::ptrdiff_t>(count), count, to.begin());
    from.resize(from.size() - count);
  }

  Lexer& lexer_;
  const Grammar& grammar_;
  std::string_view root_;
  bool limited_;
  Nodes nodes_ = 0;
  std::vector<Open> open_;
  std::vector<Term> terms_;
  std::vector<Int> operands_;
  std::unordered_map<std::string_view, Term> shared_;
};

}  // namespace

Term readTerm(Lexer& lexer, const Grammar& grammar, std::string_view sort) {
  return Reader(lexer, grammar, sort).readWhole();
}

Term read(const Grammar& grammar, std::string_view text, std::string_view sort) {
  const std::string decoded = decode(text);
  Lexer lexer(decoded, "input");
  const Term term = readTerm(lexer, grammar, sort);
  if (!lexer.atEnd()) lexer.fail(lexer.peek(), "expected one term, found more");
  return term;
}

}  // namespace propcheck
