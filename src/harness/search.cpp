#include "harness/search.hpp"

#include <atomic>
#include <bit>
#include <condition_variable>
#include <deque>
#include <list>
#include <map>
#include <mutex>
#include <utility>

#include "harness/signals.hpp"
#include "support/threads.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

/// Consecutive cases, cut after each failure. The last stretch has none yet.
struct Stretches {
  Found& open() { return all.back(); }
  void add(Found next) {
    open().tally.add(next.tally);
    open().cutShort |= next.cutShort;
    if (next.failure) close(std::move(*next.failure));
  }
  void close(Failure failure) {
    open().failure = std::move(failure);
    all.emplace_back();
  }

  std::deque<Found> all{Found()};
};

/// Threads claim blocks of consecutive cases. Finished blocks are added up in their order, so that
/// the tally stops at a failure just as one thread's would. The threads rest while failures are looked at.
class Search {
 public:
  Search(const Check& check, const Plan& plan)
      : check_(check), plan_(plan), cases_(check, plan), timeLeft_(plan.time) {
    // A case's company in a batch must not depend on the number of threads.
    blockLength_ = check.judgeBatch
                       ? check.batch
                       : std::clamp<std::uint64_t>(cases_.count() / (std::uint64_t{16} * plan.jobs), 1, 1024);
  }

  Found run(const Progress& progress, const React& react) {
    for (;;) {
      runThreads(progress);
      if (committed_.all.size() == 1) return std::move(committed_.open());
      while (committed_.all.size() > 1) {
        Found found = std::move(committed_.all.front());
        committed_.all.pop_front();
        if (!react || !goesOnAfter(found, react)) return found;
        found.tally.add(committed_.all.front().tally);
        committed_.all.front().tally = std::move(found.tally);
      }
    }
  }

 private:
  bool goesOnAfter(const Found& found, const React& react) {
    const auto start = Clock::now();
    const Reaction reaction = found.failure ? react(*found.failure, found.tally.cases) : Reaction::stop;
    if (timeLeft_ && reaction == Reaction::isKnown) *timeLeft_ -= Clock::now() - start;
    return reaction != Reaction::stop && !interrupted() && !timeIsOver();
  }

  bool timeIsOver() const { return timeLeft_ && *timeLeft_ <= Seconds(0); }

  void runThreads(const Progress& progress) {
    failureWaits_ = false;
    threadsDone_ = 0;
    std::list<DeepThread> workers;
    const auto threads = std::min<std::uint64_t>(plan_.jobs, cases_.count());
    try {
      while (workers.size() < threads) workers.emplace_back([this] { work(); });
      supervise(threads, progress);
    } catch (...) {
      stop_ = true;
      throw;
    }
    for (DeepThread& worker : workers) worker.join();
  }

  void supervise(std::uint64_t threads, const Progress& progress) {
    constexpr Seconds tick(0.1);
    std::unique_lock lock(mutex_);
    for (bool done = false; !done;) {
      const auto start = Clock::now();
      const Seconds wait = timeLeft_ && !stop_ ? std::min(tick, *timeLeft_) : tick;
      done = finished_.wait_for(lock, wait, [&] { return threadsDone_ == threads; });
      if (timeLeft_) *timeLeft_ -= Clock::now() - start;
      if (timeIsOver()) stop_ = true;
      if (progress && !done) progress(committed_.all.front().tally.cases);
    }
  }

  void work() {
    const CrashStack crashStack;
    std::exception_ptr thrown;
    try {
      while (!failureWaits_ && runNextBlock()) {
      }
    } catch (...) {
      thrown = std::current_exception();
      stop_ = true;
    }
    const std::scoped_lock lock(mutex_);
    ++threadsDone_;
    finished_.notify_one();
    if (thrown) std::rethrow_exception(thrown);
  }

  struct Block {
    std::uint64_t begin;
    std::uint64_t end;
    Observer observer{};
    Stretches stretches{};
  };

  bool runNextBlock() {
    const std::uint64_t number = nextBlock_++;
    const std::uint64_t begin = number * blockLength_;
    if (begin >= cases_.count()) return false;

    Block block{begin, begin + std::min(blockLength_, cases_.count() - begin)};
    try {
      if (check_.judgeBatch) {
        runBatch(block);
      } else {
        for (auto position = begin; isWanted(block, position); ++position) runCase(block, position);
      }
    } catch (const Interrupted&) {
      block.stretches.open().cutShort = true;
    }
    noteObserved(block);
    const bool goOn = !block.stretches.open().cutShort;

    const std::scoped_lock lock(mutex_);
    waiting_.emplace(number, std::move(block.stretches));
    for (; !waiting_.empty() && waiting_.begin()->first == blocksCommitted_; ++blocksCommitted_) {
      for (Found& stretch : waiting_.begin()->second.all) commit(std::move(stretch));
      waiting_.erase(waiting_.begin());
    }
    return goOn;
  }

