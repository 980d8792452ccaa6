// Haskell's tokens, as far as terms, saved counterexamples and grammar files need them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace propcheck {

struct Token {
  enum class Kind : std::uint8_t { name, number, symbol, end };
  Kind kind = Kind::end;
  std::string_view text;
  std::size_t line = 1;
  std::size_t column = 1;
  bool startsLine = true;
  /// The column as Haskell's layout counts it, with a tab stop at every eighth.
  std::size_t indent = 1;

  bool is(std::string_view spelling) const { return text == spelling; }
  /// Whether it is a constructor such as `:+:`.
  bool isInfixConstructor() const { return text.starts_with(':') && text != "::"; }
  /// 1 if it opens a bracket of any kind, -1 if it closes one, and otherwise 0.
  int nesting() const;
  /// The token in quotes, or "the end of the input".
  std::string described() const;
};

class Lexer {
 public:
  /// In a module, any run of symbols is one operator. In a term only a constructor is, so `x=-1` has four
  /// tokens.
  enum class Dialect : std::uint8_t { term, module };

  /// `text` is decoded already, and outlives the lexer. `source` names it in errors.
  Lexer(std::string_view text, std::string source, Dialect dialect = Dialect::term);

  const Token& peek() const { return next_; }
  Token take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  bool atEnd() const { return next_.kind == Token::Kind::end; }
  /// The line comments of a module that have been passed so far.
  const std::vector<Token>& comments() const { return comments_; }

  /// Throws Error: "SOURCE:LINE:COLUMN: cause".
  [[noreturn]] void fail(const Token& at, const std::string& cause) const;

 private:
  void scan();
  void skipBlanks();
  void skipBlockComment();
  bool atLineComment() const;
  std::size_t lengthOfSymbol() const;
  std::size_t lengthOfWord() const;
  std::string_view advance(std::size_t bytes);

  std::string_view rest_;
  std::string source_;
  Dialect dialect_;
  std::size_t line_ = 1;
  std::size_t column_ = 1;
  std::size_t indent_ = 1;
  Token next_;
  std::vector<Token> comments_;
};

}  // namespace propcheck
