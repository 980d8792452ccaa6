#include "src/haskell/alternatives.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

namespace propcheck::haskell {
namespace {

using Members = std::vector<Alternative::Member>;

/// Without `forall a.` and `Show a =>`.
Tokens unquantified(Tokens tokens) {
  if (!tokens.empty() && tokens[0].is("forall")) {
    const auto dot = std::ranges::find_if(tokens, [](const Token& each) { return each.text.ends_with('.'); });
    if (dot != tokens.end()) tokens = {dot + 1, tokens.end()};
  }
  return splitAt(tokens, "=>").back();
}

bool isBracketedOperator(Tokens group) { return group.size() == 3 && group[0].is("(") && group[2].is(")"); }

class Reader {
 public:
  explicit Reader(const Declaration& declaration) : declaration_(declaration), module_(*declaration.module) {}

  std::vector<Alternative> read() {
    if (declaration_.form == Declaration::Form::gadt) {
      for (const Tokens signature : signatures()) addSignature(signature);
    } else if (!declaration_.body.empty()) {
      for (const Tokens each : splitAt(declaration_.body, "|")) add(alternative(unquantified(each)));
    }
    return std::move(all_);
  }

 private:
  void add(Alternative alternative) {
    if (!names_.insert(alternative.name.text).second)
      module_.fail(alternative.name, alternative.name.described() + " is declared twice");
    all_.push_back(std::move(alternative));
  }

  Token nameIn(Tokens group, Tokens whole) const {
    if (whole.empty())
      module_.fail(declaration_.name, fmt::format("a constructor of {} is missing", declaration_.name.text));
    if (group.size() == 1 && isCapitalised(group[0])) return group[0];
    if (isBracketedOperator(group) && group[1].isInfixConstructor()) return group[1];
    module_.fail(whole[0], fmt::format("expected a constructor, found '{}'", spelling(whole)));
  }

  Alternative alternative(Tokens tokens) const {
    const std::vector<Tokens> groups = groupsOf(tokens);
    if (const auto parts = splitAt(tokens, "`"); parts.size() == 3)
      return infix(parts[0], nameIn(parts[1], tokens), parts[2]);
    for (const Tokens group : groups) {
      if (group[0].isInfixConstructor())
        return infix({tokens.begin(), group.begin()}, group[0], {group.end(), tokens.end()});
    }
    Alternative made{nameIn(tokens.first(groupLength(tokens)), tokens)};
    if (groups.size() == 2 && groups[1][0].is("{")) {
      made.members = record(groups[1]);
      return made;
    }
    for (const Tokens group : std::span(groups).subspan(1)) {
      const bool isWord = group[0].kind != Token::Kind::symbol || (group.size() > 1 && !group[0].is("{"));
      if (isWord) {
        made.members.push_back({group});
      } else if (!group[0].is("!") && !group[0].is("~")) {
        module_.fail(group[0], fmt::format("unexpected {} among the fields of {}", group[0].described(),
                                           made.name.text));
      }
    }
    return made;
  }

  Alternative infix(Tokens left, const Token& name, Tokens right) const {
    if (left.empty() || right.empty()) module_.fail(name, name.described() + " needs a type on each side");
    return {name, true, {{left}, {right}}};
  }

  Members record(Tokens braces) const {
    if (!braces.back().is("}")) module_.fail(braces[0], "this record is not closed by '}'");
    Members members;
    std::vector<std::string> labels;
    for (const Tokens part : splitAt(braces.subspan(1, braces.size() - 2), ",")) {
      if (part.empty()) continue;
      const Tokens label = part.first(groupLength(part));
      const Tokens rest = part.subspan(label.size());
      labels.push_back(isBracketedOperator(label) ? fmt::format("({})", label[1].text)
                                                  : std::string(label[0].text));
      if (rest.empty()) continue;  // As in "left, right :: Expr".
      if (rest.size() < 2 || !rest[0].is("::"))
        module_.fail(rest[0], "expected ':: TYPE' after " + part[0].described());
      for (std::string& each : std::exchange(labels, {}))
        members.push_back({rest.subspan(1), std::move(each)});
    }
    if (!labels.empty()) module_.fail(braces.back(), fmt::format("the field {} has no type", labels.back()));
    return members;
  }

  /// Those after `where`, each on a line of its own or between semicolons.
  std::vector<Tokens> signatures() const {
    Tokens body = declaration_.body;
    if (body.size() > 1 && body[0].is("{")) body = body.subspan(1, body.size() - 2);
    std::vector<Tokens> all;
    for (const Tokens part : splitAt(body, ";")) {
      for (const Tokens group : groupsOf(part)) {
        const bool begins =
            group.begin() == part.begin() || (group[0].startsLine && group[0].indent <= part[0].indent);
        if (begins) all.push_back(group);
        all.back() = {all.back().begin(), group.end()};
      }
    }
    return all;
  }

  void addSignature(Tokens signature) {
    const std::vector<Tokens> sides = splitAt(signature, "::");
    if (sides.size() != 2)
      module_.fail(signature[0], "expected 'Constructor :: TYPE', found '" + spelling(signature) + "'");
    const std::vector<Tokens> types = splitAt(unquantified(sides[1]), "->");
    if (std::ranges::any_of(types, &Tokens::empty))
      module_.fail(signature[0], "a type is missing in '" + spelling(signature) + "'");
    Members members;
    for (const Tokens type : std::span(types).first(types.size() - 1)) members.push_back({type});
    const bool isRecord = members.size() == 1 && types[0][0].is("{");
    if (isRecord) members = record(types[0]);
    for (const Tokens names : splitAt(sides[0], ",")) {
      const Token name = nameIn(names, signature);
      const bool isInfix =
          name.isInfixConstructor() && members.size() == 2 && !isRecord && module_.hasFixity(name.text);
      add({name, isInfix, members, types.back()});
    }
  }

  const Declaration& declaration_;
  const Module& module_;
  std::vector<Alternative> all_;
  std::set<std::string_view> names_;
};

}  // namespace

std::vector<Alternative> alternativesOf(const Declaration& declaration) { return Reader(declaration).read(); }

}  // namespace propcheck::haskell
