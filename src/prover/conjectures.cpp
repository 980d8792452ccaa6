#include "src/prover/conjectures.hpp"

namespace propcheck::prover {
namespace {

/// A function that is itself a result comes with the call that it is the result of.
Term generalisedWithCalls(const State& state, Term value, Substitution& values, Substitution& calls) {
  Terms& terms = state.terms();
  const auto part = [&](Term each) { return generalisedWithCalls(state, each, values, calls); };
  if (value->kind == Node::Kind::call || (value->type->kind == Type::Kind::function && !value->isVariable()))
    return terms.map(value, part);
  const Term variable = terms.variable(value->name, *value->type);
  const Known* const source = value->type->kind == Type::Kind::function ? state.definitionOf(value) : nullptr;
  if (source != nullptr && source->right == value) {
    const Term call = part(source->left);
    calls.emplace_back(variable, call);
  } else {
    values.emplace_back(variable, value);
  }
  return variable;
}

class KeyWriter {
 public:
  void write(Term term) {
    if (term == nullptr) return;
    if (term->isVariable()) {
      if (!contains(variables_, term)) variables_.push_back(term);
      key += fmt::format("{}:{} ", std::ranges::find(variables_, term) - variables_.begin(),
                         fmt::ptr(term->type));
      return;
    }
    key += fmt::format("({} {} {} {} {} ", static_cast<int>(term->kind), static_cast<int>(term->primitive),
                       term->number, fmt::ptr(term->constructor), fmt::ptr(term->function));
    for (const Term each : term->arguments) write(each);
    key += ")";
  }
  void write(const Body* body) {
    if (body != nullptr) forEachBody(*body, [&](const Body& part) { write(part.term); });
  }

  std::string key;

