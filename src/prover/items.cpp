// A premise `x <- xs` says that x is an item of a list. These are the Prelude's laws of where it comes from.
#include "src/prover/search.hpp"

namespace propcheck::prover {
namespace {

const Function& applicationIn(const Function& function) {
  const Function* found = nullptr;
  forEachBody(*function.body, [&](const Body& part) {
    if (part.kind == Body::Kind::call && part.term->function->isApplication()) found = part.term->function;
  });
  return *found;
}

/// The item is what a function gives on an item of another list or, for a bind, an item of that.
Step throughFunction(State& state, const Fact& item, const Known& source, bool isBind) {
  const Term function = source.left->arguments[isBind ? 1 : 0];
  const Term list = source.left->arguments[isBind ? 0 : 1];
  const Term argument = state.variable("v", *list->type->arguments[0]);
  const Term call = state.terms().call(applicationIn(*source.left->function), {function, argument});
  const Term result = state.variable("", *call->type);
  Known gives{state.newFact(Fact::Kind::gives, call, result), Known::Status::opaque, source.smallerFor,
              nullptr, source.callers};
  gives.depth = source.depth.value_or(gives.id);
  const Fact from = state.newFact(Fact::Kind::member, argument, list);
  const Fact to = state.newFact(isBind ? Fact::Kind::member : Fact::Kind::equal, item.left, result);
  state.facts.push_back(gives);
  state.add(from, Known::Status::opaque);
  if (isBind) state.add(to, Known::Status::opaque);
  return {isBind ? Step::Rule::itemOfBind : Step::Rule::itemOfMap,
          {source, item},
          {from, gives, to},
          {argument, result}};
}

}  // namespace

std::optional<Step> followItem(State& state) {
  for (std::size_t i = 0; i < state.facts.size() && !state.isClosed; ++i) {
    const Fact item = state.facts[i];
    if (item.kind != Fact::Kind::member || state.facts[i].status != Known::Status::opaque) continue;
    const Known* const source = item.right->isVariable() ? state.definitionOf(item.right) : nullptr;
    const std::string law =
        source != nullptr && source->right == item.right && source->left->function->isOfPrelude()
            ? source->left->function->name
            : "";
    if (item.right->isVariable() && law != "++" && law != "map" && law != "bind'List") continue;

    state.facts[i].status = Known::Status::unfolded;
    const auto within = [&](Term list) { return state.newFact(Fact::Kind::member, item.left, list); };
    if (source != nullptr && law == "++")
      return Step{Step::Rule::itemOfAppend,
                  {*source, item},
                  {within(source->left->arguments[0]), within(source->left->arguments[1])}};
    if (source != nullptr && !law.empty()) {
      const Step step = state.steps.emplace_back(throughFunction(state, item, Known(*source), law != "map"));
      if (law == "map") state.equate(step.gives.back());
      settleWithTests(state);
      return followItem(state);
    }
    const std::vector<Term>& parts = item.right->arguments;
    if (!parts.empty())
      return Step{Step::Rule::itemOfCons,
                  {item},
                  {state.newFact(Fact::Kind::equal, parts[0], item.left), within(parts[1])}};
    state.steps.push_back({Step::Rule::undefined, {item}});
    state.isClosed = true;
  }
  return {};
}

}  // namespace propcheck::prover
