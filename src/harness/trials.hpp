// Asking a check about cases while shrinking.
#pragma once

#include <unordered_set>

#include "src/harness/check.hpp"

namespace propcheck {

/// Why shrinking ended before it had tried all that it would.
enum class Stop : std::uint8_t { trials, time, interrupt, program };
constexpr std::array<std::string_view, 4> stopNames{"trials", "time", "interrupt", "program"};

struct Stopped {
  Stop why;
  std::string cause;
};

/// Bounds the shrinking of one failure, and hears how far it has come.
struct Watch {
  /// Throws Stopped if there is no time left, and Interrupted.
  void requireTime() const;

  std::optional<Seconds> limit{};
  std::function<void(const Sample& best)> onTrial{};
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// Runs `work`, and gives what stopped it, if anything did.
std::optional<Stopped> untilStopped(const std::function<void()>& work);

/// A failure with another symptom than the wanted one.
struct OtherFailure {
  Sample sample;
  Symptom symptom;
};

class Trials {
 public:
  Trials(const Check& check, Symptom wanted, const Watch& watch);

  /// The position of the first case that fails with the wanted symptom. Throws what `untilStopped` catches.
  std::optional<std::size_t> firstFailing(std::span<const Case> cases);

  /// Of the latest such failure, if the check gives them unasked.
  const std::vector<Detail>& details() const { return details_; }
  const std::optional<OtherFailure>& smallestOther() const { return smallestOther_; }
  /// In trials; the start of a command counts as several.
  std::uint64_t cost() const;
  /// The constructors of the cases that held.
  const RuleSet& accepted() const { return observer_.fired; }
  /// Whether trials are cheap enough for a search that may well bring nothing.
  bool canAffordMore() const { return !sawHang_ && observer_.runs < check_.effort.runs / 6; }
  /// For a search that should end when it has met too many of them.
  std::uint64_t costOfOthers() const { return costOfOthers_; }

 private:
  std::optional<std::size_t> firstFailingOutside(std::span<const Case> cases);
  bool isWanted(const Case& in, Verdict verdict);
  void noteOther(const Case& in, Symptom symptom);

  const Check& check_;
  Symptom wanted_;
  const Watch& watch_;
  Observer observer_;
  /// The cases that other processes have been asked about.
  std::unordered_set<Digest> ruledOut_;
  std::unordered_map<Digest, std::vector<Detail>> wantedBefore_;
  std::vector<Detail> details_;
  std::optional<OtherFailure> smallestOther_;
  std::uint64_t tried_ = 0;
  std::uint64_t costOfOthers_ = 0;
  bool sawHang_ = false;
};

}  // namespace propcheck
