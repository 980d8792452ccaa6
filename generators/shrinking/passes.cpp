#include "generators/shrinking/passes.hpp"

#include "generators/shrinking/operand_passes.hpp"
#include "generators/terms/enumerate.hpp"
#include "src/term/edit.hpp"
#include "src/term/operand.hpp"

namespace propcheck {
namespace {

using Kind = Field::Kind;

/// How many sites on a pass looks for a second one.
constexpr std::size_t near = 40;

class Passes {
 public:
  explicit Passes(const Focus& focus)
      : focus_(focus), syntax_(focus.domain.syntax), site_(focus.sites[focus.at]), term_(site_.term) {}

  /// Makes every variable but the first as simple as its sort allows, all at once.
  void plainContext() {
    const Domain& domain = focus_.domain;
    if (focus_.at != 0 || &focus_.variable != &domain.principal()) return;
    Case& out = proposals.emplace_back(focus_.in);
    for (const Variable& other : std::span(domain.variables).subspan(1)) {
      const SortId sort = syntax_.id(other.sort);
      out[other] = Enumerator(syntax_, sort, {{0}, 1}, syntax_[sort].smallest).at(0);
    }
  }

  /// Replaces the subterm by one from deep inside it, across any binders between.
  void hoist() {
    std::vector<const Site*> inner;
    for (std::size_t i = 1; i < term_.nodes(); ++i) {
      if (const Site& site = focus_.sites[focus_.at + i]; site.sort == site_.sort) inner.push_back(&site);
    }
    std::ranges::sort(inner, {}, [](const Site* site) { return std::pair(site->term.nodes(), site); });
    const std::size_t stride = 1 + (inner.size() / 64);
    for (std::size_t i = 0; i < inner.size(); ++i) {
      if (i % stride != 0 && inner[i]->parent != focus_.at) continue;
      if (i > 0 && stride == 1 && inner[i]->term == inner[i - 1]->term &&
          inner[i]->binders == inner[i - 1]->binders)
        continue;
      replace(shift(inner[i]->term, site_.binders - inner[i]->binders));
      // A fault may need an index that is large, and no binder for it.
      if (inner[i]->binders != site_.binders) replace(inner[i]->term);
    }
  }

  /// Replaces the subterm by its value, or by a leaf that holds the sum of its literals.
  void evaluate() {
    if (term_.children() == 0) return;
    if (const Term value = valueOfSubterm()) replace(value);
    Int total = 0;
    forEachSubterm(term_, [&](Term part) {
      if (part.operands() == 1 && operandKind(part, 0) == Kind::integer) total = plus(total, part.value());
    });
    for (const Production& production : syntax_[site_.sort].productions) {
      if (!production.plainLeaf || production.operands.empty()) continue;
      Parts leaf(*production.constructor);
      leaf.operands[0] = total;
      replace(leaf.build());
    }
  }

  /// Removes a binder among the children, with a sibling in place of its variable.
  void inlineBinder() {
    for (std::size_t i = 0; i < term_.children(); ++i) {
      const bool direct = childField(term_, i).binds;
      const bool below = term_[i].children() == 1 && childField(term_[i], 0).binds;
      if (!(direct || below) || sortOfChild(i) != site_.sort) continue;
      for (std::size_t j = 0; j < term_.children(); ++j) {
        if (j != i && sortOfChild(j) == site_.sort)
          replace(substitute(direct ? term_[i] : term_[i][0], term_[j]));
      }
    }
  }

  /// Changes all the subterms that equal this one together, in every variable.
  void equalSubterms() {
    if (term_.children() == 0 || occurrences() < 2) return;
    for (std::size_t i = 0; i < term_.children(); ++i) {
      if (sortOfChild(i) == site_.sort) replaceEverywhere(term_[i]);
    }
    if (const Term value = valueOfSubterm()) replaceEverywhere(value);
    forEachSmallTerm(2, [&](Term small) { replaceEverywhere(small); });
  }

  /// Takes the first item off this variable and off the others of its sort, as related lists need.
  void inStep() {
    if (focus_.at != 0 || term_.children() == 0) return;
    Case out = focus_.in;
    for (const Variable& other : focus_.domain.variables) {
      const Term list = out[other];
      if (other.sort != focus_.variable.sort || list.children() == 0) continue;
      if (childField(list, list.children() - 1).sort == other.sort) out[other] = list[list.children() - 1];
    }
    proposals.push_back(out);
  }

  /// Removes a value from the environment, with the expression's indices adjusted.
  void dropVariable() {
    const Variable* const environment = focus_.domain.environment;
    if (environment == nullptr || environment->place != focus_.variable.place || term_.children() == 0)
      return;
    Int index = 0;
    for (std::size_t at = focus_.at; at != 0; at = focus_.sites[at].parent, ++index) {
      if (focus_.sites[at].sort != focus_.sites[0].sort) return;
    }
    replace(term_[term_.children() - 1]);
    Term& expression = proposals.back()[focus_.domain.principal()];
    expression = withoutVariable(expression, Index{index});
  }

