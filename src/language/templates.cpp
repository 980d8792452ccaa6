#include "src/language/templates.hpp"

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

using Kind = Piece::Kind;

/// The blanks before `end` on its line, if nothing else stands there.
std::string indentationBefore(std::string_view text, std::size_t end) {
  std::string_view line = text.substr(0, end);
  line.remove_prefix(line.rfind('\n') + 1);
  if (line.starts_with("$[")) line.remove_prefix(2);
  return line.find_first_not_of(" \t") == std::string_view::npos ? std::string(line) : "";
}

/// Takes what follows a dollar: a name, one in braces, or a bracket.
std::string takeName(std::string_view text, std::size_t& next) {
  const std::size_t start = next;
  if (text.substr(next).starts_with('[') || text.substr(next).starts_with(']')) return {text[next++]};
  const bool braced = text.substr(next).starts_with('{');
  next += braced ? 1 : 0;
  while (next < text.size() && isNameCharacter(static_cast<unsigned char>(text[next]))) ++next;
  if (!braced) return std::string(text.substr(start, next - start));
  return text.substr(next).starts_with('}') ? std::string(text.substr(start + 1, next++ - start - 1)) : "";
}

/// `visit` sees each hole, with its place.
Template readTemplate(const Word& string, const std::vector<Hole>& holes, const std::string& file,
                      const std::function<void(Kind, Position)>& visit) {
  const std::string& text = string.text;
  Template pieces(1);
  for (std::size_t next = 0; next < text.size();) {
    const std::size_t start = next++;
    if (text[start] != '$' || text[next] == '$') {
      pieces.back().text += text[start];
      next += text[start] == '$' ? 1 : 0;
      continue;
    }
    const std::string name = takeName(text, next);
    const Position at = string.places[start];
    if (name.empty()) throw Error(located(file, at, "expected $x or ${x}; a dollar is written $$"));
    const auto hole = std::ranges::find(holes, name, &Hole::name);
    if (hole == holes.end()) {
      std::vector<std::string> known;
      known.reserve(holes.size());
      for (const Hole& each : holes) known.push_back("$" + each.name);
      throw Error(located(file, at,
                          fmt::format("unknown field '{}' in this template (it has {})", excerpt(name, 40),
                                      join(known, ", "))));
    }
    visit(hole->piece.kind, at);
    pieces.push_back({hole->piece.kind, indentationBefore(text, start), hole->piece.position});
    pieces.emplace_back();
  }
  return pieces;
}

}  // namespace

Template ruleTemplate(const Word& string, std::vector<Hole> fields, const std::string& file) {
  fields.push_back({"number", {Kind::number}});
  return readTemplate(string, fields, file, [](Kind, Position) {});
}

Template programTemplate(const Word& string, const std::string& file) {
  const auto fail = [&](Position at, const char* cause) { throw Error(located(file, at, cause)); };
  std::vector<Position> open;
  std::vector<Position> outside;
  bool repeats = false;
  bool hasCase = false;
  const std::vector<Hole> holes{
      {"case", {Kind::child}}, {"number", {Kind::number}}, {"[", {Kind::opening}}, {"]", {Kind::closing}}};
  Template pieces = readTemplate(string, holes, file, [&](Kind kind, Position at) {
    if (kind == Kind::opening && !open.empty()) fail(at, "one $[ cannot stand inside another");
    if (kind == Kind::closing && open.empty()) fail(at, "this $] has no $[");
    if (kind == Kind::opening) open.push_back(at);
    if (open.empty()) outside.push_back(at);
    if (kind == Kind::closing) open.clear();
    repeats |= kind == Kind::opening;
    hasCase |= kind == Kind::child;
  });
  if (!open.empty()) fail(open[0], "this $[ is never closed by $]");
  if (repeats && !outside.empty())
    fail(outside[0], "a file has many cases, so this belongs between $[ and $]");
  if (!hasCase) fail(string.at, "the program has no $case, so every file would be the same");
  return pieces;
}

}  // namespace propcheck::language
