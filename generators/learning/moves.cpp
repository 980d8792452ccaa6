#include "generators/learning/moves.hpp"

#include <cmath>
#include <numeric>
#include <optional>

#include "generators/learning/numbering.hpp"
#include "generators/learning/scope.hpp"
#include "term/edit.hpp"
#include "term/operand.hpp"

namespace propcheck::learning {
namespace {

class Mover {
 public:
  Mover(Term term, const Material& material, Chooser& chooser)
      : material_(material),
        syntax_(material.terms.syntax()),
        chooser_(chooser),
        random_(chooser.random),
        dice_(random_),
        sites_(sitesOf(syntax_, material.start, term)),
        room_(material.size - std::min(material.size, term.nodes())) {
    if (random_.percent(KNOB(TINYS, 80))) dice_.literals.keepTiny();
  }

  Term anyMove() {
    static const std::array<std::pair<Chooser::Option, Term (Mover::*)()>, 12> moves{{
        {{digestOf("regrow"), KNOB(M0, 1)}, &Mover::regrow}, {{digestOf("splice"), KNOB(M1, 1)}, &Mover::splice}, {{digestOf("wrap"), KNOB(M2, 1)}, &Mover::wrap},
        {{digestOf("enclose"), KNOB(M3, 1)}, &Mover::enclose}, {{digestOf("pump"), KNOB(M4, 1)}, &Mover::pump}, {{digestOf("hoist"), KNOB(M5, 0.5)}, &Mover::hoist},
        {{digestOf("rebuild"), KNOB(M6, 0.5)}, &Mover::rebuild}, {{digestOf("alike"), KNOB(M7, 0.5)}, &Mover::alike}, {{digestOf("operand"), KNOB(M8, 1)}, &Mover::operand},
        {{digestOf("refer"), KNOB(M9, 1.5)}, &Mover::refer}, {{digestOf("rebind"), KNOB(M10, 0.5)}, &Mover::rebindAll}, {{digestOf("extract"), KNOB(M11, 1.5)}, &Mover::extract}}};
    std::array<Chooser::Option, moves.size()> options{};
    std::ranges::transform(moves, options.begin(), [](const auto& move) { return move.first; });
    const auto& [option, move] = moves.at(chooser_.among(options));
    move_ = option.digest;
    return (this->*move)();
  }

  /// Variables in place of some subterms, mostly leaves.
  Term refer() {
    const std::size_t first = anySite();
    const Constructor* const user = leafOf(sites_[first].sort);
    const auto scope = user ? Scope::guess(sites_, *user, user->fields[0], chooser_) : std::nullopt;
    if (!scope) return {};
    const std::size_t share = random_.pick(std::array<std::size_t, 4>{0, (std::size_t)KNOB(SH1, 15), 40, 80});
    Term whole = sites_[0].term;
    for (std::size_t at = sites_.size(); at-- > 0;) {
      const bool isLeaf = sites_[at].term.children() == 0 && sites_[at].sort == sites_[first].sort;
      if (share == 0 ? at != first : !isLeaf || !random_.percent(share)) continue;
      if (const Term use = useOf(*user, scope->at(sites_, at))) whole = replacedAt(sites_, 0, whole, at, use);
    }
    return whole;
  }

  Term rebindAll() { return rebind(false); }

  /// Other variables for one constructor's uses.
  Term rebind(bool onlyStrays) {
    std::vector<Term> users;
    std::vector<Chooser::Option> options;
    for (const Site& site : sites_) {
      if (site.term.operands() == 0 || std::ranges::count(users, site.term.op(), &Term::op) > 0) continue;
      users.push_back(site.term);
      options.push_back({digestOf("rebind") + site.term.op() + (onlyStrays ? 1 : 0)});
    }
    Term whole = sites_[0].term;
    if (users.empty()) return whole;
    const Term user = users[chooser_.among(options)];
    const auto scope = Scope::guess(sites_, user.constructor(), operandField(user, 0), chooser_);
    for (std::size_t at = sites_.size(); scope && at-- > 0;) {
      if (&sites_[at].term.constructor() != &user.constructor()) continue;
      const std::vector<Int> bound = scope->at(sites_, at);
      if (bound.empty() || (onlyStrays && std::ranges::count(bound, sites_[at].term.operand(0)) > 0)) continue;
      whole = replacedAt(sites_, 0, whole, at, withOperand(subtermAt(sites_, whole, at), 0, oneOf(bound)));
    }
    return whole;
  }

