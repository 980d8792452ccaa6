#include "src/calculation/notation.hpp"

#include "src/support/text.hpp"

namespace propcheck::calculation {
namespace {

using core::Primitive;
using prover::Node;

constexpr int ofApplication = 10;

std::string bracketed(bool needs, const std::string& text) { return needs ? "(" + text + ")" : text; }

bool isSymbolic(std::string_view name) {
  return !name.empty() && std::string_view("!#$%&*+./<=>?@\\^|-~:").find(name[0]) != std::string_view::npos;
}

/// The precedences of the whole, of the left operand and of the right. Any other operator gets all brackets.
std::array<int, 3> fixityOf(std::string_view name) {
  if (name == ":" || name == "++") return {5, 6, 5};
  if (name == "+" || name == "-") return {6, 6, 7};
  if (name == "*") return {7, 7, 8};
  if (name == "==" || name == "/=" || name == "<" || name == ">=") return {4, 5, 5};
  return {1, ofApplication, ofApplication};
}

/// Nothing if it has cases.
std::optional<Expression> straight(const Body& body, Expressions variables) {
  if (body.kind <= Body::Kind::call) return expressionOf(body.term, variables);
  const std::optional<Expression> inner =
      body.kind == Body::Kind::bind ? straight(*body.inner, variables) : std::nullopt;
  if (!inner) return {};
  variables.emplace(body.term, *inner);
  return straight(*body.rest, std::move(variables));
}

}  // namespace

Expression expressionOf(Term term, const Expressions& variables,
                        const std::function<Expression(Term)>& otherwise) {
  if (const auto found = variables.find(term); found != variables.end()) return found->second;
  if (term->isVariable()) return otherwise(term);
  Expression whole{term};
  for (const Term each : term->arguments) whole.arguments.push_back(expressionOf(each, variables, otherwise));
  return whole;
}

Expression expressionOf(Term term, const Expressions& variables) {
  return expressionOf(term, variables, [](Term variable) { return Expression{variable}; });
}

std::string nameOf(const prover::Function& function) {
  if (!function.isOfPrelude()) return function.name;
  if (function.name.starts_with("bind'")) return ">>=";
  if (function.name.size() > 2 && function.name[0] == '(' && isSymbolic(function.name.substr(1)))
    return function.name.substr(1, function.name.size() - 2);
  return function.name.substr(0, function.name.find('\''));
}

Notation::Notation(const prover::Definitions& definitions) : definitions_(definitions) {
  for (const prover::Function& each : definitions.functions) taken_.insert(each.name);
  for (const std::string_view each : core::primitiveNames) taken_.emplace(each);
}

const std::string& Notation::variable(Term term) {
  constexpr std::size_t mostPrimes = 2;
  std::string& name = names_[term];
  for (std::size_t i = 0; name.empty(); ++i) {
    const std::string stem = i == 0 ? term->name : term->name.substr(0, term->name.find('\''));
    const std::string next = stem + (i <= mostPrimes ? std::string(i, '\'') : std::to_string(i));
    if (taken_.insert(next).second) name = printable(next);
  }
  return name;
}

std::string Notation::applied(int precedence, const std::string& head,
                              std::span<const Expression> arguments) {
  if (isSymbolic(head) && arguments.size() == 2) {
    const auto [whole, left, right] = fixityOf(head);
    const std::string first = at(left, arguments[0]);
    return bracketed(precedence > whole,
                     fmt::format("{} {} {}", first, printable(head), at(right, arguments[1])));
  }
  std::string text = bracketed(isSymbolic(head), printable(head));
  for (const Expression& each : arguments) text += " " + at(ofApplication + 1, each);
  return bracketed(precedence > ofApplication && !arguments.empty(), text);
}

std::string Notation::closure(int precedence, const prover::Function& function,
                              std::span<const Expression> arguments) {
  const std::size_t captures = function.source != nullptr ? function.source->captures : 0;
  if (!function.name.empty()) return applied(precedence, nameOf(function), arguments.subspan(captures));
  Expressions given;
  std::string parameters;
  for (const Term each : function.parameters) {
    if (given.size() < arguments.size()) {
      given.emplace(each, arguments[given.size()]);
    } else {
      parameters += variable(each) + " ";
    }
  }
  if (const std::optional<Expression> body = straight(*function.body, given))
    return parameters.empty() ? at(precedence, *body)
                              : bracketed(precedence > 0, "\\" + parameters + "-> " + at(0, *body));
  return applied(precedence,
                 function.source->at.file == "Prelude"
                     ? "lambda"
                     : fmt::format("lambda_of_line_{}", function.source->at.line),
                 arguments);
}

std::string Notation::constructed(int precedence, const Expression& expression) {
  const core::Constructor& constructor = *expression.term->constructor;
  if (const prover::Function* function = definitions_.functionOf(constructor))
    return closure(precedence, *function, expression.arguments);
  std::vector<const Expression*> items;
  const Expression* end = &expression;
  for (; constructor.type->isList() && end->term->constructor != nullptr && !end->arguments.empty();
       end = &end->arguments[1])
    items.push_back(end->arguments.data());
  const bool isWholeList = constructor.type->isList() && end->term->constructor != nullptr;
  if (!isWholeList && !constructor.type->isTuple())
    return applied(precedence, constructor.name, expression.arguments);
  for (const Expression& each : end->arguments) items.push_back(&each);
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Expression* each : items) texts.push_back(at(0, *each));
  return isWholeList ? "[" + join(texts, ", ") + "]" : "(" + join(texts, ", ") + ")";
}

