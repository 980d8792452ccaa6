// Drawing cases from what a reference made of earlier ones.
#pragma once

#include <optional>

#include "src/harness/digest.hpp"

namespace propcheck {

/// A stretch of cases that are all drawn from the same knowledge, so that threads can share them out.
enum class Round : std::size_t {};

/// What a case is drawn from.
struct Lot {
  Random random;
  /// The term that the opening has for it, or null.
  Term opening;
};

struct Lesson {
  Lot lot;
  /// Absent if the reference gave none, or skipped the case.
  std::optional<Digest> answer;
};

class Learner {
 public:
  virtual ~Learner() = default;

  /// Any thread may ask, for the present round or an earlier one. The same lot and round give the same term.
  virtual Term draw(Lot lot, Round round) const = 0;
  /// Ends the present round. No thread may draw meanwhile.
  virtual void study(std::span<const Lesson> lessons) = 0;
};

}  // namespace propcheck
