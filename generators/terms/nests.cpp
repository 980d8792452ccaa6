#include "generators/terms/nests.hpp"

namespace propcheck {
namespace {

constexpr std::size_t mostNests = 40'000;

class Lister {
 public:
  Lister(const Syntax& syntax, Nodes size, std::size_t depth)
      : syntax_(syntax), size_(size), nests_{depth, {}} {}

  Nests from(SortId start) {
    std::vector<std::pair<SortId, Route>> sorts{{start, {}}};
    for (std::size_t done = 0; done < sorts.size(); ++done) {
      const auto [sort, route] = sorts[done];
      for (const Production& production : syntax_[sort].productions) {
        for (std::size_t i = 0; i < production.children.size(); ++i) {
          const SortId child = production.children[i].sort;
          if (std::ranges::none_of(sorts, [&](const auto& known) { return known.first == child; }))
            sorts.emplace_back(child, route).second.push_back({&production, i});
        }
      }
      route_ = route;
      Nodes around = 0;
      for (const Step& step : route)
        around += step.production->smallest - step.production->children[step.child].smallest;
      if (!isWrapper(syntax_[sort].productions[0])) extend(sort, Trail(nests_.depth), around);
    }
    return std::move(nests_);
  }

 private:
  void extend(SortId sort, const Trail& trail, Nodes around) {
    for (const Production& production : syntax_[sort].productions) {
      if (around + production.smallest > size_ || nests_.all.size() > mostNests) continue;
      route_.push_back({&production, 0});
      if (trail.isFull() && !isWrapper(production)) {
        nests_.all.push_back({route_, trail.nestWith(production), around + production.smallest});
      } else {
        for (std::size_t i = 0; i < production.children.size(); ++i) {
          const Production::Child& child = production.children[i];
          route_.back().child = i;
          if (!isWrapper(production) || child.sort != sort)
            extend(child.sort, trail.after(route_.back()), around + production.smallest - child.smallest);
        }
      }
      route_.pop_back();
    }
  }

  const Syntax& syntax_;
  Nodes size_;
  Nests nests_;
  Route route_;
};

}  // namespace

Nests nestsOf(const Syntax& syntax, SortId start, Nodes size) {
  for (std::size_t depth = deepestNest;; --depth) {
    Nests nests = Lister(syntax, size, depth).from(start);
    if (depth == 2 || (!nests.all.empty() && nests.all.size() <= mostNests)) return nests;
  }
}

}  // namespace propcheck
