// Lemmas that say of all values what a case needs of some: `lookup x (map f e) = f (lookup x e)`.
#include <utility>

#include "src/prover/drafting.hpp"

namespace propcheck::prover {
namespace {

/// A new variable for each constant that the left side starts from, such as an empty stack.
Substitution constantsOf(const Drafting& drafting) {
  Substitution constants;
  const auto note = [&](Term part) {
    if (part->size == 1 && !part->isVariable() && part->kind != Node::Kind::call &&
        (part->constructor == nullptr || isRecursive(*part->type)))
      drafting.addVariableFor(part, constants);
  };
  forEachPart(drafting.call, note);
  for (const auto& [inner, result] : drafting.defining({drafting.call}).premises) forEachPart(inner, note);
  return constants;
}

/// That the call gives a value which the case has. The most general form comes first, in which a result that
/// both sides rest on is any value at all.
void addValues(Drafting& drafting) {
  const Substitution constants = constantsOf(drafting);
  for (const Term value : drafting.candidatesOf(*drafting.call->type)) {
    const Draft general = drafting.defining({drafting.call, value}, drafting.commonTo(value));
    Substitution before{{nullptr, nullptr}};
    for (Draft draft : {general, drafting.withConditions(general),
                        drafting.withConditions(drafting.defining({drafting.call, value}))}) {
      if (std::exchange(before, draft.premises) == draft.premises) continue;
      draft.expected = value;
      if (drafting.compiling != nullptr && !drafting.arguments.empty())
        drafting.add(draft, drafting.arguments);
      if (!constants.empty()) drafting.add(draft, constants);
      drafting.add(draft);
    }
  }
}

/// That a test on a list comes out as it should, given an item of the list that it is made from.
void addByItem(Drafting& drafting, const Fact& item) {
  if (!drafting.call->type->isBoolean() || !contains(drafting.commonTo(item.right), item.right)) return;
  for (const bool outcome : {true, false}) {
    Draft draft = drafting.defining({drafting.call}, {item.right});
    draft.items = {{item.left, item.right}};
    draft.expected = drafting.knowledge.definitions->truth(outcome);
    drafting.add(draft);
  }
}

/// That the call is defined on any list or tree, with the closures that it has.
void addTotality(Drafting& drafting) {
  Draft draft = drafting.defining({drafting.call}, {drafting.code});
  draft.conclusion = Conclusion::defined;
  drafting.add(draft);
}

/// If the call looks into a converted value: that it gives the conversion of what a call on the original
/// does.
void addConversions(Drafting& drafting, const Known& original) {
  Terms& terms = drafting.terms;
  const bool isWrapped = original.right->arguments.size() == 1 && !original.right->type->isDeclared;
  const Constructor* const wrapper = isWrapped ? original.right->constructor : nullptr;
  const Term value = terms.variable("", wrapper != nullptr ? *wrapper->fields[0] : *original.right->type);
  for (const Function& conversion : drafting.knowledge.definitions->functions) {
    if (conversion.parameters.size() != 1 || conversion.parameters[0]->type != value->type) continue;
    const Term image = terms.variable("", *conversion.result);
    Draft draft{{{drafting.compiling, drafting.code}}, drafting.call, image};
    draft.suppose(original.left, wrapper != nullptr ? terms.construct(*wrapper, {value}) : value);
    draft.suppose(terms.call(conversion, {value}), image);
    for (const Constructor& each : drafting.call->type->constructors) {
      if (wrapper != nullptr && each.fields == std::vector{image->type})
        draft.expected = terms.construct(each, {image});
    }
    if (draft.expected->type == drafting.call->type) drafting.add(draft);
  }
}

/// That a function which is not total is defined where another is, as a compiler where the semantics is.
void addDefinedness(Drafting& drafting, const Known& other) {
  const std::vector<Term> common = drafting.commonTo(other.left);
  if (!contains(common, drafting.code) && !contains(common, drafting.program)) return;
  Substitution general;
  for (const Term each : drafting.call->arguments) {
    if (!occurs(each, other.left) && (each->type == drafting.call->type || each->type->isScalar()))
      drafting.addVariableFor(each, general);
  }
  Draft draft = drafting.defining({drafting.terms.substituted(drafting.call, general), other.left}, common);
  if (valueIn(draft.premises, other.left) != nullptr) return;
  draft.suppose(other.left, other.right);
  draft.conclusion = Conclusion::defined;
  drafting.add(draft, general);
}

}  // namespace

std::vector<Conjecture> generalisationsOf(const State& state, Term call, Term expected) {
  Drafting drafting(state, call, expected);
  const bool isHigherOrder = std::ranges::count(call->arguments, Type::Kind::function,
                                                [](Term each) { return each->type->kind; }) > 0;
  if (isHigherOrder && drafting.code != nullptr && state.about(call) == nullptr) addTotality(drafting);
  for (const Known& fact : state.facts) {
    if (fact.kind == Fact::Kind::member && fact.right->isVariable()) addByItem(drafting, fact);
  }
  addValues(drafting);

  for (const Known& fact : state.facts) {
    if (fact.isOpaqueCall() && drafting.program != nullptr && fact.left != drafting.compiling &&
        occurs(drafting.program, fact.left))
      addConversions(drafting, fact);
  }
  for (const Known& fact : state.facts) {
    if (fact.isOpaqueCall() && state.about(call) == nullptr) addDefinedness(drafting, fact);
  }
  return std::move(drafting.found);
}

}  // namespace propcheck::prover
