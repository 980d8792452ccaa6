// What a reference said, as far as that bears on whether agreeing with it means anything.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "src/term/case.hpp"

namespace propcheck {

/// A labelled part of a report. The text is printable, and may have several lines.
struct Detail {
  std::string label;
  std::string text;

  bool operator==(const Detail&) const = default;
};

/// A case with what was seen on it.
struct Exhibit {
  Sample sample;
  std::vector<Detail> details;
};

class Answers {
 public:
  /// Only the first so many different ones are counted, so that memory stays flat.
  static constexpr std::size_t mostDistinct = 1'000;

  struct Count {
    std::size_t digest;
    std::string excerpt;
    std::uint64_t cases;
  };

  void count(std::string_view answer) { count(std::hash<std::string_view>()(answer), answer); }
  /// For one that another process has digested and cut short.
  void count(std::size_t digest, std::string_view answer);
  /// The sum does not depend on where the cases were cut into parts.
  void add(const Answers& later);

  std::size_t distinct() const { return counts_.size(); }
  std::uint64_t cases() const { return cases_; }
  /// There must be one.
  const Count& commonest() const;
  bool areAllTheSame() const { return distinct() == 1 && cases_ > 1; }

  std::shared_ptr<const Exhibit> first;
  /// The first case that the reference failed on.
  std::shared_ptr<const Exhibit> firstFailure;

 private:
  /// In the order of their first appearance.
  std::vector<Count> counts_;
  std::unordered_map<std::size_t, std::size_t> positions_;
  std::uint64_t cases_ = 0;
};

}  // namespace propcheck
