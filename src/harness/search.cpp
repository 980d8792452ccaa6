#include "src/harness/search.hpp"

#include <condition_variable>
#include <list>
#include <map>
#include <mutex>
#include <utility>

#include "src/harness/lane.hpp"
#include "src/harness/signals.hpp"
#include "src/support/threads.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

/// Threads claim blocks of consecutive cases. Finished blocks are added up in their order, so that
/// the tally stops at a failure just as one thread's would. The threads rest while failures are looked at.
/// Where cases are learned, a block waits until all of the round before it is added up.
class Search {
 public:
  Search(const Check& check, const Plan& plan, const Inquirer& inquirer)
      : check_(check), plan_(plan), inquirer_(inquirer), cases_(check, plan), timeLeft_(plan.time) {
    while (lanes_.size() < crew_.threads) lanes_.emplace_back(check, plan, cases_, reins_);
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
    if (reins_.oneAtATime) {
      found_.warnings.push_back(
          {"warning",
           "a program went wrong only when requests were sent ahead, so the rest went one "
           "at a time; with --batch 1 they all do"});
    }
    return std::move(found_);
  }

 private:
  /// Moves the committed cases to `found_`, with a look at each failure.
  bool goesOnAfterFailures() {
    const bool hadFailure = committed_.failures() > 0;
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
      const History history = lane.history();
      Verdict parting = lane.endCohort();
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
    claimedUpTo_ = committedUpTo_ = (static_cast<std::uint64_t>(index) / plan_.shard.parts) + 1;
    reins_.lastWanted = Reins::noLimit;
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
      reins_.stop = true;
      throw;
    }
    for (DeepThread& worker : workers) worker.join();
  }

  void supervise(std::uint64_t threads, const Progress& progress) {
    constexpr Seconds tick(0.1);
    std::unique_lock lock(mutex_);
    for (bool done = false; !done;) {
      const auto start = Clock::now();
      const Seconds wait = timeLeft_ && !reins_.stop ? std::min(tick, *timeLeft_) : tick;
      done = finished_.wait_for(lock, wait, [&] { return threadsDone_ == threads; });
      if (timeLeft_) *timeLeft_ -= Clock::now() - start;
      if (timeIsOver()) reins_.stop = true;
      if (progress && !done) progress(found_.tally.cases + committed_.all.front().tally.cases);
    }
  }

  void work(Lane& lane) {
    const CrashStack crashStack;
    std::exception_ptr thrown;
    try {
      while (runNextBlock(lane)) {
      }
    } catch (...) {
      thrown = std::current_exception();
      reins_.stop = true;
    }
    const std::scoped_lock lock(mutex_);
    ++threadsDone_;
    finished_.notify_one();
    committedMore_.notify_all();
    if (thrown) std::rethrow_exception(thrown);
  }

  std::uint64_t blockLength(const Lane& lane) const {
    const std::uint64_t threads = lanes_.size();
    if (check_.sendAhead)
      return std::min(lane.reach(), (cases_.ready() - claimedUpTo_ + threads - 1) / threads);
    // A case's company in a file must not depend on the number of threads.
    if (check_.judgeBatch) return check_.batch;
    return cases_.areLearned() ? 1 : std::clamp<std::uint64_t>(cases_.count() / (16 * threads), 1, 1024);
  }

  /// The next block, once its cases are ready; or nothing, if the threads should rest.
  std::optional<Block> claimBlock(const Lane& lane) {
    std::unique_lock lock(mutex_);
    const auto roundIsOver = [&] { return committedUpTo_ == cases_.ready(); };
    const auto hasMore = [&] { return !failureWaits_ && claimedUpTo_ < cases_.count(); };
    const auto mustRest = [&] { return !hasMore() || reins_.stop || interrupted(); };
    committedMore_.wait(lock, [&] { return mustRest() || claimedUpTo_ < cases_.ready() || roundIsOver(); });
    if (mustRest()) {
      if (hasMore()) committed_.open().cutShort = true;
      return {};
    }
    if (roundIsOver()) cases_.learn();
    const std::uint64_t begin = claimedUpTo_;
    claimedUpTo_ += std::min(blockLength(lane), cases_.ready() - begin);
    return Block{begin, claimedUpTo_};
  }

  bool runNextBlock(Lane& lane) {
    const std::optional<Block> block = claimBlock(lane);
    if (!block) return false;
    Stretches stretches = lane.run(*block);
    const bool goOn = !stretches.open().cutShort;

    const std::scoped_lock lock(mutex_);
    if (stretches.failures() > 0) {
      failureWaits_ = true;
      if (plan_.failures == 1) reins_.lastWanted = std::min(reins_.lastWanted.load(), block->end - 1);
    }
    waiting_.emplace(block->begin, std::pair(block->end, std::move(stretches)));
    for (; !waiting_.empty() && waiting_.begin()->first == committedUpTo_; waiting_.erase(waiting_.begin())) {
      auto& [end, finished] = waiting_.begin()->second;
      for (Found& stretch : finished.all) commit(std::move(stretch));
      committedUpTo_ = end;
    }
    committedMore_.notify_all();
    return goOn;
  }

  void commit(Found stretch) {
    if (isHopeless()) return;
    committed_.add(std::move(stretch));
    if (isHopeless()) reins_.stop = true;
  }

  bool isHopeless() const { return found_.tally.cases == 0 && committed_.all.front().tally.hopeless(); }

  const Check& check_;
  const Plan& plan_;
  const Inquirer& inquirer_;
  Cases cases_;
  Crew crew_ = crewFor(static_cast<unsigned>(std::min<std::uint64_t>(plan_.jobs, cases_.count())));
  Reins reins_;
  std::deque<Lane> lanes_;
  Found found_;
  std::optional<Seconds> timeLeft_;

  std::mutex mutex_;
  std::condition_variable finished_;
  std::condition_variable committedMore_;
  std::uint64_t threadsDone_ = 0;
  bool failureWaits_ = false;
  std::uint64_t claimedUpTo_ = 0;
  std::uint64_t committedUpTo_ = 0;
  /// Finished blocks by their beginning, each with its end.
  std::map<std::uint64_t, std::pair<std::uint64_t, Stretches>> waiting_;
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

History History::before(std::uint64_t position) const {
  History earlier = *this;
  while (earlier.length_ > 0 && earlier.positions().back() >= position) --earlier.length_;
  return earlier;
}

Found search(const Check& check, const Plan& plan, const Progress& progress, const Inquirer& inquirer) {
  return Search(check, plan, inquirer).run(progress);
}

}  // namespace propcheck
