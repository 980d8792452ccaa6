#include "generators/terms/sites.hpp"

#include "src/term/edit.hpp"

namespace propcheck {
namespace {

Term replacedAlong(Term term, std::span<const std::size_t> path, Term replacement) {
  if (path.empty()) return replacement;
  return withChild(term, path.back(),
                   replacedAlong(term[path.back()], path.first(path.size() - 1), replacement));
}

void addSites(const Syntax& syntax, const Site& site, std::vector<Site>& sites) {
  const std::size_t at = sites.size();
  sites.push_back(site);
  const Production& production = syntax.production(site.sort, site.term);
  for (std::size_t i = 0; i < site.term.children(); ++i) {
    const Production::Child& child = production.children[i];
    addSites(syntax, {site.term[i], child.sort, site.binders + (child.binds ? 1 : 0), at, i}, sites);
  }
}

}  // namespace

std::vector<Site> sitesOf(const Syntax& syntax, SortId sort, Term value) {
  std::vector<Site> sites;
  sites.reserve(value.nodes());
  addSites(syntax, {value, sort, 0, 0, 0}, sites);
  return sites;
}

Term subtermAt(const std::vector<Site>& sites, Term root, std::size_t site) {
  return site == 0 ? root : subtermAt(sites, root, sites[site].parent)[sites[site].position];
}

Term replacedAt(const std::vector<Site>& sites, std::size_t from, Term outer, std::size_t to,
                Term replacement) {
  constexpr std::size_t usualDepth = 32;
  std::vector<std::size_t> path;
  path.reserve(usualDepth);
  for (; to != from; to = sites[to].parent) path.push_back(sites[to].position);
  return replacedAlong(outer, path, replacement);
}

}  // namespace propcheck
