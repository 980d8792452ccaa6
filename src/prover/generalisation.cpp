// Lemmas that say of all values what a case needs of some: `lookup x (map f e) = f (lookup x e)`.
#include "src/prover/conjectures.hpp"

namespace propcheck::prover {
namespace {

constexpr std::size_t mostValues = 16;

bool isConstant(Term term) {
  if (term->constructor == nullptr) return term->arguments.empty() && !term->isVariable() && term->kind != Node::Kind::call;
  return term->arguments.empty() && std::ranges::any_of(term->type->constructors, [&](const Constructor& each) {
           return contains(each.fields, term->type);
         });
}

/// The arguments of a call, with the fields of a tuple or a record in place of it.
std::vector<Term> leavesOf(Term term) {
  if (term->kind != Node::Kind::call && (term->constructor == nullptr || !isProduct(*term->type))) return {term};
  std::vector<Term> leaves;
  for (const Term each : term->arguments) std::ranges::copy(leavesOf(each), std::back_inserter(leaves));
  return leaves;
}

class Generalisations {
 public:
  Generalisations(const Knowledge& state, Term call, Term expected)
      : state_(state), terms_(state.definitions->terms), call_(call), expected_(expected) {
    const auto note = [&](Term part) {
      if (part->kind != Node::Kind::call && !contains(values_, part)) values_.push_back(part);
    };
    if (expected != nullptr) forEachPart(expected, note);
    for (const Known& fact : state.facts) {
      if (!fact.isOpaqueCall() || fact.left == call) continue;
      forEachPart(fact.right, note);
      forEachPart(fact.left, note);
    }
    forEachPart(call, note);

    const auto noteConstant = [&](Term part) {
      if (isConstant(part)) addVariableFor(part, constants_);
    };
    forEachPart(call, noteConstant);
    for (const auto& [inner, result] : defining({call}, {}).premises) forEachPart(inner, noteConstant);
    code_ = inspect(terms_, call).unknown;
    if (const Known* const source = code_ != nullptr ? state.definitionOf(code_) : nullptr) compiling_ = source->left;
    if (compiling_ == nullptr) return;
    for (const Term whole : {call_, compiling_}) {
      for (const Term each : leavesOf(whole)) {
        if (each != code_ && !each->isVariable() && each->type->kind != Type::Kind::function) addVariableFor(each, arguments_);
      }
    }
  }

  /// Those that say what running some code does to a machine.
  std::vector<Conjecture> ofCode() {
    addContinuations();
    addResults();
    return std::move(found_);
  }

  std::vector<Conjecture> ofValues() {
    for (const Term value : candidatesOf(*call_->type)) {
      for (Draft draft : draftsFor(value)) {
        draft.expected = value;
        for (const Substitution* general : {&arguments_, &constants_}) {
          if (!general->empty()) add(draft, *general);
        }
        add(draft, {});
      }
    }
    addImages();
    if (code_ != nullptr && compiling_ == nullptr && state_.about(call_) == nullptr) addDefinedness();
    return std::move(found_);
  }

 private:
  void addVariableFor(Term term, Substitution& general) {
    if (valueIn(general, term) == nullptr) general.emplace_back(term, terms_.variable(term->name, *term->type));
  }

  std::vector<Term> valuesOf(const Type& type) const {
    std::vector<Term> found;
    std::ranges::copy_if(values_, std::back_inserter(found), [&](Term each) { return each->type == &type; });
    found.resize(std::min(found.size(), mostValues));
    return found;
  }

  /// The values of the case, and constructors on one of them.
  std::vector<Term> candidatesOf(const Type& type) const {
    std::vector<Term> found = valuesOf(type);
    const auto note = [&](Term each) {
      if (!contains(found, each) && found.size() < 2 * mostValues) found.push_back(each);
    };
    for (const Constructor& constructor : type.constructors) {
      if (constructor.fields.empty()) note(terms_.construct(constructor));
      if (constructor.fields.size() != 1) continue;
      for (const Term field : valuesOf(*constructor.fields[0])) note(terms_.construct(constructor, {field}));
    }
    return found;
  }

  /// Supposes the calls that the term's variables are the results of, except those in `general`.
  void addDefinitions(Term term, std::vector<Term>& general, Draft& draft) const {
    std::vector<Term> variables;
    addVariables(term, variables);
    for (const Term variable : variables) {
      const Known* const source = contains(general, variable) ? nullptr : state_.definitionOf(variable);
      if (source == nullptr || source->left == call_ || valueIn(draft.premises, source->left) != nullptr) continue;
      general.push_back(variable);
      addDefinitions(source->left, general, draft);
      if (valueIn(draft.premises, source->left) == nullptr) draft.suppose(source->left, source->right);
    }
  }

  Draft defining(std::initializer_list<Term> terms, std::vector<Term> general) const {
    Draft draft{.call = call_};
    for (const Term each : terms) addDefinitions(each, general, draft);
    return draft;
  }

