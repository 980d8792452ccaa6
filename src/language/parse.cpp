#include "src/language/parse.hpp"

#include "src/language/parser.hpp"
#include "src/language/shipped.hpp"
#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

constexpr std::size_t mostRules = 2'000;

/// The words of a constructor's declaration from its sort on.
std::span<const Word> resultOf(std::span<const Word> words) {
  int depth = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    depth += static_cast<int>(words[i].is("(")) - static_cast<int>(words[i].is(")"));
    if (depth == 0 && words[i].is(":")) return words.subspan(i + 1);
  }
  return {};
}

}  // namespace

Declarations Parser::read(std::string_view bytes) {
  declarations(scan(bytes, out_.file));
  if (!hasStart_) fail({}, "the file does not say what to generate: add 'start SORT'");
  requireConstructors();
  requireHiddenTypes();
  for (const auto& [name, weight] : weights_) out_.rules[positionOf(name)].weight = weight;
  for (const auto& [name, needed] : dependencies_)
    out_.rules[positionOf(name)].dependsOn.push_back(positionOf(needed));
  return std::move(out_);
}

std::size_t Parser::positionOf(const Word& constructor) const {
  const auto rule = std::ranges::find(out_.rules, constructor.text, &Rule::name);
  if (rule != out_.rules.end()) return static_cast<std::size_t>(rule - out_.rules.begin());
  std::vector<std::string> names(out_.rules.size());
  std::ranges::transform(out_.rules, names.begin(), &Rule::name);
  fail(constructor.at,
       "there is no constructor " + constructor.described() + suggestion(constructor.text, names));
}

void Parser::declarations(const std::vector<std::vector<Word>>& all) {
  for (const std::vector<Word>& words : all) {
    if (const auto result = resultOf(words); !result.empty()) madeSorts_.insert(result[0].text);
  }
  for (const std::vector<Word>& words : all) {
    rest_ = words;
    result_ = resultOf(words);
    variables_.clear();
    declaration();
    if (peek().kind != Word::Kind::end) fail(peek().at, "unexpected " + peek().described());
  }
}

void Parser::declaration() {
  const Word& head = take();
  if (head.is("extends")) return extension(head);
  if (head.is("weight")) return weights();
  if (head.is("depends")) return dependencies();
  if (head.is("without")) {
    do {
      if (peek().kind != Word::Kind::string && !peek().isCapitalised()) missing("a constructor or a string");
      out_.without.emplace_back(peek().text, peek().at);
      take();
    } while (accept(","));
    return;
  }
  constexpr std::array keywords{"start", "extension", "file", "separator", "program", "batch"};
  if (!head.isCapitalised() && std::ranges::none_of(keywords, [&](auto word) { return head.is(word); })) {
    fail(head.at,
         "expected start, extension, file, separator, program, batch, extends, weight, depends, without or a "
         "capitalised constructor, found " +
             head.described() + "; further lines of a declaration are indented");
  }
  if (!declared_.insert(head.text).second) fail(head.at, head.described() + " is declared twice");
  if (head.is("start")) {
    out_.start = sorted();
    out_.startVariables = variables_.size();
    hasStart_ = true;
  } else if (head.is("extension") || head.is("file")) {
    sourceName(head, take(Word::Kind::string, "a string"));
  } else if (head.is("separator")) {
    const Word& text = take(Word::Kind::string, "a string");
    out_.separator = trim(text.text);
    if (out_.separator.empty())
      fail(text.at, "a separator needs more than blanks, which are trimmed from answers");
  } else if (head.is("batch")) {
    const Position at = peek().at;
    const Int cases = number();
    if (cases < 1) fail(at, "a file has at least one case");
    out_.batch = static_cast<std::size_t>(cases);
  } else if (head.is("program")) {
    out_.program = programTemplate(take(Word::Kind::string, "a string"), out_.file);
  } else {
    rule(head);
  }
}

