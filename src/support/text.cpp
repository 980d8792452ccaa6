#include "src/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <optional>

namespace propcheck {
namespace {

using namespace std::string_view_literals;

unsigned byteAt(std::string_view bytes, std::size_t i) { return static_cast<std::uint8_t>(bytes[i]); }

bool isSurrogate(char32_t c) { return c >= 0xD800 && c <= 0xDFFF; }

/// Takes one well-formed UTF-8 character off the front, or leaves `bytes` as it is.
std::optional<char32_t> takeUtf8(std::string_view& bytes) {
  const unsigned lead = byteAt(bytes, 0);
  if ((lead >= 0x80 && lead < 0xC2) || lead > 0xF4) return {};
  const std::size_t length = 1U + (lead >= 0xC2 ? 1 : 0) + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (bytes.size() < length) return {};
  char32_t c = length == 1 ? lead : lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byteAt(bytes, i) & 0xC0U) != 0x80) return {};
    c = (c << 6U) | (byteAt(bytes, i) & 0x3FU);
  }
  const bool overlong = (length == 3 && c < 0x800) || (length == 4 && c < 0x10000);
  if (overlong || isSurrogate(c) || c > 0x10FFFF) return {};
  bytes.remove_prefix(length);
  return c;
}

struct Encoding {
  std::size_t unitBytes = 1;
  bool bigEndian = false;
};

Encoding detect(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Unmarked UTF-16 shows in the zero half of its first character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return {2, bytes[0] == 0};
  return {};
}

char32_t takeUnit(std::string_view& bytes, Encoding encoding) {
  const std::size_t length = std::min(encoding.unitBytes, bytes.size());
  char32_t c = 0;
  for (std::size_t i = 0; i < length; ++i) {
    c = (c << 8U) | byteAt(bytes, encoding.bigEndian ? i : length - 1 - i);
  }
  bytes.remove_prefix(length);
  return length < encoding.unitBytes ? unknownCharacter : c;
}

char32_t take(std::string_view& bytes, Encoding encoding) {
  if (encoding.unitBytes == 1) {
    if (const auto c = takeUtf8(bytes)) return *c;
    const unsigned stray = byteAt(bytes, 0);
    bytes.remove_prefix(1);
    if (stray == 0xA0) return ' ';                   // Latin-1's no-break space.
    return stray == 0x96 ? U'-' : unknownCharacter;  // Windows-1252's dash.
  }
  const char32_t c = takeUnit(bytes, encoding);
  if (encoding.unitBytes == 2 && c >= 0xD800 && c < 0xDC00) {
    std::string_view rest = bytes;
    if (const char32_t low = takeUnit(rest, encoding); low >= 0xDC00 && low <= 0xDFFF) {
      bytes = rest;
      return 0x10000 + ((c - 0xD800) << 10U) + (low - 0xDC00);
    }
  }
  return isSurrogate(c) || c > 0x10FFFF ? unknownCharacter : c;
}

template <class Visit>
void forEachCharacter(std::string_view bytes, Visit visit) {
  const Encoding encoding = detect(bytes);
  for (char32_t previous = '\n'; !bytes.empty();) {
    const char32_t c = take(bytes, encoding);
    const bool mark = c == 0xFEFF && previous == '\n';
    if (!mark && (previous != '\r' || c != '\n')) visit(c == '\r' ? U'\n' : c);
    previous = c;
  }
}

bool isControl(char32_t c) {
  const bool reordersText = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return c < ' ' || (c >= 0x7F && c < 0xA0) || reordersText || c == 0xFFFE || c == 0xFFFF;
}

