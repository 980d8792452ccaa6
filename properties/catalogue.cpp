#include "properties/catalogue.hpp"

#include "properties/mutants/mutants.hpp"
#include "src/pairs/shape.hpp"
#include "src/pairs/typed/commands.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

void append(std::vector<Check>& checks, const std::vector<Check>& more) {
  checks.insert(checks.end(), more.begin(), more.end());
}

/// A name is part of ids, test names and file names.
void requireNewName(const Catalogue& catalogue, const std::string& name) {
  constexpr std::string_view allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
  if (name.empty() || name.find_first_not_of(allowed) != std::string::npos ||
      name.find("--") != std::string::npos) {
    throw Error("'" + printable(name) +
                "' is no name for a subject: use letters, digits, '_' and single '-'");
  }
  for (const Check& check : catalogue.checks) {
    if (check.subject() == name) throw Error("two subjects are named " + name);
    if (Suite::testName(check.subject()) == Suite::testName(name)) {
      throw Error("the subjects " + check.subject() + " and " + name + " would both be " +
                  Suite::testName(name) + " to GoogleTest; rename one");
    }
  }
}

}  // namespace

void Catalogue::add(const Pair& given) {
  const Pair pair = withDeclarations(given);
  requireNewName(*this, pair.name);
  const auto require = [&](bool present, const char* part) {
    if (!present) throw Error("the pair " + pair.name + " needs " + part);
  };
  require(pair.eval && pair.comp && pair.step, "eval, comp and step");
  require(pair.end && pair.below, "end and below");
  require(pair.fail || !pair.machine.has(Role::handler), "fail, since it has a handler");
  require(pair.models.size() == 1 || pair.models.size() == 2, "one or two memory models");
  append(checks, checksOf(pair));
  pairs.push_back(pair);
  stages.push_back(stagesOf(pair));
}

void Catalogue::add(const MemoryModel& model) {
  requireNewName(*this, model.name);
  append(checks, checksOf(model));
}

void Catalogue::add(const detail::Comparison& comparison) {
  Check check = checkOf(comparison);
  requireNewName(*this, check.subject());
  checks.push_back(std::move(check));
}

Catalogue builtinCatalogue() {
  Catalogue all;
  all.builtin = true;
  all.add(denseModel());
  all.add(sparseModel());
  for (const Builtin& builtin : builtins()) all.add(builtin.pair);
  append(all.checks, typedChecks(typed::referenceChain()));
  append(all.checks, stlcChecks(typed::referenceChain()));
  all.stages.push_back(typed::typedStages());
  all.stages.push_back(typed::stlcStages());
  for (const auto add :
       {addMemoryMutants, addRegisterMachineMutants, addVariationMutants, addTypedMutants, addClauseMutants})
    add(all.mutants);
  return all;
}

const Mutant& findMutant(const Catalogue& catalogue, const std::string& name) {
  const auto found = std::ranges::find(catalogue.mutants, name, &Mutant::name);
  if (found != catalogue.mutants.end()) return *found;
  std::vector<std::string> names;
  names.reserve(catalogue.mutants.size());
  for (const Mutant& mutant : catalogue.mutants) names.push_back(mutant.name);
  throw Error("no mutant is named '" + printable(name) + "'" + suggestion(name, names) +
              " ('mutants' shows them all)");
}

}  // namespace propcheck
