// The commands that run checks: the default one, `prove`, `replay` and `mutants`; and `list`.
#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include "cli/output.hpp"
#include "cli/select.hpp"
#include "properties/proofs.hpp"
#include "properties/settings.hpp"
#include "src/external/isolate.hpp"
#include "src/harness/saved.hpp"
#include "src/harness/signals.hpp"
#include "src/report/terminal.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace propcheck::cli {
namespace {

Check asRun(const Check& check, const Options& options) {
  return options.isolate ? isolated(check, options.connection.timeout) : check;
}

CommandFor commandFor(const Options& options) {
  return [&](const Check& failed, const Plan& plan) {
    return options.program + (options.command == Command::prove ? " prove " : " ") +
           optionsFor(failed, plan) + options.subjectOptions();
  };
}

Result runOne(const Check& check, const Options& options, Output& output) {
  Listener listener{.progress = showProgress};
  if (options.plan.failures > 1) listener.onCounterexample = std::bind_front(&Output::deliverLatest, &output);
  // A mutant's failure is no news.
  if (options.command != Command::mutants) listener.announce = announce;
  Result result = run(asRun(check, options), options.plan, commandFor(options), listener);
  clearProgress();
  spdlog::info("{}: {} in {:.3f}s", check.id, counted(result.tally.cases, "case"), result.time.count());
  return result;
}

Result proveOne(const Check& check, const Options& options, Proofs& proofs, Output& output) {
  const auto within = [&](std::uint64_t cases) {
    Options chosen = options;
    chosen.plan.cases = cases;
    Result result = runOne(notingConstructors(check), chosen, output);
    proofs.prove(result);
    return result;
  };
  Result first = within(options.casesBeforeProof.value_or(options.plan.cases));
  if (first.status != Status::inconclusive || !options.casesBeforeProof || interrupted()) return first;
  Result second = within(options.plan.cases);
  second.time += first.time;
  return second;
}

/// Adds a check's result to the report, if it has one to tell. Once there is a counterexample to lose, an
/// error only ends the run.
void addResult(Report& report, Output& output, const std::string& id,
               const std::function<std::optional<Result>()>& resultOf) {
  std::optional<Result> result;
  bool hasRun = false;
  try {
    if (!interrupted() && report.notRun.empty()) {
      result = resultOf();
      hasRun = true;
    }
  } catch (const Interrupted&) {
    spdlog::info("{}: interrupted", id);
  } catch (const Error& error) {
    if (report.count(Status::failed) == 0) throw;
    output.complain(error.what());
  }
  if (!hasRun) report.notRun.push_back(id);
  if (result) output.deliver(report.results.emplace_back(std::move(*result)));
}

std::vector<std::filesystem::path> filesToReplay(const Options& options) {
  std::vector<std::filesystem::path> all;
  for (const std::string& path : options.arguments) {
    const auto files = savedFiles(path);
    if (files.empty()) throw Error(path + " holds no saved counterexample (a file named *.case)");
    all.insert(all.end(), files.begin(), files.end());
  }
  return all;
}

}  // namespace

Exit runChecks(const Catalogue& catalogue, const Options& options) {
  const std::vector<Check> checks = select(catalogue, checksUnderTest(catalogue, options), options.selection);
  for (const Check& check : checks) requireFeasible(check, options.plan);
  Output output(options);
  catchInterrupts();

  Report report{options.plan.seed};
  output.tell(fmt::format("{}, seed {}", counted(checks.size(), "check"),
                          static_cast<std::uint64_t>(options.plan.seed)));
  for (const Check& check : checks)
    addResult(report, output, check.id, [&] { return runOne(check, options, output); });
  return output.conclude(report);
}

