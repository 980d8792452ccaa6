#include "src/harness/answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/support/text.hpp"

namespace propcheck {
namespace {

using Lines = std::vector<std::string>;

/// A long line is shown from a little before its first difference.
std::string quotedFromDifference(const std::string& line, const std::string& other, bool isPrinted) {
  constexpr std::ptrdiff_t width = 240;
  const auto differs = std::ranges::mismatch(line, other).in1 - line.begin();
  const auto from = static_cast<std::size_t>(differs < width - 40 || line == other ? 0 : differs - 40);
  return fmt::format("{0}{1}{2}{0}", isPrinted ? "" : "'", from > 0 ? "..." : "",
                     excerpt(line.substr(from), width));
}

Lines linesOf(const Answer& answer) {
  if (!answer.isPrinted) return split(answer.text, '\n');
  // GoogleTest escapes the line breaks of a string.
  Lines lines(1);
  for (std::size_t i = 0; i < answer.text.size(); ++i) {
    const std::string piece = answer.text.substr(i, answer.text[i] == '\\' ? 2 : 1);
    i += piece.size() - 1;
    if (piece == "\\n" || piece == "\n") {
      lines.emplace_back();
    } else {
      lines.back() += piece;
    }
  }
  return lines;
}

/// Both ends are matched first, so that one added line does not make all the later ones differ.
std::string differingLines(const Lines& own, const Lines& other, bool isPrinted) {
  constexpr std::size_t mostShown = 8;
  const bool equal = own == other;
  std::size_t begin = 0;
  std::size_t end = own.size();
  std::size_t otherEnd = other.size();
  while (!equal && begin < std::min(end, otherEnd) && own[begin] == other[begin]) ++begin;
  for (; !equal && begin < std::min(end, otherEnd) && own[end - 1] == other[otherEnd - 1]; --otherEnd) --end;
  if (begin == end) return fmt::format(", without the other's line {}", begin + 1);

  std::string text = equal ? ":" : ", of which these differ:";
  std::size_t count = 0;
  for (std::size_t i = begin; i < end; ++i) {
    const std::string& counterpart = i < otherEnd ? other[i] : own[i];
    if (!equal && end == otherEnd && own[i] == counterpart) continue;
    if (++count <= mostShown)
      text += fmt::format("\nline {}: {}", i + 1, quotedFromDifference(own[i], counterpart, isPrinted));
  }
  return count > mostShown ? text + "\nand " + withCommas(count - mostShown) + " more" : text;
}

Excerpt fromDifference(const std::string& title, std::string_view text, std::string_view other) {
  constexpr std::size_t mostBytes = 16'000;
  constexpr std::size_t mostLines = 300;
  constexpr std::size_t bytesOfContext = 1'500;
  constexpr std::size_t linesOfContext = 20;
  const auto startOfCharacter = [&](std::size_t at) {
    for (int i = 0; i < 3 && at > 0 && at < text.size() && (text[at] & 0xC0) == 0x80; ++i) --at;
    return at;
  };
  // Only the common part decides where it begins, so that both excerpts begin together.
  const std::string_view common =
      text.substr(0, static_cast<std::size_t>(std::ranges::mismatch(text, other).in1 - text.begin()));
  std::size_t begin = text == other ? 0 : common.size();
  for (std::size_t lines = 0; begin > 0 && common.size() - begin < bytesOfContext; --begin) {
    if (text[begin - 1] == '\n' && ++lines > linesOfContext) break;
  }
  begin = startOfCharacter(begin);
  std::size_t end = begin;
  for (std::size_t lines = 0; end < std::min(text.size(), begin + mostBytes); ++end) {
    if (text[end] == '\n' && ++lines == mostLines) break;
  }
  end = startOfCharacter(end);
  Lines lines = split(text.substr(begin, end - begin), '\n');
  for (std::string& line : lines) line = printable(line);
  return {title, join(lines, "\n"), static_cast<std::size_t>(std::ranges::count(text.substr(0, begin), '\n')),
          begin, text.size() - end};
}

}  // namespace

std::string titleOf(const std::string& name) {
  return name.starts_with("--") ? "the " + name + " program" : name;
}

std::string describe(const std::string& name, const Answer& answer, const Answer& other) {
  const std::string status = answer.status != 0 || (other.status != 0 && other.isValue())
                                 ? fmt::format(" and status {}", answer.status)
                                 : "";
  const Lines own = linesOf(answer);
  const Lines others = linesOf(other);
  if (answer.text.empty() || (own.size() == 1 && others.size() == 1))
    return name + " gives " + quotedFromDifference(answer.text, other.text, answer.isPrinted) + status;
  return name + " gives " + counted(own.size(), "line") + status +
         differingLines(own, others, answer.isPrinted);
}

Excerpt excerptOf(const std::string& name, const Answer& answer, const Answer& other) {
  const std::string title = answer.status != 0 || (other.status != 0 && other.isValue())
                                ? fmt::format("{}, status {}", name, answer.status)
                                : name;
  if (!answer.isPrinted) return fromDifference(title, answer.text, other.text);
  return fromDifference(title, join(linesOf(answer), "\n"), join(linesOf(other), "\n"));
}

std::vector<Detail> troubleOf(const std::string& name, const Answer& answer) {
  std::vector<Detail> details = answer.details;
  if (!answer.trouble.empty())
    details.insert(details.begin(), {"fault", titleOf(name) + " " + answer.trouble});
  return details;
}

std::vector<Detail> detailsOf(const std::string& name, const Answer& answer) {
  std::vector<Detail> details = troubleOf(name, answer);
  if (answer.isValue() || !answer.text.empty())
    details.insert(details.begin(), {"answer", describe(name, answer, answer)});
  return details;
}

bool readsAsRefusal(std::string_view text) {
  return mentionsAny(lowercase(text.substr(0, 400)),
                     {"syntax error", "syntaxerror", "parse error", "parseerror", "no parse", "cannot parse",
                      "compile error", "compilation error", "usage:"});
}

bool readsAsError(std::string_view text) {
  const std::string start = replaced(lowercase(text.substr(0, 400)), "\"", "");
  return readsAsRefusal(start) || start.starts_with("error") || mentionsAny(start, {"error:"});
}

}  // namespace propcheck
