#include "src/core/monotypes.hpp"

namespace propcheck::core {
namespace {

Type::Kind kindOf(const TypeHead& head) {
  using enum Type::Kind;
  static const std::map<std::string_view, Type::Kind> kinds{
      {"Int", wrappingInteger}, {"Integer", exactInteger}, {"Char", character}, {"Reg", reg},
      {"Memory", memory},       {"->", function}};
  const auto found = kinds.find(head.name);
  return head.isOfFile || found == kinds.end() ? data : found->second;
}

}  // namespace

Ty Monotypes::ground(Ty type, const Substitution& substitution, const Place& at) {
  type = resolved(type);
  if (type->kind == TypeTerm::Kind::head || sizes_.contains(type)) return type;
  if (const auto found = substitution.find(type); found != substitution.end()) return found->second;
  if (type->kind != TypeTerm::Kind::application)
    return declarations_.standard((type->classes & only(Class::num)).any() ? "Integer" : "Int");

  if (Ty front = spineOf(type).front; front->head == nullptr && !substitution.contains(front))
    at.fail("type error: nothing says which monad this is; a signature would");
  const std::pair parts(ground(type->function, substitution, at), ground(type->argument, substitution, at));
  Ty& whole = applications_[parts];
  if (whole == nullptr) {
    whole = unifier_.applied(parts.first, parts.second);
    const std::size_t size = sizes_[parts.first] + sizes_[parts.second] + 1;
    if (size > 1'000 || sizes_.size() > 100'000)
      at.fail(
          "a type here is larger than the limit, or grows with each level of a recursion, which is not read");
    sizes_[whole] = size;
  }
  return whole;
}

void Monotypes::match(Ty general, Ty ground, Substitution& substitution) {
  general = resolved(general);
  if (general->kind == TypeTerm::Kind::application && ground->kind == TypeTerm::Kind::application) {
    match(general->function, ground->function, substitution);
    match(general->argument, ground->argument, substitution);
  } else if (general->kind != TypeTerm::Kind::head) {
    substitution[general] = ground;
  }
}

const Type& Monotypes::of(Ty ground, const Place& at) {
  if (const auto known = types_.find(ground); known != types_.end()) return *known->second;
  const Spine spine = spineOf(ground);
  const TypeHead& head = *spine.front->head;
  std::vector<Ty> letters;
  if (spine.arguments.size() != head.arity)
    at.fail("type error: " + printable(shownType(ground, letters)) + " has the wrong number of arguments");
  Type& type =
      program_.types.emplace_back(Type{kindOf(head), head.name, shownType(ground, letters), head.isOfFile});
  types_[ground] = &type;
  if ((head.written & (only(Class::eq) | only(Class::ord))).any()) withOwnComparison_.insert(&type);
  for (Ty argument : spine.arguments) type.arguments.push_back(&of(argument, at));
  for (const DataConstructor& each : declarations_.constructorsOf(head)) {
    std::vector<Ty> fields;
    Ty result = each.scheme;
    for (; fields.size() < each.arity; result = spineOf(result).arguments[1])
      fields.push_back(spineOf(result).arguments[0]);
    Substitution parameters;
    match(result, ground, parameters);
    Constructor constructor{each.name, &type, each.position, {}, each.labels, each.precedence};
    for (Ty field : fields) constructor.fields.push_back(&of(this->ground(field, parameters, at), at));
    type.constructors.push_back(std::move(constructor));
  }
  return type;
}

bool Monotypes::hasOwnComparison(const Type& type) const {
  return std::ranges::any_of(typesWithin(type),
                             [&](const Type* each) { return withOwnComparison_.contains(each); });
}

}  // namespace propcheck::core
