#include "src/haskell/module.hpp"

#include <fmt/format.h>

#include <propcheck/grammar.hpp>

namespace propcheck::haskell {
namespace {

bool declaresType(const Token& token) { return token.is("data") || token.is("newtype") || token.is("type"); }
bool declaresFixity(const Token& token) {
  return token.is("infix") || token.is("infixl") || token.is("infixr");
}
bool hasOwnTypes(const Token& token) { return token.is("class") || token.is("instance"); }

/// A declaration goes on while its lines are indented further than its keyword, or begin with what can only
/// continue it.
std::size_t lengthOfDeclaration(Tokens tokens) {
  const Token& keyword = tokens[0];
  bool hasBlock = hasOwnTypes(keyword);
  std::size_t length = 1;
  for (int depth = 0; length < tokens.size(); depth += tokens[length++].nesting()) {
    const Token& next = tokens[length];
    const bool derives =
        next.is("deriving") && length + 1 < tokens.size() && !tokens[length + 1].is("instance");
    const bool continues = next.is("|") || next.is("=") || derives || (depth > 0 && next.nesting() < 0);
    if (next.startsLine && next.indent <= keyword.indent && !continues) break;
    if (next.startsLine && declaresType(next) && !hasOwnTypes(keyword) && !tokens[length - 1].is("deriving"))
      break;
    if (depth == 0 && ((next.is(";") && !hasBlock) || next.is("}"))) break;
    hasBlock |= next.is("where");
  }
  return length;
}

/// Of `T a (b :: K) :: K -> K`.
std::vector<std::string_view> parametersOf(Tokens head) {
  const std::vector<Tokens> parts = splitAt(head.subspan(1), "::");
  std::vector<std::string_view> parameters;
  for (const Tokens group : groupsOf(parts[0])) parameters.push_back(group[group.size() > 1 ? 1 : 0].text);
  if (parts.size() > 1) parameters.resize(parameters.size() + splitAt(parts[1], "->").size() - 1);
  return parameters;
}

}  // namespace

std::vector<Token> tokensOf(std::string_view text, const std::string& file, std::vector<Token>* comments) {
  static const std::map<std::string_view, std::string_view> plain{
      {"∷", "::"}, {"→", "->"}, {"⇒", "=>"}, {"∀", "forall"}, {"←", "<-"}};
  std::vector<Token> tokens;
  Lexer lexer(text, file, Lexer::Dialect::module);
  while (!lexer.atEnd()) {
    Token& token = tokens.emplace_back(lexer.take());
    if (const auto found = plain.find(token.text); found != plain.end()) token.text = found->second;
    // Only a compiler minds a strictness mark that touches the colons.
    if (token.is("::!")) token.text.remove_suffix(1);
  }
  if (comments != nullptr) *comments = lexer.comments();
  return tokens;
}

Module::Module(std::string_view bytes, std::string file)
    : file_(std::move(file)), source_(bytes, file_), tokens_(tokensOf(source_.text(), file_, &comments_)) {
  const std::vector<Token>& all = tokens_;
  for (std::size_t at = 0; at < all.size();) {
    const Token& keyword = all[at];
    const bool begins =
        keyword.startsLine || all[at - 1].is(";") || all[at - 1].is("where") || all[at - 1].is("{");
    if (begins && keyword.is("module") && name_ == "Main" && at + 1 < all.size()) name_ = all[at + 1].text;
    if (keyword.is("instance"))
      addInstance(Tokens(all).subspan(at),
                  at > 0 && all[at - 1].is("deriving") ? Origin::derived : Origin::written);
    if (!begins ||
        !(declaresType(keyword) || declaresFixity(keyword) || hasOwnTypes(keyword) || keyword.is("import"))) {
      // An export list may have lines that begin with `type`.
      at += keyword.is("(") && at > 1 && all[at - 2].is("module") ? groupLength(Tokens(all).subspan(at)) : 1;
      continue;
    }
    const Tokens tokens = Tokens(all).subspan(at, lengthOfDeclaration(Tokens(all).subspan(at)));
    if (keyword.is("import")) addImport(tokens);
    if (declaresFixity(keyword)) addFixity(tokens);
    if (declaresType(keyword)) addType(tokens);
    at += tokens.size();
  }
}

void Module::addImport(Tokens tokens) {
  const auto module = std::ranges::find_if(tokens, isCapitalised);
  if (module == tokens.end()) return;
  const auto as = std::ranges::find(tokens, "as", &Token::text);
  const auto has = [&](std::string_view word) { return std::ranges::count(tokens, word, &Token::text) > 0; };
  imports_.push_back(
      {module->text, tokens.end() - as > 1 ? as[1].text : module->text, has("qualified"), has("hiding"), {}});
  for (auto name = std::ranges::find(tokens, "(", &Token::text); name != tokens.end(); ++name)
    imports_.back().names.insert(name->text);
}

void Module::addInstance(Tokens tokens, Origin origin) {
  std::vector<std::string_view> names;
  for (const Token& token : tokens.subspan(1)) {
    if (token.is("where") || (token.startsLine && token.indent <= tokens[0].indent)) break;
    if (token.is("=>")) names.clear();
    if (isCapitalised(token)) names.push_back(token.text.substr(token.text.rfind('.') + 1));
  }
  if (names.size() > 1) instances_[{names[0], names[1]}] = origin;
}

void Module::addFixity(Tokens tokens) {
  const bool isGiven = tokens.size() > 1 && tokens[1].kind == Token::Kind::number;
  using enum Fixity::Side;
  Fixity fixity{.side = tokens[0].is("infixl") ? left : tokens[0].is("infixr") ? right : none};
  if (isGiven) fixity.precedence = static_cast<std::uint8_t>(tokens[1].text[0] - '0');
  for (const Token& each : tokens.subspan(1)) fixities_[each.text] = fixity;
}

void Module::addType(Tokens tokens) {
  std::vector<Token> kept;
  std::vector<Token> skipped;
  std::vector<std::string_view> derived;
  for (const Token& token : tokens) {
    const Source::Branch branch = source_.skippedBranch(token.line);
    if (token.is("deriving") || !derived.empty())
      derived.push_back(token.text.substr(token.text.rfind('.') + 1));
    if (derived.empty())
      (branch == Source::Branch::none || branch == source_.skippedBranch(tokens[0].line) ? kept : skipped)
          .push_back(token);
  }
  const Tokens whole = Tokens(kept).subspan(1);
  const Tokens leftSide = splitAt(splitAt(whole, "=")[0], "where")[0];
  const Tokens head = splitAt(leftSide, "=>").back();
  const bool hasBody = leftSide.size() < whole.size();
  // What is left out here are families, roles, kind signatures and operators.
  if (head.empty() || !isCapitalised(head[0]) || (tokens[0].is("type") && !hasBody)) return;

  using enum Declaration::Form;
  const Tokens body = whole.subspan(leftSide.size() + (hasBody ? 1 : 0));
  add({this,
       head[0],
       tokens[0].is("type")                            ? synonym
       : hasBody && whole[leftSide.size()].is("where") ? gadt
                                                       : data,
       parametersOf(head),
       {body.begin(), body.end()},
       std::move(skipped),
       {},
       std::move(derived)});
}

// Each branch of a conditional may declare the name.
void Module::add(Declaration declaration) {
  Declaration*& known = byName_[declaration.name.text];
  if (known == nullptr) {
    known = &declarations_.emplace_back(std::move(declaration));
    return;
  }
  const Source::Branch own = source_.skippedBranch(declaration.name.line);
  if (own == source_.skippedBranch(known->name.line)) {
    known->again = declaration.name;
    return;
  }
  if (own == Source::Branch::none) std::swap(*known, declaration);
  if (!std::ranges::equal(known->body, declaration.body, {}, &Token::text, &Token::text))
    known->skipped = std::move(declaration.body);
}

const Declaration* Module::find(std::string_view type) const {
  const auto found = byName_.find(type);
  return found == byName_.end() ? nullptr : found->second;
}

Fixity Module::fixityOf(std::string_view name) const {
  const auto found = fixities_.find(name);
  return found == fixities_.end() ? Fixity() : found->second;
}

Origin Module::instanceOf(std::string_view typeClass, std::string_view type) const {
  if (const auto found = instances_.find({typeClass, type}); found != instances_.end()) return found->second;
  const Declaration* const declared = find(type);
  return declared != nullptr && std::ranges::count(declared->derived, typeClass) > 0 ? Origin::derived
                                                                                     : Origin::none;
}

std::string Module::place(const Token& at) const {
  return fmt::format("{}:{}:{}", file_, at.line, at.column);
}

void Module::fail(const Token& at, const std::string& cause) const { throw Error(place(at) + ": " + cause); }

}  // namespace propcheck::haskell
