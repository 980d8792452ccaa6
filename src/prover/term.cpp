#include "src/prover/term.hpp"

#include "src/prover/definitions.hpp"
#include "src/support/text.hpp"

namespace propcheck::prover {
namespace {

std::string usualName(const Type& type) {
  if (type.isScalar()) return type.kind == Type::Kind::reg ? "r" : "n";
  if (type.kind == Type::Kind::memory) return "m";
  if (type.kind == Type::Kind::function) return "f";
  if (type.isList() || type.isTuple()) return type.isList() ? "xs" : "s";
  const char initial = type.head[0];
  return type.isDeclared && 'A' <= initial && initial <= 'Z' ? lowercase({&initial, 1}) : "v";
}

}  // namespace

bool Node::hasHeadOf(Term other) const {
  if (isVariable()) return this == other;
  return kind == other->kind && type == other->type && number == other->number &&
         constructor == other->constructor && function == other->function && primitive == other->primitive &&
         std::ranges::equal(arguments, other->arguments, {}, &Node::type, &Node::type);
}

Term valueIn(const Substitution& substitution, Term variable) {
  const auto found = std::ranges::find(substitution, variable, &Substitution::value_type::first);
  return found == substitution.end() ? nullptr : found->second;
}

bool occurs(Term part, Term term) {
  return part == term ||
         (part->size < term->size &&
          std::ranges::any_of(term->arguments, [&](Term each) { return occurs(part, each); }));
}

void forEachPart(Term term, const std::function<void(Term)>& visit) {
  visit(term);
  for (const Term each : term->arguments) forEachPart(each, visit);
}

void addVariables(Term term, std::vector<Term>& variables) {
  if (term->isVariable() && !contains(variables, term)) variables.push_back(term);
  for (const Term each : term->arguments) addVariables(each, variables);
}

std::size_t Terms::Hash::operator()(Term term) const {
  constexpr std::size_t factor = 0x9E3779B97F4A7C15;
  const std::hash<const void*> address;
  std::size_t hash = address(term->constructor) + address(term->function) +
                     static_cast<std::size_t>(term->number) + static_cast<std::size_t>(term->primitive);
  for (const Term each : term->arguments) hash = (hash * factor) + each->serial;
  return hash;
}

Term Terms::shared(Node node) {
  constexpr std::size_t largestTerm = 5'000;
  if (const auto found = known_.find(&node); found != known_.end()) return *found;
  node.serial = nodes_.size();
  for (const Term each : node.arguments) node.size += each->size;
  if (node.size > largestTerm) throw BoundReached();
  return *known_.insert(&nodes_.emplace_back(std::move(node))).first;
}

Term Terms::variable(std::string name, const Type& type) {
  if (name.empty()) name = usualName(type);
  return &nodes_.emplace_back(
      Node{.kind = Node::Kind::variable, .type = &type, .name = std::move(name), .serial = nodes_.size()});
}

Term Terms::number(Int n, const Type& type) { return shared({Node::Kind::number, &type, {}, n}); }

Term Terms::construct(const Constructor& constructor, std::vector<Term> fields) {
  return shared({Node::Kind::constructor, constructor.type, std::move(fields), 0, &constructor});
}

Term Terms::operation(Primitive primitive, const Type& type, std::vector<Term> arguments) {
  return shared({.kind = Node::Kind::operation,
                 .type = &type,
                 .arguments = std::move(arguments),
                 .primitive = primitive});
}

Term Terms::test(Primitive primitive, const Type& type, std::vector<Term> arguments) {
  return shared(
      {.kind = Node::Kind::test, .type = &type, .arguments = std::move(arguments), .primitive = primitive});
}

Term Terms::call(const Function& function, std::vector<Term> arguments) {
  return shared({.kind = Node::Kind::call,
                 .type = function.result,
                 .arguments = std::move(arguments),
                 .function = &function});
}

Term Terms::withArguments(Term term, std::vector<Term> arguments) {
  return shared({term->kind, term->type, std::move(arguments), term->number, term->constructor,
                 term->function, term->primitive});
}

Term Terms::substituted(Term term, const Substitution& substitution) {
  const Term value = valueIn(substitution, term);
  return value != nullptr ? value : map(term, [&](Term each) { return substituted(each, substitution); });
}

}  // namespace propcheck::prover