std::string Notation::at(int precedence, const Expression& expression) {
  const Term term = expression.term;
  const std::vector<Expression>& arguments = expression.arguments;
  switch (term->kind) {
    case Node::Kind::variable: return variable(term);
    case Node::Kind::constructor: return constructed(precedence, expression);
    case Node::Kind::number:
      if (term->type->kind != core::Type::Kind::character)
        return bracketed(term->number < 0 && precedence > 0, std::to_string(term->number));
      return ' ' <= term->number && term->number <= '~' && term->number != '\'' && term->number != '\\'
                 ? fmt::format("'{}'", static_cast<char>(term->number))
                 : fmt::format("'\\{}'", term->number);
    case Node::Kind::call: {
      if (!term->function->isApplication()) return closure(precedence, *term->function, arguments);
      const std::string function = at(ofApplication, arguments[0]);
      return bracketed(precedence > ofApplication, function + " " + at(ofApplication + 1, arguments[1]));
    }
    default: break;
  }
  if (term->is(Primitive::convert)) return applied(precedence, "fromIntegral", arguments);
  const std::string name(core::primitiveNames.at(static_cast<std::size_t>(term->primitive)));
  return applied(precedence, name[0] == '(' ? name.substr(1, name.size() - 2) : name, arguments);
}

std::string Notation::fact(const Expression& call, const Expression& value) {
  const core::Constructor* const head = value.term->constructor;
  std::string left = (*this)(call);
  if (call.term->kind != Node::Kind::test || head == nullptr) return left + " = " + (*this)(value);
  if (call.term->is(Primitive::get))
    return left + (head->position == 0 ? " is undefined" : " = " + (*this)(value.arguments[0]));
  if (head->position == 1) return left;
  return call.term->is(Primitive::freeFrom)
             ? "not (" + left + ")"
             : applied(0, call.term->is(Primitive::less) ? ">=" : "/=", call.arguments);
}

std::string Notation::claim(const prover::Claim& claim) {
  if (claim.statement != nullptr) return claim.statement->source->text;
  Expressions results;
  std::vector<std::string> premises;
  for (const prover::Premise& each : claim.premises) {
    if (each.body == nullptr) {
      const std::string left = (*this)(expressionOf(each.left));
      premises.push_back(left + (each.kind == prover::Premise::Kind::below ? " <= " : " <- ") +
                         (*this)(expressionOf(each.right)));
      continue;
    }
    const Expression call = expressionOf(each.body->term, results);
    if (!each.right->isVariable() || !results.emplace(each.right, call).second)
      premises.push_back(fact(call, expressionOf(each.right, results)));
  }
  std::string text = (premises.empty() ? "" : join(premises, ", ") + " => ") +
                     (*this)(straight(*claim.left, results).value_or(Expression{claim.expected}));
  if (claim.conclusion == prover::Conclusion::defined) return text + " is defined";
  return text + (claim.conclusion == prover::Conclusion::above ? " >= " : " = ") +
         (*this)(expressionOf(claim.expected, results));
}

}  // namespace propcheck::calculation
