// Tokens under Haskell's layout rule: a line that is not indented far enough ends what is being read.
#pragma once

#include <functional>

#include "src/haskell/place.hpp"
#include "src/haskell/tokens.hpp"

namespace propcheck::haskell {

class Layout {
 public:
  /// `file` and the tokens must outlive it.
  Layout(Tokens tokens, std::string_view file);

  /// An end token if the next one belongs to an outer block, or to the next item of this one.
  const Token& peek() const { return isOffside() ? end_ : ahead(0); }
  /// Without regard to layout.
  const Token& ahead(std::size_t distance) const;
  bool sees(std::string_view spelling) const { return peek().is(spelling); }
  bool atEnd() const { return peek().kind == Token::Kind::end; }
  Token take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  /// For `then` and `else`, which may stand where the next item of a block would.
  void expectAligned(std::string_view spelling);

  /// Reads the items after `let`, `where`, `of` or `do`, in braces or by their indentation.
  void block(const std::function<void()>& item);
  /// Reads `{item, ...}`, in which indentation means nothing.
  void fields(const std::function<void()>& item);

  /// Whether the next token has a space before it and none after, as the `!` of a bang pattern does.
  bool isPrefix() const;
  /// Whether the name stands between its arguments anywhere in these tokens.
  bool hasInfix(std::string_view name) const;

  Place here() const { return placeOf(atEnd() ? afterLast() : peek()); }
  Place placeOf(const Token& token) const { return {file_, token.line, token.column}; }
  /// Throws Error: "syntax error: expected WANTED, found ...".
  [[noreturn]] void expected(const std::string& wanted) const;

 private:
  bool isOffside() const;
  Token afterLast() const;

  Tokens tokens_;
  std::string_view file_;
  std::size_t next_ = 0;
  /// The token that begins the present item, and so is not offside.
  std::size_t itemStart_ = 0;
  /// Of the open blocks. Braces have 0.
  std::vector<std::size_t> indents_{0};
  Token end_;
};

}  // namespace propcheck::haskell
