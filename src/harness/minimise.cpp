#include "src/harness/minimise.hpp"

#include <rapidcheck/Shrinkable.h>
#include <spdlog/spdlog.h>

#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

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
  Minimiser(const Check& check, Sample failing, const Confinement& confinement, const Watch& watch)
      : check_(check),
        domain_(*check.domain),
        confinement_(confinement),
        watch_(watch),
        trials_(check, confinement.symptom, watch),
        best_(std::move(failing)) {}

  Minimum run(Nodes size) {
    return resultOf([&] {
      // Most faults show on a tiny term. Going straight there repeats the failure least often, which
      // matters when each repetition is a timeout. But a slow program's time is better spent on passes.
      const bool isSlow =
          check_.outside && check_.casesPerFile() == 1 && confinement_.symptom != Symptom::hang;
      enumerateSimpler(std::min<std::uint64_t>(isSlow ? 30 : 1'000, check_.effort.enumerated / 10));
      settle();
      if (!certificate_.global && restart(size)) settle();
    });
  }

  Minimum reduce() {
    return resultOf([&] { descend(best_); });
  }

 private:
  Minimum resultOf(const std::function<void()>& work) {
    if (auto stopped = untilStopped(work)) certificate_.stopped = std::move(stopped);
    const std::optional<OtherFailure>& other = trials_.smallestOther();
    if (other && hasFewerNodes(other->sample[domain_.principal()])) {
      certificate_.global = false;
      certificate_.other = other;
    }
    return {best_, certificate_, details_, trials_.cost(), trials_.accepted()};
  }

  std::optional<std::size_t> firstFailing(std::span<const Case> cases) {
    if (watch_.onTrial) watch_.onTrial(best_);
    return trials_.firstFailing(cases);
  }

  Term principal() const { return best_[domain_.principal()]; }

  bool hasFewerNodes(Term value) const { return domain_.nodesOf(value) < domain_.nodesOf(principal()); }

  bool hasContext() const { return domain_.hasExpression && domain_.variables.size() > 1; }

  void settle() {
    descend(best_);
    while (sampleSmaller() || enumerateElsewhere() || enumerateSimpler(check_.effort.enumerated))
      descend(best_);
  }

  bool allows(const Case& in) const { return !confinement_.allows || confinement_.allows(in); }

  /// A certificate is about one case.
  void adopt(Sample better, std::vector<Detail> details) {
    best_ = std::move(better);
    details_ = std::move(details);
    certificate_ = {};
  }

  /// The first failure among the cases that `make` gives for `index` and on. `index` ends just after it, or
  /// before `end` if failures with other symptoms make the search too costly.
  template <class Make>
  std::optional<Sample> firstFailing(std::uint64_t& index, std::uint64_t end, Make make) {
    constexpr std::uint64_t mostForOthers = 50;
    const std::uint64_t mostCost = trials_.costOfOthers() + mostForOthers;
    std::vector<Case> cases;
    std::vector<std::uint64_t> indices;
    while (index < end && trials_.costOfOthers() < mostCost) {
      const ArenaScope scope;
      cases.clear();
      indices.clear();
      for (const std::uint64_t stop = std::min(end, index + check_.casesPerFile()); index < stop; ++index) {
        if (const std::optional<Case> in = make(index)) {
          cases.push_back(*in);
          indices.push_back(index);
        }
      }
      if (const auto failing = firstFailing(cases)) {
        index = indices[*failing] + 1;
        return Sample(cases[*failing], best_);
      }
    }
    return {};
  }

  /// Adopts the first failure among the smaller of `count` drawn cases.
  template <class Draw>
  bool adoptDrawn(std::uint64_t count, Draw draw) {
    std::uint64_t index = 0;
    auto failing = firstFailing(index, count, [&](std::uint64_t at) {
      const Case in = draw(at);
      const bool smaller = hasFewerNodes(in[domain_.principal()]);
      return smaller && domain_.admits(in) && allows(in) ? std::optional(in) : std::nullopt;
    });
    if (failing) adopt(std::move(*failing), trials_.details());
    return failing.has_value();
  }

  /// Follows the shrinker down to a local minimum. Of the failures in one batch it takes the simplest.
  /// Batches grow while they bring nothing. It adopts each step that is simpler than the best.
  void descend(Sample failing) {
    const auto firstLength = [&] {
      constexpr Nodes nodesInFirst = 2'000;
      const Nodes fitting = nodesInFirst / failing[domain_.principal()].nodes();
      return std::min<std::size_t>(check_.casesPerFile(), std::clamp<Nodes>(fitting, 4, 48));
    };
    auto candidates = domain_.shrinkable(failing, check_.evaluate).shrinks();
    std::vector<std::pair<Sample, rc::Shrinkable<Sample>>> batch;
    std::vector<Case> cases;
    for (std::uint64_t tried = 0, length = firstLength();; tried += batch.size()) {
      if (tried >= check_.effort.shrinks) {
        if (!domain_.simpler(best_.view(), failing.view()))
          certificate_.stopped = {Stop::trials, "its budget of " + counted(tried, "trial") + " ran out"};
        break;
      }
      batch.clear();
      cases.clear();
      while (batch.size() < length) {
        const auto candidate = candidates.next();
        if (!candidate) break;
        if (Sample sample = candidate->value(); allows(sample.view()))
          batch.emplace_back(std::move(sample), *candidate);
      }
      if (batch.empty()) break;
      std::ranges::sort(batch, [&](const auto& a, const auto& b) {
        return domain_.simpler(a.first.view(), b.first.view());
      });
      for (const auto& [sample, candidate] : batch) cases.push_back(sample.view());
      const auto first = firstFailing(cases);
      length = std::min<std::uint64_t>(2 * length, check_.casesPerFile());
      if (!first) continue;
      failing = batch[*first].first;
      length = firstLength();
      if (domain_.simpler(failing.view(), best_.view())) adopt(failing, trials_.details());
      candidates = batch[*first].second.shrinks();
    }
    spdlog::debug("{}: shrunk to {}", check_.id, abbreviate(failing[domain_.principal()], 200));
  }

  /// Where enumeration cannot reach, shrinks a few other failures too: they end in other local minima.
  bool restart(Nodes size) {
    constexpr std::size_t restarts = 8;
    size = std::min(size, 3 * principal().nodes());
    const auto draw = [&](std::uint64_t at) {
      Random random(streamOf(Seed{}, "restart"), CaseIndex{at});
      const Case in = domain_.draw(random, size, Term());
      return allows(in) ? std::optional(in) : std::nullopt;
    };
    const Sample before = best_;
    std::uint64_t index = 0;
    for (std::size_t found = 0; found < restarts && trials_.canAffordMore(); ++found) {
      std::optional<Sample> other = firstFailing(index, 5 * check_.effort.smallerSamples, draw);
      if (!other) break;
      if (domain_.simpler(other->view(), best_.view())) adopt(*other, trials_.details());
      descend(*other);
    }
    return domain_.simpler(best_.view(), before.view());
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
    if (size <= domain_.smallest()) return false;
    const std::vector<Kept> near = nearlyFailing();
    const Seed stream = streamOf(Seed{size}, "smaller");
    // Without a context only other literals could make a difference, which is seldom worth a request.
    const std::uint64_t count = check_.effort.smallerSamples / (check_.outside && !hasContext() ? 20 : 1);
    return adoptDrawn(count, [&](std::uint64_t index) {
      Random random(stream, CaseIndex{index});
      const Term given = index % 2 == 0 || near.empty() ? Term() : random.pick(near).term();
      return domain_.draw(random, size - 1, given);
    });
  }

  /// Tries the smaller expressions in order, each in a fresh context, as --exhaustive would.
  bool enumerateElsewhere() {
    if (!hasContext()) return false;
    const Nodes size = std::min(principal().nodes() - 1, Enumeration::largestSize);
    const std::uint64_t most = check_.effort.enumerated / 4;
    const auto terms = domain_.enumerate({.freeVariables = domain_.freeVariables}, size, most);
    return adoptDrawn(std::min({terms->countUpTo(size), terms->limit(), most}), [&](std::uint64_t index) {
      Random random(streamOf(Seed{}, "elsewhere"), CaseIndex{index});
      return domain_.draw(random, size, terms->at(index));
    });
  }

  /// Tries the smaller terms, which gives the certificate, then the simpler ones of the same size.
  /// A failure outside the confinement is not taken, but the certificate ends there.
  bool enumerateSimpler(std::uint64_t budget) {
    // Ill-typed terms are no cases, but passing over them takes time too.
    const std::uint64_t mostVisited = 5 * budget;
    const Sample current = best_;
    const Nodes size = domain_.nodesOf(principal());
    const Nodes largestSmaller = size == 0 ? 0 : domain_.mostConstructorsFor(size - 1);
    const Nodes reach = std::min(std::max(principal().nodes(), largestSmaller), Enumeration::largestSize);
    const Alphabet alphabet = alphabetFor(domain_, principal());
    const auto terms = domain_.enumerate(alphabet, reach, mostVisited);
    const std::uint64_t smaller = terms->countUpTo(std::min(largestSmaller, reach));
    const std::uint64_t end = std::min({terms->countUpTo(reach), terms->limit(), mostVisited});

    const Case context = current.view();
    std::uint64_t tried = 0;
    std::vector<std::uint64_t> withFewerNodes;
    std::uint64_t passed = end;  // Every case below this position has held.
    const auto make = [&](std::uint64_t position) -> std::optional<Case> {
      if (tried == budget) passed = std::min(passed, position);
      if (position >= passed) return {};
      Case in = context;
      in[domain_.principal()] = terms->at(position);
      if (!domain_.simpler(in, context) || !domain_.admits(in)) return {};
      ++tried;
      if (hasFewerNodes(in[domain_.principal()])) withFewerNodes.push_back(position);
      return in;
    };
    std::uint64_t next = 0;
    const std::optional<Sample> failing = firstFailing(next, end, make);
    if (failing && allows(failing->view())) {
      adopt(*failing, trials_.details());
      return true;
    }
    passed = std::min(passed, failing ? next - 1 : next);
    const auto count = std::ranges::lower_bound(withFewerNodes, passed) - withFewerNodes.begin();
    const bool reachedAll = passed >= smaller && largestSmaller <= reach;
    certificate_ = {.global = reachedAll && domain_.enumerates(principal()),
                    .tried = static_cast<std::uint64_t>(count),
                    .alphabet = alphabet,
                    .leftOutTexts = terms->leavesOutTexts(),
                    .outOfBudget = !reachedAll && !failing,
                    .stopped = certificate_.stopped};
    return false;
  }

  const Check& check_;
  const Domain& domain_;
  const Confinement& confinement_;
  const Watch& watch_;
  Trials trials_;
  Sample best_;
  std::vector<Detail> details_;
  Certificate certificate_;
};

}  // namespace

Minimum minimise(const Check& check, Sample failing, Nodes size, const Confinement& confinement,
                 const Watch& watch) {
  return Minimiser(check, std::move(failing), confinement, watch).run(size);
}

Minimum reduce(const Check& check, Sample failing, const Confinement& confinement, const Watch& watch) {
  return Minimiser(check, std::move(failing), confinement, watch).reduce();
}

}  // namespace propcheck
