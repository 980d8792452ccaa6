#include "term/read.hpp"

#include <fmt/core.h>

#include <charconv>
#include <unordered_map>

#include "support/text.hpp"
#include "term/edit.hpp"

namespace propcheck {
namespace {

using Kind = Field::Kind;

/// A constructor whose fields are still being read.
struct Open {
  const Constructor* constructor;
  std::size_t parentheses;
  bool record = false;
  std::size_t fieldsRead = 0;
};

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
    begin(root_);
    while (!open_.empty()) {
      Open& top = open_.back();
      if (top.fieldsRead == top.constructor->fields.size()) {
        finish();
        continue;
      }
      const Field& field = top.constructor->fields[top.fieldsRead++];
      if (top.record) {
        if (top.fieldsRead > 1) lexer_.expect(",");
        lexer_.expect(field.label);
        lexer_.expect("=");
      }
      if (field.kind == Kind::child) {
        begin(field.sort);
      } else {
        operands_.push_back(readOperand(field));
      }
    }
    const Term term = terms_.back();
    terms_.pop_back();
    return term;
  }

  void begin(std::string_view sortName) {
    const Token start = lexer_.peek();
    const std::size_t parentheses = openParentheses();
    const Token head = lexer_.peek();
    if (const auto part = shared_.find(head.text); part != shared_.end() && sortName == root_) {
      lexer_.take();
      terms_.push_back(part->second);
      closeParentheses(parentheses, head.text);
      return;
    }
    if (limited_ && open_.size() > maxNesting) {
      lexer_.fail(start, "nested deeper than the limit of " + withCommas(maxNesting));
    }
    if (limited_ && ++nodes_ > maxNodes) {
      lexer_.fail(start, "larger than the limit of " + counted(maxNodes, "node"));
    }
    const Constructor& constructor = readConstructor(grammar_.sort(sortName));
    const bool takesFields = !constructor.fields.empty() && !constructor.name.empty();
    const bool record = takesFields && !constructor.fields[0].label.empty() && lexer_.accept("{");
    if (takesFields && !record && parentheses == 0 && !open_.empty() && !open_.back().record) {
      lexer_.fail(head, fmt::format("{} is missing an operand, or this {} needs parentheses",
                                    open_.back().constructor->name, constructor.name));
    }
    open_.push_back({&constructor, parentheses, record});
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
    const Token head = lexer_.peek();
    if (head.kind != Token::Kind::name) {
      const auto bare = std::ranges::find(sort.constructors, std::string_view(), &Constructor::name);
      if (bare != sort.constructors.end() && (head.kind == Token::Kind::number || head.is("-")))
        return **bare;
      missing(head, "a term of sort " + sort.name);
    }
    lexer_.take();
    const auto exact = std::ranges::find(sort.constructors, head.text, &Constructor::name);
    if (exact != sort.constructors.end()) return **exact;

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
    if (field.kind == Kind::text) return readText(field);
    if (field.kind == Kind::name) return readName();
    const std::size_t parentheses = openParentheses();
    const Int operand = field.kind == Kind::boolean ? readBoolean() : readNumber(field.kind);
    closeParentheses(parentheses, "a number");
    return operand;
  }

  Int readText(const Field& field) {
    const Token word = lexer_.take();
    std::vector<std::string> known;
    for (const std::string_view text : field.texts) {
      if (word.is(known.emplace_back(haskellString(text)))) return static_cast<Int>(known.size()) - 1;
    }
    missing(word, "one of " + join(known, ", "));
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

  Int readNumber(Kind kind) {
    const Token start = lexer_.peek();
    const std::string sign = lexer_.accept("-") ? "-" : "";
    const Token digits = lexer_.take();
    if (digits.kind != Token::Kind::number) missing(digits, "a number");
    const std::string text = sign + std::string(digits.text);
    Int n = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), n);
    if (end != text.data() + text.size())
      lexer_.fail(start, digits.described() + " is not a decimal integer");
    if (failure != std::errc()) {
      lexer_.fail(start, excerpt(text, 40) + " is out of range: integers have 64 bits");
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
