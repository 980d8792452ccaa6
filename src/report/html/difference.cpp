#include "src/report/html/difference.hpp"

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <span>

namespace propcheck::html {
namespace {

/// They follow one another in their text.
using Pieces = std::span<const std::string_view>;

/// Pieces that the two sides have in common, or that stand in place of each other.
struct Hunk {
  std::array<std::string_view, 2> sides;
  bool differs;
};

/// `belongTogether` is asked of each two neighbouring bytes.
std::vector<std::string_view> piecesOf(std::string_view text, bool (*belongTogether)(char, char)) {
  std::vector<std::string_view> pieces;
  for (std::size_t begin = 0, end = 1; begin < text.size(); ++end) {
    if (end < text.size() && belongTogether(text[end - 1], text[end])) continue;
    pieces.push_back(text.substr(begin, end - begin));
    begin = end;
  }
  return pieces;
}

bool areOfOneLine(char first, char second) { return first != '\n' && second != '\n'; }

bool areOfOneWord(char first, char second) {
  const auto isOfWord = [](unsigned char c) { return std::isalnum(c) != 0 || c >= 0x80; };
  return (first == '-' || first == '\\' || isOfWord(static_cast<unsigned char>(first))) &&
         isOfWord(static_cast<unsigned char>(second));
}

void append(std::string_view& text, std::string_view next) {
  if (!next.empty()) text = text.empty() ? next : std::string_view(text.data(), text.size() + next.size());
}

/// By a longest common subsequence, between their common ends. If that would take long, all between differs.
std::vector<Hunk> hunksOf(Pieces left, Pieces right) {
  constexpr std::size_t largestTable = 1'000'000;
  std::vector<Hunk> hunks;
  const auto add = [&](std::string_view a, std::string_view b, bool differs) {
    if (hunks.empty() || hunks.back().differs != differs) hunks.push_back({{}, differs});
    append(hunks.back().sides[0], a);
    append(hunks.back().sides[1], b);
  };
  for (; !left.empty() && !right.empty() && left[0] == right[0];
       left = left.subspan(1), right = right.subspan(1))
    add(left[0], right[0], false);
  std::size_t n = left.size();
  std::size_t m = right.size();
  for (; n > 0 && m > 0 && left[n - 1] == right[m - 1]; --n) --m;

  const bool isSmall = n * m <= largestTable;
  std::vector<std::uint16_t> lengths(isSmall ? (n + 1) * (m + 1) : 0);
  const auto common = [&](std::size_t i, std::size_t j) -> std::uint16_t& {
    return lengths[(i * (m + 1)) + j];
  };
  for (std::size_t i = isSmall ? n : 0; i-- > 0;) {
    for (std::size_t j = m; j-- > 0;)
      common(i, j) = left[i] == right[j] ? static_cast<std::uint16_t>(common(i + 1, j + 1) + 1)
                                         : std::max(common(i + 1, j), common(i, j + 1));
  }
  for (std::size_t i = 0, j = 0; i < n || j < m;) {
    if (isSmall && i < n && j < m && left[i] == right[j]) {
      add(left[i++], right[j++], false);
    } else if (j == m || (i < n && (!isSmall || common(i + 1, j) >= common(i, j + 1)))) {
      add(left[i++], "", true);
    } else {
      add("", right[j++], true);
    }
  }
  for (; n < left.size(); ++n) add(left[n], right[m++], false);
  return hunks;
}

}  // namespace

std::array<Stretches, 2> difference(std::string_view left, std::string_view right, bool areCut) {
  std::vector<Hunk> hunks;
  for (const Hunk& lines : hunksOf(piecesOf(left, areOfOneLine), piecesOf(right, areOfOneLine))) {
    if (!lines.differs) {
      hunks.push_back(lines);
      continue;
    }
    auto words = hunksOf(piecesOf(lines.sides[0], areOfOneWord), piecesOf(lines.sides[1], areOfOneWord));
    // Any two sentences have blanks in common.
    for (std::size_t i = 1; i + 1 < words.size(); ++i) words[i].differs |= words[i].sides[0] == " ";
    hunks.insert(hunks.end(), words.begin(), words.end());
  }
  if (areCut && std::ranges::count(hunks, true, &Hunk::differs) > 1) hunks.back().differs = false;
  std::array<Stretches, 2> sides;
  for (const Hunk& hunk : hunks) {
    for (std::size_t side = 0; side < sides.size(); ++side) {
      Stretches& stretches = sides[side];
      if (hunk.sides[side].empty()) continue;
      if (stretches.empty() || stretches.back().differs != hunk.differs)
        stretches.push_back({{}, hunk.differs});
      append(stretches.back().text, hunk.sides[side]);
    }
  }
  return sides;
}

}  // namespace propcheck::html
