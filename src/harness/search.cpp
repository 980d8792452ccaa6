#include "src/harness/search.hpp"

#include <condition_variable>
#include <list>
#include <map>
#include <mutex>
#include <utility>

#include "src/harness/search_thread.hpp"
#include "src/harness/signals.hpp"
#include "src/support/threads.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;
using Reaction = FailureHandler::Reaction;

/// Threads claim blocks of consecutive cases. Finished blocks are added up in their order, so that
/// the tally stops at a failure just as one thread's would. The threads wait while failures are examined.
/// Where cases are learned, a block waits until all of the round before it is added up.
class Search {
 public:
  Search(const Check& check, const Plan& plan, FailureHandler* handler)
      : check_(check), plan_(plan), handler_(handler), cases_(check, plan), timeLeft_(plan.time) {
    while (threads_.size() < budget_.threads) threads_.emplace_back(check, cases_, limits_);
  }

  SearchResult run(const Progress& progress) {
    try {
      do {
        runThreads(progress);
      } while (goesOnAfterFailures());
      if (const auto outOfStep = endProcesses(); outOfStep && !found_.failure && handler_ != nullptr)
        handler_->examine(*outOfStep, earlierThan(*outOfStep), found_.tally);
    } catch (const Unusable& error) {
      if (handler_ == nullptr || !handler_->hasCounterexample()) throw;
      found_.warnings.push_back({"warning", std::string("the search ended early: ") + error.what()});
    }
    if (limits_.oneAtATime) {
      found_.warnings.push_back(
          {"warning",
           "a program went wrong only when requests were sent ahead, so the rest went one "
           "at a time; with --batch 1 they all do"});
    }
    found_.wasParallel = std::ranges::count_if(threads_, &SearchThread::hasRun) > 1;
    if (const auto& example = found_.tally.answers.example()) {
      const ArenaScope scope;
      found_.example = Sample(cases_.at(example->position));
    }
    return std::move(found_);
  }

 private:
  /// Moves the committed cases to `found_`, with a look at each failure.
  bool goesOnAfterFailures() {
    const bool hadFailure = committed_.failures() > 0;
    for (SearchResult& segment : std::exchange(committed_, {}).all) {
      found_.tally.add(segment.tally);
      found_.cutShort |= segment.cutShort;
      found_.stalled |= segment.stalled;
      if (!segment.failure) break;
      ++found_.failures;
      const Reaction reaction = reactionTo(*segment.failure);
      if (reaction == Reaction::stop || interrupted() || timeIsOver()) {
        found_.failure = std::move(segment.failure);
        return false;
      }
      if (reaction == Reaction::wasUnsteady || limits_.endsAtFailure) {
        limits_.endsAtFailure = !handler_->hasCounterexample();
        startAfter(segment.failure->index);
        break;
      }
    }
    return hadFailure;
  }

  Reaction reactionTo(const Failure& failure) {
    if (handler_ == nullptr) return Reaction::stop;
    if (!handler_->isWorthExamining(failure, found_.tally)) return Reaction::isKnown;
    const auto start = Clock::now();
    endProcesses();
    const Reaction reaction = handler_->examine(failure, earlierThan(failure), found_.tally);
    if (timeLeft_ && reaction != Reaction::isNew) *timeLeft_ -= Clock::now() - start;
    return reaction;
  }