  /// Throws Interrupted if the search must end before this case.
  bool isWanted(const Block& block, std::uint64_t position) const {
    if (position >= block.end || position > lastWanted_) return false;
    if (stop_ || interrupted()) throw Interrupted();
    return true;
  }

  void runCase(Block& block, std::uint64_t position) {
    const ArenaScope scope;
    const Domain& domain = *check_.domain;
    Random random = cases_.randomFor(position);
    const Term given = cases_.given(position);
    Case in = domain.draw(random, plan_.size, given);
    if (given && !domain.admits(in)) return;

    Verdict verdict = judge(check_, in, block.observer);
    // An enumerated expression has only this one case, so a context that makes it vacuous is drawn again.
    for (int retry = 0; given && retry < 5 &&
                        (verdict.outcome == Outcome::premiseFalse || verdict.outcome == Outcome::stuck);
         ++retry) {
      in = domain.draw(random, plan_.size, given);
      verdict = judge(check_, in, block.observer);
    }
    record(block, position, in, verdict);
  }

  void runBatch(Block& block) {
    const ArenaScope scope;
    std::vector<Case> cases;
    for (auto position = block.begin; isWanted(block, position); ++position)
      cases.push_back(cases_.at(position));
    std::uint64_t position = block.begin;
    Runs runs = 0;
    check_.judgeBatch(cases, block.observer, [&](const Case& in, Verdict verdict) {
      record(block, position++, in, verdict);
      if (block.begin == 0 && block.stretches.all.front().tally.hopeless()) return false;
      // Even when the time is over, the verdicts that one run has given are worth having.
      const bool ranAgain =
          std::exchange(runs, block.observer.runs) != block.observer.runs && position > block.begin + 1;
      return ranAgain ? isWanted(block, position) : position <= lastWanted_;
    });
  }

  void record(Block& block, std::uint64_t position, const Case& in, Verdict& verdict) {
    const Domain& domain = *check_.domain;
    block.stretches.open().tally.count(verdict.outcome,
                                       domain.hasExpression ? in[domain.principal()].nodes() : 0);
    if (!verdict.failed) return;
    noteObserved(block);
    block.stretches.close({cases_.indexOf(position), Sample(in), std::move(verdict)});
    const std::scoped_lock lock(mutex_);
    failureWaits_ = true;
    if (plan_.failures == 1) lastWanted_ = std::min(lastWanted_.load(), position);
  }

  static void noteObserved(Block& block) {
    block.stretches.open().tally.fired = block.observer.fired;
    block.stretches.open().tally.reference = block.observer.reference;
  }

  void commit(Found stretch) {
    if (committed_.all.front().tally.hopeless()) return;
    committed_.add(std::move(stretch));
    if (committed_.all.front().tally.hopeless()) stop_ = true;
  }

  const Check& check_;
  const Plan& plan_;
  Cases cases_;
  std::optional<Seconds> timeLeft_;
  std::uint64_t blockLength_ = 0;
  std::atomic<std::uint64_t> lastWanted_ = std::numeric_limits<std::uint64_t>::max();
  std::atomic<bool> failureWaits_ = false;
  std::atomic<bool> stop_ = false;

  std::atomic<std::uint64_t> nextBlock_ = 0;
  std::mutex mutex_;
  std::condition_variable finished_;
  std::uint64_t threadsDone_ = 0;
  std::map<std::uint64_t, Stretches> waiting_;
  std::uint64_t blocksCommitted_ = 0;
  Stretches committed_;
};

}  // namespace

std::uint64_t Tally::vacuous() const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    total += isVacuous(static_cast<Outcome>(i)) ? outcomes[i] : 0;
  return total;
}

bool Tally::hopeless() const {
  // Each hang costs a whole timeout.
  const std::uint64_t failed = (*this)[Outcome::evalFailed];
  const std::uint64_t hung = (*this)[Outcome::evalHung];
  return failed + hung == cases && failed + (8 * hung) >= 64;
}

void Tally::count(Outcome outcome, Nodes size) {
  ++cases;
  ++outcomes[static_cast<std::size_t>(outcome)];
  if (size == 0) return;
  nodes += size;
  largest = std::max(largest, size);
  ++sizes[std::min<std::size_t>(std::bit_width(size), sizes.size()) - 1];
}

void Tally::add(const Tally& other) {
  cases += other.cases;
  nodes += other.nodes;
  largest = std::max(largest, other.largest);
  std::ranges::transform(sizes, other.sizes, sizes.begin(), std::plus<>());
  std::ranges::transform(outcomes, other.outcomes, outcomes.begin(), std::plus<>());
  for (const Opcode rule : other.fired.all()) fired.insert(rule);
  reference.add(other.reference);
}

Found search(const Check& check, const Plan& plan, const Progress& progress, const React& react) {
  return Search(check, plan).run(progress, react);
}

}  // namespace propcheck
