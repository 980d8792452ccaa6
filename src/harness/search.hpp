// Running a check's cases, on any number of threads, until enough of them have failed.
#pragma once

#include "src/harness/confirm.hpp"
#include "src/harness/plan.hpp"
#include "src/harness/tally.hpp"

namespace propcheck {

/// The positions of the latest cases that held in one pool of processes. A copy stays as it was, and is
/// cheap.
class History {
 public:
  void add(std::uint64_t position);
  /// Without the latest ones, from that position on. Nothing may be added to it.
  History before(std::uint64_t position) const;
  std::span<const std::uint64_t> positions() const { return std::span(*all_).first(length_); }

 private:
  std::shared_ptr<std::vector<std::uint64_t>> all_ = std::make_shared<std::vector<std::uint64_t>>();
  std::size_t length_ = 0;
};

/// As the search saw it: neither confirmed nor shrunk.
struct Failure {
  CaseIndex index;
  Sample sample;
  Verdict verdict;
  History history{};
};

struct SearchResult {
  Tally tally;
  /// How many of the tally's cases failed.
  std::uint64_t failures = 0;
  /// The one at which the search ended.
  std::optional<Failure> failure;
  /// Whether time or an interrupt ended the search before its cases did.
  bool cutShort = false;
  /// Whether the time ended while a program had long kept it waiting.
  bool stalled = false;
  /// Whether more than one thread ran cases.
  bool wasParallel = false;
  /// The case of the tally's example of an answer.
  std::optional<Sample> example{};
  std::vector<Detail> warnings{};
};

/// Called about ten times a second with the number of cases so far.
using Progress = std::function<void(std::uint64_t cases)>;

/// Draws again the cases that a failure's processes had been asked before it.
using EarlierCases = std::function<Sequence()>;

/// What a search does with its failures. No process of the search runs meanwhile, since a program may not
/// bear a second copy of itself.
class FailureHandler {
 public:
  /// The time spent on a new failure does not count against the plan. After one that does not show by itself,
  /// the cases that followed it are run again.
  enum class Reaction : std::uint8_t { stop, isNew, isKnown, wasUnsteady };

  virtual ~FailureHandler() = default;
  virtual bool isWorthExamining(const Failure& failure, const Tally& soFar) const = 0;
  virtual Reaction examine(const Failure& failure, const EarlierCases& earlier, const Tally& soFar) = 0;
  /// Once there is one, a program that stops working ends the search with a warning, and is no error.
  virtual bool hasCounterexample() const = 0;
};

/// Failures come in the order of their indices, however many threads look. Without a handler the first one
/// ends it.
SearchResult search(const Check& check, const Plan& plan, const Progress& progress = {},
                    FailureHandler* handler = nullptr);

}  // namespace propcheck
