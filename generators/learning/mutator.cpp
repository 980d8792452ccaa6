#include "generators/learning/mutator.hpp"

namespace propcheck::learning {

Term replaced(const Sites& sites, std::size_t at, Term replacement) {
  return replacement ? replacedAt(sites, 0, sites[0].term, at, replacement) : Term();
}

bool Frame::hasAtItsSide(std::size_t site) const {
  const auto holds = [&](std::size_t a, std::size_t b) { return a <= b && b < a + sites[a].term.nodes(); };
  return holds(outer, site) && !holds(site, inner) && !holds(inner, site) && holds(sites[site].parent, inner);
}

Mutator::Mutator(const TermGenerator& terms, SortId start, Nodes size, const Knowledge& known, Random& source)
    : knowledge(known),
      random(source),
      chooser(known.choiceWeights, source),
      dice(source),
      terms_(terms),
      start_(start),
      size_(size) {
  if (random.percent(80)) dice.literals.keepTiny();
}

std::size_t Mutator::chooseSite(const Sites& sites, std::string_view purpose) {
  const Digest digest = digestOf(purpose);
  std::vector<Option> options;
  options.reserve(sites.size());
  for (const Site& site : sites) options.push_back({digest + static_cast<std::uint64_t>(site.sort)});
  return chooser.among(options);
}

std::optional<Frame> Mutator::chooseFrame(Term donor, SortId sort, Nodes most, std::string_view purpose) {
  constexpr std::size_t longestWay = 4;
  Sites sites = sitesOf(donor);
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  std::vector<Option> options;
  const Digest digest = digestOf(purpose);
  for (std::size_t inner = 1; inner < sites.size(); ++inner) {
    if (sites[inner].sort != sort) continue;
    Digest way = digest;
    for (std::size_t outer = inner, steps = 0; outer != 0 && steps < longestWay; ++steps) {
      way = way + sites[sites[outer].parent].term.op() + sites[outer].position;
      outer = sites[outer].parent;
      const Nodes nodes = sites[outer].term.nodes() - sites[inner].term.nodes();
      if (sites[outer].sort != sort || nodes > most) continue;
      ends.emplace_back(outer, inner);
      options.push_back({way});
    }
  }
  if (ends.empty()) return {};
  const auto [outer, inner] = ends[chooser.among(options)];
  return Frame{std::move(sites), outer, inner};
}

Term Mutator::donor() { return knowledge.accepted.terms[knowledge.accepted.donors.draw(random)].term(); }

Term Mutator::smallDonor() {
  // The very smallest have little to give.
  const auto rank = [](Term term) { return std::pair(term.nodes() <= 3, term.nodes()); };
  const std::array donors{donor(), donor(), donor(), donor(), donor()};
  return *std::ranges::min_element(donors, {}, rank);
}

Term Mutator::fresh(SortId sort) {
  const Nodes extra = random.below(random.pick(std::array<Nodes, 4>{1, 3, 5, 9}));
  return terms_.draw(dice, sort, syntax()[sort].smallest + extra);
}

Term Mutator::borrowed(Term donor, SortId sort, Nodes most) {
  // A whole accepted term needs nothing from its surroundings, so it is the likeliest to fit.
  if (sort == start_ && donor.nodes() <= most && random.percent(35)) return donor;
  const Sites sites = sitesOf(donor);
  const bool wantsBranch = random.percent(70) && syntax()[sort].grows;
  const auto picked = pickSite(sites, [&](std::size_t at) {
    const Term part = sites[at].term;
    return sites[at].sort == sort && part.nodes() <= most && (!wantsBranch || part.children() > 0);
  });
  return picked ? sites[*picked].term : fresh(sort);
}

Parts Mutator::withOperands(const Production& production) {
  Parts parts(*production.constructor);
  for (std::size_t i = 0; i < production.operands.size(); ++i)
    parts.operands[i] = dice.operand(*production.operands[i], 1);
  return parts;
}

}  // namespace propcheck::learning
