#include "generators/language/passes.hpp"

#include "generators/language/complete.hpp"
#include "generators/language/enumerate.hpp"
#include "generators/shrinking/operand_passes.hpp"

namespace propcheck::language {
namespace {

class TypedPasses {
 public:
  TypedPasses(const Language& language, const Focus& focus)
      : language_(language),
        focus_(focus),
        term_(focus.sites[focus.at].term),
        rule_(language.ruleOf(term_)),
        typing_(language) {}

  /// Delta debugging: drops the items of a sequence from here on, all but the last, then half as many, and so
  /// on; and likewise the levels of a whole expression. Then it gives way to one of its nearest parts.
  void drop() {
    const Site& site = focus_.sites[focus_.at];
    std::vector<Term> tails;
    if (rule_.rest || focus_.at == 0 || focus_.sites[site.parent].sort != site.sort) {
      for (Term tail = onward(term_); tail; tail = onward(tail)) tails.push_back(tail);
    }
    for (std::size_t count = tails.size(); count > 1; count /= 2) replace(tails[count - 1]);
    // The largest part loses least, and so is the likeliest to fail still.
    std::vector<Term> parts = nearParts(term_, rule_.sort);
    if (!rule_.rest) std::ranges::sort(parts, std::greater(), &Term::nodes);
    for (const Term part : parts) replace(part);
  }

  /// Replaces the subterm by the simplest that fits.
  void prune() {
    if (term_.nodes() == language_[rule_.sort].smallest) return;
    if (const Term least = complete(typing_, goalHere(), mostSteps)) replace(least);
  }

  /// Gives every literal and text within the subterm its simplest value at once.
  void plainOperands() {
    const Term plain = mapOperands(term_, [](const Field& field, Int old) {
      return field.kind == Field::Kind::name || field.kind == Field::Kind::index ? old : 0;
    });
    if (plain != term_) replace(plain);
  }

  /// Replaces the subterm by one of the first few that fit.
  void simplest() {
    if (term_.children() == 0) return;
    forEachSmallTerm(goalHere(), {0, 1}, 2, [&](Term small) { replace(small); });
  }

  /// Replaces the subterm by every tiny term that fits, the variables in scope among them.
  void smallTerms() {
    constexpr std::uint64_t most = 80;
    forEachSmallTerm(goalHere(), {0, 1, -1}, most, [&](Term small) { replace(small); });
  }

  /// Changes all the subterms that equal this one together, as a type that is written in several places.
  void equalSubterms() {
    constexpr std::uint64_t most = 12;
    const auto isEqual = [&](const Site& site) {
      return site.term.nodes() == term_.nodes() && site.term == term_;
    };
    const auto first = std::ranges::find_if(focus_.sites, isEqual);
    if (&*first != &focus_.sites[focus_.at] || std::ranges::count_if(focus_.sites, isEqual) < 2) return;
    const auto replaceAll = [&](Term replacement) {
      proposals.push_back(rewritten(root(), [&](Term part) { return part == term_ ? replacement : Term(); }));
    };
    for (const Term part : nearParts(term_, rule_.sort)) replaceAll(part);
    forEachSmallTerm(goalHere(), {0, 1}, most, replaceAll);
  }

  /// Removes a declaration, or a function and its call, with a part of it in place of each use of its name.
  void inlineName() {
    for (std::size_t i = 0; i < term_.children(); ++i) {
      inlineWithin(term_, i);
      for (std::size_t j = 0; j < term_[i].children(); ++j) inlineWithin(term_[i], j);
    }
  }

  /// Puts one child at the end of another, which takes a block out of its loop or its conditional.
  void splice() {
    for (std::size_t i = 0; i < term_.children(); ++i) {
      for (std::size_t j = 0; j < term_.children(); ++j) {
        if (i != j && rule_.children[i].sort == rule_.sort && rule_.children[j].sort == rule_.sort)
          replace(withEnd(term_[i], term_[j]));
      }
    }
  }

  /// Keeps one part from near the top, of whatever sort, under any constructor that takes it.
  void transplant() {
    const Goal goal = goalHere();
    for (const Rule* rule : language_[rule_.sort].rules) {
      for (std::size_t i = 0; i < rule->children.size(); ++i) {
        const SortId sort = rule->children[i].sort;
        if (!language_[sort].grows) continue;
        for (const Term part : nearParts(term_, sort)) {
          if (rule->smallest - language_[sort].smallest + part.nodes() <= term_.nodes())
            wrap(*rule, goal, i, part);
        }
      }
    }
  }

