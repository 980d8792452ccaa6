// Telling a new fault from a known one met again, by what the smallest cases are made of.
#pragma once

#include "src/harness/counterexample.hpp"

namespace propcheck {

class Triage {
 public:
  Triage(const Check& check, Nodes size);

  /// Takes note of a counterexample that is reported.
  void remember(const Counterexample& found);
  /// A failure that has all that a known one has is most likely that one. Such failures get only about as
  /// many trials as the search has had cases.
  bool isWorthExamining(const Failure& failure, std::uint64_t casesSoFar) const;
  /// The failure at its smallest under `trials`, unless it turns out to be a known one.
  std::optional<Minimum> minimumIfNew(const Check& trials, const Counterexample& found, const Watch& watch);

 private:
  /// A constructor, a constructor's choice of a text, or a magnitude that some literal reaches.
  enum class Feature : std::uint64_t {};
  /// Sorted.
  using Features = std::vector<Feature>;

  struct Makeup {
    Features all{};
    /// Without the magnitudes.
    Features forms{};
    /// Those of the nodes with children.
    Features structure{};
    Nodes nodes = 0;
    std::size_t branches = 0;
  };
  struct Known {
    Makeup makeup;
    Symptom symptom;

    bool explains(const Makeup& other, Symptom otherSymptom) const {
      return symptom == otherSymptom && std::ranges::includes(other.all, makeup.all);
    }
  };

  Makeup makeupOf(const Case& in) const;
  static bool areRelated(const Makeup& a, const Makeup& b);
  /// Whether the plainest leaf fails.
  bool knowsThePlainest(Symptom symptom) const;
  /// Nearly every case shrinks to that leaf, so once it fails, another fault shows only above it.
  bool staysAboveThePlainest(const Makeup& makeup, Symptom symptom) const;
  bool isKnown(const Makeup& minimum, Symptom symptom) const;
  /// Allows no feature that the case lacks, apart from the plainest leaves.
  Confinement within(const Sample& sample, Symptom symptom) const;
  /// Allows no feature that only the unrelated known faults have.
  Confinement awayFromOthers(const Makeup& makeup, Symptom symptom) const;

  const Check& check_;
  Nodes size_;
  /// The simplest constructor of each sort. Shrinking puts it wherever nothing else matters, so it tells
  /// nothing.
  Features fillers_;
  std::vector<Known> known_;
  /// Failures that shrank into known ones. That may have been chance, so they rule nothing out.
  std::vector<Known> metAgain_;
  std::uint64_t triedInVain_ = 0;
};

}  // namespace propcheck
