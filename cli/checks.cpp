// The commands that run checks: the default one, `replay` and `mutants`; and `list`.
#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include "cli/commands.hpp"
#include "cli/select.hpp"
#include "external/isolate.hpp"
#include "harness/saved.hpp"
#include "harness/signals.hpp"
#include "properties/settings.hpp"
#include "report/report.hpp"
#include "report/terminal.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace propcheck::cli {
namespace {

bool onGitHub() { return environmentVariable("GITHUB_ACTIONS") == "true"; }
std::string summaryFile() { return onGitHub() ? environmentVariable("GITHUB_STEP_SUMMARY") : ""; }

/// A report that cannot be written should not cost a whole run.
void prepare(const Options& options) {
  if (!options.save.empty()) requireWritableDirectory(options.save);
  if (!options.junit.empty()) requireWritable(options.junit);
  if (!summaryFile().empty()) appendToFile(summaryFile(), "");
  catchInterrupts();
}

void tell(const Options& options, const std::string& text) {
  if (options.format == Format::text) print(text);
}

Check asRun(const Check& check, const Options& options) {
  return options.isolate ? isolated(check, options.connection.timeout) : check;
}

Result runOne(const Check& check, const Options& options) {
  const auto command = [&](const Check& failed, const Plan& plan) {
    return options.program + " " + optionsFor(failed, plan) + options.subjectOptions();
  };
  const auto progress = [&](std::uint64_t cases) { showProgress(check.id + ": " + counted(cases, "case")); };
  Result result = run(asRun(check, options), options.plan, command, progress);
  result.check = check;  // Ends the processes of --isolate.
  clearProgress();
  spdlog::info("{}: {} in {:.3f}s", check.id, counted(result.tally.cases, "case"), result.time.count());
  return result;
}

/// Gives lines for the text report.
std::string saveIfAsked(const Result& result, const Options& options) {
  std::string lines;
  if (options.save.empty()) return lines;
  for (const Counterexample& found : result.counterexamples)
    lines += "\n  saved      " +
             printable(save(options.save, result.check, found.sample, found.reproduce).string());
  return lines;
}

Exit conclude(Report& report, const Options& options) {
  report.interrupted = interrupted();
  if (!options.junit.empty()) writeFile(options.junit, asJunit(report));
  if (!summaryFile().empty()) appendToFile(summaryFile(), asMarkdown(report));
  // The runner reads both streams, and standard output may have to be JSON alone.
  if (onGitHub() && options.format == Format::json)
    fmt::print(stderr, "{}", forTerminal(asAnnotations(report)));
  if (onGitHub() && options.format == Format::text) printVerbatim(forTerminal(asAnnotations(report)));
  if (options.format == Format::json) printVerbatim(asJson(report));
  tell(options, summary(report));

  if (report.interrupted) return Exit::interrupted;
  if (report.count(Status::failed) > 0) return Exit::counterexample;
  return report.count(Status::inconclusive) > 0 ? Exit::inconclusive : Exit::holds;
}

std::vector<SavedCase> loadAll(const std::vector<Check>& checks, const Options& options) {
  std::vector<SavedCase> cases;
  for (const std::string& path : options.arguments) {
    const auto files = savedFiles(path);
    if (files.empty()) throw Error(path + " holds no saved counterexample (a file named *.case)");
    for (const auto& file : files) cases.push_back(load(file, checks));
  }
  return cases;
}

}  // namespace

Exit runChecks(const Catalogue& catalogue, const Options& options) {
  const std::vector<Check> checks = select(catalogue, checksUnderTest(catalogue, options), options.selection);
  for (const Check& check : checks) requireFeasible(check, options.plan);
  prepare(options);

  Report report{options.plan.seed};
  tell(options, fmt::format("{}, seed {}", counted(checks.size(), "check"),
                            static_cast<std::uint64_t>(options.plan.seed)));
  for (const Check& check : checks) {
    if (interrupted()) {
      report.notRun.push_back(check.id);
      continue;
    }
    const Result& result = report.results.emplace_back(runOne(check, options));
    tell(options, asText(result) + saveIfAsked(result, options));
  }
  return conclude(report, options);
}

Exit replayFiles(const Catalogue& catalogue, const Options& options) {
  for (const std::string& pair : options.selection.pairs) requireSubject(catalogue, pair);
  // Files about other checks must still load, to be told from damaged ones.
  std::vector<Check> checks = checksUnderTest(catalogue, options);
  const std::size_t underTest = checks.size();
  checks.insert(checks.end(), catalogue.checks.begin(), catalogue.checks.end());
  std::vector<SavedCase> cases = loadAll(checks, options);
  const auto leftOut = std::erase_if(cases, [&](const SavedCase& saved) {
    return saved.check >= checks.data() + underTest || !matches(options.selection, *saved.check);
  });
  if (cases.empty()) throw Error("none of these files is about a check that the options put under test");
  if (leftOut > 0) spdlog::warn("left out {} about other checks", counted(leftOut, "file"));
  prepare(options);

  Report report;
  for (const SavedCase& saved : cases) {
    const std::string file = saved.file.string();
    const std::string command = options.program + " replay " + shellQuote(file) + options.subjectOptions();
    try {
      if (interrupted()) throw Interrupted();
      Result& result =
          report.results.emplace_back(replay(asRun(*saved.check, options), saved.sample, file, command));
      result.check = *saved.check;
      tell(options, asText(result));
    } catch (const Interrupted&) {
      report.notRun.push_back(saved.check->id);
    }
  }
  return conclude(report, options);
}

Exit listChecks(const Catalogue& catalogue, const Options& options) {
  const std::vector<Check> checks = select(catalogue, checksUnderTest(catalogue, options), options.selection);
  if (options.format == Format::json) printVerbatim(asJson(checks));
  for (const Check& check : checks)
    tell(options, fmt::format("{:32} {}  [{}]", check.id, check.statement, check.source));
  return Exit::holds;
}

Exit huntMutants(const Catalogue& catalogue, const Options& options) {
  const std::vector<Check> selected =
      select(catalogue, checksUnderTest(catalogue, options), options.selection);
  for (const Check& check : selected) requireFeasible(check, options.plan);
  std::vector<Mutant> mutants = catalogue.mutants;
  std::erase_if(mutants, [&](const Mutant& mutant) {
    return (!options.mutant.empty() && mutant.name != options.mutant) ||
           std::ranges::find(selected, mutant.subject(), &Check::subject) == selected.end();
  });
  if (mutants.empty()) throw Error("there is no mutant of these checks");
  prepare(options);

  std::vector<Hunt> hunts;
  for (const Mutant& mutant : mutants) {
    Options planted = options;
    planted.mutant = mutant.name;
    Hunt hunt{mutant.name, mutant.description, {}};
    for (const Check& check : mutant.checks()) {
      if (matches(options.selection, check) && !interrupted()) hunt.results.push_back(runOne(check, planted));
    }
    if (interrupted()) break;
    tell(options, asText(hunt) + (hunt.best() != nullptr ? saveIfAsked(*hunt.best(), options) : ""));
    hunts.push_back(std::move(hunt));
  }
  const auto survivors = static_cast<std::size_t>(std::ranges::count(hunts, nullptr, &Hunt::best));
  if (options.format == Format::json) printVerbatim(asJson(options.plan.seed, hunts));
  tell(options, fmt::format("{} killed, {} survived (seed {})", hunts.size() - survivors, survivors,
                            static_cast<std::uint64_t>(options.plan.seed)));
  if (interrupted()) return Exit::interrupted;
  return survivors > 0 ? Exit::counterexample : Exit::holds;
}

}  // namespace propcheck::cli
