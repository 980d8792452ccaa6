// Every valid term of a goal, by size.
#pragma once

#include "src/harness/domain.hpp"
#include "src/language/typing.hpp"

namespace propcheck::language {

/// Walks the typing rules depth first, so that it meets each valid term once and no other. Types that
/// unification finds cannot be counted in advance, so it keeps a compact list, of a bounded length.
class ValidTerms final : public Enumeration {
 public:
  /// Lists up to `most` terms. An integer takes the `literals`, each moved to the nearest value in its range.
  ValidTerms(Typing typing, const Goal& goal, const std::vector<Int>& literals, Nodes size,
             std::uint64_t most);

  std::uint64_t countUpTo(Nodes size) const override;
  std::uint64_t limit() const override { return starts_.size(); }
  bool leavesOutTexts() const override { return leavesOutTexts_; }
  Term at(std::uint64_t position) const override;

 private:
  class Walk;

  Term read(const std::uint8_t*& next) const;

  const Language& language_;
  bool leavesOutTexts_ = false;
  /// Each term is its rules and operands from the top down, in as few bytes as they need.
  std::vector<std::uint8_t> bytes_;
  std::vector<std::uint32_t> starts_;
  /// For each size whose terms are all listed, from 0: how many have at most that size.
  std::vector<std::uint64_t> counts_{0};
};

}  // namespace propcheck::language
