#include "harness/search.hpp"

#include <atomic>
#include <bit>
#include <condition_variable>
#include <list>
#include <map>
#include <mutex>

#include "harness/signals.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace propcheck {
namespace {

using Clock = std::chrono::steady_clock;

std::unique_ptr<Enumeration> enumerationFor(const Check& check, const Plan& plan) {
  if (!plan.exhaustive || !check.domain->hasExpression) return nullptr;
  return check.domain->enumerate({.freeVariables = check.domain->freeVariables}, *plan.exhaustive);
}

/// Threads claim blocks of consecutive cases. Finished blocks are added up in their order, so that
/// the tally stops at the first failure just as one thread's would.
class Search {
 public:
  Search(const Check& check, const Plan& plan)
      : check_(check),
        plan_(plan),
        stream_(streamOf(plan.seed, check.id)),
        enumeration_(enumerationFor(check, plan)) {
    const std::uint64_t all =
        enumeration_ ? enumeration_->countUpTo(plan.exhaustive.value_or(0)) : plan.cases;
    positions_ = all < plan.shard.part ? 0 : ((all - plan.shard.part) / plan.shard.parts) + 1;
    blockLength_ = std::clamp<std::uint64_t>(positions_ / (std::uint64_t{16} * plan.jobs), 1, 1024);
  }

  Found run(const Progress& progress) {
    std::list<DeepThread> workers;
    const auto threads = std::min<std::uint64_t>(plan_.jobs, positions_);
    try {
      while (workers.size() < threads) workers.emplace_back([this] { work(); });
      supervise(threads, progress);
    } catch (...) {
      stop_ = true;
      throw;
    }
    for (DeepThread& worker : workers) worker.join();
    for (auto& [number, block] : waiting_) commit(block);
    return std::move(found_);
  }

 private:
  void supervise(std::uint64_t threads, const Progress& progress) {
    constexpr Seconds tick(0.1);
    const auto start = Clock::now();
    std::unique_lock lock(mutex_);
    for (;;) {
      const Seconds left = plan_.time && !stop_ ? Seconds(*plan_.time - (Clock::now() - start)) : tick;
      if (finished_.wait_for(lock, std::min(tick, left), [&] { return threadsDone_ == threads; })) return;
      if (plan_.time && Clock::now() - start >= *plan_.time) stop_ = true;
      if (progress) progress(found_.tally.cases);
    }
  }

  void work() {
    const CrashStack crashStack;
    std::exception_ptr thrown;
    try {
      while (runNextBlock()) {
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

  bool runNextBlock() {
    const std::uint64_t number = nextBlock_++;
    const std::uint64_t begin = number * blockLength_;
    if (begin >= positions_ || begin > firstFailure_) return false;
    const std::uint64_t end = begin + std::min(blockLength_, positions_ - begin);

    Found block;
    Observer observer;
    try {
      for (auto position = begin; position < end && position < firstFailure_; ++position) {
        if (stop_ || interrupted()) throw Interrupted();
        runCase(position, observer, block);
      }
    } catch (const Interrupted&) {
      block.cutShort = true;
    }
    block.tally.fired = observer.fired;
    const bool goOn = !block.cutShort;

    const std::scoped_lock lock(mutex_);
    waiting_.emplace(number, std::move(block));
    for (; !waiting_.empty() && waiting_.begin()->first == blocksCommitted_; ++blocksCommitted_) {
      commit(waiting_.begin()->second);
      waiting_.erase(waiting_.begin());
    }
    return goOn;
  }

  void runCase(std::uint64_t position, Observer& observer, Found& block) {
    const ArenaScope scope;
    const Domain& domain = *check_.domain;
    const std::uint64_t index = (position * plan_.shard.parts) + plan_.shard.part - 1;
    Random random(stream_, CaseIndex{index});
    const Term given = enumeration_ ? enumeration_->at(index) : Term();
    Case in = domain.draw(random, plan_.size, given);
    if (given && !domain.admits(in)) return;

    Verdict verdict = judge(check_, in, observer);
    // An enumerated expression has only this one case, so a context that makes it vacuous is drawn again.
    for (int retry = 0; given && retry < 5 &&
                        (verdict.outcome == Outcome::premiseFalse || verdict.outcome == Outcome::stuck);
         ++retry) {
      in = domain.draw(random, plan_.size, given);
      verdict = judge(check_, in, observer);
    }
    block.tally.count(verdict.outcome, domain.hasExpression ? in[domain.principal()].nodes() : 0);
    if (!verdict.failed) return;
    block.failure = {CaseIndex{index}, Sample(in), std::move(verdict)};
    const std::scoped_lock lock(mutex_);
    firstFailure_ = std::min(firstFailure_.load(), position);
  }

  void commit(Found& block) {
    if (found_.failure) return;
    found_.tally.add(block.tally);
    found_.failure = std::move(block.failure);
    found_.cutShort |= block.cutShort;
  }

  const Check& check_;
  const Plan& plan_;
  Seed stream_;
  std::unique_ptr<Enumeration> enumeration_;
  std::uint64_t positions_ = 0;  ///< The number of this shard's cases.
  std::uint64_t blockLength_ = 0;
  std::atomic<std::uint64_t> firstFailure_ = std::numeric_limits<std::uint64_t>::max();
  std::atomic<bool> stop_ = false;

  std::atomic<std::uint64_t> nextBlock_ = 0;
  std::mutex mutex_;
  std::condition_variable finished_;
  std::uint64_t threadsDone_ = 0;
  std::map<std::uint64_t, Found> waiting_;
  std::uint64_t blocksCommitted_ = 0;
  Found found_;
};

}  // namespace

std::uint64_t Tally::vacuous() const {
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    total += isVacuous(static_cast<Outcome>(i)) ? outcomes[i] : 0;
  return total;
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
}

void requireFeasible(const Check& check, const Plan& plan) {
  const Domain& domain = *check.domain;
  if (!domain.hasExpression) return;
  const Nodes smallest = domain.syntax[domain.syntax.id(domain.principal().sort)].smallest;
  const Nodes size = plan.exhaustive.value_or(plan.size);
  if (smallest > size) {
    throw Error(check.id + " has no expression of up to " + counted(size, "node") + "; its smallest has " +
                withCommas(smallest));
  }
  const auto enumeration = enumerationFor(check, plan);
  if (enumeration && enumeration->countUpTo(size) == Enumeration::tooMany) {
    throw Error(check.id + " has more than 2^62 expressions of up to " + counted(size, "node") +
                "; lower --exhaustive");
  }
}

Found search(const Check& check, const Plan& plan, const Progress& progress) {
  return Search(check, plan).run(progress);
}

}  // namespace propcheck
