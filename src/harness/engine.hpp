// The one engine behind `propcheck`, `ctest` and the library: search, minimise, explain.
#pragma once

#include "src/harness/calculation.hpp"
#include "src/harness/counterexample.hpp"

namespace propcheck {

enum class Status : std::uint8_t { passed, failed, inconclusive, proved };
constexpr std::array<std::string_view, 4> statusNames{"passed", "failed", "inconclusive", "proved"};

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
  /// A case that the reference failed on, or that shows why there is no verdict.
  std::optional<Exhibit> witness{};
  /// What does not decide the status, but should not go unseen.
  std::vector<Detail> warnings{};
  ProofAccount proof{};

  bool holds() const { return status == Status::passed || status == Status::proved; }
  std::vector<std::string> rulesNeverFired() const;
};

/// The command that runs one check with a plan.
using CommandFor = std::function<std::string(const Check&, const Plan&)>;

/// What a run has to say before its result.
struct Listener {
  /// About ten times a second; each text replaces the one before.
  std::function<void(const std::string&)> progress{};
  std::function<void(const std::string&)> announce{};
  /// Gets the result so far, as soon as it has one more.
  std::function<void(const Result&)> onCounterexample{};
};

Result run(const Check& check, const Plan& plan, const CommandFor& command, const Listener& listener = {});

struct Replay {
  Sequence cases;
  std::string file;
  /// Runs it again.
  std::string command;
};

/// If the saved case has become vacuous, or its answer is an error, fresh cases must show that the setup
/// works.
Result replay(const Check& check, const Replay& saved, const CommandFor& command);

}  // namespace propcheck