  /// Replaces the subterm by every term of up to three nodes.
  void smallTerms() {
    forEachSmallTerm(std::min<Nodes>(3, term_.nodes()), [&](Term small) { replace(small); });
  }

  /// Tries the other constructors over the same children, and the children in other places.
  void reshape() {
    const std::size_t count = term_.children();
    for (const Production& production : syntax_[site_.sort].productions) {
      if (production.children.empty() || production.children.size() > count) continue;
      for (std::size_t first = 0; first < count; ++first) rebuild(production, first);
    }
    if (count != 2 || sortOfChild(0) != site_.sort || sortOfChild(1) != site_.sort) return;
    for (std::size_t side = 0; side < 2; ++side) {
      // Rotates, as in (a + b) + c to a + (b + c).
      const Term child = term_[side];
      if (child.children() != 2 || childField(child, 0).sort != childField(term_, 0).sort ||
          childField(child, 1).sort != childField(term_, 0).sort) {
        continue;
      }
      replace(withChild(child, 1 - side, withChild(term_, side, child[1 - side])));
    }
  }

  /// Keeps one part from near the top, under any constructor whose other children are leaves.
  void rewrap() {
    if (term_.nodes() < 4) return;
    const Enumerator leaves(syntax_, site_.sort, {{0}, std::min<Int>(site_.binders, 1)}, 1);
    for (std::size_t at = focus_.at + 1; at < focus_.at + term_.nodes(); ++at) {
      const Site& part = focus_.sites[at];
      const bool isHigh = part.parent == focus_.at || focus_.sites[part.parent].parent == focus_.at;
      if (!isHigh || part.sort != site_.sort || part.term.children() == 0) continue;
      for (std::uint64_t leaf = 0; leaf < std::min<std::uint64_t>(leaves.countUpTo(1), 3); ++leaf) {
        for (const Production& production : syntax_[site_.sort].productions) {
          wrap(production, shift(part.term, site_.binders - part.binders), leaves.at(leaf));
        }
      }
    }
  }

  /// Hoists a child here and another elsewhere, as removing a parameter and its argument needs.
  void hoistTwice() {
    const std::size_t end = std::min(focus_.sites.size(), focus_.at + near);
    for (std::size_t other = focus_.at + 1; other < end && term_.children() > 0; ++other) {
      for (const Term second : hoistedChildren(other, focus_.sites[other].term)) {
        const Term once = focus_.replaced(focus_.sites[0].term, other, second);
        for (const Term first : hoistedChildren(focus_.at, focus_.subterm(once, focus_.at)))
          offer(focus_.replaced(once, focus_.at, first));
      }
    }
  }

  /// Exchanges the subterm with a later one.
  void exchange() {
    forEachLaterSite([&](std::size_t other) {
      if (focus_.sites[other].term != term_) replaceTwo(focus_.sites[other].term, other, term_);
    });
  }

  /// Moves the subterm around a later one, and leaves its last leaf behind. That joins two lists.
  void join() {
    const std::size_t last = focus_.at + term_.nodes() - 1;
    if (last == focus_.at || focus_.sites[last].sort != site_.sort) return;
    forEachLaterSite([&](std::size_t other) {
      if (focus_.sites[other].term.children() == 0) return;
      replaceTwo(focus_.sites[last].term, other,
                 replacedAt(focus_.sites, focus_.at, term_, last, focus_.sites[other].term));
    });
  }

  std::vector<Case> proposals;

 private:
  SortId sortOfChild(std::size_t i) const { return syntax_.production(site_.sort, term_).children[i].sort; }

  void offer(Term value) { proposals.emplace_back(focus_.in)[focus_.variable] = value; }
  void replace(Term replacement) { offer(focus_.replaced(focus_.sites[0].term, focus_.at, replacement)); }

  void replaceEverywhere(Term replacement) {
    Case& out = proposals.emplace_back(focus_.in);
    for (const Variable& variable : focus_.domain.variables) {
      out[variable] = replaceIn(out[variable], syntax_.id(variable.sort), replacement);
    }
  }

  Term replaceIn(Term term, SortId sort, Term replacement) const {
    if (term.nodes() <= term_.nodes()) return sort == site_.sort && term == term_ ? replacement : term;
    Parts parts(term);
    const Production& production = syntax_.production(sort, term);
    for (std::size_t i = 0; i < term.children(); ++i) {
      parts.children[i] = replaceIn(term[i], production.children[i].sort, replacement);
    }
    return parts.build();
  }

  std::size_t occurrences() const {
    std::size_t count = 0;
    for (const Variable& variable : focus_.domain.variables) {
      forEachSubterm(focus_.in[variable],
                     [&](Term part) { count += part.nodes() == term_.nodes() && part == term_ ? 1 : 0; });
    }
    return count;
  }

