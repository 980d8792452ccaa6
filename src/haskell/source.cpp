#include "src/haskell/source.hpp"

#include <algorithm>
#include <propcheck/grammar.hpp>
#include <set>

#include "src/support/text.hpp"
#include "src/term/lexer.hpp"

namespace propcheck::haskell {
namespace {

using Lines = std::vector<std::string>;

bool opensCode(const std::string& line) { return line.starts_with("\\begin{code}"); }

/// Without its extension, a file is literate if it marks a declaration as code outside all comments.
bool isLiterate(const std::string& text, const Lines& lines, std::string_view file) {
  if (file.ends_with(".lhs"))
    return std::ranges::any_of(lines,
                               [](const auto& line) { return line.starts_with('>') || opensCode(line); });
  const auto marksCode = [](const std::string& line) {
    return opensCode(line) || (line.starts_with('>') && trim(line.substr(1)).starts_with("data "));
  };
  if (std::ranges::none_of(lines, marksCode)) return false;
  try {
    for (Lexer lexer(text, "", Lexer::Dialect::module); !lexer.atEnd();) {
      if (const Token token = lexer.take(); token.column == 1 && marksCode(lines[token.line - 1]))
        return true;
    }
    return false;
  } catch (const Error&) {
    return true;  // Prose need not close its comments.
  }
}

/// Gives the lines that it has emptied, in their places.
Lines takeProse(Lines& lines) {
  Lines prose;
  bool inCode = false;
  for (std::string& line : lines) {
    prose.emplace_back();
    const bool opens = opensCode(line);
    inCode = inCode && !line.starts_with("\\end{code}");
    if (!inCode && line.starts_with('>')) {
      line[0] = ' ';
    } else if (!inCode && !line.starts_with('#')) {
      std::swap(line, prose.back());
    }
    inCode = inCode || opens;
  }
  return prose;
}

class Preprocessor {
 public:
  /// `words` follow the `#`.
  void obey(const std::vector<std::string>& words, Source::Branch here) {
    const std::string& directive = words[0];
    if (directive == "define" && words.size() > 1 && skipped() == Source::Branch::none)
      macros_.insert(words[1]);
    if (directive.starts_with("if")) open_.emplace_back();
    if (open_.empty()) return;
    if (directive == "endif") open_.pop_back();
    if (!directive.starts_with("if") && !directive.starts_with("el")) return;
    Conditional& inner = open_.back();
    const bool taken = !inner.isDecided && holds(words);
    inner = {taken ? Source::Branch::none : here, inner.isDecided || taken};
  }

  Source::Branch skipped() const {
    Source::Branch innermost = Source::Branch::none;
    for (const Conditional& each : open_) innermost = std::max(innermost, each.skipped);
    return innermost;
  }

 private:
  struct Conditional {
    Source::Branch skipped = Source::Branch::none;
    bool isDecided = false;
  };

  /// A condition that is more than one test counts as false.
  bool holds(std::vector<std::string> words) const {
    if (words[0] == "else") return true;
    const bool negated = words[0].ends_with("ndef") != (std::erase(words, "!") % 2 == 1);
    std::erase(words, "defined");
    return words.size() == 2 && (words[1] == "1" || macros_.contains(words[1])) != negated;
  }

  std::set<std::string> macros_;
  std::vector<Conditional> open_;
};

/// Empty unless the line is for the preprocessor.
std::vector<std::string> directiveOf(const std::string& line) {
  if (!line.starts_with('#')) return {};
  std::string spaced = replaced(line.substr(1, line.find("/*") - 1), "!", " ! ");
  std::ranges::replace_if(spaced, [](char c) { return c == '(' || c == ')' || c == '\t'; }, ' ');
  std::vector<std::string> words = split(spaced, ' ');
  std::erase(words, "");
  return words.empty() || words[0][0] < 'a' || words[0][0] > 'z' ? std::vector<std::string>() : words;
}

}  // namespace

Source::Source(std::string_view bytes, std::string_view file) : text_(decode(bytes)) {
  Lines lines = split(text_, '\n');
  const bool literate = isLiterate(text_, lines, file);
  if (literate) prose_ = takeProse(lines);
  Preprocessor preprocessor;
  bool continued = false;
  for (std::string& line : lines) {
    const std::vector<std::string> words = continued ? std::vector<std::string>() : directiveOf(line);
    if (!words.empty()) preprocessor.obey(words, Branch{skipped_.size() + 1});
    skipped_.push_back(preprocessor.skipped());
    if (words.empty() && !continued && !(literate && line.starts_with('#'))) continue;
    continued = line.ends_with('\\');
    line.clear();
  }
  text_ = join(lines, "\n");
}

}  // namespace propcheck::haskell