  /// Moves a subterm out into new surroundings, which may bind it, and leaves a variable behind.
  Term extract() {
    const std::size_t inner = anySite();
    const SortId sort = sites_[inner].sort;
    const Constructor* const user = leafOf(sort);
    std::size_t outer = inner;
    while (outer != 0 && random_.percent(KNOB(UP, 70))) outer = sites_[outer].parent;
    const std::vector<Site> other = sitesOf(syntax_, material_.start, material_.donor());
    const auto frame = frameIn(other, sites_[outer].sort);
    if (!frame || user == nullptr) return {};
    const auto side = pickSite(other, [&](const Site& site) { return site.sort == sort && frame->hasAtItsSide(other, &site - other.data()); });
    if (!side) return {};
    // Until the new surroundings are there, a copy marks the place.
    const Term mark = Parts(*user).build();
    const Term body = replacedAt(sites_, outer, sites_[outer].term, inner, mark);
    const Term whole = replaced(outer, replacedAt(other, frame->outer, frame->around(other, body), *side, sites_[inner].term));
    const std::vector<Site> sites = sitesOf(syntax_, material_.start, whole);
    const auto at = static_cast<std::size_t>(std::ranges::find(sites, mark.identity(), [](const Site& site) { return site.term.identity(); }) - sites.begin());
    const auto scope = Scope::guess(sites, *user, user->fields[0], chooser_);
    const Term use = scope ? useOf(*user, scope->at(sites, at)) : Term();
    return use ? replacedAt(sites, 0, whole, at, use) : Term();
  }

  /// One that could be a variable; null if there is none.
  const Constructor* leafOf(SortId sort) {
    std::vector<const Constructor*> leaves;
    std::vector<Chooser::Option> options;
    for (const Production& production : syntax_[sort].productions) {
      const Constructor& constructor = *production.constructor;
      if (constructor.fields.size() != 1 || constructor.children > 0 || constructor.fields[0].kind == Field::Kind::boolean) continue;
      leaves.push_back(&constructor);
      options.push_back({digestOf("variable") + constructor.op});
    }
    return leaves.empty() ? nullptr : leaves[chooser_.among(options)];
  }

  Int oneOf(const std::vector<Int>& bound) { return random_.percent(KNOB(OUTER, 25)) ? bound.back() : random_.pick(bound); }

  Term useOf(const Constructor& user, const std::vector<Int>& bound) {
    if (bound.empty()) return {};
    Parts parts(user);
    parts.operands[0] = oneOf(bound);
    return parts.build();
  }

  Term regrow() {
    const std::size_t at = anySite();
    return replaced(at, fresh(sites_[at].sort));
  }

  Term splice() {
    const std::size_t at = anySite();
    return replaced(at, borrowed(sites_[at].sort, room_ + sites_[at].term.nodes()));
  }

  Term wrap() {
    const std::size_t at = random_.percent(KNOB(ROOT, 25)) ? 0 : anySite();
    Term inner = sites_[at].term;
    for (std::size_t layers = random_.percent(KNOB(LAY, 35)) ? 2 : 1; layers > 0 && inner; --layers) inner = wrapped(inner, sites_[at].sort);
    return replaced(at, inner);
  }

  Term enclose() {
    const std::size_t at = random_.percent(KNOB(ROOT, 25)) ? 0 : anySite();
    const std::vector<Site> other = sitesOf(syntax_, material_.start, material_.donor());
    const auto frame = frameIn(other, sites_[at].sort);
    return frame ? replaced(at, frame->around(other, sites_[at].term)) : Term();
  }

  Term pump() {
    const auto frame = frameIn(sites_, sites_[anySite()].sort);
    if (!frame) return {};
    const std::size_t most = room_ / frame->nodes(sites_);
    const std::size_t times = 1 + random_.below(random_.percent(50) ? most : std::min<std::size_t>(most, 2));
    Term inner = sites_[frame->inner].term;
    if (random_.percent(50)) inner = raised(inner, static_cast<Int>(times), chooser_);
    const bool varies = random_.percent(70);
    for (std::size_t i = 0; i < times; ++i) inner = frame->around(sites_, inner, varies ? static_cast<Int>(i + 1) : 0);
    return replaced(frame->inner, inner);
  }

  Term hoist() {
    const std::size_t at = anySite();
    const std::size_t inner = at + random_.below(sites_[at].term.nodes());
    return sites_[inner].sort == sites_[at].sort ? replaced(at, sites_[inner].term) : Term();
  }

  Term rebuild() {
    const std::size_t at = anySite();
    return replaced(at, rebuilt(sites_[at]));
  }

