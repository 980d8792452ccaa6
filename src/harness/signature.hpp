// What a fault needs in order to show, as far as the cases next to its smallest one tell.
#pragma once

#include "src/harness/counterexample.hpp"

namespace propcheck {

/// A constructor, a word of its source text, or a magnitude that some literal reaches; the second of a kind
/// is another feature than the first.
enum class Feature : std::uint64_t {};
/// Sorted.
using Features = std::vector<Feature>;

/// The simplest constructor of each sort is no feature: shrinking puts it wherever nothing else matters.
Features featuresOf(const Check& check, const Case& in);

class Signature {
 public:
  /// Asks the check about a few cases that each lack something of the counterexample.
  Signature(const Check& check, const Counterexample& found);

  Symptom symptom() const { return symptom_; }
  /// Whether the case has all that this fault needs. Every case does if the simplest leaf fails.
  bool isMetBy(const Features& features) const;
  /// Whether it has any of that.
  bool isRelatedTo(const Features& features) const;
  bool needsNothing() const { return needs_.empty(); }
  /// Whether a crash or a refusal wrote the same as this one did.
  bool hasMessageOf(const std::vector<Detail>& details) const;

 private:
  Symptom symptom_;
  std::string message_;
  /// A case needs one feature of each.
  std::vector<Features> needs_;
};

}  // namespace propcheck
