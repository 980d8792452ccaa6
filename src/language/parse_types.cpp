#include <fmt/format.h>

#include "src/language/parser.hpp"
#include "src/support/text.hpp"

namespace propcheck::language {

/// A sort with its indices.
Child Parser::sorted() {
  if (!peek().isCapitalised()) missing("a capitalised sort");
  const Word& name = take();
  if (roleOf(name)) fail(name.at, name.described() + " is a kind of field, so no sort can have that name");
  std::vector<Pattern> indices = arguments(0);
  const SortId sort = sortNamed(name.text, name.at, indices.size());
  return {sort, applied("sort " + name.text, std::move(indices)), name.at};
}

SortId Parser::sortNamed(const std::string& name, Position at, std::size_t indices) {
  constexpr std::size_t mostSorts = 200;
  const auto sort = static_cast<std::size_t>(std::ranges::find(out_.sorts, name, &Declarations::Sort::name) -
                                             out_.sorts.begin());
  if (sort == mostSorts) fail(at, "more than the limit of " + counted(mostSorts, "sort"));
  if (sort == out_.sorts.size()) {
    out_.sorts.push_back({name, at});
    arities_.push_back(indices);
  } else if (arities_[sort] != indices) {
    const Position first = out_.sorts[sort].at;
    fail(at, fmt::format("{} has {} here, but {} on line {}{}{}", name, counted(indices, "type"),
                         arities_[sort], first.line, first.within.empty() ? "" : " of ", first.within));
  }
  return static_cast<SortId>(sort);
}

Pattern Parser::type(std::size_t depth) {
  constexpr std::size_t deepest = 100;
  if (depth > deepest) fail(peek().at, fmt::format("a type is nested deeper than the limit of {}", deepest));
  Pattern from;
  if (peek().isCapitalised()) {
    const Word& name = take();
    from = applied(name.text, arguments(depth));
  } else {
    from = atom(depth);
  }
  return accept("->") ? applied("->", {from, type(depth + 1)}) : from;
}

std::vector<Pattern> Parser::arguments(std::size_t depth) {
  const auto endsHere = [&] { return peek().is("with") || peek().is("under") || isWithoutAhead(); };
  std::vector<Pattern> all;
  while (peek().is("(") || (peek().kind == Word::Kind::name && !endsHere())) all.push_back(atom(depth));
  return all;
}

Pattern Parser::atom(std::size_t depth) {
  if (accept("(")) {
    Pattern inner = type(depth + 1);
    expect(")");
    return inner;
  }
  const Word& name = take(Word::Kind::name, "a type");
  if (name.isCapitalised()) return applied(name.text, {});
  return {std::nullopt, variables_.try_emplace(name.text, variables_.size()).first->second};
}

Symbol Parser::familyOf(const std::string& name) {
  return families_.try_emplace(name, static_cast<Symbol>(families_.size())).first->second;
}

Pattern Parser::applied(const std::string& name, std::vector<Pattern> arguments) {
  const auto next = static_cast<Symbol>(symbols_.size());
  return {symbols_.try_emplace({name, arguments.size()}, next).first->second, 0, std::move(arguments)};
}

}  // namespace propcheck::language
