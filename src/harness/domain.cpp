#include "src/harness/domain.hpp"

#include "src/term/edit.hpp"
#include "src/term/order.hpp"
#include "src/term/print.hpp"

namespace propcheck {

std::string Domain::shown(const Sample& sample, std::size_t width) const {
  return std::string(principal().name) + " = " + abbreviate(sample[principal()], width);
}

bool Domain::simpler(const Case& a, const Case& b) const {
  if (isCounted != nullptr) {
    if (const auto order = countedIn(a[principal()]) <=> countedIn(b[principal()]); std::is_neq(order))
      return std::is_lt(order);
  }
  for (const Variable& variable : variables) {
    const auto order = compareSimplicity(syntax, syntax.id(variable.sort), a[variable], b[variable]);
    if (std::is_neq(order)) return std::is_lt(order);
  }
  return false;
}

Nodes Domain::countedIn(Term value) const {
  Nodes count = 0;
  forEachSubterm(value, [&](Term part) { count += isCounted(part.constructor()) ? 1 : 0; });
  return count;
}

Nodes Domain::mostConstructorsFor(Nodes size) const {
  constexpr Nodes tooMany = Enumeration::largestSize + 1;
  if (isCounted == nullptr || size >= tooMany) return size;
  // By the number of nodes; 0 if there is no term with that number.
  using Most = std::vector<Nodes>;
  std::vector<Most> bySort(syntax.sorts().size(), Most(size + 1));
  const auto withChild = [&](const Most& before, const Most& child) {
    Most after(size + 1);
    for (Nodes i = 0; i <= size; ++i) {
      for (Nodes j = 0; before[i] > 0 && i + j <= size; ++j)
        after[i + j] = std::max(after[i + j], child[j] > 0 ? std::min(before[i] + child[j], tooMany) : 0);
    }
    return after;
  };
  for (std::vector<Most> earlier; earlier != bySort;) {
    earlier = bySort;
    for (std::size_t sort = 0; sort < bySort.size(); ++sort) {
      for (const Production& production : syntax.sorts()[sort].productions) {
        Most most(size + 2);
        most[isCounted(*production.constructor) ? 1 : 0] = 1;
        for (const Production::Child& child : production.children)
          most = withChild(most, earlier[static_cast<std::size_t>(child.sort)]);
        for (Nodes i = 0; i <= size; ++i) bySort[sort][i] = std::max(bySort[sort][i], most[i]);
      }
    }
  }
  return std::ranges::max(bySort[static_cast<std::size_t>(syntax.id(principal().sort))]);
}

}  // namespace propcheck
