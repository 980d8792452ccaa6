#include "src/haskell/statements.hpp"

namespace propcheck::haskell {
namespace {

constexpr std::string_view blanks = " \t";
constexpr std::string_view shape = "-- spec NAME: PREMISES => LEFT = RIGHT";

/// A line with spaces in place of all that comes before the words of its comment.
struct Comment {
  std::string_view words() const { return trim(text); }
  std::size_t indent() const {
    std::size_t columns = 0;
    for (const char c : text.substr(0, text.find_first_not_of(blanks)))
      columns += c == '\t' ? 8 - (columns % 8) : 1;
    return columns;
  }

  std::size_t line;
  std::string text;
  /// Prose needs none.
  bool hasDashes;
};

std::vector<Comment> commentsOf(const Module& module) {
  std::vector<Comment> all;
  const auto add = [&](std::size_t line, std::string text) {
    const std::size_t start = std::min(text.find_first_not_of(blanks), text.size());
    const std::size_t dashes = std::min(text.find_first_not_of('-', start), text.size()) - start;
    if (dashes >= 2) text.replace(start, dashes, dashes, ' ');
    if (module.source().skippedBranch(line) == Source::Branch::none)
      all.push_back({line, std::move(text), dashes >= 2});
  };
  const std::vector<std::string> lines = split(module.source().text(), '\n');
  for (const Token& comment : module.comments()) {
    std::string before;
    for (const char32_t c : characters(lines[comment.line - 1]).substr(0, comment.column - 1))
      before += c == '\t' ? '\t' : ' ';
    add(comment.line, before + std::string(comment.text));
  }
  for (std::size_t line = 0; const std::string& prose : module.source().prose()) {
    if (++line; !trim(prose).empty()) add(line, prose);
  }
  std::ranges::sort(all, {}, &Comment::line);
  return all;
}

/// Of `NAME:` at the front, without the colon; 0 if there is none.
std::size_t lengthOfName(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || text.substr(colon).starts_with("::")) return 0;
  const auto fits = [](unsigned char c) {
    return c >= 0x80 || std::isalnum(c) != 0 || c == '_' || c == '-' || c == '\'' || c == '.';
  };
  return std::ranges::all_of(trim(text.substr(0, colon)), fits) && !trim(text.substr(0, colon)).empty()
             ? colon
             : 0;
}

bool beginsWithSpec(const Comment& comment) {
  const std::string_view words = comment.words();
  return words.starts_with("spec") && words.size() > 4 &&
         (words[4] == ':' || blanks.find(words[4]) != std::string_view::npos);
}

bool opensStatement(const Comment& comment) {
  return beginsWithSpec(comment) && lengthOfName(comment.words().substr(4)) > 0;
}

std::string onOneLine(Tokens tokens) {
  std::string text;
  for (const Token& token : tokens) {
    const Token* const before = &token == tokens.data() ? nullptr : &token - 1;
    // Alternatives that stood on lines of their own need something between them.
    const bool aligns =
        token.startsLine && std::ranges::any_of(tokens.begin(), tokens.begin() + (&token - tokens.data()),
                                                [&](const Token& each) {
                                                  return each.is("of") && &each != before &&
                                                         (&each + 1)->indent == token.indent;
                                                });
    if (aligns) text += ';';
    if (before != nullptr &&
        (token.startsLine || before->column + characters(before->text).size() < token.column))
      text += ' ';
    text += token.text;
  }
  return printable(text);
}

}  // namespace

Statement readStatement(const std::string& text, Place start, const Equations& equations) {
  const std::size_t length = lengthOfName(text);
  if (length == 0)
    start.fail(
        "a statement begins with a name and a colon, as in 'comp: exec (comp x c) s = exec c (eval x : s)'");
  const std::string name(trim(text.substr(0, length)));
  // Blanks stand for all that comes before, so that each token keeps its line and its column.
  std::string body(start.line - 1, '\n');
  for (const char32_t c : characters(text.substr(0, length + 1))) body += c == '\t' ? '\t' : ' ';
  body += text.substr(length + 1);
  const std::vector<Token> tokens = tokensOf(body, std::string(start.file));
  if (tokens.empty()) start.fail("the statement " + name + " is empty");
  if (tokens.size() > 2'000) start.fail("this statement is longer than the limit of 2,000 tokens");
  Statement statement{start, name, onOneLine(tokens)};
  Layout in(tokens, start.file);
  Parser(in, equations.fixities()).statement(statement);
  return statement;
}

std::vector<Statement> statementsOf(const Equations& equations, const std::vector<std::string>& given) {
  const std::string& file = equations.module().file();
  const std::vector<Comment> comments = commentsOf(equations.module());
  std::vector<Statement> all;
  for (auto comment = comments.begin(); comment != comments.end(); ++comment) {
    if (!beginsWithSpec(*comment)) continue;
    std::string text = comment->text;
    const Place at{file, comment->line, text.find("spec") + 1};
    for (auto next = comment + 1;
         next != comments.end() && next->line == next[-1].line + 1 && next->indent() > comment->indent() &&
         !next->words().empty() && !opensStatement(*next);
         ++next)
      text += "\n" + next->text;
    // A file that is taken as it is may have remarks that only look like statements.
    const bool isMeant = given.empty() && mentionsAny(text, {"=", "⊒"});
    if (opensStatement(*comment) ? comment->hasDashes || isMeant : comment->hasDashes && isMeant) {
      if (!opensStatement(*comment))
        at.fail(fmt::format("this statement is malformed: its form is '{}'", shape));
      all.push_back(readStatement(text.replace(at.column - 1, 4, "    "), at, equations));
    }
  }
  for (const std::string& text : given)
    all.push_back(readStatement(decode(text), {"--statement"}, equations));
  if (all.empty()) {
    Place{file}.fail(
        fmt::format("this file has no statement; add a comment '{}', or give --statement", shape));
  }
  for (const Statement& each : all) {
    if (&*std::ranges::find(all, each.name, &Statement::name) != &each)
      each.at.fail("there is another statement named " + each.name);
  }
  return all;
}

}  // namespace propcheck::haskell
