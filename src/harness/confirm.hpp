// What is asked again, how often and in what state, before anything is blamed.
#pragma once

#include "src/harness/check.hpp"

namespace propcheck {

/// Each count says how often something is asked again.
namespace retries {

/// A failure among requests that were sent ahead: its block in fresh processes, one at a time, sent ahead,
/// and one at a time after the earlier cases. Only the second has several tries.
constexpr std::size_t sentAhead = 4;
/// A failure in a file of many cases: the case alone, and then the whole file, which may lose cases for so
/// long.
constexpr Runs reducingAFile = 1'500;
/// Any failure, alone in fresh processes. Miscompiled code may read garbage, which is right now and then.
constexpr std::size_t afresh = 6;
/// In the processes that have just failed, to learn whether shrinking can share processes.
constexpr std::size_t inPlace = 3;
/// A failure that does not show alone: in fresh processes, after the cases that came before it.
constexpr std::size_t afterEarlierCases = 2;
/// Each smaller case, while a flaky failure shrinks.
constexpr std::size_t whileFlaky = 4;
/// The search goes on until so many failures have not repeated. Then, if it had several threads, one thread
/// runs twice as many cases, and at least `onOneThread`.
constexpr std::size_t unrepeated = 3;
constexpr std::uint64_t onOneThread = 40;

}  // namespace retries

// ---- During the search: answers that came together can clear a case, but cannot blame one.

/// Each runs a block again in fresh processes, and gives whether it failed.
struct BlockReruns {
  std::function<bool()> oneAtATime;
  std::function<bool()> sentAhead;
  std::function<bool()> afterEarlierCases;
};
enum class BlockFailure : std::uint8_t { ofACase, ofSendingAhead, ofChance };
/// A program may lose or reorder requests that wait, or die with earlier answers unflushed.
BlockFailure causeOf(std::size_t failures, const BlockReruns& rerun);

/// Takes the next verdict with the case that shows it, which may be several in one file.
using TakeConfirmed = std::function<bool(const Case&, Verdict)>;
/// Judges the cases in as few files as it can. A failure has failed alone, or with the fewest other cases.
void judgeInFiles(const Check& check, std::span<const Case> cases, Observer& observer,
                  const TakeConfirmed& take);

// ---- After it: in fresh processes nothing that came before can be to blame.

/// Cases for one pool of processes, in order. A case that is repeated is the same pointer again.
using Sequence = std::vector<std::shared_ptr<const Sample>>;

inline Sequence alone(const Sample& sample) { return {std::make_shared<const Sample>(sample)}; }

/// Calls `visit(sample, times)` for each stretch of one case.
void forEachStretch(const Sequence& cases, const std::function<void(const Sample&, std::size_t)>& visit);

struct FreshRun {
  /// Of the first case that failed, or else of the last.
  Verdict verdict;
  /// The number of cases up to that one.
  std::size_t length = 0;
  /// What else the programs did when they ended.
  std::vector<Detail> warnings{};
};

/// Judges the cases in fresh processes, up to the first failure.
FreshRun judgeAfresh(const Check& check, const Sequence& cases, Observer& observer);
/// The failure of a sequence, if it comes at the same case each time.
std::optional<FreshRun> confirmSequence(const Check& check, const Sequence& cases);

struct Confirmation {
  /// The first three are failures of the subject.
  enum class Kind : std::uint8_t { steady, onlyAfresh, flaky, unrepeated, unsteadyReference };

  bool blames() const { return kind <= Kind::flaky; }

  Kind kind;
  /// The failure; or details of the reference's two answers.
  Verdict verdict{};
};

/// Tries for a failure of the last case with the suspected symptom. One with another must show twice.
/// Throws Unusable if the subject fails on every case.
Confirmation confirm(const Check& check, const Sequence& cases, const Verdict& suspected);

/// The check as shrinking asks it, for a failure of that kind. For one that shrank into a case that was not
/// confirmed, give that case's kind: then a failure counts only if fresh processes repeat it.
Check forShrinking(const Check& check, Confirmation::Kind kind);

}  // namespace propcheck
