#pragma once

#include <gtest/gtest.h>

#include "generators/terms/domain.hpp"
#include "properties/catalogue.hpp"
#include "properties/settings.hpp"
#include "src/harness/engine.hpp"
#include "src/report/report.hpp"

namespace propcheck {

inline const Catalogue& catalogue() {
  static const Catalogue all = builtinCatalogue();
  return all;
}

inline Check checkNamed(const std::string& id, const std::vector<Check>& checks = catalogue().checks) {
  const auto found = std::ranges::find(checks, id, &Check::id);
  if (found == checks.end()) throw Error("no check " + id);
  return *found;
}

inline Check mutated(const std::string& mutant, const std::string& name) {
  const Mutant& found = findMutant(catalogue(), mutant);
  return checkNamed(found.subject() + "/" + name, found.checks());
}

inline Result runCheck(const Check& check, const Plan& plan = {}) { return run(check, plan, optionsFor); }

inline const Counterexample& counterexampleOf(const Result& result) {
  if (result.counterexamples.empty()) throw Error(result.check.id + " has no counterexample");
  return result.counterexamples[0];
}

/// A check that fails on just these terms.
inline Check failingOn(const DomainPointer& domain, std::function<bool(Term)> fails) {
  return {.id = "test/fails",
          .statement = "",
          .source = "",
          .domain = domain,
          .judge = [x = domain->principal(), fails = std::move(fails)](const Case& in, Observer&) {
            return fails(in[x]) ? Verdict::fails() : Verdict::holds();
          }};
}

template <class Visit>
void forEachCase(const Domain& domain, std::uint64_t count, Nodes size, Visit visit) {
  for (std::uint64_t index = 0; index < count; ++index) {
    const ArenaScope scope;
    Random random(Seed{5}, CaseIndex{index});
    visit(domain.draw(random, size, Term()));
  }
}

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string out;
  for (; count > 0; --count) out += text;
  return out;
}

/// The message of the Error that `action` throws.
template <class Action>
std::string errorOf(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

inline testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << part << "' is not in:\n" << text;
}

}  // namespace propcheck