  Term alike() {
    const Site& model = sites_[anySite()];
    const Term other = random_.percent(50) ? wrapped(model.term, model.sort) : fresh(model.sort);
    if (!other) return {};
    Term whole = sites_[0].term;
    for (std::size_t at = 0; at < sites_.size(); ++at) {
      if (sites_[at].sort == model.sort && sites_[at].term == model.term) whole = replacedAt(sites_, 0, whole, at, other);
    }
    return whole;
  }

  Term operand() {
    const auto at = pickSite(sites_, [](const Site& site) { return site.term.operands() > 0; });
    if (!at) return {};
    const Term term = sites_[*at].term;
    const std::size_t i = random_.below(term.operands());
    const Field& field = operandField(term, i);
    return replaced(*at, withOperand(term, i, isInteger(field) ? fitted(field, integerFor(*at, term.operand(i))) : dice_.operand(field, 1)));
  }

 private:
  struct Place {
    SortId sort;
    const Production* production;
    std::size_t child;
  };

  /// What lies between a site and one of its sort within it.
  struct Frame {
    Nodes nodes(const std::vector<Site>& sites) const { return sites[outer].term.nodes() - sites[inner].term.nodes(); }
    /// With `raise` added to the frame's own integers.
    Term around(const std::vector<Site>& sites, Term term, Int raise = 0) const {
      const Term own = raise == 0 ? sites[outer].term : mapOperands(sites[outer].term, Field::Kind::integer, [&](Int n) { return plus(n, raise); });
      return replacedAt(sites, outer, own, inner, term);
    }
    bool hasAtItsSide(const std::vector<Site>& sites, std::size_t site) const {
      const auto holds = [&](std::size_t a, std::size_t b) { return a <= b && b < a + sites[a].term.nodes(); };
      return holds(outer, site) && !holds(site, inner) && !holds(inner, site) && holds(sites[site].parent, inner);
    }
    std::size_t outer;
    std::size_t inner;
  };

  template <class Suits>
  std::optional<std::size_t> pickSite(const std::vector<Site>& sites, Suits suits) {
    std::optional<std::size_t> picked;
    std::size_t count = 0;
    for (std::size_t at = 0; at < sites.size(); ++at) {
      if (suits(sites[at]) && random_.below(++count) == 0) picked = at;
    }
    return picked;
  }

  /// By where it stands and what it holds. Each sort gets less than its share of the nodes, so that large
  /// annotations do not take all the attention.
  std::size_t anySite() {
    std::vector<std::size_t> ofSort(syntax_.sorts().size());
    for (const Site& site : sites_) ++ofSort[static_cast<std::size_t>(site.sort)];
    std::vector<Chooser::Option> options;
    for (const Site& site : sites_) {
      Digest digest = move_ + static_cast<std::uint64_t>(site.sort);
      if (KNOB(SITE, 1) >= 1) digest = digest + (&site == sites_.data() ? 0 : static_cast<std::uint64_t>(sites_[site.parent].term.op()) + site.position);
      if (KNOB(SITE, 1) >= 2) digest = digest + static_cast<std::uint64_t>(site.term.op());
      options.push_back({digest, std::pow(static_cast<double>(ofSort[static_cast<std::size_t>(site.sort)]), -KNOB(SORTW, 0))});
    }
    return chooser_.among(options);
  }

  Term replaced(std::size_t at, Term replacement) const {
    return replacement ? replacedAt(sites_, 0, sites_[0].term, at, replacement) : Term();
  }

  Term fresh(SortId sort) {
    const Nodes extra = random_.below(random_.pick(std::array<Nodes, 4>{1, (Nodes)KNOB(F1, 3), 5, (Nodes)KNOB(F3, 9)}));
    return material_.terms.draw(dice_, sort, syntax_[sort].smallest + extra);
  }

  /// A whole accepted term needs nothing from its surroundings, so it is the likeliest to fit.
  Term borrowed(SortId sort, Nodes most) {
    const Term donor = random_.percent(30) ? sites_[0].term : material_.donor();
    if (sort == material_.start && donor.nodes() <= most && random_.percent(35)) return donor;
    const std::vector<Site> other = sitesOf(syntax_, material_.start, donor);
    const bool wantsBranch = random_.percent(70) && syntax_[sort].grows;
    const auto at = pickSite(other, [&](const Site& site) {
      return site.sort == sort && site.term.nodes() <= most && (!wantsBranch || site.term.children() > 0);
    });
    return at ? other[*at].term : fresh(sort);
  }

  Term filler(SortId sort) { return random_.percent(KNOB(FILL, 50)) ? fresh(sort) : borrowed(sort, room_); }

