// Text as people save it, and text that is safe to show.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace propcheck {

/// Turns the bytes of a file into plain text: UTF-16 and UTF-32 become UTF-8, every line ending a
/// newline, typographic spaces and minus signs their ASCII forms, and stray bytes U+FFFD.
/// Each character stays one character, so columns stay right.
std::string decode(std::string_view bytes);
/// As `decode`, but with the typographic characters as they are.
std::u32string characters(std::string_view bytes);
/// The ASCII form of a typographic character; any other character itself.
char32_t plainForm(char32_t c);
/// Takes one character off the front of UTF-8 text that is not empty.
char32_t takeCharacter(std::string_view& text);
void appendUtf8(std::string& out, char32_t c);
constexpr char32_t unknownCharacter = 0xFFFD;

/// Valid UTF-8 on one line: control characters and stray bytes are written as \xNN.
std::string printable(std::string_view bytes);
/// As `printable`, cut to about `width` bytes.
std::string excerpt(std::string_view bytes, std::size_t width);
/// A string as Haskell's `read` takes it, in printable ASCII.
std::string haskellString(std::string_view text);
/// One word for a POSIX shell, in printable ASCII.
std::string shellQuote(std::string_view word);

std::string_view trim(std::string_view text);
std::vector<std::string> split(std::string_view text, std::string_view separator);
inline std::vector<std::string> split(std::string_view text, char separator) {
  return split(text, {&separator, 1});
}
std::string join(const std::vector<std::string>& parts, std::string_view separator);
bool mentionsAny(std::string_view text, std::initializer_list<std::string_view> parts);
std::string lowercase(std::string_view text);
std::string replaced(std::string text, std::string_view old, std::string_view replacement);

/// "10,000"
std::string withCommas(std::uint64_t n);
/// "1 case", "10,000 cases"
std::string counted(std::uint64_t n, std::string_view noun);
/// "; did you mean X?" for the nearest of `known`, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace propcheck
