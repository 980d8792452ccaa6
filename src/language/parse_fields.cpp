#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "src/language/parser.hpp"
#include "src/language/values.hpp"
#include "src/support/text.hpp"

namespace propcheck::language {

std::optional<Operand::Role> Parser::roleOf(const Word& word) {
  constexpr std::array<std::pair<std::string_view, Role>, 6> keywords{{{"Int", Role::integer},
                                                                       {"Bool", Role::boolean},
                                                                       {"New", Role::fresh},
                                                                       {"Bind", Role::shadowing},
                                                                       {"Var", Role::name},
                                                                       {"Index", Role::index}}};
  for (const auto& [keyword, role] : keywords) {
    if (word.is(keyword)) return role;
  }
  return {};
}

void Parser::field(Rule& rule) {
  const Word& name = take(Word::Kind::name, "the name of a field");
  if (std::ranges::count(holes_, name.text, &Hole::name) > 0)
    fail(name.at, rule.name + " has two fields called " + name.described());
  if (holes_.size() == Constructor::maxFields) fail(name.at, "more than the limit of 16 fields");
  expect(":");
  const bool isChild = !isOperandAhead();
  rule.layout.push_back(isChild);
  if (isChild) {
    holes_.push_back({name.text, {Piece::Kind::child, "", rule.children.size()}});
    rule.children.push_back(child(rule.children.size()));
  } else {
    holes_.push_back({name.text, {Piece::Kind::operand, "", rule.operands.size()}});
    rule.operands.push_back(operand());
  }
  expect(")");
}

bool Parser::isOperandAhead() const {
  const bool isValue = (peek().is("Float") || peek().is("String")) && !madeSorts_.contains(peek().text);
  return isValue || peek().kind == Word::Kind::string || roleOf(peek());
}

Child Parser::child(std::size_t position) {
  Child child = peek().is("[") ? list() : sorted();
  for (;;) {
    if (peek().is("with") || isWithoutAhead()) {
      const bool isSeen = take().is("with");
      do {
        const Word& name = take(Word::Kind::name, "the name of a field");
        if (!isSeen && name.isCapitalised()) {
          hiddenTypes_.push_back(name);
          child.hidesAll.push_back(familyOf(name.text));
        } else {
          mentions_.push_back({position, &name, isSeen});
        }
      } while (accept(","));
    } else if (!child.under && accept("under")) {
      child.under = type(0);
    } else {
      return child;
    }
  }
}

/// The word may also be a type variable.
bool Parser::isWithoutAhead() const {
  return peek().is("without") && peek(1).kind == Word::Kind::name && !variables_.contains("without") &&
         !result_.empty() &&
         std::ranges::none_of(result_, [](const Word& word) { return word.is("without"); });
}

void Parser::mention(Rule& rule, const Mention& mentioned) {
  const Word& name = *mentioned.name;
  const auto hole = std::ranges::find(holes_, name.text, &Hole::name);
  const bool isOperand = hole != holes_.end() && hole->piece.kind == Piece::Kind::operand;
  const std::size_t position = isOperand ? hole->piece.position : 0;
  const bool isName = isOperand && (rule.operands[position].binds() ||
                                    (!mentioned.isSeen && rule.operands[position].role == Role::name));
  if (!isName) {
    fail(name.at, fmt::format("{} is no {} field of {}", name.described(),
                              mentioned.isSeen ? "New or Bind" : "New, Bind or Var", rule.name));
  }
  Child& child = rule.children[mentioned.child];
  if (std::ranges::count(child.sees, position) + std::ranges::count(child.hides, position) > 0)
    fail(name.at, name.described() + " is given twice");
  (mentioned.isSeen ? child.sees : child.hides).push_back(position);
}

// A list is a sort of its own, with the indices of its items and two more that bound its length: the items so
// far, and the room for more. All its tails have one sort, so that shrinking can drop any item.
Child Parser::list() {
  constexpr Int longest = 64;
  const Position at = take().at;
  if (isOperandAhead())
    fail(peek().at, "a list holds terms, so make a sort whose constructor has this field");
  const Child item = sorted();
  expect("]");
  const bool isBounded = peek().kind == Word::Kind::number && peek(2).kind == Word::Kind::number;
  Int least = 0;
  Int most = 0;
  if (isBounded) {
    std::tie(least, most) = range(0, longest, "a list's length");
  } else if (peek().kind == Word::Kind::number) {
    const Position place = peek().at;
    least = number();
    expect("..");
    if (least < 0 || least > longest) fail(place, fmt::format("a list's length is from 0 to {}", longest));
  }
  const std::string separator = accept("by") ? take(Word::Kind::string, "a string").text : "";

  const std::size_t count = item.type.arguments.size();
  const std::string name =
      fmt::format("[{}] {}", out_.sorts[static_cast<std::size_t>(item.sort)].name, out_.sorts.size());
  const SortId sort = sortNamed(name, at, count + 2);
  const auto listOf = [&](std::vector<Pattern> indices, const Pattern& soFar, const Pattern& room) {
    indices.insert(indices.end(), {soFar, room});
    return Child{sort, applied("sort " + name, std::move(indices)), at};
  };
  const auto more = [&](Int times, Pattern of) {
    for (; times > 0; --times) of = applied("+1", {of});
    return of;
  };
  Child any{item.sort, {item.type.head}, at};
  for (std::size_t i = 0; i < count; ++i) any.type.arguments.push_back({std::nullopt, i});
  const std::vector<Pattern>& indices = any.type.arguments;
  const Pattern soFar{std::nullopt, count};
  const Pattern room{std::nullopt, count + 1};
  Rule empty{
      .name = "[]", .at = at, .sort = sort, .variables = count + 2, .text = Template(), .isOfList = true};
  Rule cons = empty;
  empty.result = listOf(indices, more(least, soFar), room).type;
  cons.name = ":";
  cons.layout = {true, true};
  cons.children = {any, listOf(indices, more(least > 0 ? 1 : 0, soFar), room)};
  cons.result = listOf(indices, soFar, more(isBounded ? 1 : 0, room)).type;
  cons.text = {{Piece::Kind::child}, {Piece::Kind::separator, separator}, {Piece::Kind::child, "", 1}};
  add(std::move(empty));
  add(std::move(cons));
  return listOf(item.type.arguments, applied("0", {}), more(most, applied("0", {})));
}

Operand Parser::operand() {
  Operand operand{roleOf(peek()).value_or(Role::text), peek().at};
  if (operand.role == Role::text) {
    operand.isSampled = peek().kind != Word::Kind::string;
    if (peek().is("Float")) operand.quotes = Field::Quotes::none;
    operand.texts = accept("Float") ? floats() : accept("String") ? strings() : alternatives();
    operand.offered.resize(operand.texts.size());
    std::iota(operand.offered.begin(), operand.offered.end(), 0);
    operand.least = 0;
    operand.most = operand.offered.back();
    return operand;
  }
  take();
  if (operand.role == Role::boolean) {
    operand.least = 0;
    operand.most = 1;
  } else if (operand.role != Role::integer) {
    const Word& first = peek(peek().is("(") ? 1 : 0);
    if (first.isCapitalised()) operand.family = familyOf(first.text);
    operand.type = type(0);
  } else if (!peek().is(")")) {
    std::tie(operand.least, operand.most) = range(operand.least, operand.most, "an integer");
  }
  return operand;
}

std::vector<std::string> Parser::alternatives() {
  std::set<std::string> known;
  std::vector<std::string> texts;
  do {
    const Word& text = take(Word::Kind::string, "a string");
    if (!known.insert(text.text).second) fail(text.at, "this text is given twice");
    texts.push_back(text.text);
  } while (accept("|"));
  return texts;
}

std::vector<std::string> Parser::floats() {
  if (peek().is(")"))
    return floatsBetween(std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max());
  const Position at = peek().at;
  const double least = fraction();
  expect("..");
  const double most = fraction();
  if (least > most) fail(at, "this range is empty");
  return floatsBetween(least, most);
}

std::vector<std::string> Parser::strings() {
  constexpr Int usualLongest = 300;
  constexpr Int longest = 100'000;
  std::string alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 ";
  if (peek().kind == Word::Kind::string) {
    if (peek().text.empty()) fail(peek().at, "a String needs at least one character to be made of");
    alphabet = take().text;
  }
  const auto [least, most] =
      peek().is(")") ? std::pair<Int, Int>(0, usualLongest) : range(0, longest, "a string's length");
  return stringsOf(alphabet, static_cast<std::size_t>(least), static_cast<std::size_t>(most));
}

std::pair<Int, Int> Parser::range(Int least, Int most, const std::string& what) {
  const Position at = peek().at;
  const Int from = number();
  expect("..");
  const Int to = number();
  if (from > to) fail(at, "this range is empty");
  if (from < least || to > most) fail(at, fmt::format("{} is from {} to {}", what, least, most));
  return {from, to};
}

template <class Number>
Number Parser::decimal(std::string_view kind) {
  const Word& word = take(Word::Kind::number, "a number");
  Number value = 0;
  const char* const last = word.text.data() + word.text.size();
  const auto [end, failure] = std::from_chars(word.text.data(), last, value);
  if (end != last || failure != std::errc())
    fail(word.at, fmt::format("{} is no decimal {}", word.described(), kind));
  return value;
}

Int Parser::number() { return decimal<Int>("integer of 64 bits"); }
double Parser::fraction() { return decimal<double>("number that a double can hold"); }

}  // namespace propcheck::language