  Parts withOperands(const Production& production) {
    Parts parts(*production.constructor);
    for (std::size_t i = 0; i < production.operands.size(); ++i) parts.operands[i] = dice_.operand(*production.operands[i], 1);
    return parts;
  }

  /// Goes through other sorts if need be, as from a statement to a block and on to a loop.
  Term wrapped(Term term, SortId sort) {
    constexpr std::size_t longestWay = 4;
    SortId current = sort;
    for (std::size_t step = 0; step < longestWay; ++step) {
      std::vector<Place> places;
      std::vector<Chooser::Option> options;
      for (std::size_t outer = 0; outer < syntax_.sorts().size(); ++outer) {
        const bool closes = static_cast<SortId>(outer) == sort;
        if (!closes && (static_cast<SortId>(outer) == current)) continue;
        for (const Production& production : syntax_.sorts()[outer].productions) {
          for (std::size_t i = 0; i < production.children.size(); ++i) {
            if (production.children[i].sort != current) continue;
            places.push_back({static_cast<SortId>(outer), &production, i});
            options.push_back({digestOf("around") + static_cast<std::uint64_t>(production.constructor->op) + i + static_cast<std::uint64_t>(term.op()), closes ? 1 : KNOB(WAY, 0.3)});
          }
        }
      }
      if (places.empty()) break;
      const Place place = places[chooser_.among(options)];
      term = inPlace(term, current, place);
      current = place.sort;
      if (current == sort) return term;
    }
    return {};
  }

  /// Its siblings are at times copies of it, which keeps a tree in balance.
  Term inPlace(Term term, SortId sort, const Place& place) {
    const bool twins = random_.percent(KNOB(TWIN, 30));
    Parts parts = withOperands(*place.production);
    for (std::size_t i = 0; i < place.production->children.size(); ++i) {
      const SortId child = place.production->children[i].sort;
      parts.children[i] = i == place.child || (twins && child == sort) ? term : filler(child);
    }
    return parts.build();
  }

  Term rebuilt(const Site& site) {
    const std::vector<Production>& productions = syntax_[site.sort].productions;
    const Production& production = productions[random_.below(productions.size())];
    const Production& old = syntax_.production(site.sort, site.term);
    Parts parts = &production == &old ? Parts(site.term) : withOperands(production);
    std::vector<std::size_t> unused(old.children.size());
    std::iota(unused.begin(), unused.end(), 0);
    if (&production == &old || random_.percent(30)) std::ranges::reverse(unused);
    for (std::size_t i = 0; i < production.children.size(); ++i) {
      const SortId sort = production.children[i].sort;
      const auto same = std::ranges::find(unused, sort, [&](std::size_t j) { return old.children[j].sort; });
      parts.children[i] = same == unused.end() ? filler(sort) : site.term[*same];
      if (same != unused.end()) unused.erase(same);
    }
    return parts.build();
  }

  /// Mostly a thin one, which leaves room to repeat it.
  std::optional<Frame> frameIn(const std::vector<Site>& sites, SortId sort) {
    const auto inner = pickSite(sites, [&](const Site& site) { return site.sort == sort && &site != sites.data(); });
    std::optional<Frame> found;
    for (std::size_t outer = inner.value_or(0); inner && outer != 0 && (!found || random_.percent(60));) {
      outer = sites[outer].parent;
      const Frame frame{outer, *inner};
      if (sites[outer].sort == sort && frame.nodes(sites) <= room_) found = frame;
    }
    return found;
  }

  Int integerFor(std::size_t at, Int old) {
    switch (random_.below(4)) {
      case 0: return plus(old, random_.percent(60) ? 1 : -1);
      case 1: {
        const Term other = sites_[pickSite(sites_, [](const Site& site) { return site.term.operands() > 0; }).value_or(at)].term;
        return plus(other.operand(random_.below(other.operands())), random_.pick(std::array<Int, 4>{0, 0, 1, -1}));
      }
      case 2: return dice_.literal();
      default: return Dice(random_).literal();
    }
  }

  const Material& material_;
  const Syntax& syntax_;
  Chooser& chooser_;
  Random& random_;
  Dice dice_;
  Digest move_{};
  std::vector<Site> sites_;
  /// How many more nodes the term may have.
  Nodes room_;
};

}  // namespace

Term moved(Term term, const Material& material, Chooser& chooser) {
  term = Mover(term, material, chooser).anyMove();
  static const std::array<Chooser::Option, 2> options{{{digestOf("leave"), 1}, {digestOf("mend"), KNOB(MEND, 0.5)}}};
  return term && term.nodes() <= material.size && chooser.among(options) == 1 ? Mover(term, material, chooser).rebind(true) : term;
}

}  // namespace propcheck::learning
