// Terms, facts, and the equations themselves.
#include "src/coq/writer.hpp"
#include "src/support/text.hpp"

namespace propcheck::coq {
namespace {

using prover::Node;

bool isWrapping(const Type& type) { return type.kind == Type::Kind::wrappingInteger; }

std::string application(const std::string& head, const std::vector<std::string>& arguments) {
  return arguments.empty() ? head : "(" + head + " " + join(arguments, " ") + ")";
}

bool isOnlyCase(const Body& body) {
  return body.kind == Body::Kind::match && body.alternatives.size() == 1 && body.rest != nullptr &&
         body.rest->kind == Body::Kind::undefined;
}

/// Matches on the pattern's variables, if each has one case only, are written as one nested pattern.
const Body* afterNestedPatterns(Term pattern, const Body* body, prover::Substitution& nested) {
  while (isOnlyCase(*body) && prover::occurs(body->term, pattern)) {
    const auto [inner, rest] = body->alternatives[0];
    bool isUsed = false;
    prover::forEachBody(*rest, [&](const Body& part) {
      isUsed |= part.term != nullptr && prover::occurs(body->term, part.term);
    });
    if (isUsed) break;
    nested.emplace_back(body->term, inner);
    pattern = inner;
    body = rest;
  }
  return body;
}

}  // namespace

std::string bare(const std::string& term) {
  int depth = 0;
  for (std::size_t i = 0; i + 1 < term.size(); ++i) {
    depth += term[i] == '(' ? 1 : term[i] == ')' ? -1 : 0;
    if (depth == 0 || (depth == 1 && term[i] == ',')) return term;
  }
  return term.size() > 2 ? term.substr(1, term.size() - 2) : term;
}

std::string Writer::constructed(const Constructor& constructor, const std::vector<std::string>& fields) {
  static const std::map<std::string_view, std::string_view> ofLibrary{
      {"Nothing", "None"}, {"Just", "Some"}, {"Left", "inl"}, {"Right", "inr"}, {"False", "false"},
      {"True", "true"},    {"LT", "Lt"},     {"EQ", "Eq"},    {"GT", "Gt"}};
  const Type& type = *constructor.type;
  if (const prover::Function* function = definitions_.functionOf(constructor))
    return application(global_.of(&constructor, "Closure_of_" + name(*function)), fields);
  if (type.isDeclared) return application(global_.of(&constructor, constructor.name), fields);
  if (type.isList()) return fields.empty() ? "[]" : "(" + fields[0] + " :: " + fields[1] + ")";
  if (type.isTuple()) return fields.empty() ? "tt" : "(" + join(fields, ", ") + ")";
  return application(std::string(ofLibrary.at(constructor.name)), fields);
}

std::string Writer::name(const prover::Function& function) { return global_.of(&function, function.name); }

std::string Writer::term(Term term) {
  if (term->isVariable()) return local_.of(term, term->name);
  if (term->kind == Node::Kind::test) return test(term);
  if (term->kind == Node::Kind::operation) return operation(term);
  if (term->kind == Node::Kind::number) {
    const std::string digits =
        term->number < 0 ? fmt::format("({})", term->number) : std::to_string(term->number);
    return isWrapping(*term->type) ? "(int " + digits + ")" : digits + "%Z";
  }
  std::vector<std::string> arguments;
  arguments.reserve(term->arguments.size());
  for (const Term each : term->arguments) arguments.push_back(this->term(each));
  if (term->function != nullptr) return application(name(*term->function), arguments);
  return constructed(*term->constructor, arguments);
}

std::string Writer::operation(Term term) {
  std::vector<std::string> arguments;
  arguments.reserve(term->arguments.size());
  for (const Term each : term->arguments) arguments.push_back(this->term(each));
  const bool wraps = isWrapping(*term->type);
  const std::string word(core::primitiveNames.at(static_cast<std::size_t>(term->primitive)));
  if (term->primitive <= Primitive::multiply)
    return fmt::format("({} {} {}){}", arguments[0], word[1], arguments[1], wraps ? "" : "%Z");
  if (term->primitive <= Primitive::mod)
    return application(wraps                      ? "int_" + word
                       : term->is(Primitive::mod) ? "Z.modulo"
                                                  : "Z." + word,
                       arguments);
  if (!term->is(Primitive::convert)) return application(word, arguments);
  if (wraps == isWrapping(*term->arguments[0]->type)) return arguments[0];
  return application(wraps ? "int" : "signed", arguments);
}

/// With its type, unless that is plain from the term alone.
std::string Writer::typed(Term term) {
  const bool isPlain = term->isVariable() || term->type->isScalar() || term->type->isDeclared;
  return isPlain ? this->term(term)
                 : fmt::format("({} : {})", bare(this->term(term)), bare(type(*term->type)));
}

std::string Writer::test(Term test) {
  const Type& compared = *test->arguments[0]->type;
  const std::string a = term(test->arguments[0]);
  if (test->is(Primitive::get) || test->is(Primitive::freeFrom))
    return application(test->is(Primitive::get) ? "held" : "freeFrom", {a, typed(test->arguments[1])});
  const std::string b = term(test->arguments[1]);
  if (test->is(Primitive::less)) return fmt::format("({} <? {}){}", a, b, isWrapping(compared) ? "" : "%Z");
  return isWrapping(compared) ? fmt::format("({} == {})", a, b)
                              : application("is_equal", {generic(Generic::equal, compared), a, b});
}

std::string Writer::pattern(Term pattern, const prover::Substitution& nested) {
  if (const Term inner = prover::valueIn(nested, pattern)) pattern = inner;
  if (pattern->isVariable()) return term(pattern);
  std::vector<std::string> fields;
  fields.reserve(pattern->arguments.size());
  for (const Term each : pattern->arguments) fields.push_back(this->pattern(each, nested));
  return constructed(*pattern->constructor, fields);
}

std::string Writer::body(const Body& body, const std::string& newLine) {
  const std::string deeper = newLine == " " ? newLine : newLine + "    ";
  switch (body.kind) {
    case Body::Kind::undefined: return "Undefined";
    case Body::Kind::bind: {
      std::string inner = this->body(*body.inner, deeper);
      if (body.inner->kind != Body::Kind::call)
        inner = fmt::format("({} : Expression Call {})", inner, type(*body.term->type));
      inner = term(body.term) + " <- " + inner + " ;;" + newLine;
      return inner + this->body(*body.rest, newLine);
    }
    case Body::Kind::match: break;
    default: return body.term->function != nullptr ? bare(term(body.term)) : "Return " + term(body.term);
  }
  const std::string value = term(body.term);
  if (body.rest == nullptr && body.alternatives.size() == 1 && body.term->type->isTuple()) {
    const std::string pattern = term(body.alternatives[0].pattern);
    return fmt::format("let '{} := {} in{}{}", pattern, value, newLine,
                       this->body(*body.alternatives[0].body, newLine));
  }
  std::string text = "match " + value + " with";
  const auto add = [&](Term alternative, const Body& start) {
    // Its names are free again after it.
    const Names outside = local_;
    prover::Substitution nested;
    const Body& result = alternative != nullptr && isOnlyCase(body)
                             ? *afterNestedPatterns(alternative, &start, nested)
                             : start;
    const std::string pattern = alternative != nullptr ? bare(this->pattern(alternative, nested)) : "_";
    const bool isShort = result.kind != Body::Kind::bind && result.kind != Body::Kind::match;
    text += newLine + "| " + pattern + " =>" + (isShort ? " " : deeper) + this->body(result, deeper);
    local_ = outside;
  };
  for (const Body::Alternative& each : body.alternatives) add(each.pattern, *each.body);
  if (body.rest != nullptr) add(nullptr, *body.rest);
  return text + newLine + "end";
}

std::string Writer::fact(const Fact& fact) {
  const bool isCall = fact.left->function != nullptr;
  const std::string left =
      fact.left->kind >= Node::Kind::call || fact.right->isVariable() ? term(fact.left) : typed(fact.left);
  const std::string right = term(fact.right);
  if (fact.kind == Fact::Kind::member) return fmt::format("In {} {}", left, right);
  if (fact.kind == Fact::Kind::below) {
    return fact.left->type->kind == Type::Kind::memory
               ? fmt::format("{} ⊑ {}", left, right)
               : fmt::format("{} {} {}", generic(Generic::below, *fact.left->type), left, right);
  }
  if (!isCall) return fmt::format("{} = {}", left, right);
  return fmt::format("{} ⇓{} {}", bare(left),
                     fact.depth ? fmt::format("[k_{}]", static_cast<std::size_t>(*fact.depth)) : "", right);
}

std::string Writer::premise(const prover::Premise& premise, std::optional<prover::FactId> depth) {
  if (premise.body == nullptr)
    return fact({premise.kind == prover::Premise::Kind::below ? Fact::Kind::below : Fact::Kind::member,
                 premise.left, premise.right});
  if (premise.body->kind <= Body::Kind::call)
    return fact({Fact::Kind::gives, premise.body->term, premise.right, {}, depth});
  const std::string value = body(*premise.body, " ");
  return fmt::format("({} : Expression Call {}) ⇓ {}", value, type(*premise.right->type),
                     term(premise.right));
}

std::string Writer::equations() {
  std::string calls = "Inductive Call : Type -> Type :=";
  std::string sides;
  for (const prover::Function& function : definitions_.functions) {
    local_ = global_;
    calls += "\n| " + name(function) + " :";
    sides += "\n  | " + name(function);
    for (const Term each : function.parameters) {
      calls += " " + type(*each->type) + " ->";
      sides += " " + term(each);
    }
    calls += " Call " + type(*function.result);
    sides += " =>\n      " + body(*function.body, "\n      ");
  }
  return calls +
         ".\n\nCoercion invoke {A_0} (x_0 : Call A_0) : Expression Call A_0 := Invoke x_0.\n\n"
         "#[local] Instance equations : Equations Call := fun _ x_0 =>\n"
         "  match x_0 in Call A_0 return Expression Call A_0 with" +
         sides + "\n  end.\n\n";
}

}  // namespace propcheck::coq