Exit proveStatements(const Catalogue& catalogue, const Options& options) {
  if (options.equations.files.empty() && !catalogue.builtin)
    throw Error("prove needs a file of equations, FILE.hs or FILE.lhs");
  const std::vector<Check> checks = select(catalogue, checksUnderTest(catalogue, options), options.selection);
  for (const Check& check : checks) requireFeasible(check, options.plan);
  const auto statements = static_cast<std::uint64_t>(
      std::ranges::count_if(checks, [](const Check& each) { return each.equations != nullptr; }));
  if (statements == 0)
    throw Error("the laws of a file's own memory are only tested, so there is nothing to prove");
  Output output(options);
  catchInterrupts();

  Report report{.seed = options.plan.seed, .proves = true};
  Proofs proofs;
  output.tell(fmt::format("{}, seed {}", counted(statements, "statement"),
                          static_cast<std::uint64_t>(options.plan.seed)));
  for (const Check& check : checks) {
    addResult(report, output, check.id, [&]() -> std::optional<Result> {
      if (check.equations) return proveOne(check, options, proofs, output);
      // The laws of a file's own memory are reported only if they do not hold.
      Result laws = runOne(check, options, output);
      return laws.holds() ? std::nullopt : std::optional(std::move(laws));
    });
  }
  if (!options.coq.empty()) output.attempt([&] { writeFile(options.coq, proofs.inCoq()); });
  return output.conclude(report);
}

Exit replayFiles(const Catalogue& catalogue, const Options& options) {
  for (const std::string& pair : options.selection.pairs) requireSubject(catalogue, pair);
  // Files about other checks must still load, to be told from damaged ones.
  const std::vector<std::filesystem::path> files = filesToReplay(options);
  std::vector<Check> checks = equationChecks(options.equations, files);
  if (options.equations.files.empty())
    std::ranges::move(checksUnderTest(catalogue, options), std::back_inserter(checks));
  const std::size_t underTest = checks.size();
  checks.insert(checks.end(), catalogue.checks.begin(), catalogue.checks.end());
  std::vector<SavedCase> cases;
  cases.reserve(files.size());
  for (const std::filesystem::path& file : files) cases.push_back(load(file, checks));
  const auto leftOut = std::erase_if(cases, [&](const SavedCase& saved) {
    return saved.check >= checks.data() + underTest || !matches(options.selection, *saved.check);
  });
  if (cases.empty()) throw Error("none of these files is about a check that the options put under test");
  if (leftOut > 0) spdlog::warn("left out {} about other checks", counted(leftOut, "file"));
  Output output(options);
  catchInterrupts();

  Report report;
  for (const SavedCase& saved : cases) {
    const std::string file = saved.file.string();
    const std::string command = options.program + " replay " + shellQuote(file) + options.subjectOptions();
    addResult(report, output, saved.check->id, [&] {
      Result result = replay(asRun(*saved.check, options), {saved.cases, file, command}, commandFor(options));
      std::ranges::copy(saved.standIns(catalogue.builtin), std::back_inserter(result.warnings));
      return result;
    });
  }
  return output.conclude(report);
}

Exit listChecks(const Catalogue& catalogue, const Options& options) {
  const std::vector<Check> checks = select(catalogue, checksUnderTest(catalogue, options), options.selection);
  if (options.format == Format::json) {
    printVerbatim(asJson(checks));
  } else {
    for (const Check& check : checks)
      print(fmt::format("{:32} {}  [{}]", check.id, check.statement, check.source));
  }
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
  Output output(options);
  catchInterrupts();

  std::vector<Hunt> hunts;
  for (const Mutant& mutant : mutants) {
    Options planted = options;
    planted.mutant = mutant.name;
    Hunt hunt{mutant.name, mutant.description, {}};
    for (const Check& check : mutant.checks()) {
      if (matches(options.selection, check) && !interrupted())
        hunt.results.push_back(runOne(check, planted, output));
    }
    if (interrupted()) break;
    output.deliver(asText(hunt), hunt.best());
    hunts.push_back(std::move(hunt));
  }
  const auto survivors = static_cast<std::size_t>(std::ranges::count(hunts, nullptr, &Hunt::best));
  const std::string headline = fmt::format("{} killed, {} survived (seed {})", hunts.size() - survivors,
                                           survivors, static_cast<std::uint64_t>(options.plan.seed));
  if (!options.html.empty())
    output.attempt(
        [&] { writeFile(options.html, asHtml(headline + (interrupted() ? "; interrupted" : ""), hunts)); });
  if (options.format == Format::json) printVerbatim(asJson(options.plan.seed, hunts));
  output.tell(headline);
  return output.orError(survivors > 0 ? Exit::counterexample : Exit::holds);
}

}  // namespace propcheck::cli
