#include "src/harness/search.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <list>
#include <map>
#include <mutex>
#include <utility>

#include "src/harness/cohort.hpp"
#include "src/harness/signals.hpp"
#include "src/support/threads.hpp"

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

/// One thread's processes, and what they have been asked.
struct Lane {
  Cohort cohort;
  History history;
};

/// Threads claim blocks of consecutive cases. Finished blocks are added up in their order, so that
/// the tally stops at a failure just as one thread's would. The threads rest while failures are looked at.
/// Where cases are learned, a block is one case, and waits until all of the round before it is added up.
class Search {
 public:
  Search(const Check& check, const Plan& plan, const Inquirer& inquirer)
      : check_(check), plan_(plan), inquirer_(inquirer), cases_(check, plan), timeLeft_(plan.time) {
    // A case's company in a batch must not depend on the number of threads.
    blockLength_ = check.judgeBatch ? check.batch
                   : cases_.areLearned()
                       ? 1
                       : std::clamp<std::uint64_t>(cases_.count() / (std::uint64_t{16} * plan.jobs), 1, 1024);
  }

  Found run(const Progress& progress) {
    try {
      do {
        runThreads(progress);
      } while (goesOnAfterFailures());
      if (const auto outOfStep = endCohorts(); outOfStep && !found_.failure && inquirer_.lookInto)
        inquirer_.lookInto(*outOfStep, recall(*outOfStep));
    } catch (const Unusable& error) {
      if (!inquirer_.hasFailure || !inquirer_.hasFailure()) throw;
      found_.warnings.push_back({"warning", std::string("the search ended early: ") + error.what()});
    }
    return std::move(found_);
  }

 private:
  /// Moves the committed cases to `found_`, with a look at each failure.
  bool goesOnAfterFailures() {
    const bool hadFailure = committed_.all.size() > 1;
    for (Found& stretch : std::exchange(committed_, {}).all) {
      found_.tally.add(stretch.tally);
      found_.cutShort |= stretch.cutShort;
      if (!stretch.failure) break;
      ++found_.failures;
      const Reaction reaction = reactionTo(*stretch.failure);
      if (reaction == Reaction::stop || interrupted() || timeIsOver()) {
        found_.failure = std::move(stretch.failure);
        return false;
      }
      if (reaction == Reaction::wasUnsteady || plan_.failures == 1) {
        startAfter(stretch.failure->index);
        break;
      }
    }
    return hadFailure;
  }

  Reaction reactionTo(const Failure& failure) {
    if (!inquirer_.lookInto) return Reaction::stop;
    if (!inquirer_.isWorthALook(failure, found_.tally.cases)) return Reaction::isKnown;
    const auto start = Clock::now();
    endCohorts();
    const Reaction reaction = inquirer_.lookInto(failure, recall(failure));
    if (timeLeft_ && reaction != Reaction::isNew) *timeLeft_ -= Clock::now() - start;
    return reaction;
  }

  Recall recall(const Failure& failure) const {
    return [this, history = failure.history] {
      Sequence earlier;
      for (const std::uint64_t position : history.positions()) {
        const ArenaScope scope;
        earlier.push_back(std::make_shared<const Sample>(cases_.at(position)));
      }
      return earlier;
    };
  }

  /// Gives a failure if a process had more to say than it was asked.
  std::optional<Failure> endCohorts() {
    std::optional<Failure> outOfStep;
    for (Lane& lane : lanes_) {
      const History history = std::exchange(lane.history, {});
      Verdict parting = lane.cohort.end();
      std::vector<Detail>& warnings = found_.warnings;
      if (!parting.failed && !parting.details.empty() &&
          std::ranges::count(warnings, parting.details[0]) == 0)
        std::ranges::copy(parting.details, std::back_inserter(warnings));
      if (!parting.failed || outOfStep || history.positions().empty()) continue;
      const ArenaScope scope;
      const std::uint64_t last = history.positions().back();
      outOfStep = {cases_.indexOf(last), Sample(cases_.at(last)), std::move(parting), history};
    }
    return outOfStep;
  }

  void startAfter(CaseIndex index) {
    origin_ = (static_cast<std::uint64_t>(index) / plan_.shard.parts) + 1;
    nextBlock_ = blocksCommitted_ = 0;
    lastWanted_ = std::numeric_limits<std::uint64_t>::max();
    waiting_.clear();
  }

  bool timeIsOver() const { return timeLeft_ && *timeLeft_ <= Seconds(0); }

  void runThreads(const Progress& progress) {
    failureWaits_ = false;
    threadsDone_ = 0;
    std::list<DeepThread> workers;
    try {
      for (Lane& lane : lanes_) workers.emplace_back([this, &lane] { work(lane); }, crew_.stackBytes);
      supervise(lanes_.size(), progress);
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
      if (progress && !done) progress(found_.tally.cases + committed_.all.front().tally.cases);
    }
  }

  void work(Lane& lane) {
    const Cohort::Scope scope(lane.cohort);
    const CrashStack crashStack;
    std::exception_ptr thrown;
    try {
      while (!failureWaits_ && runNextBlock(lane)) {
      }
    } catch (...) {
      thrown = std::current_exception();
      stop_ = true;
    }
    const std::scoped_lock lock(mutex_);
    ++threadsDone_;
    finished_.notify_one();
    committedMore_.notify_all();
    if (thrown) std::rethrow_exception(thrown);
  }

