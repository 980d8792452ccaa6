// The one catalogue behind `propcheck`, `ctest` and the library.
#pragma once

#include <optional>
#include <propcheck/suite.hpp>

#include "src/harness/check.hpp"
#include "src/machine/commands.hpp"
#include "src/machine/layout.hpp"
#include "src/pairs/builtin.hpp"
#include "src/pairs/typed/chain.hpp"

namespace propcheck {

/// A known fault, with the checks of its subject.
struct Mutant {
  std::string name;  ///< SUBJECT/FAULT
  std::string description;
  std::function<std::vector<Check>()> checks;
  /// The faulty pair, if the subject is one.
  std::function<Pair()> pair{};

  std::string subject() const { return name.substr(0, name.find('/')); }
};

struct Catalogue {
  /// Throws Error if a part is missing, or the name is unfit or taken.
  void add(const Pair& given);
  void add(const MemoryModel& model);
  void add(const detail::Comparison& comparison);

  std::vector<Check> checks;
  std::vector<Pair> pairs;
  std::vector<Stages> stages;
  std::vector<Mutant> mutants;
  /// Whether the `propcheck` program has these same checks.
  bool builtin = false;
};

Catalogue builtinCatalogue();

/// Statement × subject × generator.
std::vector<Check> checksOf(const Pair& declarations);
std::vector<Check> checksOf(const MemoryModel& model);
Check checkOf(const detail::Comparison& comparison);
/// The laws of memory that a pair needs beyond Properties 1 to 7, on that pair's models.
std::vector<Check> memoryLawsOf(const LaidOutPair& pair);
std::vector<Check> typedChecks(const typed::Chain& chain);
std::vector<Check> stlcChecks(const typed::Chain& chain);

/// Throws Error, with the nearest name, if there is none.
const Mutant& findMutant(const Catalogue& catalogue, const std::string& name);

inline std::string cite(std::string_view paper, std::string_view section) {
  return std::string(paper) + ", §" + std::string(section);
}

}  // namespace propcheck
