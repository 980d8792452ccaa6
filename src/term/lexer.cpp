#include "term/lexer.hpp"

#include <fmt/core.h>

#include <propcheck/grammar.hpp>

#include "support/text.hpp"

namespace propcheck {
namespace {

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continuesCharacter(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

template <class Predicate>
std::size_t lengthWhile(std::string_view text, Predicate holds) {
  return static_cast<std::size_t>(std::find_if_not(text.begin() + 1, text.end(), holds) - text.begin());
}

}  // namespace

std::string Token::described() const {
  return kind == Kind::end ? "the end of the input" : "'" + excerpt(text, 40) + "'";
}

Lexer::Lexer(std::string_view text, std::string source) : rest_(text), source_(std::move(source)) {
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
    if (!continuesCharacter(c)) ++column_;
    if (c == '\n') {
      ++line_;
      column_ = 1;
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
    } else if (rest_.starts_with("--")) {
      advance(rest_.find('\n'));
    } else if (rest_.starts_with("{-")) {
      skipBlockComment();
    } else {
      return;
    }
  }
}

// A string or character literal is one token, so that nothing in it opens a comment.
std::size_t Lexer::lengthOfQuoted() const {
  const std::size_t longest = rest_[0] == '\'' ? std::min<std::size_t>(4, rest_.size()) : rest_.size();
  for (std::size_t i = 1; i < longest && rest_[i] != '\n'; i += rest_[i] == '\\' ? 2 : 1) {
    if (rest_[i] == rest_[0]) return i + 1;
  }
  return 1;
}

void Lexer::scan() {
  const std::size_t previousLine = line_;
  const std::size_t previousColumn = column_;
  skipBlanks();
  if (rest_.empty()) {
    next_ = {Token::Kind::end, {}, previousLine, previousColumn, true};
    return;
  }
  next_ = {Token::Kind::symbol, {}, line_, column_, line_ != previousLine};
  std::size_t length = lengthWhile(rest_, continuesCharacter);
  if (isLetter(rest_[0]) || isDigit(rest_[0])) {
    next_.kind = isDigit(rest_[0]) ? Token::Kind::number : Token::Kind::name;
    length = lengthWhile(rest_, [](char c) { return isLetter(c) || isDigit(c) || c == '\'' || c == '.'; });
  } else if (rest_[0] == '"' || rest_[0] == '\'') {
    length = lengthOfQuoted();
  }
  next_.text = advance(length);
}

}  // namespace propcheck
