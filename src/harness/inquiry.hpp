// Turns the failures of a search into distinct counterexamples.
#pragma once

#include "src/harness/engine.hpp"
#include "src/harness/triage.hpp"

namespace propcheck {

class Inquiry {
 public:
  Inquiry(const Check& check, const Plan& plan, const CommandFor& command, const Voice& voice);

  bool isWorthALook(const Failure& failure, std::uint64_t casesSoFar) const;
  Reaction lookInto(const Failure& failure, const Recall& earlier);
  /// One hang that did not repeat is none: any machine stalls now and then.
  bool hasFailure() const;
  /// Gives the result its counterexamples. A failure that did not repeat is one only if there is no other.
  void conclude(Result& result);

 private:
  Reaction lookForFirst(const Failure& failure, const Recall& earlier);
  Reaction lookForAnother(const Failure& failure, const Recall& earlier);
  Reaction keep(const Failure& failure, Counterexample counterexample);
  Shrink minimising() const;
  Watch watch() const;
  void announce(const std::string& text) const;
  std::string commandFor(const Failure& failure, const Counterexample& counterexample) const;

  const Check& check_;
  const Plan& plan_;
  const CommandFor& command_;
  const Voice& voice_;
  Nodes size_;
  Triage triage_;
  std::vector<Counterexample> found_;
  std::vector<Counterexample> unrepeated_;
};

}  // namespace propcheck