  Term valueOfSubterm() const {
    const bool inExpression = focus_.domain.hasExpression && &focus_.variable == &focus_.domain.principal();
    if (!focus_.evaluate || !inExpression || site_.sort != focus_.sites[0].sort) return {};
    if (site_.binders > 0 && scopeNeeded(term_) > 0) return {};
    try {
      return focus_.evaluate(term_, focus_.in);
    } catch (...) {
      return {};  // The semantics is under test too, and may be what fails.
    }
  }

  template <class Visit>
  void forEachSmallTerm(Nodes size, Visit visit) const {
    constexpr std::uint64_t most = 150;
    const Int scope = std::min<Int>(site_.binders + focus_.domain.freeVariables, 3);
    const Enumerator small(syntax_, site_.sort, {{0, 1}, scope}, size);
    for (std::uint64_t i = 0; i < std::min(small.countUpTo(size), most); ++i) visit(small.at(i));
  }

  /// Those of this sort, outside the subterm and not far from it.
  template <class Visit>
  void forEachLaterSite(Visit visit) const {
    const std::size_t from = focus_.at + term_.nodes();
    for (std::size_t other = from; other < std::min(focus_.sites.size(), from + near); ++other) {
      if (focus_.sites[other].sort == site_.sort && focus_.sites[other].binders == site_.binders)
        visit(other);
    }
  }

  void replaceTwo(Term here, std::size_t other, Term there) {
    offer(focus_.replaced(focus_.replaced(focus_.sites[0].term, other, there), focus_.at, here));
  }

  /// The children that could stand in place of `term`, which is at that site.
  std::vector<Term> hoistedChildren(std::size_t at, Term term) const {
    std::vector<Term> children;
    const SortId sort = focus_.sites[at].sort;
    for (std::size_t i = 0; i < term.children(); ++i) {
      const Production::Child& child = syntax_.production(sort, term).children[i];
      if (child.sort == sort) children.push_back(shift(term[i], child.binds ? -1 : 0));
    }
    return children;
  }

  void wrap(const Production& production, Term part, Term leaf) {
    if (!std::ranges::all_of(production.children,
                             [&](const auto& child) { return child.sort == site_.sort; }))
      return;
    for (std::size_t i = 0; i < production.children.size(); ++i) {
      Parts parts(*production.constructor);
      parts.children.fill(leaf);
      parts.children[i] = part;
      replace(parts.build());
    }
  }

  /// The production over the children from `first` on, going round, if their sorts allow it.
  void rebuild(const Production& production, std::size_t first) {
    Parts parts(*production.constructor);
    for (std::size_t i = 0; i < production.children.size(); ++i) {
      const std::size_t from = (first + i) % term_.children();
      if (sortOfChild(from) != production.children[i].sort) return;
      parts.children[i] = term_[from];
    }
    for (std::size_t i = 0; i < std::min(production.operands.size(), term_.operands()); ++i) {
      if (haveSameValues(*production.operands[i], operandField(term_, i)))
        parts.operands[i] = term_.operand(i);
    }
    replace(parts.build());
  }

  const Focus& focus_;
  const Syntax& syntax_;
  const Site& site_;
  Term term_;
};

template <void (Passes::*Pass)()>
std::vector<Case> run(const Focus& focus) {
  Passes all(focus);
  (all.*Pass)();
  return std::move(all.proposals);
}

}  // namespace

Term Focus::subterm(Term root, std::size_t site) const { return subtermAt(sites, root, site); }

Term Focus::replaced(Term root, std::size_t site, Term replacement) const {
  return replacedAt(sites, 0, root, site, replacement);
}

std::vector<Case> passes::hoist(const Focus& focus) { return run<&Passes::hoist>(focus); }
std::vector<Case> passes::evaluate(const Focus& focus) { return run<&Passes::evaluate>(focus); }
std::vector<Case> passes::inlineBinder(const Focus& focus) { return run<&Passes::inlineBinder>(focus); }
std::vector<Case> passes::reshape(const Focus& focus) { return run<&Passes::reshape>(focus); }
std::vector<Case> passes::hoistTwice(const Focus& focus) { return run<&Passes::hoistTwice>(focus); }

// The passes that can remove most come first, since each step makes all later trials cheaper.
std::vector<Pass> plainPasses() {
  using namespace passes;
  return {// These remove whole subterms.
          run<&Passes::plainContext>, hoist, evaluate, inlineBinder, run<&Passes::equalSubterms>,
          run<&Passes::inStep>, run<&Passes::dropVariable>, run<&Passes::smallTerms>,
          // These keep the size, and may let the ones above go on.
          reshape, run<&Passes::rewrap>,
          // These lower operands, many at once before one at a time.
          scale, ranks, equalOperands, operand, together, transfer,
          // These propose the most cases, so they come last, when the term is small.
          hoistTwice, hoistAndLower, run<&Passes::join>, run<&Passes::exchange>, finish};
}

}  // namespace propcheck
