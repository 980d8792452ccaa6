#include "src/haskell/module.hpp"

#include <fmt/format.h>

#include <propcheck/grammar.hpp>

namespace propcheck::haskell {
namespace {

constexpr std::uint8_t tightest = 9;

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
    if (next.startsLine && next.column <= keyword.column && !continues) break;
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

std::vector<Token> tokensOf(std::string_view text, const std::string& file) {
  static const std::map<std::string_view, std::string_view> plain{
      {"∷", "::"}, {"→", "->"}, {"⇒", "=>"}, {"∀", "forall"}};
  std::vector<Token> tokens;
  for (Lexer lexer(text, file, Lexer::Dialect::module); !lexer.atEnd();) {
    Token& token = tokens.emplace_back(lexer.take());
    if (const auto found = plain.find(token.text); found != plain.end()) token.text = found->second;
    // Only a compiler minds a strictness mark that touches the colons.
    if (token.is("::!")) token.text.remove_suffix(1);
  }
  return tokens;
}

Module::Module(std::string_view bytes, std::string file) : file_(std::move(file)), source_(bytes, file_) {
  const std::vector<Token> all = tokensOf(source_.text(), file_);
  for (std::size_t at = 0; at < all.size();) {
    const Token& keyword = all[at];
    const bool begins =
        keyword.startsLine || all[at - 1].is(";") || all[at - 1].is("where") || all[at - 1].is("{");
    if (begins && keyword.is("module") && name_ == "Main" && at + 1 < all.size()) name_ = all[at + 1].text;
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
  imports_.push_back({module->text, tokens.end() - as > 1 ? as[1].text : module->text,
                      std::ranges::count(tokens, "qualified", &Token::text) > 0});
}

void Module::addFixity(Tokens tokens) {
  const bool isGiven = tokens.size() > 1 && tokens[1].kind == Token::Kind::number;
  for (const Token& each : tokens.subspan(1))
    precedences_[each.text] = isGiven ? static_cast<std::uint8_t>(tokens[1].text[0] - '0') : tightest;
}

void Module::addType(Tokens tokens) {
  std::vector<Token> kept;
  std::vector<Token> skipped;
  bool derives = false;
  for (const Token& token : tokens) {
    const Source::Branch branch = source_.skippedBranch(token.line);
    derives |= token.is("deriving");
    if (!derives)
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
       std::move(skipped)});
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

std::uint8_t Module::precedenceOf(std::string_view constructor) const {
  const auto found = precedences_.find(constructor);
  return found == precedences_.end() ? tightest : found->second;
}

std::string Module::place(const Token& at) const {
  return fmt::format("{}:{}:{}", file_, at.line, at.column);
}

void Module::fail(const Token& at, const std::string& cause) const { throw Error(place(at) + ": " + cause); }

}  // namespace propcheck::haskell
