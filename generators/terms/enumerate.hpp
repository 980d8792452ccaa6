// Every term of a sort, by size.
#pragma once

#include "src/harness/domain.hpp"

namespace propcheck {

/// Counts the terms of each size once, and builds the n-th from the counts, so that it needs no
/// list of them and any thread can start anywhere.
class Enumerator final : public Enumeration {
 public:
  /// The syntax must outlive it.
  Enumerator(const Syntax& syntax, SortId sort, Alphabet alphabet, Nodes size);

  std::uint64_t countUpTo(Nodes size) const override;
  Term at(std::uint64_t position) const override;
  bool leavesOutTexts() const override;

 private:
  /// Counts by size.
  using Counts = std::vector<std::uint64_t>;
  struct Table {
    Counts terms;
    /// For each production and i: the ways to fill its children from the i-th on.
    std::vector<std::vector<Counts>> tails;
  };

  void count(Nodes size, std::size_t binders, SortId sort);
  const Table& table(SortId sort, std::size_t binders) const;
  std::uint64_t choices(const Field& field, std::size_t binders) const;
  Int chosen(const Field& field, std::uint64_t choice) const;
  std::uint64_t operandChoices(const Production& production, std::size_t binders) const;
  Term build(SortId sort, std::size_t binders, Nodes size, std::uint64_t position) const;
  Term build(const Production& production, const std::vector<Counts>& tails, std::size_t binders, Nodes size,
             std::uint64_t position) const;

  const Syntax& syntax_;
  SortId sort_;
  Alphabet alphabet_;
  std::vector<std::vector<Table>> tables_;  ///< By the number of binders above, then by sort.
};

}  // namespace propcheck
