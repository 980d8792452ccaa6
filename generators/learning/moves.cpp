#include "generators/learning/moves.hpp"

#include <cmath>
#include <numeric>

#include "generators/learning/numbering.hpp"
#include "generators/learning/variables.hpp"
#include "src/term/operand.hpp"

namespace propcheck::learning {
namespace {

Term borrowed(Mutator& mutator, const Sites& sites, SortId sort, Nodes freed = 0) {
  const Term whole = sites[0].term;
  return mutator.borrowed(mutator.random.percent(30) ? whole : mutator.donor(), sort,
                          mutator.room(whole) + freed);
}

Term filler(Mutator& mutator, const Sites& sites, SortId sort) {
  return mutator.random.percent(50) ? mutator.fresh(sort) : borrowed(mutator, sites, sort);
}

struct Place {
  SortId sort;
  const Production* production;
  std::size_t child;
};

/// Where the term could stand. A place of the goal's sort is likelier than one on the way there.
std::optional<Place> choosePlace(Mutator& mutator, Term term, SortId sort, SortId goal) {
  std::vector<Place> places;
  std::vector<Option> options;
  const Digest digest = digestOf("around") + term.op();
  for (std::size_t number = 0; number < mutator.syntax().sorts().size(); ++number) {
    const auto outer = static_cast<SortId>(number);
    if (outer == sort && outer != goal) continue;
    for (const Production& production : mutator.syntax()[outer].productions) {
      for (std::size_t i = 0; i < production.children.size(); ++i) {
        if (production.children[i].sort != sort || production.smallest > largestLearned) continue;
        places.push_back({outer, &production, i});
        options.push_back({digest + production.constructor->op + i, outer == goal ? 1 : 0.3});
      }
    }
  }
  if (places.empty()) return {};
  return places[mutator.chooser.among(options)];
}

/// Goes through other sorts if need be, as from a statement to a block and on to a loop.
Term wrapped(Mutator& mutator, const Sites& sites, Term term, SortId goal) {
  constexpr std::size_t longestWay = 4;
  SortId sort = goal;
  for (std::size_t step = 0; step < longestWay; ++step) {
    const std::optional<Place> place = choosePlace(mutator, term, sort, goal);
    if (!place) break;
    // Siblings that are copies keep a tree in balance.
    const bool twins = mutator.random.percent(30);
    Parts parts = mutator.withOperands(*place->production);
    for (std::size_t i = 0; i < place->production->children.size(); ++i) {
      const SortId child = place->production->children[i].sort;
      parts.children[i] =
          i == place->child || (twins && child == sort) ? term : filler(mutator, sites, child);
    }
    term = parts.build();
    sort = place->sort;
    if (sort == goal) return term;
  }
  return {};
}

Term regrow(Mutator& mutator, const Sites& sites) {
  const std::size_t at = mutator.chooseSite(sites, "regrow");
  return replaced(sites, at, mutator.fresh(sites[at].sort));
}

Term splice(Mutator& mutator, const Sites& sites) {
  const std::size_t at = mutator.chooseSite(sites, "splice");
  return replaced(sites, at, borrowed(mutator, sites, sites[at].sort, sites[at].term.nodes()));
}

Term wrap(Mutator& mutator, const Sites& sites) {
  const std::size_t at = mutator.random.percent(25) ? 0 : mutator.chooseSite(sites, "wrap");
  const Term once = wrapped(mutator, sites, sites[at].term, sites[at].sort);
  return replaced(sites, at,
                  once && mutator.random.percent(35) ? wrapped(mutator, sites, once, sites[at].sort) : once);
}

Term enclose(Mutator& mutator, const Sites& sites) {
  const std::size_t at = mutator.random.percent(25) ? 0 : mutator.chooseSite(sites, "enclose");
  const auto frame =
      mutator.chooseFrame(mutator.donor(), sites[at].sort, mutator.room(sites[0].term), "enclose");
  return frame ? replaced(sites, at, frame->around(sites[at].term)) : Term();
}

/// Another constructor over the same children, or the same one over its children in reverse.
Term rebuild(Mutator& mutator, const Sites& sites) {
  const std::size_t at = mutator.chooseSite(sites, "rebuild");
  const Site& site = sites[at];
  const std::vector<Production>& productions = mutator.syntax()[site.sort].productions;
  const Production& production = productions[mutator.random.below(productions.size())];
  if (production.smallest > largestLearned) return {};
  const Production& old = mutator.syntax().production(site.sort, site.term);
  Parts parts = &production == &old ? Parts(site.term) : mutator.withOperands(production);
  std::vector<std::size_t> unused(old.children.size());
  std::iota(unused.begin(), unused.end(), 0);
  if (&production == &old || mutator.random.percent(30)) std::ranges::reverse(unused);
  for (std::size_t i = 0; i < production.children.size(); ++i) {
    const SortId sort = production.children[i].sort;
    const auto same = std::ranges::find(unused, sort, [&](std::size_t j) { return old.children[j].sort; });
    parts.children[i] = same == unused.end() ? filler(mutator, sites, sort) : site.term[*same];
    if (same != unused.end()) unused.erase(same);
  }
  return replaced(sites, at, parts.build());
}

/// Changes all equal subterms in the same way: every leaf of a balanced tree, or every mention of a type.
Term alike(Mutator& mutator, const Sites& sites) {
  const Site& model = sites[mutator.chooseSite(sites, "alike")];
  const Term other = mutator.random.percent(50) ? wrapped(mutator, sites, model.term, model.sort)
                                                : mutator.fresh(model.sort);
  if (!other) return {};
  Term whole = sites[0].term;
  for (std::size_t at = 0; at < sites.size(); ++at) {
    if (sites[at].sort == model.sort && sites[at].term == model.term)
      whole = replacedAt(sites, 0, whole, at, other);
  }
  return whole;
}

Term operand(Mutator& mutator, const Sites& sites) {
  Random& random = mutator.random;
  const auto hasOperands = [&](std::size_t at) { return sites[at].term.operands() > 0; };
  const auto at = mutator.pickSite(sites, hasOperands);
  if (!at) return {};
  const Term term = sites[*at].term;
  const Term other = sites[mutator.pickSite(sites, hasOperands).value_or(*at)].term;
  const std::size_t i = random.below(term.operands());
  const Field& field = operandField(term, i);
  if (!isInteger(field)) return replaced(sites, *at, withOperand(term, i, mutator.dice.operand(field, 1)));
  const Int another = other.operand(random.below(other.operands()));
  const Int step = random.percent(60) ? 1 : -1;
  const std::array values{plus(term.operand(i), step), plus(another, random.percent(50) ? step : 0),
                          mutator.dice.literal(), Dice(random).literal()};
  return replaced(sites, *at, withOperand(term, i, fitted(field, random.pick(values))));
}

struct Move {
  std::string_view name;
  double prior;
  Term (*make)(Mutator&, const Sites&);
};

constexpr std::array<Move, 10> moves{{{"regrow", 0.7, regrow},
                                      {"splice", 0.5, splice},
                                      {"wrap", 0.6, wrap},
                                      {"enclose", 0.7, enclose},
                                      {"rebuild", 0.4, rebuild},
                                      {"alike", 1.3, alike},
                                      {"operand", 0.5, operand},
                                      {"refer", 2.2, refer},
                                      {"rebind", 0.3, rebind},
                                      {"extract", 1.7, extract}}};

}  // namespace

Term varied(Mutator& mutator, Term term) {
  std::array<Option, moves.size()> options{};
  std::ranges::transform(moves, options.begin(),
                         [](const Move& move) { return Option{digestOf(move.name), move.prior}; });
  term = moves.at(mutator.chooser.among(options)).make(mutator, mutator.sitesOf(term));
  return term && mutator.room(term) > 0 ? atTimesRenumbered(mutator, term) : term;
}

Term pruned(Mutator& mutator, Term term) {
  const Sites sites = mutator.sitesOf(term);
  std::vector<std::size_t> parts;
  std::vector<Option> options;
  for (std::size_t at = 1; at < sites.size(); ++at) {
    const Site& site = sites[at];
    if (site.term.nodes() <= mutator.safest(site.sort).nodes() + 1) continue;
    parts.push_back(at);
    options.push_back({digestOf("prune") + sites[site.parent].term.op() + site.position + site.term.op(),
                       std::sqrt(site.term.nodes())});
  }
  if (parts.empty()) return {};
  const std::size_t at = parts[mutator.chooser.among(options)];
  return replaced(sites, at, mutator.safest(sites[at].sort));
}

Term tower(Mutator& mutator) {
  constexpr Nodes thickestFrame = 8;
  Random& random = mutator.random;
  const Sites sites = mutator.sitesOf(mutator.smallDonor());
  const std::size_t at = random.percent(70) ? 0 : mutator.chooseSite(sites, "tower");
  const Nodes room = mutator.room(sites[0].term);
  std::vector<Frame> frames;
  for (std::size_t n = 1 + random.below(2); n > 0; --n) {
    if (auto frame =
            mutator.chooseFrame(mutator.smallDonor(), sites[at].sort, std::min(room, thickestFrame), "tower"))
      frames.push_back(std::move(*frame));
  }
  if (frames.empty()) return {};

  Term inner = sites[at].term;
  const Nodes goal = inner.nodes() + std::max({random.below(room + 1), random.below(room + 1)});
  for (const Frame* frame = frames.data(); inner.nodes() + frame->nodes() <= goal;) {
    inner = frame->around(inner);
    frame = &frames[random.percent(65) ? 0 : random.below(frames.size())];
  }
  Term term = renumbered(mutator, replaced(sites, at, inner));
  if (random.percent(50)) term = rebind(mutator, mutator.sitesOf(term));
  return random.percent(90) ? refer(mutator, mutator.sitesOf(term)) : term;
}

Term withEdge(Mutator& mutator, const Edge& edge) {
  const auto filled = [&](const Production& production) {
    Parts parts = mutator.withOperands(production);
    for (std::size_t i = 0; i < production.children.size(); ++i) {
      const SortId sort = production.children[i].sort;
      parts.children[i] =
          mutator.random.percent(65) ? mutator.safest(sort) : mutator.borrowed(mutator.donor(), sort, 6);
    }
    return parts.build();
  };
  const Term outer = filled(*edge.outer);
  const Term term = withChild(outer, edge.child, filled(*edge.inner));
  if (edge.sort == mutator.start() && mutator.random.percent(60)) return term;
  const Sites sites = mutator.sitesOf(mutator.smallDonor());
  const auto at = mutator.pickSite(sites, [&](std::size_t site) { return sites[site].sort == edge.sort; });
  return at ? replaced(sites, *at, term) : Term();
}

}  // namespace propcheck::learning
