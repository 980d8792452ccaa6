#include "generators/terms/domain.hpp"

#include <rapidcheck/Shrinkable.h>

#include "generators/shrinking/tree.hpp"
#include "generators/terms/closer.hpp"
#include "generators/terms/enumerate.hpp"
#include "generators/terms/generator.hpp"
#include "generators/terms/systematic.hpp"
#include "src/term/edit.hpp"
#include "src/term/operand.hpp"

namespace propcheck {
namespace {

class GrammarDomain final : public Domain, public std::enable_shared_from_this<GrammarDomain> {
 public:
  explicit GrammarDomain(DomainDefinition definition)
      : Domain(std::move(definition.grammar), std::move(definition.variables)),
        draw_(std::move(definition.draw)),
        admits_(std::move(definition.admits)),
        systematic_(std::move(definition.systematic)) {
    hasExpression = definition.hasExpression;
    freeVariables = definition.freeVariables;
    environment = definition.environment;
    isCounted = definition.isCounted;
  }

  Case draw(Random& random, Nodes size, Term given) const override {
    Dice dice(random);
    return draw_(dice, size, given);
  }

  bool admits(const Case& in) const override { return !admits_ || admits_(in); }

  rc::Shrinkable<Sample> shrinkable(const Sample& sample, Evaluate evaluate) const override {
    return shrinkTree(shared_from_this(), plainPasses(), sample, std::move(evaluate));
  }

  std::unique_ptr<Enumeration> enumerate(const Alphabet& alphabet, Nodes size,
                                         std::uint64_t /*most*/) const override {
    return std::make_unique<Enumerator>(syntax, syntax.id(principal().sort), alphabet, size);
  }

  std::vector<Kept> systematic(Random random, Nodes size) const override {
    return systematic_ ? systematic_(*this, random, size) : std::vector<Kept>();
  }

 private:
  std::function<Case(Dice&, Nodes, Term)> draw_;
  std::function<bool(const Case&)> admits_;
  Systematic systematic_;
};

bool hasNarrowField(const Grammar& grammar) {
  const auto isNarrow = [](const Field& field) { return field.bits < 64; };
  return std::ranges::any_of(grammar.sorts(), [&](const auto& sort) {
    return std::ranges::any_of(sort.constructors, [&](const Constructor* each) {
      return std::ranges::any_of(each->fields, isNarrow);
    });
  });
}

bool operandsFit(Term term) {
  bool fit = true;
  forEachSubterm(term, [&](Term part) {
    for (std::size_t i = 0; i < part.operands(); ++i)
      fit &= fitted(operandField(part, i), part.operand(i)) == part.operand(i);
  });
  return fit;
}

}  // namespace

DomainPointer makeDomain(DomainDefinition definition) {
  return std::make_shared<GrammarDomain>(std::move(definition));
}

DomainPointer termsOf(const Grammar& grammar, std::string_view sort) {
  const auto terms = std::make_shared<const TermGenerator>(grammar);
  const SortId id = terms->syntax().id(sort);
  const Variable x{"x", terms->syntax()[id].name, 0};
  const Closer closer(*terms, id);
  const auto draw = [terms, closer, id, x](Dice& dice, Nodes size, Term given) {
    constexpr std::size_t tinyShare = 20;
    if (dice.random.percent(tinyShare)) dice.literals.keepTiny();
    Case in;
    // Closing a term may make it larger.
    for (Nodes most = drawSize(dice.random, size);; most = most * 3 / 4) {
      in[x] = given ? given : terms->draw(dice, id, most);
      if (closer.applies()) in[x] = closer.closed(dice, in[x]);
      if (given || most <= 1 || in[x].nodes() <= size) return in;
    }
  };
  const auto systematic = [id](const Domain& domain, Random random, Nodes size) {
    return systematicOf(domain, size, coveringOf(domain.syntax, {id, size}, random));
  };
  const auto admits = [x, narrow = hasNarrowField(grammar), closes = closer.applies()](const Case& in) {
    return (!narrow || operandsFit(in[x])) && (!closes || scopeNeeded(in[x]) == 0);
  };
  return makeDomain({.grammar = grammar,
                     .variables = {x},
                     .draw = draw,
                     .admits = admits,
                     .hasExpression = true,
                     .systematic = systematic});
}

DomainPointer restricted(const DomainPointer& domain, std::function<bool(const Case&)> wanted) {
  const auto draw = [domain, wanted](Dice& dice, Nodes size, Term given) {
    for (;; size = std::max<Nodes>(1, size * 3 / 4)) {
      const Case in = domain->draw(dice.random, size, given);
      if (given || size == 1 || wanted(in)) return in;
    }
  };
  const auto admits = [domain, wanted = std::move(wanted)](const Case& in) {
    return domain->admits(in) && wanted(in);
  };
  return makeDomain(
      {domain->grammar, domain->variables, draw, admits, domain->hasExpression, domain->freeVariables,
       domain->environment,
       [domain](const Domain&, Random random, Nodes size) { return domain->systematic(random, size); }});
}

}  // namespace propcheck
