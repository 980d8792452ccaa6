#include "src/language/source.hpp"

#include <set>

#include "src/language/names.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

namespace propcheck::language {
namespace {

using Kind = Piece::Kind;

class Writer {
 public:
  explicit Writer(const Language& language) : language_(language) {}

  std::string file(const std::vector<Term>& cases) {
    const Template& program = language_.declarations().program;
    std::size_t opening = 0;
    for (std::size_t i = 0; i < program.size(); ++i) {
      if (program[i].kind == Kind::opening) {
        opening = i;
        current_ = 0;
      } else if (program[i].kind == Kind::closing) {
        if (++current_ < cases.size()) i = opening;
      } else if (program[i].kind == Kind::child) {
        indented(program[i], [&] { node(cases[current_]); });
      } else {
        plain(program[i]);
      }
    }
    return std::move(out_);
  }

 private:
  void node(Term term) {
    const Rule& rule = language_.ruleOf(term);
    if (!rule.text)
      throw Error(located(language_.declarations().file, rule.at, rule.name + " has no template"));
    for (const Piece& each : *rule.text) piece(each, term);
  }

  void piece(const Piece& piece, Term term) {
    switch (piece.kind) {
      case Kind::child: return indented(piece, [&] { node(term[piece.position]); });
      case Kind::operand: return indented(piece, [&] { operand(term, piece.position); });
      case Kind::separator: return write(term[1].children() > 0 ? piece.text : "");
      default: return plain(piece);
    }
  }

  void plain(const Piece& piece) {
    if (piece.kind == Kind::number) return write(std::to_string(current_ + 1));
    write(piece.text);
  }

  void operand(Term term, std::size_t i) {
    const Field& field = operandField(term, i);
    if (field.kind == Field::Kind::boolean) return write(term.operand(i) != 0 ? "true" : "false");
    write(spelling(field, term.operand(i)));
  }

  template <class Write>
  void indented(const Piece& piece, Write contents) {
    indentation_ += piece.text;
    contents();
    indentation_.resize(indentation_.size() - piece.text.size());
  }

  // A line is indented when it gets its first character, so that what follows a field's last newline is not.
  void write(std::string_view text) {
    while (!text.empty()) {
      const std::size_t length = std::min(text.find('\n'), text.size() - 1) + 1;
      if (text[0] != '\n' && out_.ends_with('\n')) out_ += indentation_;
      out_ += text.substr(0, length);
      text.remove_prefix(length);
    }
    if (out_.size() > maxInputBytes) {
      throw Error("a program of " + language_.declarations().file + " is larger than the limit of 64 MiB; " +
                  "a template that repeats a field doubles it at each level, so lower --size");
    }
  }

  const Language& language_;
  std::string out_;
  std::string indentation_;
  std::size_t current_ = 0;
};

/// Its names and operators. An operator keeps a blank after it, which tells an infix `-` from a prefix one.
std::set<std::string> wordsOf(const Rule& rule) {
  constexpr std::string_view symbols = "+-*/%<>=!&|^~?";
  const auto kindOf = [&](char c) {
    return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_' ? 'a'
           : mentionsAny(symbols, {{&c, 1}})                            ? '+'
                                                                        : ' ';
  };
  std::set<std::string> words;
  for (const Piece& piece : rule.isOfList ? Template() : rule.text.value_or(Template())) {
    const std::string& text = piece.text;
    for (std::size_t from = 0, to = 0; from < text.size(); from = to) {
      while (to < text.size() && kindOf(text[to]) == kindOf(text[from])) ++to;
      std::string word = text.substr(from, to - from);
      if (word.size() > 2 && word.ends_with('=')) word.pop_back();  // `<<=` counts as `<<`.
      if (kindOf(word[0]) != ' ') words.insert(kindOf(word[0]) == '+' && text[to] == ' ' ? word + " " : word);
    }
  }
  return words;
}

}  // namespace

std::unordered_multimap<Opcode, std::string> keywordsOf(const Language& language) {
  std::multiset<std::string> all;
  for (const Rule& rule : language.declarations().rules) all.merge(wordsOf(rule));
  std::unordered_multimap<Opcode, std::string> keywords;
  for (const Rule& rule : language.declarations().rules) {
    const std::set<std::string> words = wordsOf(rule);
    const auto rarest =
        std::ranges::min_element(words, {}, [&](const std::string& each) { return all.count(each); });
    for (const std::string& word : words) {
      const bool isLongOperator =
          trim(word).size() > 1 && std::ispunct(static_cast<unsigned char>(word[0])) != 0 && word[0] != '_';
      if (rule.layout.empty() || word == *rarest || isLongOperator)
        keywords.emplace(rule.constructor->op, word);
    }
  }
  return keywords;
}

const Rule* ruleWithoutTemplate(const Language& language) {
  for (const Rule& rule : language.declarations().rules) {
    if (!rule.text) return &rule;
  }
  return nullptr;
}

// Each case of a file gets names of its own, since its declarations may be global.
std::string sourceOf(const Language& language, Term file) {
  const ArenaScope scope;
  return Writer(language).file(language.casesOf(language.isBoth(file) ? renamed(language, file) : file));
}

}  // namespace propcheck::language
