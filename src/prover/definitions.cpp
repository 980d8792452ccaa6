#include "src/prover/definitions.hpp"

#include "src/prover/lowering.hpp"

namespace propcheck::prover {
namespace {

bool callsItself(const core::Function& start, bool throughFile) {
  std::vector<const core::Function*> reached{&start};
  bool found = false;
  for (std::size_t done = 0; done < reached.size() && !found;) {
    core::forEachExpr(*reached[done++], [&](const core::Expr& expr) {
      found |= expr.function == &start;
      if (expr.function != nullptr && !contains(reached, expr.function) &&
          (throughFile || expr.function->origin != core::Function::Origin::file))
        reached.push_back(expr.function);
    });
  }
  return found;
}

}  // namespace

const Body& Body::taken(Term value, Substitution& variables) const {
  for (const auto& [pattern, body] : alternatives) {
    if (pattern->constructor != value->constructor) continue;
    for (std::size_t i = 0; i < value->arguments.size(); ++i)
      variables.emplace_back(pattern->arguments[i], value->arguments[i]);
    return *body;
  }
  return *rest;
}

void forEachBody(const Body& body, const std::function<void(const Body&)>& visit) {
  visit(body);
  if (body.inner != nullptr) forEachBody(*body.inner, visit);
  for (const Body::Alternative& each : body.alternatives) forEachBody(*each.body, visit);
  if (body.rest != nullptr) forEachBody(*body.rest, visit);
}

Term lastCall(const Body& body) {
  if (body.kind == Body::Kind::bind) return lastCall(*body.rest);
  return body.kind == Body::Kind::call && body.term->function != nullptr ? body.term : nullptr;
}

Substitution argumentsOf(Term call) {
  Substitution values;
  values.reserve(call->arguments.size());
  for (const Term each : call->arguments)
    values.emplace_back(call->function->parameters[values.size()], each);
  return values;
}

Definitions::Definitions(const core::Program& source) : program(source) {
  const auto known = std::ranges::find_if(program.types, &Type::isBoolean);
  Type& own = types_.emplace_back(Type{Type::Kind::data, "Bool", "Bool"});
  own.constructors = {{"False", &own, 0}, {"True", &own, 1}};
  boolean_ = known != program.types.end() ? &*known : &own;
  const auto integer = std::ranges::find(program.types, Type::Kind::exactInteger, &Type::kind);
  integer_ = integer != program.types.end() ? &*integer
                                            : &madeType({Type::Kind::exactInteger, "Integer", "Integer"});

  // A decision tree may be exponentially larger than its equations.
  constexpr Work forAllTrees = 1'000'000;
  terms.workLeft = forAllTrees;
  for (const core::Statement& each : program.statements) {
    if (obstacleIn(each).empty()) statements.push_back(Lowering(*this).statement(each));
  }
  // This adds the functions that these call.
  for (std::size_t done = 0; done < functions.size();) {
    Function& each = functions[done++];
    if (each.source != nullptr) each.body = Lowering(*this).body(each);
    if (each.primitive) each.body = spelledOut(each);
  }
  for (Function& each : functions) {
    if (each.isApplication()) defineApplication(each);
  }
}

std::vector<const Constructor*> Definitions::constructorsOf(const Type& type) const {
  std::vector<const Constructor*> all;
  all.reserve(type.constructors.size());
  for (const Constructor& each : type.constructors) all.push_back(&each);
  for (const Constructor& each : closures_) {
    if (each.type == &type) all.push_back(&each);
  }
  return all;
}

const Function* Definitions::functionOf(const Constructor& closure) const {
  const auto found = closed_.find(&closure);
  return found == closed_.end() ? nullptr : found->second;
}

Term Definitions::pattern(const Constructor& constructor) {
  std::vector<Term> fields;
  for (const Type* type : constructor.fields) {
    const auto named = fieldNames_.find({&constructor, fields.size()});
    fields.push_back(terms.variable(named == fieldNames_.end() ? "" : named->second, *type));
  }
  return terms.construct(constructor, std::move(fields));
}

Term Definitions::cell(Term reg, Term memory) {
  const Type* const held = memory->type->arguments[0];
  const Type*& maybe = maybes_[held];
  if (maybe == nullptr) {
    Type& made = types_.emplace_back(Type{Type::Kind::data, "Maybe", "Maybe " + held->name, false, {held}});
    made.constructors = {{"Nothing", &made, 0}, {"Just", &made, 1, {held}}};
    maybe = &made;
  }
  return terms.test(Primitive::get, *maybe, {reg, memory});
}

Term Definitions::exact(Term number) {
  if (number->type->kind != Type::Kind::wrappingInteger) return number;
  return number->kind == Node::Kind::number ? terms.number(number->number, *integer_)
                                            : terms.operation(Primitive::convert, *integer_, {number});
}

const Body* Definitions::body(Term term) {
  return body({term->kind >= Node::Kind::call ? Body::Kind::call : Body::Kind::result, term});
}

const Body* Definitions::bind(Term variable, const Body* inner, const Body* rest) {
  if (inner->kind == Body::Kind::undefined) return inner;
  return body({Body::Kind::bind, variable, inner, rest});
}

const Body* Definitions::sequence(std::span<const Substitution::value_type> calls, Term last) {
  return calls.empty() ? body(last)
                       : bind(calls[0].first, body(calls[0].second), sequence(calls.subspan(1), last));
}

const Body* Definitions::ifThenElse(Term test, const Body* yes, const Body* no) {
  const Term holds = terms.variable("", *boolean_);
  return bind(holds, body(test),
              body({.kind = Body::Kind::match,
                    .term = holds,
                    .alternatives = {{truth(false), no}, {truth(true), yes}}}));
}

const Function& Definitions::function(const core::Function& source) {
  const Function*& known = lowered_[&source];
  if (known != nullptr) return *known;
  Function& made = functions.emplace_back(Function{.name = source.name,
                                                   .result = source.result,
                                                   .source = &source,
                                                   .isRecursive = callsItself(source, false),
                                                   .isInCycle = callsItself(source, true)});
  for (const Type* type : source.parameters) {
    const std::size_t position = made.parameters.size();
    const auto naming = std::ranges::find_if(
        source.equations, [&](const core::Equation& each) { return each.patterns[position].binds; });
    made.parameters.push_back(terms.variable(
        naming == source.equations.end() ? "" : naming->patterns[position].variable.name, *type));
  }
  return *(known = &made);
}

const Constructor& Definitions::closure(const Function& function, std::size_t given, const Type& type) {
  for (const Constructor& each : closures_) {
    if (closed_[&each] == &function && each.fields.size() == given) return each;
  }
  Constructor& made = closures_.emplace_back(Constructor{function.name, &type, constructorsOf(type).size()});
  for (const Term each : std::span(function.parameters).first(given)) {
    fieldNames_[{&made, made.fields.size()}] = each->name;
    made.fields.push_back(each->type);
  }
  closed_[&made] = &function;
  if (given + 1 < function.parameters.size()) closure(function, given + 1, *type.arguments[1]);
  return made;
}

const Function& Definitions::application(const Type& type) {
  for (const Function& each : functions) {
    if (each.isApplication() && each.parameters[0]->type == &type) return each;
  }
  const Term closure = terms.variable("f", type);
  return functions.emplace_back(
      Function{"apply", {closure, terms.variable("", *type.arguments[0])}, type.arguments[1]});
}

void Definitions::defineApplication(Function& application) {
  Body match{Body::Kind::match, application.parameters[0]};
  for (const Constructor* each : constructorsOf(*match.term->type)) {
    const Function& target = *closed_[each];
    const Term closed = pattern(*each);
    std::vector<Term> given = closed->arguments;
    given.push_back(application.parameters[1]);
    const bool isComplete = given.size() == target.parameters.size();
    match.alternatives.push_back(
        {closed,
         body(isComplete ? terms.call(target, given)
                         : terms.construct(closure(target, given.size(), *application.result), given))});
  }
  application.body = body(match.alternatives.empty() ? Body() : match);
}

}  // namespace propcheck::prover