std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t substitution = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({substitution, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

char32_t takeCharacter(std::string_view& text) { return take(text, {}); }

void appendUtf8(std::string& out, char32_t c) {
  if (c < 0x80) {
    out += static_cast<char>(c);
    return;
  }
  const unsigned trailing = 1U + (c >= 0x800 ? 1 : 0) + (c >= 0x10000 ? 1 : 0);
  out += static_cast<char>((0xFF80U >> trailing) | (c >> (6 * trailing)));
  for (unsigned i = trailing; i-- > 0;) out += static_cast<char>(0x80U | ((c >> (6 * i)) & 0x3FU));
}

char32_t plainForm(char32_t c) {
  constexpr std::u32string_view spaces = U"\f\v\x1A\u00A0\u202F\u205F\u2060\u3000\uFEFF";
  constexpr std::u32string_view minuses = U"\u2212\u2010\u2011\u2012\u2013\uFF0D";
  if (c >= ' ' && c < 0x7F) return c;
  if ((c >= 0x2000 && c <= 0x200B) || spaces.find(c) != std::u32string_view::npos) return ' ';
  if (minuses.find(c) != std::u32string_view::npos) return '-';
  if (c == 0x2028 || c == 0x2029) return '\n';
  return c == 0x2019 ? U'\'' : c;
}

std::string decode(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  forEachCharacter(bytes, [&](char32_t c) { appendUtf8(text, plainForm(c)); });
  return text;
}

std::u32string characters(std::string_view bytes) {
  std::u32string text;
  forEachCharacter(bytes, [&](char32_t c) { text += c; });
  return text;
}

std::string printable(std::string_view bytes) {
  const auto isPlain = [](char c) { return c >= ' ' && c <= '~'; };
  std::string text(bytes.begin(), std::ranges::find_if_not(bytes, isPlain));
  bytes.remove_prefix(text.size());
  while (!bytes.empty()) {
    std::string_view rest = bytes;
    if (const auto c = takeUtf8(rest); c && !isControl(*c)) {
      appendUtf8(text, *c);
      bytes = rest;
    } else {
      text += fmt::format("\\x{:02x}", byteAt(bytes, 0));
      bytes.remove_prefix(1);
    }
  }
  return text;
}

std::string excerpt(std::string_view bytes, std::size_t width) {
  if (bytes.size() <= width) return printable(bytes);
  while (width > 0 && (byteAt(bytes, width) & 0xC0U) == 0x80) --width;
  return printable(bytes.substr(0, width)) + "...";
}

std::string haskellString(std::string_view text) {
  std::string out = "\"";
  for (bool afterNumber = false; !text.empty();) {
    const char32_t c = take(text, {});
    if (afterNumber && c >= '0' && c <= '9') out += "\\&";
    afterNumber = c != '\n' && c != '\t' && (c < ' ' || c >= 0x7F);
    if (afterNumber) {
      out += fmt::format("\\{}", static_cast<std::uint32_t>(c));
    } else if (c == '\n' || c == '\t') {
      out += c == '\n' ? "\\n" : "\\t";
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += static_cast<char>(c);
    }
  }
  return out + "\"";
}

std::string shellQuote(std::string_view word) {
  const auto plain = [](unsigned char c) {
    return (c < 0x80 && std::isalnum(c) != 0) ||
           "_-./,:@%+"sv.find(static_cast<char>(c)) != std::string::npos;
  };
  const auto visible = [](unsigned char c) { return c >= ' ' && c < 0x7F; };
  if (!word.empty() && std::ranges::all_of(word, plain)) return std::string(word);
  // GitHub's runner takes "##[" anywhere in a line for a command.
  if (std::ranges::all_of(word, visible)) {
    return "'" + replaced(replaced(std::string(word), "'", "'\\''"), "##[", "##''[") + "'";
  }
  std::string format;
  for (const char c : word) {
    const auto byte = static_cast<unsigned char>(c);
    const bool literal = c == ' ' || (plain(byte) && c != '%' && (c != '-' || !format.empty()));
    format += literal ? std::string(1, c) : fmt::format("\\{:03o}", byte);
  }
  return "\"$(printf '" + format + "')\"";
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string> split(std::string_view text, std::string_view separator) {
  std::vector<std::string> parts;
  for (std::size_t at = 0; (at = text.find(separator)) != std::string_view::npos;
       text.remove_prefix(at + separator.size()))
    parts.emplace_back(text.substr(0, at));
  parts.emplace_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

bool mentionsAny(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](auto part) { return text.find(part) != std::string_view::npos; });
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string replaced(std::string text, std::string_view old, std::string_view replacement) {
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + replacement.size())) {
    text.replace(at, old.size(), replacement);
  }
  return text;
}

std::string withCommas(std::uint64_t n) {
  return n < 1000 ? std::to_string(n) : fmt::format("{},{:03}", withCommas(n / 1000), n % 1000);
}

std::string counted(std::uint64_t n, std::string_view noun) {
  return fmt::format("{} {}{}", withCommas(n), noun, n == 1 ? "" : "s");
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  const std::string typed = lowercase(word.substr(0, 100));
  const auto distance = [&](const std::string& other) { return editDistance(typed, lowercase(other)); };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end() || distance(*nearest) > 1 + (std::max(typed.size(), nearest->size()) / 3))
    return "";
  return "; did you mean " + *nearest + "?";
}

}  // namespace propcheck