  /// Refers to another variable, or gives a binder a name of its own.
  void names() {
    for (std::size_t i = 0; i < term_.operands(); ++i) {
      if (rule_.operands[i].role == Operand::Role::shadowing) renameApart(i);
      if (rule_.operands[i].role != Operand::Role::name) continue;
      for (const Visible other : typing_.visible(goalHere().scope))
        replace(withOperand(term_, i, other.operand));
    }
  }

  std::vector<Term> proposals;

 private:
  static constexpr Steps mostSteps = 300;

  Term root() const { return focus_.sites[0].term; }
  void replace(Term replacement) { proposals.push_back(focus_.replaced(root(), focus_.at, replacement)); }

  /// The goal of the subterm, with the types that the parts before it decide.
  Goal goalHere() { return goalAt(focus_.at); }
  Goal goalAt(std::size_t at) {
    if (at == 0) return typing_.start();
    const Site& site = focus_.sites[at];
    const Term parent = focus_.sites[site.parent].term;
    std::optional<Use> use = typing_.apply(language_.ruleOf(parent), goalAt(site.parent));
    if (!use) throw std::logic_error("an ill-typed term is being shrunk");
    use->parts.fillFrom(parent);
    for (std::size_t i = 0; i < parent.operands(); ++i) {
      if (use->rule->operands[i].refers()) typing_.resolve(*use, i);
    }
    for (std::size_t i = 0; i < site.position; ++i) typing_.check(parent[i], typing_.goalOf(*use, i));
    return typing_.goalOf(*use, site.position);
  }

  template <class Visit>
  void forEachSmallTerm(const Goal& goal, const std::vector<Int>& literals, std::uint64_t most,
                        Visit visit) const {
    const Nodes size = std::min(term_.nodes(), language_[goal.sort].smallest + 2);
    const ValidTerms small(typing_, goal, literals, size, most);
    for (std::uint64_t i = 0; i < small.limit(); ++i) visit(small.at(i));
  }

  /// The rest of a sequence, or else the largest of the nearest parts of the same sort; null if there is
  /// none.
  Term onward(Term term) const {
    while (language_.ruleOf(term).passes && language_[rule_.sort].isSequence) term = term[0];
    const std::optional<std::size_t> rest = language_.ruleOf(term).rest;
    if (rest && language_.ruleOf(term[*rest]).sort == rule_.sort) return term[*rest];
    const std::vector<Term> parts = nearParts(rest ? term[*rest] : term, rule_.sort);
    return parts.empty() ? Term() : std::ranges::max(parts, {}, &Term::nodes);
  }

  /// The first few outermost parts of that sort, below the term itself.
  std::vector<Term> nearParts(Term term, SortId sort) const {
    constexpr std::size_t most = 4;
    std::vector<Term> found;
    std::vector<Term> pending{term};
    for (std::size_t next = 0; next < pending.size() && found.size() < most; ++next) {
      const Term parent = pending[next];
      for (std::size_t i = 0; i < parent.children(); ++i)
        (language_.ruleOf(parent[i]).sort == sort ? found : pending).push_back(parent[i]);
    }
    return found;
  }

  /// The term with each outermost part replaced for which `change` gives something.
  template <class Change>
  static Term rewritten(Term term, const Change& change) {
    if (const Term changed = change(term)) return changed;
    Parts parts(term);
    for (std::size_t i = 0; i < term.children(); ++i) parts.children[i] = rewritten(term[i], change);
    return parts.build();
  }

  /// Whether the name is used in the term, and not only within a further part of that sort.
  bool usesDirectly(Term term, Int name, SortId sort) const {
    const Rule& rule = language_.ruleOf(term);
    for (std::size_t i = 0; i < term.operands(); ++i) {
      if (rule.operands[i].role == Operand::Role::name && term.operand(i) == name) return true;
    }
    for (std::size_t i = 0; i < term.children(); ++i) {
      if (rule.children[i].sort != sort && usesDirectly(term[i], name, sort)) return true;
    }
    return false;
  }

  void inlineWithin(Term binder, std::size_t scope) {
    const Term body = binder[scope];
    const Child& field = language_.ruleOf(binder).children[scope];
    if (field.sort != rule_.sort) return;
    for (const std::size_t operand : field.sees) {
      for (const Term value : valuesBeside(binder, body)) {
        const SortId sort = language_.ruleOf(value).sort;
        replace(rewritten(body, [&](Term part) {
          const bool isUse =
              language_.ruleOf(part).sort == sort && usesDirectly(part, binder.operand(operand), sort);
          return isUse ? value : Term();
        }));
      }
    }
  }

