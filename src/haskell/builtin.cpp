#include "src/haskell/builtin.hpp"

#include <map>

namespace propcheck::haskell {
namespace {

using namespace std::string_view_literals;

// The simplest come first. Saved counterexamples hold these values, so none may ever be taken out.

// Names; names that differ little, or that a compiler may use itself; and what needs care in a literal.
constexpr std::array strings{"x"sv,
                             "y"sv,
                             "z"sv,
                             "f"sv,
                             "g"sv,
                             "a"sv,
                             "b"sv,
                             "X"sv,
                             "x1"sv,
                             "x0"sv,
                             "xx"sv,
                             "x'"sv,
                             "_"sv,
                             "_x"sv,
                             "t0"sv,
                             "t1"sv,
                             "tmp"sv,
                             "main"sv,
                             "if"sv,
                             ""sv,
                             "0"sv,
                             "42"sv,
                             "+"sv,
                             " "sv,
                             "a b"sv,
                             "\""sv,
                             "\\"sv,
                             "\n"sv,
                             "\t"sv,
                             "%s"sv,
                             "é"sv,
                             "λ"sv,
                             "😀"sv,
                             "a\0b"sv,
                             "a_name_that_is_longer_than_thirty_two_characters"sv,
                             "a_name_that_is_longer_than_thirty_two_characters_too"sv};

constexpr std::array singleCharacters{"a"sv,  "b"sv,    "c"sv, "z"sv,  "A"sv,  "Z"sv,  "0"sv,  "1"sv,
                                      "9"sv,  " "sv,    "_"sv, "-"sv,  "*"sv,  "."sv,  "%"sv,  "("sv,
                                      "{"sv,  "~"sv,    "'"sv, "\""sv, "\\"sv, "\n"sv, "\t"sv, "\r"sv,
                                      "\0"sv, "\x7F"sv, "é"sv, "ÿ"sv,  "λ"sv,  "€"sv,  "😀"sv};

// JSON has no infinity and no NaN. A Float has all but the last few.
constexpr std::array fractions{"0.0"sv,
                               "1.0"sv,
                               "-1.0"sv,
                               "0.5"sv,
                               "2.0"sv,
                               "-2.0"sv,
                               "3.0"sv,
                               "-0.5"sv,
                               "1.5"sv,
                               "2.5"sv,
                               "-1.5"sv,
                               "0.25"sv,
                               "0.1"sv,
                               "0.2"sv,
                               "0.3"sv,
                               "-0.1"sv,
                               "-0.0"sv,
                               "7.0"sv,
                               "10.0"sv,
                               "100.0"sv,
                               "255.0"sv,
                               "256.0"sv,
                               "-1000.0"sv,
                               "123.456"sv,
                               "65536.0"sv,
                               "1.0e-2"sv,
                               "1.0e-7"sv,
                               "1.0e7"sv,
                               "1.6777216e7"sv,
                               "1.0e16"sv,
                               "-1.0e16"sv,
                               "1.0e21"sv,
                               "1.0e38"sv,
                               "1.0e-38"sv,
                               "0.3333333333333333"sv,
                               "1.6777217e7"sv,
                               "2.147483648e9"sv,
                               "9.007199254740992e15"sv,
                               "9.223372036854776e18"sv,
                               "1.7976931348623157e308"sv,
                               "-1.7976931348623157e308"sv,
                               "5.0e-324"sv};
constexpr std::size_t fractionsOfFloat = 34;

constexpr Field integer(std::uint8_t bits) { return {.kind = Field::Kind::integer, .bits = bits}; }
constexpr Field word(std::uint8_t bits) {
  return {.kind = Field::Kind::integer, .bits = bits, .isSigned = false};
}
constexpr Field oneOf(std::span<const std::string_view> texts, Field::Quotes quotes) {
  return {.kind = Field::Kind::text, .texts = texts, .quotes = quotes};
}

}  // namespace

std::optional<Field> operandOfType(std::string_view name) {
  using enum Field::Quotes;
  static const std::map<std::string_view, Field> fields{
      {"Bool", {Field::Kind::boolean}},
      {"Int", integer(64)},
      {"Integer", integer(64)},
      {"Int64", integer(64)},
      {"Int32", integer(32)},
      {"Int16", integer(16)},
      {"Int8", integer(8)},
      {"Word", word(64)},
      {"Word64", word(64)},
      {"Natural", word(64)},
      {"Word32", word(32)},
      {"Word16", word(16)},
      {"Word8", word(8)},
      {"Text", oneOf(strings, string)},
      {"Char", oneOf(singleCharacters, character)},
      {"Double", oneOf(fractions, none)},
      {"Float", oneOf(std::span(fractions).first(fractionsOfFloat), none)}};
  const auto found = fields.find(name);
  return found == fields.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace propcheck::haskell
