// The tokens of a language file.
#pragma once

#include "src/language/rule.hpp"

namespace propcheck::language {

struct Word {
  enum class Kind : std::uint8_t { name, number, symbol, string, end };
  Kind kind = Kind::end;
  /// Of a string: its contents.
  std::string text{};
  Position at{};
  /// Of a string: where each byte of its contents was written.
  std::vector<Position> places{};

  bool is(std::string_view spelling) const { return kind != Kind::string && text == spelling; }
  bool isCapitalised() const { return kind == Kind::name && text[0] >= 'A' && text[0] <= 'Z'; }
  std::string described() const;
};

/// The words of each declaration, with an `end` as its last. Throws Error.
std::vector<std::vector<Word>> scan(std::string_view bytes, const std::string& file, Position start = {});

inline bool isNameCharacter(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

}  // namespace propcheck::language
