#include "src/prover/drafting.hpp"

namespace propcheck::prover {
namespace {

constexpr std::size_t mostValues = 16;

}  // namespace

Drafting::Drafting(const Knowledge& known, Term about, Term goal)
    : knowledge(known),
      terms(known.definitions->terms),
      call(about),
      expected(goal),
      code(inspect(terms, call).unknown) {
  const auto note = [&](Term part) {
    if (part->kind != Node::Kind::call && !contains(values_, part)) values_.push_back(part);
  };
  if (expected != nullptr) forEachPart(expected, note);
  for (const Known& fact : known.facts) {
    if (!fact.isOpaqueCall() || fact.left == call) continue;
    forEachPart(fact.right, note);
    forEachPart(fact.left, note);
  }
  forEachPart(call, note);

  if (const Known* const source = code != nullptr ? known.definitionOf(code) : nullptr) {
    compiling = source->left;
    program = inspect(terms, compiling).unknown;
  }
  for (const Term whole : {call, compiling}) {
    for (const Term each : whole != nullptr ? leavesOf(whole) : std::vector<Term>()) {
      if (!each->isVariable() && each->type->kind != Type::Kind::function) addVariableFor(each, arguments);
    }
  }
}

void Drafting::addVariableFor(Term term, Substitution& general) const {
  if (valueIn(general, term) == nullptr) general.emplace_back(term, terms.variable(term->name, *term->type));
}

std::vector<Term> Drafting::valuesOf(const Type& type) const {
  std::vector<Term> values;
  std::ranges::copy_if(values_, std::back_inserter(values), [&](Term each) { return each->type == &type; });
  values.resize(std::min(values.size(), mostValues));
  return values;
}

std::vector<Term> Drafting::candidatesOf(const Type& type) const {
  std::vector<Term> candidates = valuesOf(type);
  const auto note = [&](Term each) {
    if (!contains(candidates, each) && candidates.size() < 2 * mostValues) candidates.push_back(each);
  };
  for (const Constructor& constructor : type.constructors) {
    if (constructor.fields.empty()) note(terms.construct(constructor));
    if (constructor.fields.size() != 1) continue;
    for (const Term field : valuesOf(*constructor.fields[0])) note(terms.construct(constructor, {field}));
  }
  return candidates;
}

void Drafting::addDefinitions(Term term, std::vector<Term>& general, Draft& draft) const {
  std::vector<Term> variables;
  addVariables(term, variables);
  for (const Term variable : variables) {
    const Known* const source = contains(general, variable) ? nullptr : knowledge.definitionOf(variable);
    if (source == nullptr || source->left == call || valueIn(draft.premises, source->left) != nullptr)
      continue;
    general.push_back(variable);
    addDefinitions(source->left, general, draft);
    if (valueIn(draft.premises, source->left) == nullptr) draft.suppose(source->left, source->right);
  }
}

Draft Drafting::defining(std::initializer_list<Term> parts, std::vector<Term> general) const {
  Draft draft{.call = call};
  for (const Term each : parts) addDefinitions(each, general, draft);
  return draft;
}

std::vector<Term> Drafting::variablesBehind(Term term) const {
  std::vector<Term> variables;
  addVariables(term, variables);
  for (const auto& [inner, result] : defining({term}).premises) addVariables(inner, variables);
  return variables;
}

std::vector<Term> Drafting::commonTo(Term term) const {
  std::vector<Term> common = variablesBehind(term);
  const std::vector<Term> onLeft = variablesBehind(call);
  std::erase_if(
      common, [&](Term each) { return !contains(onLeft, each) || each->type->kind == Type::Kind::function; });
  return common;
}

Draft Drafting::withConditions(Draft draft) const {
  std::vector<Term> known;
  addVariables(call, known);
  for (const auto& [inner, result] : draft.premises) {
    addVariables(inner, known);
    addVariables(result, known);
  }
  for (const Known& fact : knowledge.facts) {
    if (fact.kind != Fact::Kind::gives || fact.status != Known::Status::opaque || fact.left == call ||
        fact.right->isVariable() || fact.left->is(Primitive::get) ||
        valueIn(draft.premises, fact.left) != nullptr)
      continue;
    std::vector<Term> variables;
    addVariables(fact.left, variables);
    if (std::ranges::all_of(variables, [&](Term each) { return contains(known, each); }))
      draft.suppose(fact.left, fact.right);
  }
  return draft;
}

void Drafting::add(Draft draft, const Substitution& general) {
  Definitions& all = *knowledge.definitions;
  for (auto& [inner, result] : draft.premises) inner = terms.substituted(inner, general);
  draft.call = terms.substituted(draft.call, general);
  if (!draft.premises.empty() && draft.premises.back().second == draft.expected && isProduct(*call->type))
    draft.expected = draft.premises.back().second = terms.variable("", *call->type);
  if (draft.expected != nullptr) draft.expected = terms.substituted(draft.expected, general);
  // Code that was given a register may use those from there on.
  for (const Term memory :
       general.empty() || compiling == nullptr ? std::vector<Term>() : leavesOf(draft.call)) {
    for (const Term reg : terms.substituted(compiling, general)->arguments) {
      const Term isFree = all.test(Primitive::freeFrom, reg, memory);
      if (memory->type->kind == Type::Kind::memory && reg->type->kind == Type::Kind::reg &&
          valueIn(draft.premises, isFree) == nullptr)
        draft.premises.insert(draft.premises.begin(), {isFree, all.truth(true)});
    }
  }
  Conjecture made{draft.claim(all, Claim::Origin::equation)};
  for (const Term variable : made.claim.variables) {
    if (variable->type->kind == Type::Kind::function && knowledge.definitionOf(variable) == nullptr) return;
    const auto special = std::ranges::find(general, variable, &Substitution::value_type::second);
    made.values.emplace_back(variable, special == general.end() ? variable : special->first);
  }
  found.push_back(made);
  made.claim.conclusion = Conclusion::above;
  if (draft.expected != nullptr && holdsMemory(*call->type) && canBeOrdered(*call->type))
    found.push_back(made);
}

}  // namespace propcheck::prover
