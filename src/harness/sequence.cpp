#include "src/harness/sequence.hpp"

#include <rapidcheck/Shrinkable.h>

#include "src/harness/delta_debugging.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using Element = Sequence::value_type;

/// A sequence of more cases than this is taken to fill something up.
constexpr std::size_t few = 8;

class Shortener {
 public:
  Shortener(const Check& check, FailingSequence failing, const Watch& watch)
      : check_(check), watch_(watch), best_(std::move(failing)) {}

  FailingSequence run() {
    best_.stopped = untilStopped([&] {
      dropParts(few);
      if (cases().size() > few) repeatOneCase();
      dropParts(cases().size());
      // A single case has a better shrinker.
      while (cases().size() > 1 && shrinkEach()) dropParts(cases().size());
    });
    return std::move(best_);
  }

 private:
  const Sequence& cases() const { return best_.cases; }
  Nodes nodesOf(const Sample& sample) const { return sample[check_.domain->principal()].nodes(); }

  /// Adopts the candidate, up to its first failure, if that has the symptom.
  bool fails(Sequence candidate) {
    watch_.requireTime();
    if (trials_++ == check_.effort.shrinks / 20)
      throw Stopped{Stop::trials, "its budget of " + counted(trials_ - 1, "trial") + " ran out"};
    if (watch_.onTrial) watch_.onTrial(*cases().back());
    Observer observer{.explaining = true, .shrinking = true};
    FreshRun fresh = judgeAfresh(check_, candidate, observer);
    if (!fresh.verdict.failed || fresh.verdict.symptom != best_.verdict.symptom) return false;
    candidate.resize(fresh.length);
    best_ = {std::move(candidate), std::move(fresh.verdict)};
    return true;
  }

  void dropParts(std::size_t mostParts) {
    leaveOutParts(cases(), mostParts, [&](const Sequence& rest) { return fails(rest); });
  }

  /// What fills up can mostly be filled by one case over and over.
  void repeatOneCase() {
    constexpr std::size_t candidates = 8;
    Sequence largest = cases();
    std::ranges::sort(largest, std::greater<>(), [&](const Element& each) { return nodesOf(*each); });
    largest.resize(std::min(candidates, largest.size()));
    const Element last = cases().back();
    largest.push_back(last);
    for (const Element& each : largest) {
      Sequence candidate(cases().size() - 1, each);
      candidate.push_back(last);
      fails(std::move(candidate));
    }
    if (cases().front() != cases().back()) fails(Sequence(cases().size() + 1, cases().front()));
  }

  /// From the failing case backwards. Gives whether any became simpler.
  bool shrinkEach() {
    bool improved = false;
    Sequence done;
    for (std::size_t at = cases().size(); at > 0; at = std::min(at - 1, cases().size())) {
      if (std::ranges::count(done, cases()[at - 1]) > 0) continue;
      done.push_back(cases()[at - 1]);
      improved |= shrinkEverywhere(done.back());
    }
    return improved;
  }

  /// A case that helps to fill something up needs its size, so few trials go into it.
  bool shrinkEverywhere(Element& element) {
    constexpr std::size_t mostInVain = 12;
    const Element original = element;
    zeroLiterals(element);
    auto candidates = check_.domain->shrinkable(*element, {}).shrinks();
    for (std::size_t inVain = 0; inVain < mostInVain || cases().size() <= few; ++inVain) {
      const auto candidate = candidates.next();
      if (!candidate || std::ranges::count(cases(), element) == 0) break;
      const Nodes before = nodesOf(*element);
      if (!replace(element, candidate->value())) continue;
      if (nodesOf(*element) < before) inVain = 0;
      candidates = candidate->shrinks();
    }
    return nodesOf(*element) < nodesOf(*original) || (element != original && cases().size() <= few);
  }

  void zeroLiterals(Element& element) {
    const ArenaScope scope;
    const Domain& domain = *check_.domain;
    Case in = element->view();
    in[domain.principal()] = mapOperands(in[domain.principal()], Field::Kind::integer, [](Int) { return 0; });
    if (domain.simpler(in, element->view()) && domain.admits(in)) replace(element, Sample(in));
  }

  /// Gives whether the sequence still fails.
  bool replace(Element& element, Sample with) {
    const Element simpler = std::make_shared<const Sample>(std::move(with));
    Sequence changed = cases();
    std::ranges::replace(changed, element, simpler);
    if (!fails(std::move(changed))) return false;
    element = simpler;
    return true;
  }

  const Check& check_;
  const Watch& watch_;
  FailingSequence best_;
  std::uint64_t trials_ = 0;
};

}  // namespace

FailingSequence shorten(const Check& check, FailingSequence failing, const Watch& watch) {
  return Shortener(check, std::move(failing), watch).run();
}

}  // namespace propcheck
