#include "cli/select.hpp"

#include <fnmatch.h>

#include "src/support/text.hpp"

namespace propcheck::cli {
namespace {

/// Each selector but --pair, as a glob, with the option that it came from.
std::vector<std::pair<std::string, std::string>> globsOf(const Selection& selection) {
  std::vector<std::pair<std::string, std::string>> globs;
  globs.reserve(selection.specs.size() + selection.properties.size() + selection.globs.size());
  for (const auto n : selection.specs)
    globs.emplace_back("*/spec" + std::to_string(n), "--spec " + std::to_string(n));
  for (const auto n : selection.properties)
    globs.emplace_back("*/property" + std::to_string(n), "--property " + std::to_string(n));
  for (const auto& glob : selection.globs) globs.emplace_back(glob, "--check '" + printable(glob) + "'");
  return globs;
}

bool matchesGlob(const std::string& glob, const Check& check) {
  return glob == check.id || fnmatch(glob.c_str(), check.id.c_str(), 0) == 0;
}

const Pair& pairUnderTest(const Catalogue& catalogue, const std::string& name) {
  requireSubject(catalogue, name);
  const auto found = std::ranges::find(catalogue.pairs, name, &Pair::name);
  if (found == catalogue.pairs.end())
    throw Error("--compiler and --run do not serve " + name + "; --grammar serves any language");
  return *found;
}

}  // namespace

void requireSubject(const Catalogue& catalogue, const std::string& name) {
  std::vector<std::string> subjects;
  for (const Check& check : catalogue.checks) {
    if (check.subject() == name) return;
    if (subjects.empty() || subjects.back() != check.subject()) subjects.push_back(check.subject());
  }
  throw Error("unknown pair '" + excerpt(name, 40) + "'" + suggestion(name, subjects) + " (there are " +
              join(subjects, ", ") + ")");
}

std::vector<Check> checksUnderTest(const Catalogue& catalogue, const Options& o) {
  if (!o.equations.files.empty()) return equationChecks(o.equations);
  if (o.command == Command::prove) return shippedEquationChecks();
  if (!o.mutant.empty()) return findMutant(catalogue, o.mutant).checks();
  if (!o.language.language.empty()) return {languageCheck(o.language, o.eval, o.run, o.connection)};
  if (!o.grammar.files.empty()) return {grammarCheck(o.grammar, o.eval, o.run, o.connection)};
  if (!o.compiler.empty())
    return compilerChecks(pairUnderTest(catalogue, o.selection.pairs[0]), o.compiler, o.connection);
  if (!o.run.empty()) return {runCheck(pairUnderTest(catalogue, o.selection.pairs[0]), o.run, o.connection)};
  return catalogue.checks;
}

bool matches(const Selection& selection, const Check& check) {
  const auto globs = globsOf(selection);
  return (selection.pairs.empty() ||
          std::ranges::find(selection.pairs, check.subject()) != selection.pairs.end()) &&
         (globs.empty() ||
          std::ranges::any_of(globs, [&](const auto& glob) { return matchesGlob(glob.first, check); }));
}

std::vector<Check> select(const Catalogue& catalogue, std::vector<Check> checks, const Selection& selection) {
  std::vector<std::string> ids;
  ids.reserve(checks.size());
  for (const Check& check : checks) ids.push_back(check.id);
  const std::string hint =
      ids.size() <= 10 ? " (there are " + join(ids, ", ") + ")" : " ('list' shows them all)";

  for (const std::string& pair : selection.pairs) requireSubject(catalogue, pair);
  for (const auto& glob : globsOf(selection)) {
    if (std::ranges::none_of(checks, [&](const Check& check) { return matchesGlob(glob.first, check); })) {
      throw Error(glob.second + " selects no check" +
                  (glob.first.starts_with('*') ? "" : suggestion(glob.first, ids)) + hint);
    }
  }
  std::erase_if(checks, [&](const Check& check) { return !matches(selection, check); });
  if (checks.empty()) throw Error("these options together select no check" + hint);
  return checks;
}

}  // namespace propcheck::cli