 private:
  std::vector<Term> variables_;
};

}  // namespace

Claim claimOf(Definitions& definitions, const Statement& statement) {
  const Type& type = *statement.source->left.type;
  const bool isAbove = statement.source->relation == core::Relation::above && holdsMemory(type);
  Claim claim{.origin = Claim::Origin::statement,
              .type = &type,
              .variables = statement.variables,
              .premises = statement.premises,
              .left = statement.left,
              .conclusion = isAbove ? Conclusion::above : Conclusion::equal,
              .expected = definitions.terms.variable("", type),
              .statement = &statement};
  for (const Body* right = statement.right; right != nullptr;) {
    const bool isBind = right->kind == Body::Kind::bind;
    claim.variables.push_back(isBind ? right->term : claim.expected);
    claim.premises.push_back(
        {Premise::Kind::gives, isBind ? right->inner : right, nullptr, claim.variables.back()});
    right = isBind ? right->rest : nullptr;
  }
  return claim;
}

Claim Draft::claim(Definitions& definitions, Claim::Origin origin) const {
  Claim made{.origin = origin,
             .type = call->type,
             .left = definitions.body(call),
             .conclusion = conclusion,
             .expected = expected};
  for (const auto& [item, list] : items) {
    made.premises.push_back({Premise::Kind::member, nullptr, item, list});
    addVariables(item, made.variables);
    addVariables(list, made.variables);
  }
  for (const auto& [each, value] : premises) {
    made.premises.push_back({Premise::Kind::gives, definitions.body(each), nullptr, value});
    addVariables(each, made.variables);
    addVariables(value, made.variables);
  }
  addVariables(call, made.variables);
  if (expected != nullptr) addVariables(expected, made.variables);
  return made;
}

Conjecture totalityOf(const State& state, Term call) {
  Conjecture made{{Claim::Origin::totality, call->type}};
  Substitution calls;
  made.claim.conclusion = Conclusion::defined;
  const Term last = generalisedWithCalls(state, call, made.values, calls);
  made.claim.left = state.definitions->sequence(calls, last);
  for (const auto& [variable, value] : made.values) made.claim.variables.push_back(variable);
  return made;
}

std::optional<Conjecture> monotonicityOf(const State& state, Term call) {
  Terms& terms = state.terms();
  Substitution values;
  Substitution calls;
  const Term smaller = generalisedWithCalls(state, call, values, calls);
  Substitution larger;
  for (const auto& [variable, value] : values) {
    if (!canBeOrdered(*variable->type)) return {};
    if (holdsMemory(*variable->type))
      larger.emplace_back(variable, terms.variable(variable->name, *variable->type));
  }
  if (larger.empty() || !calls.empty() || !canBeOrdered(*call->type)) return {};
  const Term result = terms.variable("", *call->type);
  const Draft draft{{{smaller, result}},
                    terms.substituted(smaller, larger),
                    result,
                    holdsMemory(*call->type) ? Conclusion::above : Conclusion::equal};
  Claim claim = draft.claim(*state.definitions, Claim::Origin::monotonicity);
  for (const auto& [a, b] : larger)
    claim.premises.insert(claim.premises.end() - 1, {Premise::Kind::below, nullptr, a, b});
  return Conjecture{claim};
}

Claim boundedAs(const State& state, const Conjecture& conjecture,
                const std::vector<const Lemma*>& inductions) {
  Claim claim = conjecture.claim;
  const auto hasValue = [&](Term variable) { return valueIn(conjecture.values, variable) != nullptr; };
  for (const Lemma* induction : inductions) {
    if (induction->measure.value_or(Measure()).variable != nullptr) {
      for (const auto& [variable, value] : conjecture.values) {
        if (contains(claim.variables, variable) && state.isSmaller(value, *induction))
          claim.bounds.push_back({induction, {variable}});
      }
      if (claim.statement != nullptr) claim.bounds.push_back({induction, {claim.variables[0]}});
      continue;
    }
    for (std::size_t i = 0; i < claim.premises.size(); ++i) {
      const Term call = claim.premises[i].call();
      if (call == nullptr) continue;
      std::vector<Term> variables;
      addVariables(call, variables);
      const Term known =
          std::ranges::all_of(variables, hasValue) ? state.instantiated(call, conjecture.values) : nullptr;
      const auto isSmaller = [&](const Known& fact) {
        return contains(fact.smallerFor, induction) && fact.left->function == call->function &&
               (known == nullptr || fact.left == known);
      };
      if (std::ranges::any_of(state.facts, isSmaller)) claim.bounds.push_back({induction, {.premise = i}});
    }
  }
  return claim;
}

std::string keyOf(Terms& terms, const Claim& claim) {
  KeyWriter writer;
  writer.key = fmt::format("{} {} {} ", fmt::ptr(claim.statement), static_cast<int>(claim.origin),
                           static_cast<int>(claim.conclusion));
  writer.write(claim.left);
  for (const Premise& each : claim.premises) {
    writer.write(each.body);
    writer.write(each.left);
    writer.write(each.right);
  }
  writer.write(claim.expected);
  for (const Bound& bound : claim.bounds) {
    writer.key += fmt::format("<{} {} ", fmt::ptr(bound.induction), bound.measure.premise);
    writer.write(bound.measure.variable);
  }
  terms.spend(std::ranges::count(writer.key, ' '));
  return writer.key;
}

std::vector<Term> leavesOf(Term term) {
  if (term->kind != Node::Kind::call && (term->constructor == nullptr || !isProduct(*term->type)))
    return {term};
  std::vector<Term> leaves;
  for (const Term each : term->arguments) std::ranges::copy(leavesOf(each), std::back_inserter(leaves));
  return leaves;
}

Term generalised(Terms& terms, Term value, Substitution& values) {
  const bool hasParts =
      value->constructor != nullptr && (isProduct(*value->type) || value->type->kind == Type::Kind::function);
  if (hasParts) return terms.map(value, [&](Term each) { return generalised(terms, each, values); });
  return values.emplace_back(terms.variable(value->name, *value->type), value).first;
}

Term continued(Terms& terms, Term call, Term code, Term rest, Term result, std::vector<Term>& taken) {
  const std::function<Term(const Type*, Term)> partOf = [&](const Type* type, Term whole) -> Term {
    if (whole == nullptr || contains(taken, whole)) return nullptr;
    if (whole->type == type) return taken.emplace_back(whole);
    for (const Term field : whole->constructor != nullptr ? whole->arguments : std::vector<Term>()) {
      if (const Term found = partOf(type, field)) return found;
    }
    return nullptr;
  };
  const std::function<Term(Term)> replaced = [&](Term argument) {
    if (argument == code) return rest;
    if (argument->constructor != nullptr && isProduct(*argument->type)) return terms.map(argument, replaced);
    const Term part = partOf(argument->type, result);
    return part != nullptr ? part : argument;
  };
  return terms.map(call, replaced);
}

}  // namespace propcheck::prover
