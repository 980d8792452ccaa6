// How common the parts of accepted terms are, and their answers.
#pragma once

#include <vector>

#include "src/harness/digest.hpp"

namespace propcheck::learning {

/// A few bits of a digest. Things with the same ones are counted together.
enum class Mark : std::uint16_t {};
constexpr std::size_t markCount = std::size_t{1} << 16U;

inline Mark markOf(Digest digest) { return static_cast<Mark>(static_cast<std::uint64_t>(digest) >> 20U); }

/// Each of the marks once, less the `known` ones.
std::vector<Mark> without(std::vector<Mark> marks, std::span<const Mark> known);

class Counts {
 public:
  void add(Mark mark) {
    ++counts_[static_cast<std::size_t>(mark)];
    ++total_;
  }
  double operator[](Mark mark) const { return counts_[static_cast<std::size_t>(mark)]; }
  double total() const { return total_; }

 private:
  std::vector<std::uint32_t> counts_ = std::vector<std::uint32_t>(markCount);
  double total_ = 0;
};

struct Traits {
  explicit Traits(Term term);

  /// Its nests of three and four constructors, and its operands in their places. Each once.
  std::vector<Mark> features;
  /// For each node, the `Edge` that leads to it.
  std::vector<Mark> edges;
};

class Frequencies {
 public:
  void add(const Traits& traits);
  void addAnswer(Digest answer);

  /// The sum of 1/n over the features, where n terms had each. They must have been added.
  double novelty(std::span<const Mark> features) const;
  /// How much of the term consists of rare edges.
  double rarity(const Traits& traits) const;
  double count(Mark edge) const { return edges_[edge]; }

  double answers() const { return answers_.total(); }
  double share(Digest answer) const { return answers_[markOf(answer)] / (answers() + 1); }
  /// Whether it means something that two answers are equal. It does not where nearly all are.
  bool answersTell() const { return commonest_ < 0.95 * answers(); }

 private:
  Counts features_;
  Counts edges_;
  Counts answers_;
  double commonest_ = 0;
};

}  // namespace propcheck::learning
