#include "src/term/lexer.hpp"

#include <fmt/format.h>

#include <propcheck/grammar.hpp>

#include "src/support/text.hpp"

namespace propcheck {
namespace {

bool continuesCharacter(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

bool isDigit(char32_t c) { return c >= '0' && c <= '9'; }

bool isSymbol(char32_t c) {
  if (c < 0x80) return std::u32string_view(U"!#$%&*+./<=>?@\\^|-~:").find(c) != std::u32string_view::npos;
  const bool latin = (c < 0xC0 && c != U'ª' && c != U'µ' && c != U'º') || c == U'×' || c == U'÷';
  const bool subscriptOrLetterlike = (c >= 0x2070 && c <= 0x209F) || (c >= 0x2100 && c <= 0x214F);
  return latin || (c >= 0x2010 && c <= 0x2BFF && !subscriptOrLetterlike) || (c >= 0x3000 && c <= 0x3004);
}

bool isLetter(char32_t c) {
  if (c >= 0x80) return !isSymbol(c) && c != unknownCharacter;
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

/// In bytes.
template <class Predicate>
std::size_t lengthWhile(std::string_view text, Predicate holds) {
  std::string_view rest = text;
  for (std::string_view next = rest; !next.empty() && holds(takeCharacter(next));) rest = next;
  return text.size() - rest.size();
}

std::size_t lengthOfCharacter(std::string_view text) {
  std::string_view rest = text;
  takeCharacter(rest);
  return text.size() - rest.size();
}

// A literal is one token, so that nothing in it opens a comment. A stray quote stands alone.
std::size_t lengthOfQuoted(std::string_view text) {
  constexpr std::size_t longestEscape = sizeof(R"('\1114111')");
  const bool isCharacter = text[0] == '\'';
  if (isCharacter && text.size() > 1 && text[1] != '\\') {
    const std::size_t end = 1 + lengthOfCharacter(text.substr(1));
    return text.substr(end).starts_with('\'') ? end + 1 : 1;
  }
  if (isCharacter) text = text.substr(0, longestEscape);
  for (std::size_t i = 1; i < text.size() && text[i] != '\n'; ++i) {
    if (text[i] == text[0]) return i + 1;
    // An escape, or a gap that runs to another backslash.
    if (text[i] == '\\') i = std::min(text.find_first_not_of(" \t\n", i + 1), text.size());
  }
  return 1;
}

/// Of `[name| ... |]`; 0 if there is none.
std::size_t lengthOfQuasiQuote(std::string_view text) {
  if (!text.starts_with('[')) return 0;
  const std::size_t bar =
      1 + lengthWhile(text.substr(1), [](char32_t c) { return isLetter(c) || isDigit(c) || c == '.'; });
  if (bar == 1 || !text.substr(bar).starts_with('|')) return 0;
  const std::size_t end = text.find("|]", bar + 1);
  if (end == std::string_view::npos) return 0;
  const std::size_t bracket = text.find(']');
  const bool isComprehension = bracket < end && text.substr(0, bracket).find("<-") != std::string_view::npos;
  return isComprehension ? 0 : end + 2;
}

bool continuesName(char32_t c) { return isLetter(c) || isDigit(c) || c == '\''; }

}  // namespace

std::string Token::described() const {
  return kind == Kind::end ? "the end of the input" : "'" + excerpt(text, 40) + "'";
}

int Token::nesting() const {
  if (is("(") || is("[") || is("{")) return 1;
  return is(")") || is("]") || is("}") ? -1 : 0;
}

Lexer::Lexer(std::string_view text, std::string source, Dialect dialect)
    : rest_(text), source_(std::move(source)), dialect_(dialect) {
  scan();
  next_.startsLine = true;
}

Token Lexer::take() {
  const Token taken = next_;
  scan();
  return taken;
}

bool Lexer::accept(std::string_view spelling) {
  if (!next_.is(spelling)) return false;
  scan();
  return true;
}

void Lexer::expect(std::string_view spelling) {
  if (!accept(spelling)) fail(next_, fmt::format("expected '{}', found {}", spelling, next_.described()));
}

void Lexer::fail(const Token& at, const std::string& cause) const {
  throw Error(fmt::format("{}:{}:{}: {}", source_, at.line, at.column, cause));
}

std::string_view Lexer::advance(std::size_t bytes) {
  const std::string_view passed = rest_.substr(0, bytes);
  rest_.remove_prefix(passed.size());
  for (const char c : passed) {
    if (continuesCharacter(c)) continue;
    ++column_;
    indent_ += c == '\t' ? 8 - ((indent_ - 1) % 8) : 1;
    if (c == '\n') {
      ++line_;
      column_ = indent_ = 1;
    }
  }
  return passed;
}

void Lexer::skipBlockComment() {
  const Token opening{Token::Kind::symbol, {}, line_, column_};
  advance(2);
  for (std::size_t depth = 1; depth > 0;) {
    if (rest_.empty()) fail(opening, "this comment is never closed");
    const bool opens = rest_.starts_with("{-");
    const bool closes = rest_.starts_with("-}");
    depth = depth + (opens ? 1 : 0) - (closes ? 1 : 0);
    advance(opens || closes ? 2 : 1);
  }
}

void Lexer::skipBlanks() {
  while (!rest_.empty()) {
    if (rest_[0] == ' ' || rest_[0] == '\t' || rest_[0] == '\n') {
      advance(1);
    } else if (atLineComment()) {
      Token comment{Token::Kind::symbol, {}, line_, column_, false, indent_};
      comment.text = advance(rest_.find('\n'));
      if (dialect_ == Dialect::module) comments_.push_back(comment);
    } else if (rest_.starts_with("{-")) {
      skipBlockComment();
    } else {
      return;
    }
  }
}

// Haskell takes `--|` and `--^` for operators too, but whoever writes them means a comment.
bool Lexer::atLineComment() const {
  if (!rest_.starts_with("--")) return false;
  if (dialect_ == Dialect::term) return true;
  const std::string_view symbols = rest_.substr(0, lengthWhile(rest_, isSymbol));
  return symbols == "--|" || symbols == "--^" || symbols.find_first_not_of('-') == std::string_view::npos;
}

std::size_t Lexer::lengthOfSymbol() const {
  if (rest_[0] == '"' || rest_[0] == '\'') return lengthOfQuoted(rest_);
  const bool inModule = dialect_ == Dialect::module;
  return std::max({lengthOfCharacter(rest_), inModule ? lengthOfQuasiQuote(rest_) : 0,
                   inModule || rest_[0] == ':' ? lengthWhile(rest_, isSymbol) : 0});
}

// In a module, a dot belongs only to a fraction or to a qualifier, so `f.g` and `[1..n]` come apart.
std::size_t Lexer::lengthOfWord() const {
  if (dialect_ == Dialect::term)
    return lengthWhile(rest_, [](char32_t c) { return continuesName(c) || c == '.' || c == '#'; });
  for (std::size_t start = 0;;) {
    const char initial = rest_[start];
    const std::size_t end = start + lengthWhile(rest_.substr(start), continuesName);
    const std::string_view after = rest_.substr(end);
    const bool qualifies = initial >= 'A' && initial <= 'Z';
    if (!after.starts_with('.'))
      return end + lengthWhile(after, [&](char32_t c) { return qualifies && c == '#'; });
    if (qualifies && lengthWhile(after, isSymbol) > 1 && !after.starts_with(".."))
      return end + lengthWhile(after, isSymbol);
    const bool goesOn = qualifies
                            ? lengthWhile(after.substr(1), isLetter) > 0
                            : initial >= '0' && initial <= '9' && lengthWhile(after.substr(1), isDigit) > 0;
    if (!goesOn) return end;
    start = end + 1;
  }
}

void Lexer::scan() {
  const std::size_t previousLine = line_;
  const std::size_t previousColumn = column_;
  skipBlanks();
  if (rest_.empty()) {
    next_ = {Token::Kind::end, {}, previousLine, previousColumn, true};
    return;
  }
  next_ = {Token::Kind::symbol, {}, line_, column_, line_ != previousLine, indent_};
  std::string_view rest = rest_;
  const char32_t first = takeCharacter(rest);
  if (!isLetter(first) && !isDigit(first)) {
    next_.text = advance(lengthOfSymbol());
    return;
  }
  next_.kind = isDigit(first) ? Token::Kind::number : Token::Kind::name;
  next_.text = advance(lengthOfWord());
}

}  // namespace propcheck
