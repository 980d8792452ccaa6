#include "src/language/layout.hpp"

#include "src/language/scanner.hpp"
#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

/// Stands for a field in the text of a template.
constexpr char placeholder = '\x01';

/// The text before and after the first place of a child.
struct Around {
  std::string before;
  std::string after;
  bool isIndented = false;
};

Around around(const Rule& rule, std::optional<std::size_t> child) {
  Around text;
  std::string* side = &text.before;
  for (const Piece& piece : rule.text.value_or(Template())) {
    if (piece.kind == Piece::Kind::child && piece.position == child && side == &text.before) {
      side = &text.after;
      text.isIndented = !piece.text.empty();
    } else {
      *side += piece.kind == Piece::Kind::text || piece.kind == Piece::Kind::separator
                   ? piece.text
                   : std::string(1, placeholder);
    }
  }
  return text;
}

std::vector<std::string> wordsIn(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : lowercase(text)) {
    if (isNameCharacter(static_cast<unsigned char>(c)) && c != '_') {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

std::ptrdiff_t openBrackets(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return c == '(' || c == '[' || c == '{'; }) -
         std::ranges::count_if(text, [](char c) { return c == ')' || c == ']' || c == '}'; });
}

/// As `end` closes a block in Lua, and no `do` or `then` after the child has opened that one.
bool closesBlock(std::string_view after) {
  int depth = 0;
  for (const std::string& word : wordsIn(after)) {
    depth += static_cast<int>(isAmong(word, {"begin", "do", "if", "repeat"}));
    depth -= static_cast<int>(isAmong(word, {"end", "done", "fi", "od", "until"}));
    if (depth < 0) return true;
  }
  return false;
}

}  // namespace

std::size_t nestingOf(const Rule& rule, std::size_t child) {
  const Around text = around(rule, child);
  const auto brackets = static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, openBrackets(text.before)));
  return std::max<std::size_t>(brackets, text.isIndented || closesBlock(text.after) ? 1 : 0);
}

bool startsStatement(const Rule& rule, std::size_t child) {
  const bool isLast = child + 1 == rule.children.size();
  if (rule.isOfList) return isLast;
  if (!rule.text) return isLast && child > 0 && !rule.children[child].sees.empty();
  const Around text = around(rule, child);
  const std::size_t last = text.before.find_last_not_of(" \t");
  const std::size_t next = text.after.find_first_not_of(" \t");
  if (rule.children[child].nesting > 0 || last == std::string::npos) return false;
  const bool endsLine = next == std::string::npos || text.after[next] == '\n' || text.after[next] == ';';
  const char previous = text.before[last];
  return endsLine && (previous == '\n' || previous == ';' || previous == '}' || addsNoWord(rule));
}

bool isOnlyItsChild(const Rule& rule) {
  if (rule.layout != std::vector{true} || rule.children[0].changesScope()) return false;
  const Around text = around(rule, 0);
  return trim(text.before).empty() && trim(text.after).empty();
}

bool addsNoWord(const Rule& rule) {
  return rule.text && around(rule, {}).before.find_first_not_of("\x01 \t\n;,") == std::string::npos;
}

bool joinsStatements(const Rule& rule, std::span<const Rule* const> items) {
  const std::string before = around(rule, rule.rest).before;
  if (!rule.text || before.find_first_of(";\n}") != std::string::npos) return true;
  if (before.find(',') != std::string::npos) return false;
  // Blanks may also stand between arguments.
  return rule.children[0].sort == rule.sort || std::ranges::any_of(items, [](const Rule* item) {
           return item->prints || trim(around(*item, {}).before).ends_with(';');
         });
}

bool seemsToPrint(const Rule& rule) {
  return std::ranges::any_of(wordsIn(rule.name + " " + around(rule, {}).before), [](const std::string& word) {
    return word.starts_with("print") || word.starts_with("putstr") ||
           isAmong(word, {"log", "puts", "echo", "write", "writeln", "writeline", "display", "output", "say",
                          "cout"});
  });
}

bool seemsToAssign(const Rule& rule) {
  std::string text = around(rule, {}).before;
  for (const Operand& operand : rule.operands) text += operand.texts.empty() ? "" : " " + operand.texts[0];
  return mentionsAny(text, {" = ", ":=", "++"}) ||
         mentionsAny(lowercase(rule.name), {"assign", "set", "store"});
}

bool seemsToJump(const Rule& rule) {
  return isAmong(wordsIn(rule.text ? around(rule, {}).before : rule.name)[0],
                 {"return", "throw", "raise", "break", "continue", "goto", "exit", "br"});
}

}  // namespace propcheck::language
