#include "src/haskell/literals.hpp"

#include <charconv>

#include "src/haskell/sugar.hpp"
#include "src/support/text.hpp"

namespace propcheck::haskell {
namespace {

/// Takes the letter that names a base off the front, if there is one.
int takeBase(std::string_view& text) {
  const std::string letter = lowercase(text.substr(0, 1));
  const int base = letter == "x" ? 16 : letter == "o" ? 8 : letter == "b" ? 2 : 10;
  if (base != 10) text.remove_prefix(1);
  return base;
}

/// One too large for an Int becomes a sum of products, which wraps or not as its type demands.
Expr numberOf(std::string_view token, Place at) {
  const std::string plain = replaced(std::string(token), "_", "");
  std::string_view digits = plain;
  if (digits.size() > 1 && digits[0] == '0') digits.remove_prefix(1);
  const int base = takeBase(digits);
  const auto integer = [&](Int n) { return Expr{.kind = Expr::Kind::integer, .at = at, .number = n}; };
  if (digits.empty()) at.fail(fmt::format("syntax error: '{}' is no number", token));
  Expr whole = integer(0);
  for (const char& letter : digits) {
    Int digit = 0;
    if (std::from_chars(&letter, &letter + 1, digit, base).ec != std::errc()) {
      at.fail(letter == '.' || letter == 'e' || letter == 'E'
                  ? "fractions are not read: numbers are Int or Integer"
                  : fmt::format("syntax error: '{}' is no number", excerpt(token, 40)));
    }
    if (whole.kind == Expr::Kind::integer &&
        whole.number <= (std::numeric_limits<Int>::max() - digit) / base) {
      whole.number = (whole.number * base) + digit;
      continue;
    }
    Expr shifted = appliedTo(preludeFunction(at, "*"), vectorOf(std::move(whole), integer(base)));
    whole = appliedTo(preludeFunction(at, "+"), vectorOf(std::move(shifted), integer(digit)));
  }
  return whole;
}

/// Takes what follows a backslash. A gap and `\&` stand for no character.
std::optional<char32_t> takeEscape(std::string_view& text, Place at) {
  constexpr std::string_view letters = "abfnrtv\\\"'";
  constexpr std::u32string_view meanings = U"\a\b\f\n\r\t\v\\\"'";
  if (text.empty()) at.fail("syntax error: an escape is cut short");
  if (const std::size_t found = letters.find(text[0]); found != std::string_view::npos) {
    text.remove_prefix(1);
    return meanings[found];
  }
  if (const std::size_t end = text.find_first_not_of(" \t\n");
      text[0] == '&' || (end != std::string_view::npos && text[end] == '\\')) {
    text.remove_prefix(end + 1);
    return {};
  }
  for (std::size_t code = 0; code < controlNames.size(); ++code) {
    if (!text.starts_with(controlNames[code])) continue;
    text.remove_prefix(controlNames[code].size());
    return static_cast<char32_t>(code);
  }
  if (text.starts_with("DEL")) {
    text.remove_prefix(3);
    return U'\x7F';
  }
  const int base = takeBase(text);
  std::uint32_t code = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), code, base);
  if (failure != std::errc() || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    at.fail("this literal has an escape that is not read");
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return code;
}

}  // namespace

Expr literalOf(std::string_view token, Place at) {
  constexpr std::size_t mostDigits = 1'000;
  if (token[0] != '"' && token[0] != '\'') {
    if (token.size() > mostDigits) at.fail("this number is longer than the limit of 1,000 digits");
    return numberOf(token, at);
  }
  if (token.size() < 2) at.fail("syntax error: this quote is never closed");
  Expr literal{token[0] == '"' ? Expr::Kind::string : Expr::Kind::character, at};
  std::size_t length = 0;
  for (std::string_view rest = token.substr(1, token.size() - 2); !rest.empty();) {
    const char32_t first = takeCharacter(rest);
    const std::optional<char32_t> character = first == '\\' ? takeEscape(rest, at) : first;
    if (!character) continue;
    appendUtf8(literal.name, *character);
    literal.number = *character;
    ++length;
  }
  if (literal.kind == Expr::Kind::character && length != 1)
    at.fail("syntax error: there must be one character between single quotes");
  if (length > 10'000) at.fail("this string is longer than the limit of 10,000 characters");
  return literal;
}

}  // namespace propcheck::haskell
