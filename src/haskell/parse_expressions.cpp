#include <utility>

#include "src/haskell/literals.hpp"
#include "src/haskell/parser.hpp"
#include "src/haskell/sugar.hpp"

namespace propcheck::haskell {
namespace {

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool isTextLiteral(const Token& token) { return token.text.starts_with('"') || token.text.starts_with('\''); }

/// Outside ASCII, only Latin, Greek and Cyrillic capitals are told from small letters.
bool beginsWithCapital(std::string_view name) {
  const char32_t c = takeCharacter(name);
  return (c >= 'A' && c <= 'Z') || (c >= U'À' && c <= U'Þ') || (c >= U'Α' && c <= U'Ω') ||
         (c >= U'Ѐ' && c <= U'Я');
}

}  // namespace

std::string_view unqualified(std::string_view name) {
  for (std::size_t dot = 0;
       !name.empty() && name[0] >= 'A' && name[0] <= 'Z' && (dot = name.find('.')) < name.size() - 1;)
    name.remove_prefix(dot + 1);
  return name;
}

bool isOperator(const Token& token) {
  if (token.kind == Token::Kind::name)
    return std::string_view("!#$%&*+./<=>?@\\^|-~:").find(unqualified(token.text)[0]) !=
           std::string_view::npos;
  return token.kind == Token::Kind::symbol && token.nesting() == 0 && !isTextLiteral(token) &&
         token.text[0] != '[' &&
         !isAmong(token.text,
                  {",", ";", "`", "..", "::", "=", "\\", "|", "<-", "->", "@", "~", "=>", "⊑", "⊒"});
}

bool isVariableName(const Token& token) {
  return token.kind == Token::Kind::name && !isOperator(token) &&
         !beginsWithCapital(unqualified(token.text)) &&
         !isAmong(token.text,
                  {"case",   "class",   "data", "default", "deriving", "do",     "else",     "foreign",
                   "if",     "import",  "in",   "infix",   "infixl",   "infixr", "instance", "let",
                   "module", "newtype", "of",   "then",    "type",     "where",  "_"});
}

template <class Read>
auto Parser::enclosed(Read read) {
  const bool outer = std::exchange(endsAtRelation_, false);
  auto result = read();
  endsAtRelation_ = outer;
  return result;
}

Expr Parser::named(const Token& token) const {
  const std::string_view own = unqualified(token.text);
  const bool isConstructor = own.starts_with(':') || beginsWithCapital(own);
  return {isConstructor ? Expr::Kind::constructor : Expr::Kind::variable, in_.placeOf(token),
          std::string(token.text)};
}

Expr Parser::expression() {
  Expr whole = operation();
  if (!in_.accept("::")) return whole;
  const Place at = whole.at;
  return {.kind = Expr::Kind::annotated,
          .at = at,
          .parts = vectorOf(std::move(whole)),
          .signature = std::make_shared<const Signature>(readSignature(in_))};
}

std::optional<Parser::Operator> Parser::operatorAhead() const {
  const bool isBackquoted = in_.sees("`") && in_.ahead(1).kind == Token::Kind::name && in_.ahead(2).is("`");
  if (!isBackquoted && (!isOperator(in_.peek()) || (endsAtRelation_ && in_.sees(">=")))) return {};
  const Token& name = in_.ahead(isBackquoted ? 1 : 0);
  return Operator{named(name), fixities_(name.text)};
}

void Parser::skipOperator() {
  if (!in_.take().is("`")) return;
  in_.take();
  in_.take();
}

Expr Parser::operation(const Operator* before) {
  using enum Fixity::Side;
  const Nesting nesting(depth_, in_);
  const Operator negation{preludeFunction(in_.here(), "negate"), {6, left}};
  const auto refuseMixing = [&](const Operator& next) {
    next.name.at.fail(fmt::format("syntax error: '{}' and '{}' need parentheses to be used together",
                                  before->name.name, &next == &negation ? "-" : next.name.name));
  };
  Expr whole;
  if (in_.accept("-")) {
    if (before != nullptr && before->fixity.precedence >= negation.fixity.precedence) refuseMixing(negation);
    whole = operation(&negation);
    if (whole.kind == Expr::Kind::integer) {
      whole = {.kind = whole.kind, .at = negation.name.at, .number = -whole.number};
    } else {
      whole = appliedTo(negation.name, vectorOf(std::move(whole)));
    }
  } else {
    whole = operand();
  }
  while (const std::optional<Operator> next = operatorAhead()) {
    // The operator of a left section is not for this level to take.
    if (in_.ahead(in_.sees("`") ? 3 : 1).is(")")) break;
    if (before != nullptr && before->fixity.precedence == next->fixity.precedence) {
      if (before->fixity.side != next->fixity.side || next->fixity.side == none) refuseMixing(*next);
      if (next->fixity.side == left) break;
    }
    if (before != nullptr && before->fixity.precedence > next->fixity.precedence) break;
    skipOperator();
    const Place start = whole.at;
    whole = appliedTo(next->name, vectorOf(std::move(whole), operation(&*next)));
    whole.at = start;
  }
  return whole;
}

Expr Parser::operand() {
  const Place at = in_.here();
  if (in_.accept("\\")) {
    if (in_.accept("case")) {
      std::vector<Clause> clauses = alternatives();
      return lambdaOf(at, std::move(clauses));
    }
    std::vector<Expr> patterns;
    while (std::optional<Expr> pattern = atom()) patterns.push_back(std::move(*pattern));
    if (patterns.empty()) in_.expected("a pattern");
    in_.expect("->");
    return lambdaOf(at, vectorOf(clauseOf(std::move(patterns), expression())));
  }
  if (in_.accept("let")) {
    std::vector<Binding> bound = enclosed([&] { return bindings(); });
    in_.expectAligned("in");
    return letIn(at, std::move(bound), expression());
  }
  if (in_.accept("if")) {
    if (in_.sees("|")) at.fail("a multi-way if is not read; guards do the same");
    Expr condition = enclosed([&] { return expression(); });
    in_.expectAligned("then");
    Expr yes = enclosed([&] { return expression(); });
    in_.expectAligned("else");
    return conditional(at, std::move(condition), std::move(yes), expression());
  }
  if (in_.accept("case")) {
    Expr inspected = enclosed([&] { return expression(); });
    in_.expect("of");
    return caseOf(at, std::move(inspected), alternatives());
  }
  if (!in_.accept("do")) return application();
  std::vector<Qualifier> statements;
  in_.block([&] { statements.push_back(qualifier()); });
  return doBlock(at, std::move(statements));
}

Expr Parser::application() {
  std::optional<Expr> function = atom();
  if (!function) in_.expected("an expression");
  std::vector<Expr> arguments;
  while (std::optional<Expr> argument = atom()) arguments.push_back(std::move(*argument));
  if (in_.sees("@")) in_.here().fail("a type application is not read");
  return appliedTo(std::move(*function), std::move(arguments));
}

std::optional<Expr> Parser::atom() {
  const Nesting nesting(depth_, in_);
  const Place at = in_.here();
  const Token& next = in_.peek();
  const auto inner = [&] {
    in_.take();
    std::optional<Expr> pattern = atom();
    if (!pattern) in_.expected("a pattern");
    return vectorOf(std::move(*pattern));
  };
  if (next.is("~")) return Expr{.kind = Expr::Kind::irrefutable, .at = at, .parts = inner()};
  // Evaluation is strict anyway.
  if (next.is("!") && in_.isPrefix()) return std::move(inner()[0]);
  if (in_.accept("_")) return Expr{Expr::Kind::wildcard, at};
  if (next.kind == Token::Kind::number || isTextLiteral(next)) return literalOf(in_.take().text, at);
  if (in_.accept("[")) return enclosed([&] { return bracketed(at); });
  if (in_.accept("(")) return withFields(enclosed([&] { return parenthesised(at); }));
  if (next.text.starts_with('[')) at.fail("a quasi-quote is not read");
  if (next.kind != Token::Kind::name || isOperator(next)) return {};
  Expr name = named(next);
  if (name.kind == Expr::Kind::variable && !isVariableName(next)) return {};
  in_.take();
  if (name.kind != Expr::Kind::variable || !in_.sees("@")) return withFields(std::move(name));
  return Expr{.kind = Expr::Kind::alias, .at = at, .name = name.name, .parts = inner()};
}

Expr Parser::withFields(Expr record) {
  while (in_.sees("{")) {
    const Place at = record.at;
    record = {.kind = Expr::Kind::record, .at = at, .parts = vectorOf(std::move(record))};
    in_.fields([&] {
      if (in_.sees("..")) in_.here().fail("a record wildcard is not read; name the fields");
      if (!isVariableName(in_.peek())) in_.expected("the name of a field");
      const Expr field = named(in_.take());
      record.parts.push_back(
          {.kind = Expr::Kind::alias,
           .at = field.at,
           .name = field.name,
           .parts = vectorOf(in_.accept("=") ? enclosed([&] { return expression(); }) : field)});
    });
  }
  return record;
}

Expr Parser::parenthesised(Place at) {
  if (in_.sees(",")) {
    std::size_t width = 1;
    while (in_.accept(",")) ++width;
    if (!in_.accept(")")) at.fail("a tuple section is not read");
    return {Expr::Kind::constructor, at, tupleName(width)};
  }
  const bool isBang = in_.sees("!") && in_.isPrefix() && !in_.ahead(1).is(")");
  if (std::optional<Operator> first = operatorAhead();
      first && !isBang && (!in_.sees("-") || in_.ahead(1).is(")"))) {
    skipOperator();
    if (in_.accept(")")) return std::move(first->name);
    Expr second = operation(&*first);
    in_.expect(")");
    return appliedTo(preludeFunction(at, "flip"), vectorOf(std::move(first->name), std::move(second)));
  }
  std::vector<Expr> items;
  for (bool more = !in_.sees(")"); more; more = in_.accept(",")) items.push_back(expression());
  if (std::optional<Operator> last = operatorAhead(); last && items.size() == 1) {
    skipOperator();
    items[0] = appliedTo(std::move(last->name), vectorOf(std::move(items[0])));
  }
  if (in_.sees("->")) in_.here().fail("a view pattern is not read");
  in_.expect(")");
  return tupleOf(at, std::move(items));
}

Expr Parser::bracketed(Place at) {
  std::vector<Expr> items;
  for (bool more = !in_.sees("]"); more; more = in_.accept(",")) items.push_back(expression());
  Expr whole;
  if (items.size() == 1 && in_.accept("|")) {
    whole = comprehension(std::move(items[0]), qualifiers());
  } else if (items.size() <= 2 && in_.accept("..")) {
    std::string function = items.size() == 1 ? "enumFrom" : "enumFromThen";
    if (!in_.sees("]")) {
      function += "To";
      items.push_back(expression());
    }
    whole = appliedTo(preludeFunction(at, function), std::move(items));
  } else {
    whole = listOf(at, std::move(items));
  }
  in_.expect("]");
  return whole;
}

std::vector<Qualifier> Parser::qualifiers() {
  std::vector<Qualifier> all;
  for (bool more = true; more; more = in_.accept(",")) all.push_back(enclosed([&] { return qualifier(); }));
  return all;
}

}  // namespace propcheck::haskell
