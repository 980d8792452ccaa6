#include "generators/opening.hpp"

#include <unordered_set>

#include "generators/enumerate.hpp"
#include "generators/literals.hpp"
#include "harness/digest.hpp"
#include "term/operand.hpp"

namespace propcheck {
namespace {

constexpr std::size_t smallTermCount = 100;
constexpr std::size_t tourLength = 400;
constexpr std::size_t deepestNest = 4;
/// More would not fit into a tour, and then shallower ones take their place.
constexpr std::size_t mostNests = 40'000;

struct Step {
  const Production* production;
  std::size_t child;
};
using Route = std::vector<Step>;

/// A nest looks through lists, tuples and Maybe.
bool isWrapper(const Production& production) {
  using enum Constructor::Notation;
  return production.constructor->notation != prefix && production.constructor->notation != infix;
}

/// The latest steps of a route, which make a nest with whatever comes next.
class Trail {
 public:
  explicit Trail(std::size_t depth) : depth_(depth) {}

  Trail after(const Step& step) const {
    if (isWrapper(*step.production)) return *this;
    Trail next = *this;
    std::shift_right(next.steps_.begin(), next.steps_.end(), 1);
    next.steps_[0] = reinterpret_cast<std::uintptr_t>(step.production) + step.child;
    return next;
  }
  bool isFull() const { return steps_[depth_ - 2] != 0; }
  Digest nestWith(const Production& last) const {
    Digest digest = Digest{} + reinterpret_cast<std::uintptr_t>(&last);
    for (const std::uintptr_t step : std::span(steps_).first(depth_ - 1)) digest = digest + step;
    return digest;
  }

 private:
  std::size_t depth_;
  std::array<std::uintptr_t, deepestNest - 1> steps_{};
};

/// All the nests of one depth that fit into a term.
class Nests {
 public:
  struct Nest {
    /// From the root; the last step stands only for its production.
    Route route;
    Digest digest;
  };

  Nests(const Syntax& syntax, SortId start, Nodes size, std::size_t deep)
      : depth(deep), syntax_(syntax), size_(size) {
    std::vector<std::pair<SortId, Route>> sorts{{start, {}}};
    for (std::size_t done = 0; done < sorts.size(); ++done) {
      const auto [sort, route] = sorts[done];
      for (const Production& production : syntax[sort].productions) {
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
      if (!isWrapper(syntax[sort].productions[0])) extend(sort, Trail(depth), around);
    }
  }

  std::size_t depth;
  std::vector<Nest> all;

 private:
  void extend(SortId sort, const Trail& trail, Nodes around) {
    for (const Production& production : syntax_[sort].productions) {
      if (around + production.smallest > size_ || all.size() > mostNests) continue;
      route_.push_back({&production, 0});
      if (trail.isFull() && !isWrapper(production)) {
        all.push_back({route_, trail.nestWith(production)});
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
  Route route_;
};

/// Builds a term around each nest that no earlier term has. A term holds further nests only as far as the
/// tour would otherwise be too long, since whatever else is in it may hide a fault.
class Tour {
 public:
  Tour(const Domain& domain, Random& random, Nodes size)
      : domain_(domain),
        syntax_(domain.syntax),
        start_(syntax_.id(domain.principal().sort)),
        random_(random),
        size_(size) {}

  std::vector<Kept> terms() {
    Nests nests = deepestThatFit();
    constexpr std::size_t laps = 3;
    std::vector<Kept> made;
    for (std::size_t lap = 0; lap < laps; ++lap) {
      covered_.clear();
      for (std::size_t i = 0; i < nests.all.size() && made.size() < tourLength; ++i) {
        std::swap(nests.all[i], nests.all[i + random_.below(nests.all.size() - i)]);
        if (covered_.contains(nests.all[i].digest)) continue;
        const std::size_t left = nests.all.size() - std::min(nests.all.size(), covered_.size());
        wanted_ = covered_.size() + (lap == 0 ? 1 + (left / (tourLength - made.size())) : 1);
        const ArenaScope scope;
        Dice dice(random_);
        made.emplace_back(
            grow(dice, {start_, Trail(nests.depth), size_, domain_.freeVariables}, nests.all[i].route));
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

  Nests deepestThatFit() const {
    for (std::size_t depth = deepestNest;; --depth) {
      Nests nests(syntax_, start_, size_, depth);
      if (depth == 2 || (!nests.all.empty() && nests.all.size() <= mostNests)) return nests;
    }
  }

  Term grow(Dice& dice, const Hole& hole, std::span<const Step> route) {
    const Production& production = route.empty() ? choose(hole) : *route[0].production;
    if (hole.trail.isFull() && !isWrapper(production)) covered_.insert(hole.trail.nestWith(production));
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

  const Production& choose(const Hole& hole) {
    const std::vector<Production>& all = syntax_[hole.sort].productions;
    const std::size_t first = random_.below(all.size());
    std::size_t plainest = first;
    for (std::size_t n = 0; n < all.size(); ++n) {
      const std::size_t i = (first + n) % all.size();
      const bool isNew =
          isWrapper(all[i]) || !hole.trail.isFull() || !covered_.contains(hole.trail.nestWith(all[i]));
      if (isNew && covered_.size() < wanted_ && all[i].smallest <= hole.room) return all[i];
      if (plainness(all[i], i) < plainness(all[plainest], plainest)) plainest = i;
    }
    return all[plainest];
  }

  /// Of the smallest, the first literal is the least likely to stop an evaluation.
  static std::pair<Nodes, std::size_t> plainness(const Production& production, std::size_t rank) {
    const bool isLiteral = production.operands.size() == 1 && isInteger(*production.operands[0]);
    return {production.smallest, isLiteral ? rank : std::numeric_limits<std::size_t>::max()};
  }

  /// Small integers that mostly differ, so that a wrong operation shows.
  Int operand(Dice& dice, const Field& field, Int scope) {
    constexpr std::array<Int, 12> telling{0, 0, 1, 1, 2, 3, 5, 7, 11, 13, -1, -4};
    if (!isInteger(field)) return dice.operand(field, scope);
    const Int n = random_.pick(telling);
    return hasNumber(field, n) ? n : -n;
  }

  const Domain& domain_;
  const Syntax& syntax_;
  SortId start_;
  Random& random_;
  Nodes size_;
  std::unordered_set<Digest> covered_;
  /// How many nests should be covered when the present term is done.
  std::size_t wanted_ = 0;
};

}  // namespace

std::vector<Kept> openingOf(const Domain& domain, Random random, Nodes size) {
  const Nodes reach = std::min({size, domain.smallest() + 8, Enumeration::largestSize});
  const Enumerator small(domain.syntax, domain.syntax.id(domain.principal().sort),
                         {.freeVariables = domain.freeVariables}, reach);
  const std::uint64_t count = std::min<std::uint64_t>(small.countUpTo(reach), smallTermCount);
  const std::vector<Kept> tour = Tour(domain, random, size).terms();
  std::vector<Kept> terms;
  for (std::size_t i = 0; i < std::max<std::size_t>(count, tour.size()); ++i) {
    const ArenaScope scope;
    if (i < count) terms.emplace_back(small.at(i));
    if (i < tour.size()) terms.push_back(tour[i]);
  }
  return terms;
}

}  // namespace propcheck
