#include "generators/terms/systematic.hpp"

#include <unordered_set>

#include "generators/terms/enumerate.hpp"
#include "generators/terms/literals.hpp"
#include "generators/terms/nests.hpp"
#include "generators/terms/sites.hpp"
#include "src/term/operand.hpp"

namespace propcheck {
namespace {

constexpr std::size_t smallTermCount = 100;
constexpr std::size_t coveringLength = 400;

/// Builds a term around each nest that no earlier term has. A term holds further nests only as far as the
/// covering would otherwise be too long, since whatever else is in it may hide a fault.
class Covering {
 public:
  Covering(const Syntax& syntax, const CoveringPlan& plan, Random& random)
      : syntax_(syntax), plan_(plan), random_(random), nests_(nestsOf(syntax, plan.start, plan.size)) {}

  std::vector<Kept> terms() {
    constexpr std::size_t laps = 3;
    std::vector<Nest>& nests = nests_.all;
    std::vector<Kept> made;
    for (std::size_t lap = 0; lap < laps; ++lap) {
      // With a meaning, a further lap is for the nests that have been hard to show.
      if (!plan_.meaning || covered_.size() >= nests.size()) covered_.clear();
      unvisited_ = nests.size();
      for (std::size_t i = 0; i < nests.size(); ++i)
        std::swap(nests[i], nests[i + random_.below(nests.size() - i)]);
      for (std::size_t i = 0; i < nests.size() && made.size() < coveringLength; ++i) {
        if (covered_.contains(nests[i].digest)) continue;
        const std::size_t left = nests.size() - std::min(nests.size(), covered_.size());
        const ArenaScope scope;
        // Many nests may not all fit into one term, so a crowded covering stays ahead of its schedule.
        const std::size_t share = left / (coveringLength - made.size());
        const Stop stop = bestAround(nests[i], 1 + share + (share / 6));
        covered_.insert(stop.news.begin(), stop.news.end());
        if (!stop.news.empty()) made.emplace_back(stop.term);
      }
    }
    return made;
  }

 private:
  struct Hole {
    SortId sort;
    Trail trail;
    Nodes room;
    Int scope;
  };

  /// A term, and the nests that it is the first to cover.
  struct Stop {
    Term term;
    std::vector<Digest> news;
  };

  Stop bestAround(const Nest& nest, std::size_t share) {
    const std::size_t attempts = plan_.meaning ? 16 : 1;
    Stop best;
    for (std::size_t attempt = 0; attempt < attempts && best.news.size() < share; ++attempt) {
      Dice dice(random_);
      planned_.clear();
      wanted_ = attempt == 0 ? share : 1 + random_.below((2 * share) + 2);
      const Term term =
          grow(dice, {plan_.start, Trail(nests_.depth), plan_.size, plan_.freeVariables}, nest.route);
      std::vector<Digest> news = plan_.meaning ? thoseThatMatter(term) : planned_;
      if (news.size() > best.news.size()) best = {term, std::move(news)};
    }
    return best;
  }

  std::vector<Digest> thoseThatMatter(Term term) const {
    const std::optional<Digest> meaning = plan_.meaning(term);
    if (!meaning) return {};
    const std::vector<Site> sites = sitesOf(syntax_, plan_.start, term);
    const auto productionAt = [&](std::size_t at) -> const Production& {
      return syntax_.production(sites[at].sort, sites[at].term);
    };
    std::vector<Trail> trails{Trail(nests_.depth)};
    std::vector<Digest> news;
    for (std::size_t at = 1; at < sites.size(); ++at) {
      trails.push_back(trails[sites[at].parent].after({&productionAt(sites[at].parent), sites[at].position}));
      const Digest nest = trails[at].nestWith(productionAt(at));
      if (!trails[at].isFull() || covered_.contains(nest) || std::ranges::count(news, nest) > 0) continue;
      std::size_t top = at;
      for (std::size_t step = 1; step < nests_.depth; ++step) top = sites[top].parent;
      Parts other(*safest(sites[top].sort, 0).constructor);
      other.operands[0] = 12'345;
      if (top == 0 || plan_.meaning(replacedAt(sites, 0, term, top, other.build())) != meaning)
        news.push_back(nest);
    }
    return news;
  }

  bool isNew(Digest nest) const {
    return !covered_.contains(nest) && std::ranges::count(planned_, nest) == 0;
  }

