#include "src/core/specialiser.hpp"

namespace propcheck::core {
namespace {

std::size_t arityOf(Primitive primitive) {
  using enum Primitive;
  if (primitive == empty || primitive == first) return 0;
  return primitive == convert || primitive == error || primitive == next ? 1 : primitive == set ? 3 : 2;
}

/// The type variable that a method's class is about.
Ty constrainedIn(Ty type) {
  const Spine spine = spineOf(type);
  if (spine.front->classes.any()) return spine.front;
  for (Ty argument : spine.arguments) {
    if (Ty found = constrainedIn(argument)) return found;
  }
  return nullptr;
}

/// Of an `error`: the strings in it, since it is not evaluated.
std::string messageOf(const Typed& message) {
  if (message.kind == Typed::Kind::string) return message.text;
  if (message.kind != Typed::Kind::application || message.parts.size() != 3) return "...";
  const Definition* const function = message.parts[0].definition;
  return function != nullptr && function->name == "++"
             ? messageOf(message.parts[1]) + messageOf(message.parts[2])
             : "...";
}

}  // namespace

Expr variableAt(const Variable& variable, const Place& at) {
  return {.slot = variable.slot, .type = variable.type, .at = at, .text = variable.name};
}

Expr Specialiser::expression(const Typed& typed) {
  using enum Typed::Kind;
  switch (typed.kind) {
    case name:
    case constructor: return applied(typed, {});
    case application: return applied(typed.parts[0], std::span(typed.parts).subspan(1));
    case match: {
      Expr whole{.kind = Expr::Kind::match,
                 .slot = static_cast<Slot>(context_.slots),
                 .type = &typeOf(typed),
                 .at = typed.at};
      context_.slots += typed.parts.size();
      for (const Typed& part : typed.parts) whole.arguments.push_back(expression(part));
      for (const TypedClause& clause : typed.clauses) addEquations(clause, whole.equations);
      return whole;
    }
    default: return literal(typed);
  }
}

Expr Specialiser::literal(const Typed& typed) {
  const Type& type = typeOf(typed);
  if (typed.kind != Typed::Kind::string) {
    if (!type.isScalar())
      placeOf(typed.at).fail("type error: a number is not of type " + printable(type.name));
    if (!context_.isOfPrelude && typed.kind == Typed::Kind::integer) program_.numbers.insert(typed.number);
    if (!context_.isOfPrelude && typed.kind == Typed::Kind::character)
      program_.characters.insert(static_cast<char32_t>(typed.number));
    return {.kind = Expr::Kind::number, .number = typed.number, .type = &type, .at = typed.at};
  }
  if (!context_.isOfPrelude) program_.strings.insert(typed.text);
  std::u32string letters;
  for (std::string_view rest = typed.text; !rest.empty();) letters += takeCharacter(rest);
  Expr list{
      .kind = Expr::Kind::construct, .constructor = type.constructors.data(), .type = &type, .at = typed.at};
  for (; !letters.empty(); letters.pop_back()) {
    Expr longer{
        .kind = Expr::Kind::construct, .constructor = &type.constructors[1], .type = &type, .at = typed.at};
    longer.arguments.push_back(
        {.kind = Expr::Kind::number, .number = letters.back(), .type = type.arguments[0], .at = typed.at});
    longer.arguments.push_back(std::move(list));
    list = std::move(longer);
  }
  return list;
}

Expr Specialiser::applied(const Typed& head, std::span<const Typed> arguments) {
  auto [whole, arity] = meaningOf(head);
  if (whole.kind == Expr::Kind::primitive && whole.primitive == Primitive::error && !arguments.empty()) {
    whole.text = messageOf(arguments[0]);
    whole.type = whole.type->arguments[1];
    arguments = arguments.subspan(1);
    arity = 0;
  }
  if (arguments.size() < arity) {
    if (whole.kind != Expr::Kind::call)
      whole = {.function = &asFunction(whole, arity), .type = whole.type, .at = whole.at};
    whole.kind = Expr::Kind::closure;
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (i >= arity) {
      Expr outer{.kind = Expr::Kind::apply, .type = whole.type, .at = head.at};
      outer.arguments.push_back(std::move(whole));
      whole = std::move(outer);
    }
    whole.arguments.push_back(expression(arguments[i]));
    whole.type = whole.type->arguments[1];
  }
  return std::move(whole);
}

std::pair<Expr, std::size_t> Specialiser::meaningOf(const Typed& head) {
  if (head.kind != Typed::Kind::name && head.kind != Typed::Kind::constructor) return {expression(head), 0};
  Expr whole{.type = &typeOf(head), .at = head.at};
  if (head.constructor != nullptr) {
    const Type* result = whole.type;
    for (std::size_t i = 0; i < head.constructor->arity; ++i) result = result->arguments[1];
    whole.kind = Expr::Kind::construct;
    whole.constructor = &result->constructors[head.constructor->position];
    return {std::move(whole), head.constructor->arity};
  }
  const Definition* definition = head.definition;
  if (definition->role == Definition::Role::variable || definition->role == Definition::Role::value)
    return {variableAt(context_.variables.at(definition), head.at), 0};
  if (const std::optional<Primitive> primitive = primitiveOf(*definition, *whole.type, head.at)) {
    whole.kind = Expr::Kind::primitive;
    whole.primitive = *primitive;
    return {std::move(whole), arityOf(*primitive)};
  }
  Ty ground = groundOf(head.type, head.at);
  if (definition->role == Definition::Role::builtin) definition = &methodOf(*definition, ground, head.at);
  whole.kind = Expr::Kind::call;
  whole.function = &function(*definition, ground, head.at);
  for (const Definition* each : freeIn(*definition))
    whole.arguments.push_back(variableAt(context_.variables.at(each), head.at));
  const std::size_t arity = whole.function->parameters.size() - whole.function->captures;
  return {std::move(whole), arity};
}

std::optional<Primitive> Specialiser::primitiveOf(const Definition& definition, const Type& type,
                                                  const Place& at) {
  using enum Primitive;
  static const std::map<std::string_view, Primitive> primitives{
      {"+", add},       {"-", subtract},   {"*", multiply},   {"quot", quot},        {"rem", rem},
      {"div", div},     {"mod", mod},      {"==", equal},     {"<", less},           {"convert'", convert},
      {"error", error}, {"empty'", empty}, {"set", set},      {"get", get},          {"free", free},
      {"first", first}, {"next", next},    {"below'", below}, {"freeFrom", freeFrom}};
  if (!definition.isOfPrelude || definition.depth > 0) return {};
  if (definition.name == "<=" && holds(*type.arguments[0], Type::Kind::memory)) return below;
  const auto found = primitives.find(definition.name);
  if (found == primitives.end()) return {};
  const Primitive primitive = found->second;
  if (arityOf(primitive) == 0) return primitive;
  const Type& operand = *type.arguments[0];
  const auto refuse = [&](const Type& what, std::string_view why) {
    placeOf(at).fail(fmt::format("{} {}", printable(what.name), why));
  };
  if (primitive <= mod && !operand.isScalar()) refuse(operand, "has no arithmetic that is read");
  if (primitive == equal || primitive == less || primitive == below) {
    if (holds(operand, Type::Kind::function))
      refuse(operand, "is or holds a function, and cannot be compared");
    if (types_.hasOwnComparison(operand))
      refuse(operand, "needs the file's own Eq or Ord, and instances are not read");
    if (primitive == less && holds(operand, Type::Kind::memory))
      refuse(operand, "holds a memory, so it has only <=");
  }
  for (const Type* side : type.arguments) {
    const auto hasFields = [](const Constructor& each) { return !each.fields.empty(); };
    if (primitive == convert && std::ranges::any_of(side->constructors, hasFields))
      refuse(*side, "is no enumeration");
  }
  return primitive;
}

const Definition& Specialiser::methodOf(const Definition& method, Ty ground, const Place& at) {
  Substitution substitution;
  Monotypes::match(method.type, ground, substitution);
  const TypeHead& head = *spineOf(substitution.at(constrainedIn(method.type))).front->head;
  const std::string stem = method.name.substr(0, method.name.find('\''));
  const Definition* const found =
      head.isOfFile ? nullptr : inference_.ofPrelude(stem + "'" + (head.name == "[]" ? "List" : head.name));
  if (found == nullptr)
    placeOf(at).fail(printable(fmt::format("{} is not read for the type {}", stem, head.name)));
  return *found;
}

/// A constructor or a primitive that lacks arguments is a closure of `f x y = partial x y`.
const Function& Specialiser::asFunction(Expr partial, std::size_t arity) {
  const std::string name(partial.constructor != nullptr
                             ? partial.constructor->name
                             : primitiveNames.at(static_cast<std::size_t>(partial.primitive)));
  Function& made = program_.functions.emplace_back(Function{name, partial.at, Function::Origin::prelude});
  Equation& equation = made.equations.emplace_back(equationAt(partial.at));
  for (std::size_t i = 0; i < arity; ++i, partial.type = partial.type->arguments[1]) {
    const Variable parameter{fmt::format("x{}", i + 1), partial.type->arguments[0], static_cast<Slot>(i)};
    made.parameters.push_back(parameter.type);
    equation.patterns.push_back({.binds = true, .variable = parameter});
    partial.arguments.push_back(variableAt(parameter, partial.at));
  }
  made.result = partial.type;
  made.slots = arity;
  equation.body = std::move(partial);
  return made;
}

}  // namespace propcheck::core