  std::vector<Term> variablesBehind(Term term) const {
    std::vector<Term> variables;
    addVariables(term, variables);
    for (const auto& [call, result] : defining({term}, {}).premises) addVariables(call, variables);
    return variables;
  }

  /// With what is known of its variables: which way a test went, or a call.
  Draft withConditions(Draft draft) const {
    std::vector<Term> known;
    addVariables(call_, known);
    for (const auto& [call, result] : draft.premises) {
      addVariables(call, known);
      addVariables(result, known);
    }
    for (const Known& fact : state_.facts) {
      if (fact.kind != Fact::Kind::gives || fact.status != Known::Status::opaque || fact.left == call_ ||
          fact.right->isVariable() || fact.left->is(Primitive::get) || valueIn(draft.premises, fact.left) != nullptr)
        continue;
      std::vector<Term> variables;
      addVariables(fact.left, variables);
      if (std::ranges::all_of(variables, [&](Term each) { return contains(known, each); })) draft.suppose(fact.left, fact.right);
    }
    return draft;
  }

  /// The most general comes first. In that, a result which both sides have is any value at all.
  std::vector<Draft> draftsFor(Term value) const {
    std::vector<Term> common = variablesBehind(value);
    const std::vector<Term> onLeft = variablesBehind(call_);
    std::erase_if(common, [&](Term each) { return !contains(onLeft, each) || each->type->kind == Type::Kind::function; });
    const Draft general = defining({call_, value}, common);
    std::vector<Draft> drafts{general};
    for (const Draft& each : {withConditions(general), withConditions(defining({call_, value}, {}))}) {
      if (each.premises != drafts.back().premises) drafts.push_back(each);
    }
    return drafts;
  }

  /// The argument as it may be after the code has run: as it was, another value, or with one more in front.
  std::vector<Term> changesOf(Term term) const {
    constexpr std::size_t mostChanges = 150;
    std::vector<Term> changed{term};
    if (leavesOf(term) != changed) {
      for (std::size_t i = 0; i < term->arguments.size(); ++i) {
        const std::vector<Term> parts = changesOf(term->arguments[i]);
        const std::size_t before = changed.size();
        for (std::size_t next = before; next < std::min(before * parts.size(), mostChanges); ++next) {
          std::vector<Term> arguments = changed[next % before]->arguments;
          arguments[i] = parts[next / before];
          changed.push_back(terms_.withArguments(term, arguments));
        }
      }
      return changed;
    }
    const auto note = [&](Term each, Term whole) {
      std::vector<Term> variables;
      addVariables(each, variables);
      // Only what the semantics gives is new.
      if (term != code_ && variables.size() == 1 && state_.definitionOf(variables[0]) != nullptr && !occurs(variables[0], call_) &&
          state_.definitionOf(variables[0])->left->function != call_->function)
        changed.push_back(whole);
    };
    for (const Term each : candidatesOf(*term->type)) note(each, each);
    for (const Term item : term->type->isList() ? candidatesOf(*term->type->arguments[0]) : std::vector<Term>())
      note(item, terms_.construct(term->type->constructors[1], {item, term}));
    return changed;
  }

  /// If the code was made to go on with other code: that whatever that is, the call goes on with it.
  void addContinuations() {
    for (const Term rest : compiling_ != nullptr ? compiling_->arguments : std::vector<Term>()) {
      if (rest->type != code_->type) continue;
      std::vector<Term> taken;
      std::vector<Term> calls = changesOf(call_);
      for (Term& each : calls) each = terms_.substituted(each, {{code_, rest}});
      calls.push_back(continued(terms_, call_, code_, rest, expected_, taken));
      std::vector<Term> general;
      addVariables(rest, general);
      for (const Term next : calls) {
        Draft draft = defining({call_, next}, general);
        draft.expected = terms_.variable("", *call_->type);
        draft.suppose(next, draft.expected);
        add(draft, arguments_);
      }
    }
  }

  /// A value of the type, made of the leaves. It takes those that it uses. Null if there is none.
  Term assembled(const Type& type, std::vector<Term>& leaves) const {
    if (const auto leaf = std::ranges::find(leaves, &type, &Node::type); leaf != leaves.end()) {
      const Term found = *leaf;
      leaves.erase(leaf);
      return found;
    }
    if (type.constructors.empty() || isRecursive(type) || type.constructors.back().fields.empty()) return nullptr;
    std::vector<Term> fields;
    for (const Type* field : type.constructors.back().fields) {
      if (fields.emplace_back(assembled(*field, leaves)) == nullptr) return nullptr;
    }
    return terms_.construct(type.constructors.back(), fields);
  }

  /// That the call gives its own arguments, as they may be after the code has run.
  void addResults() {
    for (const Term changed : compiling_ != nullptr ? changesOf(call_) : std::vector<Term>()) {
      std::vector<Term> leaves = leavesOf(changed);
      std::erase(leaves, code_);
      const Term result = assembled(*call_->type, leaves);
      if (result == nullptr) return;
      Draft draft = defining({call_, result}, {});
      draft.expected = result;
      add(draft, arguments_);
    }
  }