  Term grow(Dice& dice, const Hole& hole, std::span<const Step> route) {
    const Production* chosen = route.empty() ? addingOne(hole) : nullptr;
    if (route.empty() && chosen == nullptr) route = detour(hole);
    if (!route.empty()) chosen = route[0].production;
    const Production& production = chosen != nullptr ? *chosen : filler(hole);
    if (const Digest nest = hole.trail.nestWith(production);
        hole.trail.isFull() && !isWrapper(production) && isNew(nest))
      planned_.push_back(nest);
    Parts parts(*production.constructor);
    for (std::size_t i = 0; i < production.operands.size(); ++i)
      parts.operands[i] = operand(dice, *production.operands[i], hole.scope);

    const std::size_t count = production.children.size();
    const std::size_t first = route.size() > 1 ? route[0].child : random_.below(count);
    Nodes spare = hole.room - production.smallest;
    for (std::size_t n = 0; n < count; ++n) {
      const std::size_t i = (first + n) % count;
      const Production::Child& child = production.children[i];
      const Hole inner{child.sort, hole.trail.after({&production, i}), child.smallest + spare,
                       hole.scope + (child.binds ? 1 : 0)};
      parts.children[i] = grow(dice, inner, n == 0 && route.size() > 1 ? route.subspan(1) : route.first(0));
      spare -= parts.children[i].nodes() - child.smallest;
    }
    return parts.build();
  }

  /// Null if none makes or begins a new nest here.
  const Production* addingOne(const Hole& hole) {
    const std::vector<Production>& all = syntax_[hole.sort].productions;
    const std::size_t first = random_.below(all.size());
    for (std::size_t n = 0; n < all.size() && planned_.size() < wanted_; ++n) {
      const Production& production = all[(first + n) % all.size()];
      const bool addsOne =
          isWrapper(production) || !hole.trail.isFull() || isNew(hole.trail.nestWith(production));
      if (addsOne && production.smallest <= hole.room) return &production;
    }
    return nullptr;
  }

  /// The last nests are too scattered to be met by chance, so a term that needs more sets out for one.
  std::span<const Step> detour(const Hole& hole) {
    if (plan_.meaning || hole.sort != plan_.start || planned_.size() >= wanted_) return {};
    while (unvisited_ > 0 && !isNew(nests_.all[unvisited_ - 1].digest)) --unvisited_;
    if (unvisited_ == 0 || nests_.all[unvisited_ - 1].nodes > hole.room) return {};
    return nests_.all[--unvisited_].route;
  }

  const Production& filler(const Hole& hole) {
    const std::vector<Production>& all = syntax_[hole.sort].productions;
    const std::size_t drawn = random_.below(all.size());
    return plan_.meaning && all[drawn].smallest <= hole.room && random_.percent(15)
               ? all[drawn]
               : safest(hole.sort, drawn);
  }

  /// Of the smallest, the first literal is the least likely to stop an evaluation. If there is none, the
  /// choice starts at `first`.
  const Production& safest(SortId sort, std::size_t first) const {
    const std::vector<Production>& all = syntax_[sort].productions;
    return *std::ranges::min_element(all, {}, [&](const Production& production) {
      const auto rank = static_cast<std::size_t>(&production - all.data());
      const bool isLiteral = production.operands.size() == 1 && isInteger(*production.operands[0]);
      return std::pair(production.smallest,
                       isLiteral ? rank : all.size() + ((rank + all.size() - first) % all.size()));
    });
  }

  /// Small integers that mostly differ, so that a wrong operation shows.
  Int operand(Dice& dice, const Field& field, Int scope) {
    constexpr std::array<Int, 12> telling{0, 0, 1, 1, 2, 3, 5, 7, 11, 13, -1, -4};
    if (!isInteger(field)) return dice.operand(field, scope);
    const Int n = random_.pick(telling);
    return hasNumber(field, n) ? n : -n;
  }

  const Syntax& syntax_;
  const CoveringPlan& plan_;
  Random& random_;
  Nests nests_;
  std::unordered_set<Digest> covered_;
  /// The new nests of the term that is growing, and how many it should get.
  std::vector<Digest> planned_;
  std::size_t wanted_ = 0;
  /// How many nests, from the first, no detour has looked at.
  std::size_t unvisited_ = 0;
};

}  // namespace

std::vector<Kept> coveringOf(const Syntax& syntax, const CoveringPlan& plan, Random random) {
  return Covering(syntax, plan, random).terms();
}

std::vector<Kept> systematicOf(const Domain& domain, Nodes size, const std::vector<Kept>& covering) {
  const Nodes reach = std::min({size, domain.smallest() + 8, Enumeration::largestSize});
  const Enumerator all(domain.syntax, domain.syntax.id(domain.principal().sort),
                       {.freeVariables = domain.freeVariables}, reach);
  const std::uint64_t count = std::min<std::uint64_t>(all.countUpTo(reach), smallTermCount);
  std::vector<Kept> terms;
  for (std::size_t i = 0; i < std::max<std::size_t>(count, covering.size()); ++i) {
    const ArenaScope scope;
    if (i < count) terms.emplace_back(all.at(i));
    if (i < covering.size()) terms.push_back(covering[i]);
  }
  return terms;
}

}  // namespace propcheck
