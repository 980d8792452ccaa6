// The accepted terms that are worth varying.
#pragma once

#include "generators/learning/frequencies.hpp"
#include "generators/learning/knowledge.hpp"

namespace propcheck::learning {

struct Member {
  Kept term;
  Digest answer;
  Traits traits;
  /// Below 1 if a part of it seems to make no difference to its answer.
  double weight = 1;
};

/// The weight of a member that has such a part for certain.
constexpr double paddedWeight = 0.01;

class Corpus {
 public:
  void add(Member member) { members_.push_back(std::move(member)); }
  /// By its position among the latest accepted terms.
  Member& operator[](std::size_t position) { return members_[position]; }

  /// Keeps the most unusual few of each order of size, and the smallest one with each edge.
  AcceptedTerms weed(const Frequencies& frequencies);

 private:
  std::vector<Member> members_;
};

}  // namespace propcheck::learning
