#include "src/haskell/layout.hpp"

namespace propcheck::haskell {
namespace {

bool touch(const Token& first, const Token& second) {
  return first.text.data() + first.text.size() == second.text.data();
}

/// A block also ends at a token that can begin none of its items.
bool endsBlock(const Token& token) {
  constexpr std::array words{"in", "then", "else", "of", "where", ",", "=", ">=", "⊒", "=>"};
  return token.kind == Token::Kind::end || token.nesting() < 0 || std::ranges::count(words, token.text) > 0;
}

}  // namespace

Layout::Layout(Tokens tokens, std::string_view file) : tokens_(tokens), file_(file) {}

const Token& Layout::ahead(std::size_t distance) const {
  return next_ + distance < tokens_.size() ? tokens_[next_ + distance] : end_;
}

bool Layout::isOffside() const {
  return next_ != itemStart_ && ahead(0).startsLine && ahead(0).indent <= indents_.back();
}

Token Layout::take() {
  if (atEnd()) expected("more");
  return tokens_[next_++];
}

bool Layout::accept(std::string_view spelling) {
  if (!sees(spelling)) return false;
  ++next_;
  return true;
}

void Layout::expect(std::string_view spelling) {
  if (!accept(spelling)) expected(fmt::format("'{}'", spelling));
}

void Layout::expectAligned(std::string_view spelling) {
  if (sees(";") && ahead(1).is(spelling)) ++next_;
  if (ahead(0).is(spelling) && ahead(0).indent == indents_.back()) itemStart_ = next_;
  expect(spelling);
}

void Layout::block(const std::function<void()>& item) {
  const bool hasBraces = ahead(0).is("{");
  if (!hasBraces && atEnd()) return;
  if (hasBraces) ++next_;
  const std::size_t indent = hasBraces ? 0 : ahead(0).indent;
  indents_.push_back(indent);
  for (bool separated = true;;) {
    const bool aligned = ahead(0).startsLine && ahead(0).indent == indent;
    const bool goesOn = aligned || sees(";") || (separated && (!atEnd() || ahead(0).indent == indent));
    if (endsBlock(ahead(0)) || !goesOn) break;
    itemStart_ = next_;
    separated = accept(";");
    if (!separated) item();
  }
  if (hasBraces) expect("}");
  indents_.pop_back();
}

void Layout::fields(const std::function<void()>& item) {
  expect("{");
  indents_.push_back(0);
  for (bool more = !sees("}"); more; more = accept(",")) item();
  expect("}");
  indents_.pop_back();
}

bool Layout::hasInfix(std::string_view name) const {
  return std::ranges::adjacent_find(tokens_, [&](const Token& before, const Token& token) {
           return token.is(name) &&
                  (before.is("`") || (token.kind == Token::Kind::symbol && !before.is("(")));
         }) != tokens_.end();
}

bool Layout::isPrefix() const {
  const bool isApart = next_ == 0 || !touch(tokens_[next_ - 1], peek()) || tokens_[next_ - 1].nesting() > 0 ||
                       tokens_[next_ - 1].is(",");
  return isApart && touch(peek(), ahead(1));
}

Token Layout::afterLast() const {
  Token last = next_ > 0 ? tokens_[next_ - 1] : ahead(0);
  if (next_ > 0) last.column += characters(last.text).size();
  return last;
}

void Layout::expected(const std::string& wanted) const {
  const bool isLast = ahead(0).kind == Token::Kind::end;
  const std::string found =
      !atEnd() ? peek().described()
      : isLast ? "nothing more"
               : fmt::format("{} on line {}, which is not indented far enough to belong here",
                             ahead(0).described(), ahead(0).line);
  here().fail(fmt::format("syntax error: expected {}, found {}", wanted, found));
}

}  // namespace propcheck::haskell
