#include "generators/learning/scope.hpp"

#include "term/operand.hpp"

namespace propcheck::learning {
namespace {

Digest stepTo(const std::vector<Site>& sites, std::size_t site) {
  return Digest{} + sites[sites[site].parent].term.op() + sites[site].position;
}

/// The name that a node with children may declare.
std::optional<Int> nameIn(Term term, const Field& field) {
  for (std::size_t i = 0; i < term.operands() && term.children() > 0; ++i) {
    if (haveSameValues(operandField(term, i), field)) return term.operand(i);
  }
  return {};
}

}  // namespace

std::optional<Scope> Scope::guess(const std::vector<Site>& sites, const Constructor& user, const Field& field, Chooser& chooser) {
  std::vector<Digest> binders;
  std::vector<Chooser::Option> options;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    if (isInteger(field) ? site == 0 : !nameIn(sites[site].term, field)) continue;
    const Digest binder = isInteger(field) ? stepTo(sites, site) : Digest{} + sites[site].term.op();
    if (std::ranges::count(binders, binder) > 0) continue;
    binders.push_back(binder);
    options.push_back({binder + user.op});
  }
  if (binders.empty()) return {};
  return Scope(field, binders[chooser.among(options)]);
}

std::vector<Int> Scope::at(const std::vector<Site>& sites, std::size_t site) const {
  std::vector<Int> values;
  for (; site != 0; site = sites[site].parent) {
    if (isInteger(*field_)) {
      if (stepTo(sites, site) == binder_) values.push_back(fitted(*field_, std::ssize(values)));
      continue;
    }
    // What a node declares is mostly for its last child, or for what follows it.
    const Term parent = sites[sites[site].parent].term;
    for (std::size_t i = 0; i <= sites[site].position; ++i) {
      const Term other = i < sites[site].position ? parent[i] : parent;
      const bool reaches = i < sites[site].position || i + 1 == parent.children();
      if (const auto name = nameIn(other, *field_); name && reaches && Digest{} + other.op() == binder_) values.push_back(*name);
    }
  }
  return values;
}

}  // namespace propcheck::learning
