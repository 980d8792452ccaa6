// One thread of a search: its processes, and how it runs a block of cases.
#pragma once

#include <atomic>
#include <deque>

#include "src/harness/cohort.hpp"
#include "src/harness/search.hpp"

namespace propcheck {

/// The cases from one position up to another.
struct Block {
  std::uint64_t length() const { return end - begin; }

  std::uint64_t begin;
  std::uint64_t end;
};

/// Consecutive cases, cut after each failure. The last stretch has none yet.
struct Stretches {
  Found& open() { return all.back(); }
  std::size_t failures() const { return all.size() - 1; }
  void add(Found next);
  void close(Failure failure);

  std::deque<Found> all{Found()};
};

/// What holds all the lanes of a search back.
struct Reins {
  static constexpr std::uint64_t noLimit = std::numeric_limits<std::uint64_t>::max();

  std::atomic<std::uint64_t> lastWanted = noLimit;
  std::atomic<bool> stop = false;
  /// Set once a program has gone wrong only because requests were sent ahead.
  std::atomic<bool> oneAtATime = false;
};

class Lane {
 public:
  Lane(const Check& check, const Plan& plan, Cases& cases, Reins& reins)
      : check_(check), plan_(plan), cases_(cases), reins_(reins) {}

  /// How long its next block should be, if the check sends requests ahead.
  std::uint64_t reach() const;
  Stretches run(Block block);
  /// As `Cohort::end`.
  Verdict endCohort();
  const History& history() const { return history_; }

 private:
  /// One go at a block.
  struct Attempt {
    Block block;
    /// It ends at this many.
    std::size_t mostFailures;
    /// Whether it looks into a failure, and so must not end for lack of time.
    bool isRetrial = false;
    Observer observer{};
    Stretches stretches{};
  };
  using Manner = void (Lane::*)(Attempt&);

  Stretches attempt(Manner manner, Attempt attempt);
  void singly(Attempt& attempt);
  void ahead(Attempt& attempt);
  void inOneFile(Attempt& attempt);
  Stretches retry(Block block, Stretches suspect);
  Stretches retryReference(Block block);
  void replay(const History& earlier);

  /// Throws Interrupted if the search must end before this case.
  bool isWanted(const Attempt& attempt, std::uint64_t position) const;
  void runCase(Attempt& attempt, std::uint64_t position, const Case& in);
  void runEnumerated(Attempt& attempt, std::uint64_t position);
  void record(Attempt& attempt, std::uint64_t position, const Case& in, Verdict& verdict);
  static void noteObserved(Attempt& attempt);
  std::size_t mostFailures() const;

  const Check& check_;
  const Plan& plan_;
  Cases& cases_;
  Reins& reins_;
  Cohort cohort_;
  History history_;
  /// How many cases in a row have held, and the time that each of the latest block took.
  std::uint64_t streak_ = 0;
  Seconds pace_{1};
};

}  // namespace propcheck