  struct Block {
    std::uint64_t begin;
    std::uint64_t end;
    Lane& lane;
    Observer observer{};
    Stretches stretches{};
  };

  /// The number of the next block, once its cases are ready; or nothing, if the threads should rest.
  std::optional<std::uint64_t> claimBlock() {
    if (!cases_.areLearned()) return nextBlock_++;
    std::unique_lock lock(mutex_);
    const auto roundIsOver = [&] { return origin_ + blocksCommitted_ == cases_.ready(); };
    const auto mustRest = [&] {
      return failureWaits_ || stop_ || interrupted() || origin_ + nextBlock_ >= cases_.count();
    };
    committedMore_.wait(lock,
                        [&] { return mustRest() || origin_ + nextBlock_ < cases_.ready() || roundIsOver(); });
    if (mustRest()) {
      if (!failureWaits_ && origin_ + nextBlock_ < cases_.count()) committed_.open().cutShort = true;
      return {};
    }
    if (roundIsOver()) cases_.learn();
    return nextBlock_++;
  }

  bool runNextBlock(Lane& lane) {
    const std::optional<std::uint64_t> number = claimBlock();
    if (!number) return false;
    const std::uint64_t begin = origin_ + (*number * blockLength_);
    if (begin >= cases_.count()) return false;

    Block block{begin, begin + std::min(blockLength_, cases_.count() - begin), lane};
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
    waiting_.emplace(*number, std::move(block.stretches));
    for (; !waiting_.empty() && waiting_.begin()->first == blocksCommitted_; ++blocksCommitted_) {
      for (Found& stretch : waiting_.begin()->second.all) commit(std::move(stretch));
      waiting_.erase(waiting_.begin());
    }
    committedMore_.notify_all();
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
    if (const Term given = cases_.given(position)) return runEnumerated(block, position, given);
    const Case in = cases_.at(position);
    Verdict verdict = judge(check_, in, block.observer);
    if (cases_.areLearned()) cases_.note(position, block.observer.accepted);
    record(block, position, in, verdict);
  }

  void runEnumerated(Block& block, std::uint64_t position, Term given) {
    const Domain& domain = *check_.domain;
    Random random = cases_.randomFor(position);
    Case in = domain.draw(random, plan_.size, given);
    if (!domain.admits(in)) return;

    Verdict verdict = judge(check_, in, block.observer);
    // The expression has only this one case, so a context that makes it vacuous is drawn again.
    for (int retry = 0;
         retry < 5 && (verdict.outcome == Outcome::premiseFalse || verdict.outcome == Outcome::stuck);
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
    if (!verdict.failed) {
      if (block.lane.cohort.isUsed()) block.lane.history.add(position);
      return;
    }
    noteObserved(block);
    block.stretches.close({cases_.indexOf(position), Sample(in), std::move(verdict), block.lane.history});
    const std::scoped_lock lock(mutex_);
    failureWaits_ = true;
    if (plan_.failures == 1) lastWanted_ = std::min(lastWanted_.load(), position);
  }

  static void noteObserved(Block& block) {
    block.stretches.open().tally.fired = block.observer.fired;
    block.stretches.open().tally.answers.add(std::exchange(block.observer.answers, {}));
  }

  void commit(Found stretch) {
    if (isHopeless()) return;
    committed_.add(std::move(stretch));
    if (isHopeless()) stop_ = true;
  }

  bool isHopeless() const { return found_.tally.cases == 0 && committed_.all.front().tally.hopeless(); }

  const Check& check_;
  const Plan& plan_;
  const Inquirer& inquirer_;
  Cases cases_;
  Crew crew_ = crewFor(static_cast<unsigned>(std::min<std::uint64_t>(plan_.jobs, cases_.count())));
  std::deque<Lane> lanes_ = std::deque<Lane>(crew_.threads);
  Found found_;
  std::optional<Seconds> timeLeft_;
  /// The position at which block 0 begins.
  std::uint64_t origin_ = 0;
  std::uint64_t blockLength_ = 0;
  std::atomic<std::uint64_t> lastWanted_ = std::numeric_limits<std::uint64_t>::max();
  std::atomic<bool> failureWaits_ = false;
  std::atomic<bool> stop_ = false;

  std::atomic<std::uint64_t> nextBlock_ = 0;
  std::mutex mutex_;
  std::condition_variable finished_;
  std::condition_variable committedMore_;
  std::uint64_t threadsDone_ = 0;
  std::map<std::uint64_t, Stretches> waiting_;
  std::uint64_t blocksCommitted_ = 0;
  Stretches committed_;
};

}  // namespace

void History::add(std::uint64_t position) {
  constexpr std::ptrdiff_t remembered = 100'000;
  if (length_ == 2 * remembered)
    all_ = std::make_shared<std::vector<std::uint64_t>>(all_->end() - remembered, all_->end());
  all_->push_back(position);
  length_ = all_->size();
}

Found search(const Check& check, const Plan& plan, const Progress& progress, const Inquirer& inquirer) {
  return Search(check, plan, inquirer).run(progress);
}

}  // namespace propcheck
