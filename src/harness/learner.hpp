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
  /// The term that the systematic part has for it, or null.
  Term systematic;
  /// Its position in its round.
  std::size_t place;
};

class Learner {
 public:
  /// Of a long round it studies only the first cases.
  static constexpr std::size_t mostStudied = 1'024;

  virtual ~Learner() = default;

  /// For the present round or an earlier one. The same lot and round give the same term. Any threads may ask,
  /// but not for one lot at once.
  virtual Term draw(Lot lot, Round round) = 0;
  /// Ends the present round, all of which has been drawn. It takes the reference's answers by their places:
  /// absent if it gave none, or skipped the case. No thread may draw meanwhile.
  virtual void study(std::span<const std::optional<Digest>> answers) = 0;
};

}  // namespace propcheck