  /// That a function which is not total is defined where another is, as a compiler where the semantics is.
  void addDefinedness() {
    for (const Known& fact : state_.facts) {
      if (!fact.isOpaqueCall() || !contains(fact.left->arguments, code_)) continue;
      Substitution others;
      for (const Term each : call_->arguments) {
        if (!occurs(each, fact.left) && (each->type == call_->type || each->type->isScalar())) addVariableFor(each, others);
      }
      Draft draft = defining({terms_.substituted(call_, others), fact.left}, {});
      draft.suppose(fact.left, fact.right);
      draft.conclusion = Conclusion::defined;
      add(draft, others);
    }
  }

  /// If the call looks into a converted value: that it gives the conversion of what a call on the original does.
  void addImages() {
    const Term original = compiling_ != nullptr ? inspect(terms_, compiling_).unknown : nullptr;
    for (const Known& fact : state_.facts) {
      if (original == nullptr || !fact.isOpaqueCall() || fact.left == compiling_ || !occurs(original, fact.left)) continue;
      const Constructor* const wrapper = fact.right->arguments.size() == 1 && !fact.right->type->isDeclared ? fact.right->constructor : nullptr;
      const Term value = terms_.variable("", wrapper != nullptr ? *wrapper->fields[0] : *fact.right->type);
      for (const Function& conversion : state_.definitions->functions) {
        if (conversion.parameters.size() != 1 || conversion.parameters[0]->type != value->type) continue;
        const Term image = terms_.variable("", *conversion.result);
        Draft draft{{{compiling_, code_}}, call_};
        draft.suppose(fact.left, wrapper != nullptr ? terms_.construct(*wrapper, {value}) : value);
        draft.suppose(terms_.call(conversion, {value}), image);
        draft.expected = image;
        for (const Constructor& each : call_->type->constructors) {
          if (wrapper != nullptr && each.fields == std::vector{image->type}) draft.expected = terms_.construct(each, {image});
        }
        if (draft.expected->type == call_->type) add(draft, {});
      }
    }
  }

  void add(Draft draft, const Substitution& general) {
    Definitions& all = *state_.definitions;
    for (auto& [call, result] : draft.premises) call = terms_.substituted(call, general);
    draft.call = terms_.substituted(draft.call, general);
    if (!draft.premises.empty() && draft.premises.back().second == draft.expected && isProduct(*call_->type))
      draft.expected = draft.premises.back().second = terms_.variable("", *call_->type);
    if (draft.expected != nullptr) draft.expected = terms_.substituted(draft.expected, general);
    // Code that was given a register may use those from there on.
    for (const Term memory : general.empty() || compiling_ == nullptr ? std::vector<Term>() : leavesOf(draft.call)) {
      for (const Term reg : terms_.substituted(compiling_, general)->arguments) {
        if (memory->type->kind == Type::Kind::memory && reg->type->kind == Type::Kind::reg)
          draft.premises.insert(draft.premises.begin(), {all.test(Primitive::freeFrom, reg, memory), all.truth(true)});
      }
    }
    Conjecture made{draft.claim(all, Claim::Origin::equation)};
    for (const Term variable : made.claim.variables) {
      if (variable->type->kind == Type::Kind::function && state_.definitionOf(variable) == nullptr) return;
      const auto special = std::ranges::find(general, variable, &Substitution::value_type::second);
      made.values.emplace_back(variable, special == general.end() ? variable : special->first);
    }
    found_.push_back(made);
    made.claim.conclusion = Conclusion::above;
    if (draft.expected != nullptr && holdsMemory(*call_->type) && canBeOrdered(*call_->type)) found_.push_back(made);
  }

  const Knowledge& state_;
  Terms& terms_;
  Term call_;
  Term expected_;
  /// The variable that the call waits for, and the call that gives it. Either may be null.
  Term code_ = nullptr;
  Term compiling_ = nullptr;
  /// New variables for the constants on the left, and for the arguments of those two calls.
  Substitution constants_;
  Substitution arguments_;
  std::vector<Term> values_;
  std::vector<Conjecture> found_;
};

}  // namespace

std::vector<Conjecture> generalisationsOf(const State& state, Term call, Term expected) {
  // What code does is said best of any value of the semantics, not only of the one in this case.
  Knowledge open = state;
  for (Known& fact : open.facts) {
    if (fact.isOpaqueCall() && fact.right->size == 1 && !fact.right->isVariable()) fact.right = state.terms().variable("", *fact.right->type);
  }
  std::vector<Conjecture> all = Generalisations(open, call, expected).ofCode();
  std::ranges::move(Generalisations(state, call, expected).ofValues(), std::back_inserter(all));
  return all;
}

}  // namespace propcheck::prover
