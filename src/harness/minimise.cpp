#include "harness/minimise.hpp"

#include <rapidcheck/Shrinkable.h>
#include <spdlog/spdlog.h>

#include "harness/signals.hpp"
#include "term/edit.hpp"
#include "term/print.hpp"

namespace propcheck {
namespace {

/// 0, 1, -1 and the first few other literals of the term.
Alphabet alphabetFor(const Domain& domain, Term term) {
  constexpr std::size_t mostLiterals = 6;
  Alphabet alphabet{.freeVariables = std::max(domain.freeVariables, scopeNeeded(term))};
  std::vector<Int>& literals = alphabet.literals;
  forEachSubterm(term, [&](Term part) {
    for (std::size_t i = 0; i < part.operands() && literals.size() < mostLiterals; ++i) {
      const bool known = std::ranges::find(literals, part.operand(i)) != literals.end();
      if (operandKind(part, i) == Field::Kind::integer && !known) literals.push_back(part.operand(i));
    }
  });
  return alphabet;
}

class Minimiser {
 public:
  Minimiser(const Check& check, Sample failing)
      : check_(check), domain_(*check.domain), best_(std::move(failing)) {}

  Minimum run(Nodes size) {
    try {
      // Most faults show on a tiny term. Going straight there repeats the failure least often, which
      // matters when each repetition is a timeout.
      enumerateSimpler(std::min<std::uint64_t>(1'000, check_.effort.enumerated));
      settle();
      if (!certificate_.global && !timedOut_ && restart(size)) settle();
    } catch (const Interrupted&) {
      certificate_.global = false;
    }
    return {best_, certificate_};
  }

 private:
  Term principal() const { return best_[domain_.principal()]; }

  bool hasContext() const { return domain_.hasExpression && domain_.variables.size() > 1; }

  void settle() {
    descend(best_);
    while (sampleSmaller() || enumerateElsewhere() || enumerateSimpler(check_.effort.enumerated))
      descend(best_);
  }

  bool fails(const Case& in) {
    if (interrupted()) throw Interrupted();
    const ArenaScope scope;
    const Verdict verdict = judge(check_, in, observer_);
    timedOut_ |= verdict.timedOut;
    return verdict.failed;
  }

  bool adoptIfFailing(const Case& in) {
    if (!fails(in)) return false;
    best_ = Sample(in, best_);
    return true;
  }

  /// Follows the shrinker down to a local minimum.
  void descend(Sample& failing) {
    auto candidates = domain_.shrinkable(failing, check_.evaluate).shrinks();
    for (std::uint64_t tried = 0; tried < check_.effort.shrinks; ++tried) {
      const auto candidate = candidates.next();
      if (!candidate) break;
      if (Sample sample = candidate->value(); fails(sample.view())) {
        failing = std::move(sample);
        candidates = candidate->shrinks();
      }
    }
    spdlog::debug("{}: shrunk to {}", check_.id, abbreviate(failing[domain_.principal()], 200));
  }

  /// Where enumeration cannot reach, shrinks a few other failures too: they end in other local minima.
  bool restart(Nodes size) {
    constexpr std::size_t restarts = 8;
    size = std::min(size, 3 * principal().nodes());
    bool improved = false;
    std::size_t found = 0;
    for (std::uint64_t index = 0; index < 5 * check_.effort.smallerSamples && found < restarts; ++index) {
      const ArenaScope scope;
      Random random(streamOf(Seed{}, "restart"), CaseIndex{index});
      const Case in = domain_.draw(random, size, Term());
      if (!fails(in)) continue;
      ++found;
      Sample other(in);
      descend(other);
      if (!domain_.simpler(other.view(), best_.view())) continue;
      best_ = other;
      improved = true;
    }
    return improved;
  }

  /// The first few smaller expressions that the shrinker proposes, if there is a context to draw for them.
  std::vector<Kept> nearlyFailing() const {
    constexpr std::size_t most = 60;
    std::vector<Kept> terms;
    if (!hasContext()) return terms;
    auto candidates = domain_.shrinkable(best_, {}).shrinks();
    for (auto next = candidates.next(); next && terms.size() < most; next = candidates.next()) {
      const Kept term = next->value().kept(domain_.principal());
      if (term.term().identity() == principal().identity() && terms.empty()) continue;
      if (term.term().nodes() >= principal().nodes()) break;
      terms.push_back(term);
    }
    return terms;
  }

  /// Looks for a smaller failure in fresh contexts, among fresh terms and those near this one.
  /// The stream ignores the user's seed, so that all seeds tend to meet in one answer.
  bool sampleSmaller() {
    const Nodes size = principal().nodes();
    if (size <= domain_.syntax[domain_.syntax.id(domain_.principal().sort)].smallest) return false;
    const std::vector<Kept> near = nearlyFailing();
    const Seed stream = streamOf(Seed{size}, "smaller");
    for (std::uint64_t index = 0; index < check_.effort.smallerSamples; ++index) {
      const ArenaScope scope;
      Random random(stream, CaseIndex{index});
      const Term given = index % 2 == 0 || near.empty() ? Term() : random.pick(near).term();
      const Case in = domain_.draw(random, size - 1, given);
      if (in[domain_.principal()].nodes() < size && domain_.admits(in) && adoptIfFailing(in)) return true;
    }
    return false;
  }

  /// Tries the smaller expressions in order, each in a fresh context, as --exhaustive would.
  bool enumerateElsewhere() {
    if (!hasContext()) return false;
    const Nodes size = std::min(principal().nodes() - 1, Enumeration::largestSize);
    const auto terms = domain_.enumerate({.freeVariables = domain_.freeVariables}, size);
    for (std::uint64_t index = 0; index < std::min(terms->countUpTo(size), check_.effort.enumerated / 4);
         ++index) {
      const ArenaScope scope;
      Random random(streamOf(Seed{}, "elsewhere"), CaseIndex{index});
      const Case in = domain_.draw(random, size, terms->at(index));
      if (domain_.admits(in) && adoptIfFailing(in)) return true;
    }
    return false;
  }

  /// Tries the smaller terms, which gives the certificate, then the simpler ones of the same size.
  bool enumerateSimpler(std::uint64_t budget) {
    // Ill-typed terms are no cases, but passing over them takes time too.
    const std::uint64_t mostVisited = 5 * budget;
    const Sample current = best_;
    const Nodes size = principal().nodes();
    const Nodes reach = std::min(size, Enumeration::largestSize);
    certificate_ = {.alphabet = alphabetFor(domain_, principal())};
    const auto terms = domain_.enumerate(certificate_.alphabet, reach);
    const std::uint64_t smaller = terms->countUpTo(std::min(size - 1, reach));
    const std::uint64_t end = std::min(terms->countUpTo(reach), mostVisited);

    const Case context = current.view();
    std::uint64_t position = 0;
    for (std::uint64_t tried = 0; position < end && tried < budget; ++position) {
      const ArenaScope scope;
      Case in = context;
      in[domain_.principal()] = terms->at(position);
      if (!domain_.simpler(in, context) || !domain_.admits(in)) continue;
      ++tried;
      if (adoptIfFailing(in)) return true;
      if (position < smaller) certificate_.tried = tried;
    }
    certificate_.global = position >= smaller && size - 1 <= reach;
    return false;
  }

  const Check& check_;
  const Domain& domain_;
  Sample best_;
  Certificate certificate_;
  Observer observer_;
  bool timedOut_ = false;
};

}  // namespace

Minimum minimise(const Check& check, Sample failing, Nodes size) {
  return Minimiser(check, std::move(failing)).run(size);
}

}  // namespace propcheck