  EarlierCases earlierThan(const Failure& failure) const {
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
  std::optional<Failure> endProcesses() {
    std::optional<Failure> outOfStep;
    for (SearchThread& thread : threads_) {
      const History history = thread.history();
      Verdict parting = thread.endProcesses();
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
    limits_.lastWanted = SearchLimits::noLimit;
    waiting_.clear();
  }

  bool timeIsOver() const { return timeLeft_ && *timeLeft_ <= Seconds(0); }

  void runThreads(const Progress& progress) {
    failureWaits_ = false;
    threadsDone_ = 0;
    std::list<DeepThread> workers;
    try {
      for (SearchThread& thread : threads_)
        workers.emplace_back([this, &thread] { work(thread); }, budget_.stackBytes);
      supervise(threads_.size(), progress);
    } catch (...) {
      limits_.stop = true;
      throw;
    }
    for (DeepThread& worker : workers) worker.join();
  }

  void supervise(std::uint64_t threads, const Progress& progress) {
    constexpr Seconds tick(0.1);
    std::unique_lock lock(mutex_);
    for (bool done = false; !done;) {
      const auto start = Clock::now();
      const Seconds wait = timeLeft_ && !limits_.stop ? std::min(tick, *timeLeft_) : tick;
      done = finished_.wait_for(lock, wait, [&] { return threadsDone_ == threads; });
      if (timeLeft_) *timeLeft_ -= Clock::now() - start;
      if (timeIsOver()) limits_.stop = true;
      if (progress && !done) progress(found_.tally.cases + committed_.all.front().tally.cases);
    }
  }

  void work(SearchThread& thread) {
    const CrashStack crashStack;
    std::exception_ptr thrown;
    try {
      while (runNextBlock(thread)) {
      }
    } catch (...) {
      thrown = std::current_exception();
      limits_.stop = true;
    }
    const std::scoped_lock lock(mutex_);
    ++threadsDone_;
    finished_.notify_one();
    committedMore_.notify_all();
    if (thrown) std::rethrow_exception(thrown);
  }

  std::uint64_t blockLength(const SearchThread& thread) const {
    const std::uint64_t threads = threads_.size();
    if (check_.sendsAhead())
      return std::min(thread.reach(), (cases_.ready() - claimedUpTo_ + threads - 1) / threads);
    // Which cases share a file must not depend on the number of threads.
    if (check_.batching.inOneFile) return check_.casesPerFile();
    return cases_.areLearned() ? 1 : std::clamp<std::uint64_t>(cases_.count() / (16 * threads), 1, 1024);
  }

  /// The next block, once its cases are ready; or nothing, if the threads should rest.
  std::optional<Block> claimBlock(const SearchThread& thread) {
    std::unique_lock lock(mutex_);
    const auto roundIsOver = [&] { return committedUpTo_ == cases_.ready(); };
    const auto hasMore = [&] { return !failureWaits_ && claimedUpTo_ < cases_.count(); };
    const auto mustRest = [&] { return !hasMore() || limits_.stop || interrupted(); };
    committedMore_.wait(lock, [&] { return mustRest() || claimedUpTo_ < cases_.ready() || roundIsOver(); });
    if (mustRest()) {
      if (hasMore()) committed_.open().cutShort = true;
      return {};
    }
    if (roundIsOver()) cases_.learn();
    const std::uint64_t begin = claimedUpTo_;
    claimedUpTo_ += std::min(blockLength(thread), cases_.ready() - begin);
    return Block{begin, claimedUpTo_};
  }

  bool runNextBlock(SearchThread& thread) {
    const std::optional<Block> block = claimBlock(thread);
    if (!block) return false;
    Segments segments = thread.run(*block);
    const bool goOn = !segments.open().cutShort;

    const std::scoped_lock lock(mutex_);
    if (segments.failures() > 0) {
      failureWaits_ = true;
      if (limits_.endsAtFailure) limits_.lastWanted = std::min(limits_.lastWanted.load(), block->end - 1);
    }
    waiting_.emplace(block->begin, std::pair(block->end, std::move(segments)));
    for (; !waiting_.empty() && waiting_.begin()->first == committedUpTo_; waiting_.erase(waiting_.begin())) {
      auto& [end, finished] = waiting_.begin()->second;
      for (SearchResult& segment : finished.all) commit(std::move(segment));
      committedUpTo_ = end;
    }
    committedMore_.notify_all();
    return goOn;
  }

  void commit(SearchResult segment) {
    if (isHopeless()) return;
    committed_.add(std::move(segment));
    if (isHopeless()) limits_.stop = true;
  }

  bool isHopeless() const { return found_.tally.cases == 0 && committed_.all.front().tally.hopeless(); }

  const Check& check_;
  const Plan& plan_;
  FailureHandler* handler_;
  Cases cases_;
  ThreadBudget budget_ =
      threadBudgetFor(static_cast<unsigned>(std::min<std::uint64_t>(plan_.jobs, cases_.count())));
  SearchLimits limits_;
  std::deque<SearchThread> threads_;
  SearchResult found_;
  std::optional<Seconds> timeLeft_;

  std::mutex mutex_;
  std::condition_variable finished_;
  std::condition_variable committedMore_;
  std::uint64_t threadsDone_ = 0;
  bool failureWaits_ = false;
  std::uint64_t claimedUpTo_ = 0;
  std::uint64_t committedUpTo_ = 0;
  /// Finished blocks by their beginning, each with its end.
  std::map<std::uint64_t, std::pair<std::uint64_t, Segments>> waiting_;
  Segments committed_;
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

SearchResult search(const Check& check, const Plan& plan, const Progress& progress, FailureHandler* handler) {
  return Search(check, plan, handler).run(progress);
}

}  // namespace propcheck
