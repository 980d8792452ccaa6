// Guesses at the specification of a compiler that the file does not state: what running its code does to the
// machine, whatever comes after, as in `exec (comp x c) s = exec c (eval x : s)`.
#include "src/prover/drafting.hpp"

namespace propcheck::prover {
namespace {

/// Whether it is made of one value that the semantics gives.
bool isOfSemantics(const Drafting& drafting, Term term) {
  std::vector<Term> variables;
  addVariables(term, variables);
  const Known* const source = variables.size() == 1 ? drafting.knowledge.definitionOf(variables[0]) : nullptr;
  return source != nullptr && !occurs(variables[0], drafting.call) &&
         source->left->function != drafting.call->function;
}

/// Each way to choose one of each, up to a limit. The first choices come first.
std::vector<std::vector<Term>> combinationsOf(const std::vector<std::vector<Term>>& choices) {
  constexpr std::size_t most = 150;
  std::vector<std::vector<Term>> all{{}};
  for (const std::vector<Term>& next : choices) {
    std::vector<std::vector<Term>> longer;
    for (std::size_t i = 0; i < std::min(all.size() * next.size(), most); ++i)
      longer.emplace_back(all[i % all.size()]).push_back(next[i / all.size()]);
    all = std::move(longer);
  }
  return all;
}

/// The term as it may be after the code has run. Each leaf is as it was, another value, or has one more in
/// front.
std::vector<Term> changesOf(const Drafting& drafting, Term term) {
  std::vector<Term> changed;
  if (leavesOf(term) != std::vector{term}) {
    std::vector<std::vector<Term>> choices;
    choices.reserve(term->arguments.size());
    for (const Term each : term->arguments) choices.push_back(changesOf(drafting, each));
    for (const std::vector<Term>& arguments : combinationsOf(choices))
      changed.push_back(drafting.terms.withArguments(term, arguments));
    return changed;
  }
  changed.push_back(term);
  if (term == drafting.code) return changed;
  for (const Term each : drafting.candidatesOf(*term->type)) {
    if (isOfSemantics(drafting, each)) changed.push_back(each);
  }
  for (const Term item :
       term->type->isList() ? drafting.candidatesOf(*term->type->arguments[0]) : std::vector<Term>()) {
    if (isOfSemantics(drafting, item))
      changed.push_back(drafting.terms.construct(term->type->constructors[1], {item, term}));
  }
  return changed;
}

/// A value of the type that is made of the leaves, which it takes. Null if there is none.
Term assembled(Terms& terms, const Type& type, std::vector<Term>& leaves) {
  if (const auto leaf = std::ranges::find(leaves, &type, &Node::type); leaf != leaves.end()) {
    const Term found = *leaf;
    leaves.erase(leaf);
    return found;
  }
  if (type.constructors.empty() || isRecursive(type) || type.constructors.back().fields.empty())
    return nullptr;
  std::vector<Term> fields;
  for (const Type* field : type.constructors.back().fields) {
    if (fields.emplace_back(assembled(terms, *field, leaves)) == nullptr) return nullptr;
  }
  return terms.construct(type.constructors.back(), fields);
}

/// That the call gives what another does.
void addGoingOn(Drafting& drafting, Term next, bool needsConditions) {
  std::vector<Term> general;
  addVariables(drafting.compiling != nullptr ? drafting.compiling : drafting.call, general);
  std::erase_if(general,
                [&](Term each) { return each->type != drafting.code->type || each == drafting.program; });
  Draft draft = drafting.defining({drafting.call, next}, general);
  if (needsConditions) draft = drafting.withConditions(draft);
  draft.expected = drafting.terms.variable("", *next->type);
  draft.suppose(next, draft.expected);
  drafting.add(draft, drafting.arguments);
}

/// If the code was made to go on with other code: that the machine does so, whatever that is.
void addContinuations(Drafting& drafting) {
  for (const Term rest : drafting.compiling->arguments) {
    if (rest->type != drafting.code->type) continue;
    for (const Term each : changesOf(drafting, drafting.call))
      addGoingOn(drafting, drafting.terms.substituted(each, {{drafting.code, rest}}), false);
    std::vector<Term> taken;
    addGoingOn(drafting,
               continued(drafting.terms, drafting.call, drafting.code, rest, drafting.expected, taken),
               false);
  }
}

/// That the machine ends as its arguments are after the code has run.
void addEndings(Drafting& drafting) {
  for (const Term changed : changesOf(drafting, drafting.call)) {
    std::vector<Term> leaves = leavesOf(changed);
    std::erase(leaves, drafting.code);
    const Term result = assembled(drafting.terms, *drafting.call->type, leaves);
    if (result == nullptr) return;
    Draft draft = drafting.defining({drafting.call, result});
    draft.expected = result;
    drafting.add(draft, drafting.arguments);
  }
}

/// That another function of the machine takes over, as one that unwinds the stack does.
void addTransfers(Drafting& drafting) {
  std::vector<Term> given = leavesOf(drafting.call);
  std::erase(given, drafting.code);
  for (const Function& function : drafting.knowledge.definitions->functions) {
    if (!function.isOfFile() || !function.isInCycle || &function == drafting.call->function ||
        function.result != drafting.call->type)
      continue;
    std::vector<std::vector<Term>> choices;
    std::vector<Term> leaves = given;
    for (const Term parameter : function.parameters) {
      std::vector<Term>& values = choices.emplace_back(drafting.candidatesOf(*parameter->type));
      std::erase_if(values, [&](Term each) { return !isOfSemantics(drafting, each); });
      if (const Term own = assembled(drafting.terms, *parameter->type, leaves))
        values.insert(values.begin(), own);
    }
    for (const std::vector<Term>& arguments : combinationsOf(choices))
      addGoingOn(drafting, drafting.terms.call(function, arguments), true);
  }
}

}  // namespace

std::vector<Conjecture> specificationsOf(const State& state, Term call, Term expected) {
  // It is said best of any value of the semantics, not only of the one in this case.
  Knowledge open = state;
  for (Known& fact : open.facts) {
    if (fact.isOpaqueCall() && fact.right->size == 1 && !fact.right->isVariable())
      fact.right = state.terms().variable("", *fact.right->type);
  }
  Drafting general(open, call, expected);
  if (general.code == nullptr) return {};
  if (general.compiling != nullptr) {
    addContinuations(general);
    addEndings(general);
  }
  Drafting particular(state, call, expected);
  addTransfers(particular);
  std::ranges::move(particular.found, std::back_inserter(general.found));
  return std::move(general.found);
}

}  // namespace propcheck::prover
