#include "src/language/typing.hpp"

namespace propcheck::language {

namespace {

using Role = Operand::Role;

}  // namespace

Goal Typing::start() {
  const Declarations& declared = language_->declarations();
  return {declared.start.sort,
          types_.instances(declared.start.type.arguments, types_.frame(declared.startVariables))};
}

[[gnu::flatten]] std::optional<Use> Typing::apply(const Rule& rule, const Goal& goal) {
  const std::optional<Row> frame =
      rule.sort == goal.sort ? types_.frameFor(rule, goal.indices) : std::nullopt;
  if (!frame) return {};
  return std::optional<Use>(std::in_place, rule, *frame, goal.scope);
}

Scope Typing::bind(Binding::Kind kind, Int name, Type type, Scope outer, std::optional<Symbol> family) {
  const auto scope = Scope{bindings_.raise(1)};
  Symbols symbols = (*this)[outer].symbols;
  std::size_t nodes = 0;
  const auto add = [&](Symbol head, std::size_t) {
    constexpr std::size_t largestType = 64;
    symbols.set(bitOf(head));
    return head != Types::unbound && ++nodes < largestType;
  };
  const bool isVariable = kind != Binding::Kind::withoutName && kind != Binding::Kind::withoutFamily;
  // An open type may yet become anything.
  if (isVariable && language_->hasNeeds() && !types_.forEachNode(type, add)) symbols.set();
  (*this)[scope] = {name, type, outer, family, kind, symbols};
  return scope;
}

Scope Typing::scopeOf(const Use& use, const Child& field) {
  Scope scope = use.scope;
  for (const std::size_t i : field.hides)
    scope = bind(Binding::Kind::withoutName, use.parts.operands[i], {}, scope);
  for (const Symbol family : field.hidesAll) scope = bind(Binding::Kind::withoutFamily, 0, {}, scope, family);
  for (const std::size_t i : field.sees) {
    const Operand& binder = use.rule->operands[i];
    scope = bind(binder.role == Role::fresh ? Binding::Kind::fresh : Binding::Kind::shadowing,
                 use.parts.operands[i], types_.instance(binder.type, use.frame), scope, binder.family);
  }
  return field.under ? bind(Binding::Kind::nameless, 0, types_.instance(*field.under, use.frame), scope)
                     : scope;
}

bool Typing::refer(Use& use, std::size_t operand, Visible variable) {
  const Operand& field = use.rule->operands[operand];
  const Binding& binding = (*this)[variable.variable];
  if (!mayRefer(use, operand, variable.variable)) return false;
  const Types::Mark before = types_.mark();
  if (!types_.match(field.type, use.frame, binding.type)) {
    types_.undo(before);
    return false;
  }
  use.parts.operands[operand] = variable.operand;
  return true;
}

bool Typing::resolve(Use& use, std::size_t operand) {
  const Int wanted = use.parts.operands[operand];
  const bool byIndex = use.rule->operands[operand].role == Role::index;
  Scope meant = emptyScope;
  const auto isMeant = [&](Visible each) {
    meant = each.variable;
    return each.operand == wanted && ((*this)[meant].kind == Binding::Kind::nameless) == byIndex;
  };
  return anyVisible(use.scope, isMeant, std::numeric_limits<std::size_t>::max()) &&
         refer(use, operand, {meant, wanted});
}

std::vector<Visible> Typing::visible(Scope scope) const {
  std::vector<Visible> all;
  anyVisible(scope, [&](Visible each) {
    all.push_back(each);
    return false;
  });
  return all;
}

std::vector<Visible> Typing::shadowable(const Use& use, std::size_t operand) const {
  std::vector<Visible> all = visible(use.scope);
  std::erase_if(all, [&](Visible outer) {
    for (std::size_t i = 0; i < operand; ++i) {
      if (use.rule->operands[i].binds() && use.parts.operands[i] == outer.operand) return true;
    }
    return (*this)[outer.variable].kind != Binding::Kind::shadowing;
  });
  return all;
}

bool Typing::check(Term term, const Goal& goal) {
  std::optional<Use> use = apply(language_->ruleOf(term), goal);
  if (!use) return false;
  use->parts.fillFrom(term);
  for (std::size_t i = 0; i < term.operands(); ++i) {
    const Operand& field = use->rule->operands[i];
    if (term.operand(i) < field.least || term.operand(i) > field.most) return false;
    if (field.refers() && !resolve(*use, i)) return false;
  }
  for (std::size_t i = 0; i < term.children(); ++i) {
    if (language_->isBoth(term[i]) && !language_->isBoth(term)) return false;
    if (!check(term[i], goalOf(*use, i))) return false;
  }
  return true;
}

}  // namespace propcheck::language
