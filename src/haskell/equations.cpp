#include "src/haskell/equations.hpp"

#include <utility>

#include "src/haskell/sugar.hpp"

namespace propcheck::haskell {
namespace {

constexpr std::size_t mostTokens = 20'000;

bool holdsWord(Tokens tokens, std::string_view word) {
  return std::ranges::count(tokens, word, &Token::text) > 0;
}

/// The declarations after the module's header, which end at a line that is not indented or at a semicolon.
std::vector<Tokens> topLevelOf(Tokens tokens) {
  if (!tokens.empty() && tokens[0].is("module")) {
    const auto where = std::ranges::find(tokens, "where", &Token::text);
    tokens = {where + (where == tokens.end() ? 0 : 1), tokens.end()};
  }
  const bool hasBraces = tokens.size() > 1 && tokens[0].is("{") && tokens.back().is("}");
  if (hasBraces) tokens = tokens.subspan(1, tokens.size() - 2);
  std::vector<Tokens> all;
  int depth = 0;
  // A semicolon belongs to the innermost block that is open. These are the indents of those without braces.
  std::vector<std::size_t> blocks;
  for (std::size_t start = 0, i = 0; i <= tokens.size(); ++i) {
    const bool isLast = i == tokens.size();
    while (!isLast && tokens[i].startsLine && !blocks.empty() && tokens[i].indent < blocks.back())
      blocks.pop_back();
    const bool separates = !isLast && tokens[i].is(";") && depth == 0 && blocks.empty();
    if (isLast || separates || (!hasBraces && tokens[i].startsLine && tokens[i].indent <= tokens[0].indent)) {
      if (i > start) all.push_back(tokens.subspan(start, i - start));
      start = i + (separates ? 1 : 0);
      depth = 0;
      blocks.clear();
    }
    if (isLast) break;
    const Token& token = tokens[i];
    depth += token.nesting();
    if (depth != 0) continue;
    if (token.is("in") && !blocks.empty() && !token.startsLine) blocks.pop_back();
    const bool opens = token.is("let") || token.is("where") || token.is("of") || token.is("do");
    if (opens && i + 1 < tokens.size() && !tokens[i + 1].is("{")) blocks.push_back(tokens[i + 1].indent);
  }
  return all;
}

bool isOfValues(Tokens declaration) {
  constexpr std::array keywords{"data",   "newtype", "type",  "class",    "instance", "import",
                                "infixl", "infixr",  "infix", "deriving", "default",  "foreign"};
  return std::ranges::count(keywords, declaration[0].text) == 0;
}

/// What a declaration defines, as far as can be told without parsing it.
std::vector<std::string_view> headsOf(Tokens declaration) {
  const std::vector<Tokens> groups =
      groupsOf(splitAt(splitAt(splitAt(declaration, "=")[0], "|")[0], "::")[0]);
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const Tokens group = groups[i];
    if (group[0].is("`") && i + 1 < groups.size()) return {groups[i + 1][0].text};
    if (isOperator(group[0]) && !group[0].is("!") && !group[0].isInfixConstructor()) return {group[0].text};
    if (i == 0 || groups[i - 1][0].is(",")) names.push_back(group[group.size() == 3 ? 1 : 0].text);
  }
  return names;
}

}  // namespace

Equations::Equations(const Module& module, const Module& prelude) : module_(module), prelude_(prelude) {
  const std::vector<Tokens> declarations = topLevelOf(module.tokens());
  for (const Tokens each : declarations) {
    for (const std::string_view name : isOfValues(each) ? headsOf(each) : std::vector<std::string_view>())
      heads_.insert(name);
  }
  for (const Tokens each : declarations) {
    if (isOfValues(each)) {
      read(each);
      continue;
    }
    latest_.clear();
    if (!each[0].is("class")) continue;
    const auto where = std::ranges::find(each, "where", &Token::text);
    const Place at{module.file(), each[0].line, each[0].column};
    for (const Tokens member : topLevelOf({where + (where == each.end() ? 0 : 1), each.end()})) {
      for (const std::string_view name : headsOf(member))
        refuse(name, at.error(fmt::format("{} is a method of this class, and classes are not read", name)));
    }
  }
}

void Equations::read(Tokens declaration) {
  Layout in(declaration, module_.file());
  const Place at = in.here();
  try {
    if (declaration.size() > mostTokens)
      at.fail("this declaration is longer than the limit of 20,000 tokens");
    for (const Token& token : declaration) {
      if (module_.source().skippedBranch(token.line) != Source::Branch::none)
        in.placeOf(token).fail("this is in a branch that the preprocessor may not take, which is not read");
    }
    std::vector<Binding> all = Parser(in, fixities()).declaration();
    if (!in.atEnd()) in.expected("the end of the declaration");
    for (Binding& each : all) add(std::move(each));
  } catch (const Error& error) {
    const std::vector<std::string_view> heads = headsOf(declaration);
    for (const std::string_view name : heads) refuse(name, error);
    // It may be the rest of the equation before, which has lost its indentation.
    const bool isRest = heads.empty() || declaration[0].is("where") ||
                        (!holdsWord(declaration, "=") && !holdsWord(declaration, "::"));
    if (isRest && !latest_.empty()) refuse(latest_, error);
    latest_ = heads.empty() ? "" : heads[0];
  }
}

void Equations::add(Binding binding) {
  if (const std::optional<Expr> pattern = std::exchange(binding.pattern, {})) {
    const Expr whole{.kind = Expr::Kind::match, .at = binding.at, .clauses = binding.clauses};
    for (const Expr* variable : variablesOf(*pattern)) {
      Expr part = caseOf(binding.at, whole, {clauseOf({*pattern}, variableAt(variable->at, variable->name))});
      add({.at = variable->at, .name = variable->name, .clauses = {clauseOf({}, std::move(part))}});
    }
    return;
  }
  const bool follows = std::exchange(latest_, binding.clauses.empty() ? "" : binding.name) == binding.name;
  Entry& entry = entries_.try_emplace(binding.name, Entry{{binding.at, binding.name}}).first->second;
  merge(entry.binding, std::move(binding), follows);
}

void Equations::refuse(std::string_view name, const Error& error) {
  std::optional<Error>& first = entries_[std::string(name)].error;
  if (!first) first = error;
}

const Binding* Equations::find(std::string_view name) const {
  const auto found = entries_.find(name);
  if (found == entries_.end()) return nullptr;
  const auto& [binding, error] = found->second;
  if (error) throw Error(*error);
  return &binding;
}

std::vector<std::string> Equations::names() const {
  std::vector<std::string> all;
  all.reserve(entries_.size());
  for (const auto& [name, entry] : entries_) all.push_back(name);
  return all;
}

Fixities Equations::fixities() const {
  return [this](std::string_view name) {
    if (module_.hasFixity(name) || heads_.contains(name)) return module_.fixityOf(name);
    return prelude_.fixityOf(unqualified(name));
  };
}

}  // namespace propcheck::haskell