void Parser::extension(const Word& head) {
  if (!declared_.empty() || hasStart_)
    fail(head.at, "'extends' comes once, before the declarations that add to it");
  if (peek().kind == Word::Kind::end) missing("the name of a shipped language");
  const Word& name = take();
  const Shipped* const base = findShipped(name.text);
  if (base == nullptr)
    fail(name.at, "'" + excerpt(name.text, 40) + "' is no shipped language" + shippedInsteadOf(name.text));
  const std::span<const Word> after = rest_;
  declarations(scan(base->text, out_.file, {.within = base->name}));
  declared_.clear();
  rest_ = after;
}

void Parser::sourceName(const Word& head, const Word& word) {
  const std::string& text = word.text;
  if (declared_.contains("extension") && declared_.contains("file"))
    fail(head.at, "'file' gives the whole name, so it does not go with 'extension'");
  const bool isFit = text.find('/') == std::string::npos && printable(text) == text && text.size() <= 100;
  if (head.is("extension")) {
    if (!isFit) fail(word.at, "an extension is the end of a file's name, such as \".c\"");
    out_.sourceName = (text.empty() || text[0] == '.' ? "main" : "main.") + text;
  } else {
    if (!isFit || text.find_first_not_of('.') == std::string::npos)
      fail(word.at, "this is the name of a file without its folder, such as \"Main.java\"");
    out_.sourceName = text;
  }
}

void Parser::weights() {
  const Position at = peek().at;
  const double weight = fraction();
  if (weight < 0.001 || weight > 1000)
    fail(at, "a weight is from 0.001 to 1000; 'without' leaves a constructor out");
  for (const Word& name : constructors()) weights_.emplace_back(name, static_cast<float>(weight));
}

void Parser::dependencies() {
  const std::vector<Word> dependent = constructors();
  expect("on");
  for (const Word& needed : constructors()) {
    for (const Word& name : dependent) dependencies_.emplace_back(name, needed);
  }
}

std::vector<Word> Parser::constructors() {
  std::vector<Word> names;
  do {
    if (!peek().isCapitalised()) missing("a constructor");
    names.push_back(take());
  } while (accept(","));
  return names;
}

void Parser::rule(const Word& name) {
  Rule rule{name.text, name.at};
  holes_.clear();
  mentions_.clear();
  while (accept("(")) field(rule);
  if (!accept(":")) missing("a field in parentheses, or ':' and a sort");
  const Child result = sorted();
  rule.sort = result.sort;
  rule.result = result.type;
  rule.variables = variables_.size();
  for (const Mention& each : mentions_) mention(rule, each);
  if (peek().kind == Word::Kind::string) rule.text = ruleTemplate(take(), holes_, out_.file);
  add(std::move(rule));
}

/// It takes the place of the extended language's constructor of that name.
void Parser::add(Rule rule) {
  const auto earlier = std::ranges::find(out_.rules, rule.name, &Rule::name);
  if (earlier != out_.rules.end() && !rule.isOfList) {
    *earlier = std::move(rule);
    return;
  }
  if (out_.rules.size() == mostRules)
    fail(rule.at, "more than the limit of " + counted(mostRules, "constructor"));
  out_.rules.push_back(std::move(rule));
}

void Parser::requireConstructors() const {
  std::vector<std::string> made;
  made.reserve(out_.rules.size());
  for (const Rule& rule : out_.rules) made.push_back(out_.sorts[static_cast<std::size_t>(rule.sort)].name);
  for (const Declarations::Sort& sort : out_.sorts) {
    if (std::ranges::count(made, sort.name) == 0)
      fail(sort.at, "no constructor has the sort " + sort.name + suggestion(sort.name, made));
  }
}

void Parser::requireHiddenTypes() const {
  for (const Word& name : hiddenTypes_) {
    const auto declaresIt = [&](const Operand& operand) {
      return operand.binds() && operand.family == families_.at(name.text);
    };
    const auto bindsIt = [&](const Rule& rule) { return std::ranges::any_of(rule.operands, declaresIt); };
    if (std::ranges::none_of(out_.rules, bindsIt))
      fail(name.at, "no New or Bind has a type that begins with " + name.text);
  }
}

Declarations parse(std::string_view bytes, const std::string& file) { return Parser(file).read(bytes); }

}  // namespace propcheck::language
