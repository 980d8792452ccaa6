// What a statement says of one case.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "term/case.hpp"

namespace propcheck {

/// What became of a case, for the tally of what a check exercised.
enum class Outcome : std::uint8_t {
  checked,
  number,
  closure,
  threw,
  // The rest make a case vacuous.
  premiseFalse,
  undefined,
  stuck,
  outOfFuel,
  skipped,
};
constexpr std::array<std::string_view, 9> outcomeNames{"checked",  "number",        "closure",
                                                       "uncaught", "premise false", "undefined",
                                                       "stuck",    "out of fuel",   "skipped"};

constexpr bool isVacuous(Outcome outcome) { return outcome >= Outcome::premiseFalse; }

/// A labelled part of a failure's report. The text is printable, and may have several lines.
struct Detail {
  std::string label;
  std::string text;
};

struct Verdict {
  Outcome outcome = Outcome::checked;
  bool failed = false;
  std::vector<Detail> details{};
  /// A failure by timeout, which is too dear to repeat without need.
  bool timedOut = false;

  static Verdict holds(Outcome outcome = Outcome::checked) { return {outcome}; }
  static Verdict vacuous(Outcome why) { return {why}; }
  static Verdict fails(std::vector<Detail> details = {}) {
    return {Outcome::checked, true, std::move(details)};
  }
};

/// Thrown by a part under test that has failed on a case and knows how.
struct Refuted {
  std::vector<Detail> details;
  bool timedOut = false;
};

/// The machine's rules that have fired.
class RuleSet {
 public:
  void insert(Opcode rule) {
    Opcode& recent = recent_[static_cast<std::size_t>(rule) % recent_.size()];
    if (recent == rule) return;
    recent = rule;
    if (!contains(rule)) all_.push_back(rule);
  }
  bool contains(Opcode rule) const { return std::ranges::find(all_, rule) != all_.end(); }
  const std::vector<Opcode>& all() const { return all_; }

 private:
  std::array<Opcode, 251> recent_{};  ///< Spares nearly every step the search of `all_`.
  std::vector<Opcode> all_;
};

struct Observer {
  /// Details cost time, so a statement need give them only when this is set.
  bool explaining = false;
  RuleSet fired{};
};

using Judge = std::function<Verdict(const Case&, Observer&)>;

}  // namespace propcheck
