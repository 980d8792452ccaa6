// The one engine behind `propcheck`, `ctest` and the library: search, minimise, explain.
#pragma once

#include "harness/minimise.hpp"
#include "harness/search.hpp"

namespace propcheck {

enum class Status : std::uint8_t { passed, failed, inconclusive };
constexpr std::array<std::string_view, 3> statusNames{"passed", "failed", "inconclusive"};

struct Counterexample {
  Sample sample;
  std::vector<Detail> details;
  /// Absent for a saved counterexample, which is run as it is.
  std::optional<Certificate> certificate{};
  Nodes nodesAsFound = 0;
  /// Whether the same case passed when it was run again.
  bool flaky = false;
  std::string reproduce{};
  Symptom symptom{};
};

struct Result {
  Check check;
  Status status = Status::passed;
  /// Why it is inconclusive, or what else the reader should know.
  std::string note{};
  /// The saved counterexample that was run, if any.
  std::string file{};
  Tally tally{};
  Seconds time{};
  /// In the order found; there is one unless the plan asked for more.
  std::vector<Counterexample> counterexamples{};
  /// A case that the reference failed on, or that shows its one answer to everything.
  std::shared_ptr<const ReferenceLog::Entry> witness{};

  std::vector<std::string> rulesNeverFired() const;
};

/// The command that runs one check with a plan.
using CommandFor = std::function<std::string(const Check&, const Plan&)>;

Result run(const Check& check, const Plan& plan, const CommandFor& command, const Progress& progress = {});
/// Runs one saved case, which `command` runs again.
Result replay(const Check& check, const Sample& sample, const std::string& file, const std::string& command);

}  // namespace propcheck
