// The primitives that have cases, spelled out as functions of tests and operations.
#include "src/prover/definitions.hpp"

namespace propcheck::prover {

Term Definitions::primitive(Primitive primitive, const Type& type, std::vector<Term> arguments) {
  using enum Primitive;
  switch (primitive) {
    case equal: return test(equal, arguments[0], arguments[1]);
    case freeFrom: return test(freeFrom, exact(arguments[0]), arguments[1]);
    case less:
      if (arguments[0]->type->isScalar()) return test(less, arguments[0], arguments[1]);
      break;
    case convert:
      if (arguments[0]->type == &type) return arguments[0];
      if (!arguments[0]->type->isScalar() || !type.isScalar() || type.kind == Type::Kind::character) break;
      if (arguments[0]->kind == Node::Kind::number) return terms.number(arguments[0]->number, type);
      return terms.operation(convert, type, arguments);
    case quot:
    case rem:
    case div:
    case mod:
    case get: break;
    case set:
    case free: arguments[0] = exact(arguments[0]); [[fallthrough]];
    default: return terms.operation(primitive, type, std::move(arguments));
  }
  for (const Function& each : functions) {
    if (each.primitive == primitive && each.result == &type &&
        std::ranges::equal(each.parameters, arguments, {}, &Node::type, &Node::type))
      return terms.call(each, std::move(arguments));
  }
  Function& made = functions.emplace_back(
      Function{.name = std::string(core::primitiveNames.at(static_cast<std::size_t>(primitive))),
               .result = &type,
               .primitive = primitive});
  if (primitive == convert && !arguments[0]->type->isScalar()) made.name = "fromEnum";
  if (primitive == less) {
    made.name = "<";
    made.isRecursive = made.isInCycle = std::ranges::any_of(
        arguments[0]->type->constructors,
        [&](const Constructor& each) { return contains(each.fields, arguments[0]->type); });
  }
  for (const Term each : arguments) made.parameters.push_back(terms.variable("", *each->type));
  return terms.call(made, std::move(arguments));
}

const Body* Definitions::spelledOut(const Function& function) {
  if (function.primitive == Primitive::convert) return conversion(function);
  if (function.primitive == Primitive::less)
    return comparison(function.parameters[0], function.parameters[1]);
  if (function.primitive != Primitive::get) return division(function);

  const Term held = cell(exact(function.parameters[0]), function.parameters[1]);
  const Term maybe = terms.variable("", *held->type);
  const Term just = pattern(held->type->constructors[1]);
  return bind(maybe, body(held),
              body({.kind = Body::Kind::match,
                    .term = maybe,
                    .rest = body(Body()),
                    .alternatives = {{just, body(just->arguments[0])}}}));
}

const Body* Definitions::division(const Function& function) {
  const Type& type = *function.result;
  const Primitive operation = function.primitive.value_or(Primitive::div);
  const auto is = [&](std::size_t parameter, Int n) {
    return test(Primitive::equal, function.parameters[parameter], terms.number(n, type));
  };
  const Body* const undefined = body(Body());
  const Body* result = body(terms.operation(operation, type, function.parameters));
  if (type.kind == Type::Kind::wrappingInteger &&
      (operation == Primitive::quot || operation == Primitive::div))
    result =
        ifThenElse(is(1, -1), ifThenElse(is(0, std::numeric_limits<Int>::min()), undefined, result), result);
  return ifThenElse(is(1, 0), undefined, result);
}

const Body* Definitions::conversion(const Function& function) {
  const Term from = function.parameters[0];
  const Type& to = *function.result;
  const Body* const undefined = body(Body());
  if (!from->type->isScalar()) {
    Body match{Body::Kind::match, from};
    for (const Constructor& each : from->type->constructors) {
      const Body* result = undefined;
      if (to.isScalar()) result = body(terms.number(static_cast<Int>(each.position), to));
      if (each.position < to.constructors.size())
        result = body(terms.construct(to.constructors[each.position]));
      match.alternatives.push_back({terms.construct(each), result});
    }
    return body(match);
  }
  const auto number = [&](std::size_t n) { return terms.number(static_cast<Int>(n), *from->type); };
  if (to.kind == Type::Kind::character) {
    constexpr std::size_t characters = 0x110000;
    const Body* const character = body(terms.operation(Primitive::convert, to, {from}));
    return ifThenElse(test(Primitive::less, from, number(0)), undefined,
                      ifThenElse(test(Primitive::less, from, number(characters)), character, undefined));
  }
  const Body* rest = undefined;
  for (std::size_t i = to.constructors.size(); i-- > 0;)
    rest =
        ifThenElse(test(Primitive::equal, from, number(i)), body(terms.construct(to.constructors[i])), rest);
  return rest;
}

/// A derived `<`: by the constructors, and then by the first fields that differ.
const Body* Definitions::comparison(Term a, Term b) {
  Body outer{Body::Kind::match, a};
  for (const Constructor& ofA : a->type->constructors) {
    const Term left = pattern(ofA);
    Body inner{Body::Kind::match, b};
    for (const Constructor& ofB : a->type->constructors) {
      const Term right = pattern(ofB);
      const Body* result = body(truth(ofA.position < ofB.position));
      for (std::size_t i = &ofA == &ofB ? ofA.fields.size() : 0; i-- > 0;) {
        const std::vector<Term> fields{left->arguments[i], right->arguments[i]};
        result = ifThenElse(test(Primitive::equal, fields[0], fields[1]), result,
                            body(primitive(Primitive::less, *boolean_, fields)));
      }
      inner.alternatives.push_back({right, result});
    }
    outer.alternatives.push_back({left, body(inner)});
  }
  return body(outer);
}

}  // namespace propcheck::prover
