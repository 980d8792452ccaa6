#include "generators/language/domain.hpp"

#include <rapidcheck/Shrinkable.h>

#include <mutex>

#include "generators/language/complete.hpp"
#include "generators/language/draw.hpp"
#include "generators/language/enumerate.hpp"
#include "generators/language/passes.hpp"
#include "generators/language/repair.hpp"
#include "generators/language/types_first.hpp"
#include "generators/shrinking/tree.hpp"
#include "generators/terms/generator.hpp"
#include "src/language/names.hpp"

namespace propcheck::language {
namespace {

class Programs final : public Domain, public std::enable_shared_from_this<Programs> {
 public:
  explicit Programs(std::shared_ptr<const Language> language)
      : Domain(language->grammar(), {{"x", language->startSort(), 0}}),
        language_(std::move(language)),
        guide_(*language_),
        instances_(Instances::of(guide_)) {
    hasExpression = true;
    const ArenaScope scope;
    simplest_ = Kept(findSimplest());
  }

  Nodes smallest() const override { return simplest_.term().nodes(); }

  bool enumerates(Term value) const override { return !language_->isBoth(value); }

  Case draw(Random& random, Nodes size, Term given) const override {
    Case in;
    size = std::max(size, smallest());
    in[principal()] =
        given ? given : program(random, std::max(cheapest(), size * costInPercent() / 100), size);
    return in;
  }

  /// Small programs come first, since they find most faults, and soonest.
  Case drawInRun(Random& random, CaseIndex index) const override {
    constexpr Nodes casesPerNode = 2;
    const Nodes cost = std::min(usualSize(), defaultSize + (static_cast<Nodes>(index) / casesPerNode));
    return caseOf(program(random, std::max(cost, 2 * cheapest()), std::max(largestSize, smallest())));
  }

  Nodes usualSize() const override { return std::max<Nodes>(500, smallest()); }

  bool admits(const Case& in) const override {
    Typing typing(*language_);
    return typing.check(in[principal()], typing.start()) && wellNamed(*language_, in[principal()]);
  }

  /// Less shadowing is simpler, so that a counterexample shadows a name only if that matters.
  bool simpler(const Case& a, const Case& b) const override {
    const auto bulk = [&](Term term) { return std::pair(term.nodes(), repeatedNames(*language_, term)); };
    const auto order = bulk(a[principal()]) <=> bulk(b[principal()]);
    return std::is_eq(order) ? Domain::simpler(a, b) : std::is_lt(order);
  }

  rc::Shrinkable<Sample> shrinkable(const Sample& sample, Evaluate evaluate) const override {
    const auto repair = [this](Case& proposal, const Case& original) {
      Term& term = proposal[principal()];
      term = repaired(*language_, term);
      return term && language_->casesOf(term).size() <= language_->casesOf(original[principal()]).size();
    };
    return shrinkTree(shared_from_this(), passesOf(*language_), sample, std::move(evaluate), repair);
  }

  std::unique_ptr<Enumeration> enumerate(const Alphabet& alphabet, Nodes size,
                                         std::uint64_t most) const override {
    constexpr std::uint64_t longestList = 2'000'000;
    Typing typing(*language_);
    const Goal start = typing.start();
    return std::make_unique<ValidTerms>(std::move(typing), start, alphabet.literals, size,
                                        std::min(most, longestList));
  }

 private:
  Nodes cheapest() const { return guide_.costOf(simplest_.term()); }

  /// Of the nodes of a usual program. `--size` counts every node, and a program that passes it has to be
  /// drawn again.
  std::size_t costInPercent() const {
    if (guide_.hasFreeNodes()) std::call_once(isCostMeasured_, [&] { costInPercent_ = measureCost(); });
    return costInPercent_;
  }

  std::size_t measureCost() const {
    constexpr int programs = 20;
    const ArenaScope scope;
    Random random(Seed{});
    Nodes cost = 0;
    Nodes nodes = 0;
    for (int i = 0; i < programs; ++i) {
      const Term term = program(random, std::max(defaultSize, cheapest()), std::max(largestSize, smallest()));
      cost += guide_.costOf(term);
      nodes += term.nodes();
    }
    return 100 * cost / nodes;
  }

  Term program(Random& random, Nodes mostCost, Nodes mostNodes) const {
    constexpr std::size_t attempts = 8;
    // The percentage of programs. The others reach types of any size.
    constexpr std::size_t typesFirst = 80;
    Dice dice(random);
    Nodes size = cheapest() - 1 + drawSize(random, mostCost - cheapest() + 1);
    const bool isTypesFirst = instances_ && random.percent(typesFirst);
    for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
      const Term term = isTypesFirst
                            ? drawTypesFirst(guide_, *instances_, dice, size)
                            : drawProgram(guide_, dice, size, std::min(mostNodes, 2 * mostCost), attempt);
      // An early choice of a type may leave no room to grow, which is worth one more try.
      if (term && term.nodes() <= mostNodes && (attempt > 0 || 4 * term.nodes() >= size)) return term;
      if (term && term.nodes() > mostNodes)
        size = std::min(size, guide_.costOf(term) * mostNodes / term.nodes());
      size = std::max(cheapest(), size * 7 / 8);
    }
    return simplest_.term();
  }

  Term findSimplest() const {
    constexpr std::uint64_t most = 5'000;
    if (const auto terms = enumerate({{0}}, Enumeration::largestSize, most); terms->limit() > 0)
      return terms->at(0);
    Typing typing(*language_);
    if (const Term term = complete(typing, typing.start(), 200 * most)) return renamed(*language_, term);
    const Declarations& declared = language_->declarations();
    throw Error(located(declared.file, declared.start.at,
                        "found no finite term of sort " + language_->startSort() +
                            " that has this type and binds all its variables"));
  }

  std::shared_ptr<const Language> language_;
  Guide guide_;
  std::optional<Instances> instances_;
  Kept simplest_;
  mutable std::once_flag isCostMeasured_;
  mutable std::size_t costInPercent_ = 100;
};

}  // namespace

DomainPointer programsOf(std::shared_ptr<const Language> language) {
  return std::make_shared<Programs>(std::move(language));
}

}  // namespace propcheck::language
