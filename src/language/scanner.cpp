#include "src/language/scanner.hpp"

#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

bool isDigit(char32_t c) { return c >= '0' && c <= '9'; }

class Scanner {
 public:
  Scanner(std::string_view bytes, const std::string& file, Position start)
      : text_(characters(bytes)), file_(file), at_(start) {}

  std::vector<std::vector<Word>> declarations() {
    std::vector<std::vector<Word>> all;
    for (skipBlanks(); !atEnd(); skipBlanks()) {
      if (at_.column == 1) all.emplace_back(1);
      if (all.empty()) fail(at_, "a declaration starts in the first column");
      all.back().back() = word();
      all.back().push_back({.at = at_});
    }
    return all;
  }

 private:
  bool atEnd() const { return next_ >= text_.size(); }

  /// Strings keep their typographic characters; everywhere else they count as ASCII.
  char32_t peek(std::size_t ahead = 0) const {
    return next_ + ahead < text_.size() ? plainForm(text_[next_ + ahead]) : U'\0';
  }

  bool sees(std::string_view spelling) const {
    for (std::size_t i = 0; i < spelling.size(); ++i) {
      if (peek(i) != static_cast<char32_t>(spelling[i])) return false;
    }
    return true;
  }

  char32_t take() {
    const char32_t c = text_[next_++];
    at_.line += c == '\n' ? 1 : 0;
    at_.column = c == '\n' ? 1 : at_.column + 1;
    return c;
  }

  bool accept(std::string_view spelling) {
    if (!sees(spelling)) return false;
    for (std::size_t i = 0; i < spelling.size(); ++i) take();
    return true;
  }

  void skipBlanks() {
    for (bool inComment = false; !atEnd(); take()) {
      inComment = peek() != '\n' && (inComment || sees("--"));
      if (!inComment && peek() != ' ' && peek() != '\t' && peek() != '\n') return;
    }
  }

  Word word() {
    if (peek() == '"') return string();
    Word word{Word::Kind::symbol, "", at_};
    const auto keep = [&] { appendUtf8(word.text, plainForm(take())); };
    if (isDigit(peek()) || (peek() == '-' && isDigit(peek(1)))) {
      word.kind = Word::Kind::number;
    } else if (isNameCharacter(peek())) {
      word.kind = Word::Kind::name;
    } else if (sees("->") || sees("..")) {
      keep();
    }
    keep();
    const auto isInFraction = [&] {
      const bool signsExponent = word.text.ends_with('e') && (peek() == '-' || peek() == '+');
      return word.kind == Word::Kind::number && (peek() == '.' || signsExponent) && isDigit(peek(1));
    };
    while (word.kind != Word::Kind::symbol && (isNameCharacter(peek()) || isInFraction())) keep();
    return word;
  }

  Word string() {
    Word word{Word::Kind::string, "", at_};
    const bool raw = accept(R"(""")");
    if (raw) {
      skipRestOfBlankLine();
    } else {
      take();
    }
    // Of four quotes in a row, the first is still text.
    while (raw ? sees(R"("""")") || !accept(R"(""")") : !accept("\"")) {
      if (atEnd() || (!raw && text_[next_] == '\n')) fail(word.at, "this string is never closed");
      const Position place = at_;
      const char32_t c = !raw && accept("\\") ? escaped(place) : take();
      if (c == unknownCharacter) fail(place, "this character is not UTF-8; save the file as UTF-8");
      appendUtf8(word.text, c);
      word.places.resize(word.text.size(), place);
    }
    return word;
  }

  /// Nobody can see the blanks after an opening quote, so they go with its newline.
  void skipRestOfBlankLine() {
    std::size_t blanks = 0;
    while (peek(blanks) == ' ' || peek(blanks) == '\t') ++blanks;
    if (peek(blanks) != '\n') return;
    for (std::size_t i = 0; i <= blanks; ++i) take();
  }

  char32_t escaped(Position place) {
    if (accept("n")) return '\n';
    if (accept("t")) return '\t';
    if (peek() != '"' && peek() != '\\') fail(place, R"(unknown escape; there are \", \\, \n and \t)");
    return take();
  }

  [[noreturn]] void fail(Position at, const std::string& cause) const {
    throw Error(located(file_, at, cause));
  }

  std::u32string text_;
  const std::string& file_;
  std::size_t next_ = 0;
  Position at_;
};

}  // namespace

std::string Word::described() const {
  if (kind == Kind::end) return "the end of the declaration";
  return kind == Kind::string ? "a string" : "'" + excerpt(text, 40) + "'";
}

std::vector<std::vector<Word>> scan(std::string_view bytes, const std::string& file, Position start) {
  return Scanner(bytes, file, start).declarations();
}

}  // namespace propcheck::language
