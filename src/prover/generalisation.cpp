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

class Generalisations {
 public:
  Generalisations(const State& state, Term call, Term expected)
      : state_(state), terms_(state.terms()), call_(call), expected_(expected) {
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
  }

  std::vector<Conjecture> all() {
    for (const Term value : candidatesOf(*call_->type)) {
      for (Draft draft : draftsFor(value)) {
        draft.expected = value;
        Substitution constants;
        if (const Draft general = withoutConstants(draft, constants); !constants.empty()) add(general, constants);
        add(draft, {});
      }
    }
    addContinuations();
    return std::move(found_);
  }

 private:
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

  /// With a variable for each constant that the left side starts from, such as an empty stack.
  Draft withoutConstants(Draft draft, Substitution& constants) const {
    const auto note = [&](Term part) {
      if (isConstant(part) && valueIn(constants, part) == nullptr) constants.emplace_back(part, terms_.variable("", *part->type));
    };
    forEachPart(call_, note);
    for (const auto& [call, result] : defining({call_}, {}).premises) forEachPart(call, note);
    for (auto& [call, result] : draft.premises) call = terms_.substituted(call, constants);
    draft.call = terms_.substituted(draft.call, constants);
    draft.expected = terms_.substituted(draft.expected, constants);
    for (const auto& [memory, m] : constants) {
      for (const auto& [reg, r] : constants) {
        if (memory->is(Primitive::empty) && reg->type->kind == Type::Kind::reg)
          draft.suppose(state_.definitions->test(Primitive::freeFrom, r, m), state_.definitions->truth(true));
      }
    }
    return draft;
  }

  /// The call's arguments as they may be after the code has run: with one more value, or one in place of another.
  std::vector<Term> changesOf(Term term) const {
    std::vector<Term> changed;
    if (term == call_ || (term->constructor != nullptr && isProduct(*term->type))) {
      for (std::size_t i = 0; i < term->arguments.size(); ++i) {
        std::vector<Term> arguments = term->arguments;
        for (const Term part : changesOf(term->arguments[i])) {
          arguments[i] = part;
          changed.push_back(terms_.withArguments(term, arguments));
        }
      }
      return changed;
    }
    changed = candidatesOf(*term->type);
    for (const Term item : term->type->isList() ? candidatesOf(*term->type->arguments[0]) : std::vector<Term>())
      changed.push_back(terms_.construct(term->type->constructors[1], {item, term}));
    return changed;
  }

  /// If the code was made to go on with a constant: that with any other, the call goes on with that.
  void addContinuations() {
    const Term code = inspect(terms_, call_).unknown;
    const Known* const source = code != nullptr ? state_.definitionOf(code) : nullptr;
    if (source == nullptr) return;
    for (const Term rest : source->left->arguments) {
      if (rest->type != code->type || !isConstant(rest)) continue;
      std::vector<Term> taken;
      std::vector<Term> calls{continued(terms_, call_, code, rest, expected_, taken)};
      for (const Term changed : changesOf(call_)) {
        if (occurs(code, changed)) calls.push_back(terms_.substituted(changed, {{code, rest}}));
      }
      for (const Term next : calls) {
        Draft draft = defining({call_, next}, {});
        draft.expected = terms_.variable("", *call_->type);
        draft.suppose(next, draft.expected);
        Substitution constants;
        draft = withoutConstants(draft, constants);
        // The right side stays last.
        std::ranges::stable_partition(draft.premises, [&](const auto& each) { return each.second != draft.expected; });
        add(draft, constants);
      }
    }
  }

  void add(Draft draft, const Substitution& constants) {
    Conjecture made{draft.claim(*state_.definitions, Claim::Origin::equation)};
    for (const Term variable : made.claim.variables) {
      if (variable->type->kind == Type::Kind::function && state_.definitionOf(variable) == nullptr) return;
      const auto constant = std::ranges::find(constants, variable, &Substitution::value_type::second);
      made.values.emplace_back(variable, constant == constants.end() ? variable : constant->first);
    }
    found_.push_back(made);
    made.claim.conclusion = Conclusion::above;
    if (holdsMemory(*call_->type) && canBeOrdered(*call_->type)) found_.push_back(made);
  }

  const State& state_;
  Terms& terms_;
  Term call_;
  Term expected_;
  std::vector<Term> values_;
  std::vector<Conjecture> found_;
};

}  // namespace

std::vector<Conjecture> generalisationsOf(const State& state, Term call, Term expected) {
  return Generalisations(state, call, expected).all();
}

}  // namespace propcheck::prover