  /// What the name might stand for: another child, or the outermost part of some sort within one.
  std::vector<Term> valuesBeside(Term binder, Term body) const {
    std::vector<Term> values;
    const Term parent = term_.children() > 1 ? term_ : binder;
    for (std::size_t i = 0; i < parent.children(); ++i) {
      if (parent[i].identity() == binder.identity() || parent[i].identity() == body.identity()) continue;
      std::vector<SortId> met;
      forEachSubterm(parent[i], [&](Term part) {
        const SortId sort = language_.ruleOf(part).sort;
        if (language_[sort].isAnnotation || std::ranges::count(met, sort) > 0) return;
        met.push_back(sort);
        values.push_back(part);
      });
    }
    return values;
  }

  /// The term with `end` in place of its last innermost part of the same sort.
  Term withEnd(Term term, Term end) const {
    for (std::size_t i = term.children(); i-- > 0;) {
      if (language_.ruleOf(term[i]).sort == rule_.sort) return withChild(term, i, withEnd(term[i], end));
    }
    return end;
  }

  void wrap(const Rule& rule, const Goal& goal, std::size_t position, Term part) {
    const Typing::Mark before = typing_.mark();
    if (std::optional<Use> use = typing_.apply(rule, goal)) {
      bool filled = true;
      for (std::size_t i = 0; i < rule.operands.size(); ++i) filled = filled && fillSimply(typing_, *use, i);
      for (std::size_t i = 0; i < rule.children.size() && filled; ++i) {
        use->parts.children[i] = i == position ? part : complete(typing_, typing_.goalOf(*use, i), mostSteps);
        filled = static_cast<bool>(use->parts.children[i]);
      }
      if (filled) replace(use->parts.build());
    }
    typing_.undo(before);
  }

  void renameApart(std::size_t binder) {
    const Int old = term_.operand(binder);
    const Int fresh = typing_.freshName();
    Term changed = withOperand(term_, binder, fresh);
    for (std::size_t i = 0; i < term_.children(); ++i) {
      if (std::ranges::count(rule_.children[i].sees, binder) == 0) continue;
      changed = withChild(
          changed, i, mapOperands(term_[i], Field::Kind::name, [&](Int n) { return n == old ? fresh : n; }));
    }
    replace(changed);
  }

  const Language& language_;
  const Focus& focus_;
  Term term_;
  const Rule& rule_;
  Typing typing_;
};

Pass typed(const Language& language, void (TypedPasses::*pass)()) {
  return [&language, pass](const Focus& focus) {
    TypedPasses all(language, focus);
    (all.*pass)();
    std::vector<Case> cases;
    for (const Term term : all.proposals) cases.emplace_back(focus.in)[focus.variable] = term;
    return cases;
  };
}

/// On a large term a trial is slow, and there are many sites. So it gets an even sample of the proposals: all
/// up to about 20 nodes, one at each site at 90, and one at every eighth site at 180.
Pass sparing(Pass pass) {
  return [pass = std::move(pass)](const Focus& focus) -> std::vector<Case> {
    constexpr std::size_t budget = 750'000;
    const std::size_t cube = focus.sites.size() * focus.sites.size() * focus.sites.size();
    const std::size_t most = ((focus.at + 1) * budget / cube) - (focus.at * budget / cube);
    if (most == 0) return {};
    std::vector<Case> all = pass(focus);
    if (all.size() <= most) return all;
    for (std::size_t i = 0; i < most; ++i) all[i] = all[((i * all.size()) + (focus.at % all.size())) / most];
    all.resize(most);
    return all;
  };
}

}  // namespace

std::vector<Pass> passesOf(const Language& language) {
  const auto own = [&](void (TypedPasses::*pass)()) { return typed(language, pass); };
  const Pass drop = own(&TypedPasses::drop);
  // `drop` comes again after each group, since it removes most for its trials, and the budget may run out.
  return {// These propose a few cases at each site, and remove most of a large program.
          drop, own(&TypedPasses::prune), drop, own(&TypedPasses::plainOperands),
          // These take away what stands between the parts that matter.
          own(&TypedPasses::inlineName), passes::inlineBinder, own(&TypedPasses::splice),
          sparing(passes::hoist), passes::evaluate, sparing(own(&TypedPasses::equalSubterms)),
          own(&TypedPasses::names), drop,
          // These try other constructors.
          sparing(own(&TypedPasses::simplest)), sparing(own(&TypedPasses::transplant)),
          sparing(own(&TypedPasses::smallTerms)), sparing(passes::reshape), drop,
          // These lower operands, many at once before one at a time.
          passes::scale, passes::equalOperands, passes::operand, passes::together, passes::transfer,
          // These propose the most cases, so they come last.
          sparing(passes::hoistTwice), passes::finish};
}

}  // namespace propcheck::language
