// Runs of tokens, taken apart outside their brackets.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "src/support/text.hpp"
#include "src/term/lexer.hpp"

namespace propcheck::haskell {

using Tokens = std::span<const Token>;

/// A name that is no variable's. One outside ASCII has the benefit of the doubt.
inline bool isCapitalised(const Token& token) {
  const std::string_view name = token.text.substr(token.text.rfind('.') + 1);
  return token.kind == Token::Kind::name && !name.empty() && name[0] != '_' &&
         (name[0] < 'a' || name[0] > 'z');
}

/// The length of the word or bracketed group at the front.
inline std::size_t groupLength(Tokens tokens) {
  std::size_t length = 0;
  for (int depth = 0; length < tokens.size() && (length == 0 || depth > 0); ++length)
    depth += tokens[length].nesting();
  return length;
}

inline std::vector<Tokens> groupsOf(Tokens tokens) {
  std::vector<Tokens> groups;
  for (; !tokens.empty(); tokens = tokens.subspan(groups.back().size()))
    groups.push_back(tokens.first(groupLength(tokens)));
  return groups;
}

/// The runs between the separators that are outside all brackets. There is at least one.
inline std::vector<Tokens> splitAt(Tokens tokens, std::string_view separator) {
  std::vector<Tokens> parts;
  auto start = tokens.begin();
  for (const Tokens group : groupsOf(tokens)) {
    if (!group[0].is(separator)) continue;
    parts.emplace_back(start, group.begin());
    start = group.end();
  }
  parts.emplace_back(start, tokens.end());
  return parts;
}

/// For a message.
inline std::string spelling(Tokens tokens) {
  std::string text;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const bool touches =
        i == 0 || tokens[i - 1].nesting() > 0 || tokens[i].nesting() < 0 || tokens[i].is(",");
    text += (touches ? "" : " ") + std::string(tokens[i].text);
  }
  return excerpt(text, 60);
}

}  // namespace propcheck::haskell
