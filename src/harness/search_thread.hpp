// One thread of a search: its processes, and how it runs a block of cases.
#pragma once

#include <deque>

#include "src/harness/process_pool.hpp"
#include "src/harness/search.hpp"

namespace propcheck {

/// The cases from one position up to another.
struct Block {
  std::uint64_t length() const { return end - begin; }

  std::uint64_t begin;
  std::uint64_t end;
};

/// Consecutive cases, cut after each failure. The last segment has none yet.
struct Segments {
  SearchResult& open() { return all.back(); }
  std::size_t failures() const { return all.size() - 1; }
  void add(SearchResult next);
  void close(Failure failure);

  std::deque<SearchResult> all{SearchResult()};
};

/// Shared by all the threads of a search.
struct SearchLimits {
  static constexpr std::uint64_t noLimit = std::numeric_limits<std::uint64_t>::max();

  std::atomic<std::uint64_t> lastWanted = noLimit;
  std::atomic<bool> stop = false;
  /// Set once a program has gone wrong only because requests were sent ahead.
  std::atomic<bool> oneAtATime = false;
  /// Until there is a counterexample, which should not wait for other failures.
  bool endsAtFailure = true;
};

class SearchThread {
 public:
  SearchThread(const Check& check, Cases& cases, SearchLimits& limits)
      : check_(check), cases_(cases), limits_(limits) {}

  /// How long its next block should be, if the check sends requests ahead.
  std::uint64_t reach() const;
  Segments run(Block block);
  /// As `ProcessPool::end`.
  Verdict endProcesses();
  const History& history() const { return history_; }
  bool hasRun() const { return hasRun_; }

 private:
  enum class Asking : std::uint8_t { oneAtATime, inBatch };

  /// One run of a block.
  struct Attempt {
    Block block;
    Asking asking;
    /// It ends at this many.
    std::size_t mostFailures;
    /// Whether it looks into a failure, and so must not end for lack of time.
    bool isRerun = false;
    Observer observer{};
    Segments segments{};
  };

  Segments carryOut(Attempt attempt);
  void askOneAtATime(Attempt& attempt);
  void askInBatch(Attempt& attempt);
  Segments rerun(Block block, Segments suspected);
  void replay(const History& earlier);

  /// Throws Interrupted if the search must end before this case.
  bool isWanted(const Attempt& attempt, std::uint64_t position) const;
  bool isCase(const Case& in) const { return !cases_.areEnumerated() || check_.domain->admits(in); }
  void record(Attempt& attempt, std::uint64_t position, const Case& in, Verdict& verdict);
  void redraw(Attempt& attempt, std::uint64_t position);
  void count(Attempt& attempt, std::uint64_t position, const Case& in, Verdict& verdict);
  std::size_t mostFailures() const { return limits_.endsAtFailure ? 1 : SearchLimits::noLimit; }

  const Check& check_;
  Cases& cases_;
  SearchLimits& limits_;
  ProcessPool pool_;
  History history_;
  bool hasRun_ = false;
  /// How many cases in a row have held, and the time that each of the latest block took.
  std::uint64_t streak_ = 0;
  Seconds pace_{1};
};

}  // namespace propcheck
