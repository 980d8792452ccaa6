#include "generators/learning/variables.hpp"

#include "src/term/operand.hpp"

namespace propcheck::learning {
namespace {

/// One guess at what binds the first operand of a constructor.
class Scope {
 public:
  Scope(Mutator& mutator, const Sites& sites, const Constructor& user)
      : sites_(sites), random_(mutator.random), field_(*std::ranges::find_if(user.fields, isOperand)) {
    std::vector<Digest> binders;
    std::vector<Option> options;
    for (std::size_t site = 0; site < sites.size(); ++site) {
      if (isInteger(field_) ? site == 0 : !nameIn(sites[site].term)) continue;
      const Digest binder = isInteger(field_) ? stepTo(site) : Digest{} + sites[site].term.op();
      if (std::ranges::count(binders, binder) > 0) continue;
      binders.push_back(binder);
      options.push_back({binder + user.op});
    }
    if (!binders.empty()) binder_ = binders[mutator.chooser.among(options)];
  }

  /// A value that would be bound at that site. The outermost is the likeliest, as it takes the most to reach.
  std::optional<Int> pick(std::size_t site) const {
    const std::vector<Int> values = isInteger(field_) ? indicesAt(site) : namesAt(site);
    if (values.empty()) return {};
    return random_.percent(15) ? values.back() : random_.pick(values);
  }

 private:
  static bool isOperand(const Field& field) { return field.kind != Field::Kind::child; }

  Digest stepTo(std::size_t site) const {
    return Digest{} + sites_[sites_[site].parent].term.op() + sites_[site].position;
  }

  /// The name that a node with children may declare.
  std::optional<Int> nameIn(Term term) const {
    for (std::size_t i = 0; i < term.operands() && term.children() > 0; ++i) {
      if (haveSameValues(operandField(term, i), field_)) return term.operand(i);
    }
    return {};
  }

  std::vector<Int> indicesAt(std::size_t site) const {
    std::vector<Int> indices;
    for (; site != 0; site = sites_[site].parent) {
      if (stepTo(site) == binder_) indices.push_back(fitted(field_, std::ssize(indices)));
    }
    return indices;
  }

  /// What a node declares is mostly for its last child, or for what follows it.
  std::vector<Int> namesAt(std::size_t site) const {
    std::vector<Int> names;
    const auto add = [&](Term term) {
      if (const auto name = nameIn(term); name && Digest{} + term.op() == binder_) names.push_back(*name);
    };
    for (; site != 0; site = sites_[site].parent) {
      const Term parent = sites_[sites_[site].parent].term;
      for (std::size_t i = 0; i < sites_[site].position; ++i) add(parent[i]);
      if (sites_[site].position + 1 == parent.children()) add(parent);
    }
    return names;
  }

  const Sites& sites_;
  Random& random_;
  const Field& field_;
  Digest binder_{};
};

/// Null if there are no candidates.
const Constructor* chooseUser(Mutator& mutator, const std::vector<const Constructor*>& candidates,
                              std::string_view purpose) {
  std::vector<Option> options;
  options.reserve(candidates.size());
  for (const Constructor* each : candidates)
    options.push_back({digestOf(purpose) + each->op, mutator.knowledge.risk.at(each->op)});
  return candidates.empty() ? nullptr : candidates[mutator.chooser.among(options)];
}

const Constructor* chooseVariable(Mutator& mutator, SortId sort) {
  std::vector<const Constructor*> leaves;
  for (const Production& production : mutator.syntax()[sort].productions) {
    if (production.children.empty() && production.operands.size() == 1 &&
        production.operands[0]->kind != Field::Kind::boolean)
      leaves.push_back(production.constructor);
  }
  return chooseUser(mutator, leaves, "variable");
}

Term useOf(const Constructor& variable, Int value) {
  Parts parts(variable);
  parts.operands[0] = value;
  return parts.build();
}

}  // namespace

Term refer(Mutator& mutator, const Sites& sites) {
  const std::size_t chosen = mutator.chooseSite(sites, "refer");
  Term whole = sites[0].term;
  const Constructor* const variable = chooseVariable(mutator, sites[chosen].sort);
  if (variable == nullptr) return whole;
  const Scope scope(mutator, sites, *variable);
  const std::size_t share = mutator.random.pick(std::array<std::size_t, 4>{0, 25, 50, 80});
  for (std::size_t at = 0; at < sites.size(); ++at) {
    const bool isLeaf = sites[at].term.children() == 0 && sites[at].sort == sites[chosen].sort;
    if (share == 0 ? at != chosen : !isLeaf || !mutator.random.percent(share)) continue;
    if (const auto value = scope.pick(at)) whole = replacedAt(sites, 0, whole, at, useOf(*variable, *value));
  }
  return whole;
}

Term rebind(Mutator& mutator, const Sites& sites) {
  std::vector<const Constructor*> users;
  for (const Site& site : sites) {
    const Constructor* const constructor = &site.term.constructor();
    if (site.term.operands() > 0 && std::ranges::count(users, constructor) == 0) users.push_back(constructor);
  }
  Term whole = sites[0].term;
  const Constructor* const user = chooseUser(mutator, users, "user");
  if (user == nullptr) return whole;
  const Scope scope(mutator, sites, *user);
  for (std::size_t at = 0; at < sites.size(); ++at) {
    if (&sites[at].term.constructor() != user) continue;
    if (const auto value = scope.pick(at))
      whole = replacedAt(sites, 0, whole, at, withOperand(subtermAt(sites, whole, at), 0, *value));
  }
  return whole;
}

Term extract(Mutator& mutator, const Sites& sites) {
  const std::size_t inner = mutator.chooseSite(sites, "extract");
  const Constructor* const variable = chooseVariable(mutator, sites[inner].sort);
  std::size_t outer = inner;
  while (outer != 0 && mutator.random.percent(70)) outer = sites[outer].parent;
  const auto frame =
      mutator.chooseFrame(mutator.donor(), sites[outer].sort, mutator.room(sites[0].term), "extract");
  if (!frame || variable == nullptr) return {};
  const auto side = mutator.pickSite(frame->sites, [&](std::size_t at) {
    return frame->sites[at].sort == sites[inner].sort && frame->hasAtItsSide(at);
  });
  if (!side) return {};

  // The variable's value depends on the frame, so a use of it first marks the place.
  const Term mark = useOf(*variable, 0);
  const Term framed = frame->around(replacedAt(sites, outer, sites[outer].term, inner, mark));
  const Sites marked = mutator.sitesOf(
      replaced(sites, outer, replacedAt(frame->sites, frame->outer, framed, *side, sites[inner].term)));
  const auto isMark = [&](const Site& site) { return site.term.identity() == mark.identity(); };
  const auto at = static_cast<std::size_t>(std::ranges::find_if(marked, isMark) - marked.begin());
  const auto value = Scope(mutator, marked, *variable).pick(at);
  return value ? replaced(marked, at, useOf(*variable, *value)) : Term();
}

}  // namespace propcheck::learning
