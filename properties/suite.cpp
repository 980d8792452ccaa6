#include <fmt/format.h>

#include <cerrno>
#include <sstream>

#include "properties/catalogue.hpp"
#include "properties/settings.hpp"
#include "src/external/isolate.hpp"
#include "src/harness/saved.hpp"
#include "src/report/report.hpp"
#include "src/report/terminal.hpp"
#include "src/support/text.hpp"
#include "src/support/threads.hpp"

namespace propcheck {
namespace {

/// A fixed seed, so that a test's result changes only when the code does.
constexpr Seed testSeed{2020};

Plan planFromEnvironment() {
  Plan plan{.seed = testSeed, .jobs = availableCores()};
  // RapidCheck's settings are NAME=VALUE, with optional blanks and quotes.
  std::string parameters = environmentVariable("RC_PARAMS");
  std::ranges::replace_if(parameters, [](char c) { return c == '=' || c == '"' || c == '\''; }, ' ');
  std::istringstream words(parameters);
  for (std::string name, value; words >> name;) {
    if ((name != "seed" && name != "max_success") || !(words >> value)) continue;
    const std::uint64_t n =
        parseNumber("RC_PARAMS: " + name, value, 0, name == "seed" ? UINT64_MAX : INT32_MAX);
    if (name == "seed") plan.seed = Seed{n};
    if (name != "seed") plan.cases = n;
  }
  if (const std::string seed = environmentVariable("PROPCHECK_SEED"); !seed.empty()) {
    plan.seed = Seed{parseNumber("PROPCHECK_SEED", seed, 0, std::numeric_limits<std::uint64_t>::max())};
  }
  if (const std::string jobs = environmentVariable("PROPCHECK_JOBS"); !jobs.empty()) {
    plan.jobs = static_cast<unsigned>(parseNumber("PROPCHECK_JOBS", jobs, 1, 1024));
  }
  return plan;
}

/// One check as a test, with what the environment asks for.
class TestRun {
 public:
  TestRun(const Catalogue& catalogue, const std::string& id)
      : catalogue_(catalogue), plan_(planFromEnvironment()) {
    std::vector<Check> candidates;
    if (const std::string name = environmentVariable("PROPCHECK_MUTANT"); !name.empty()) {
      const Mutant& mutant = findMutant(catalogue, name);
      if (id.starts_with(mutant.subject() + "/")) {
        candidates = mutant.checks();
        options_ = " --mutant " + name;
      }
    }
    const std::vector<Check>& checks = candidates.empty() ? catalogue.checks : candidates;
    const auto found = std::ranges::find(checks, id, &Check::id);
    if (found == checks.end()) throw Error("there is no check " + id);
    const std::string isolate = environmentVariable("PROPCHECK_ISOLATE");
    isolated_ = !isolate.empty() && isolate != "0";
    check_ = isolated_ ? isolated(*found, Seconds(5)) : *found;
    if (isolated_) options_ += " --isolate";
  }

  std::vector<Result> regressions(const std::string& directory) const {
    std::vector<Result> results;
    for (const auto& file : savedFiles(directory)) {
      const SavedCase saved = load(file, catalogue_.checks);
      if (saved.check->id != check_.id) continue;
      const std::string command =
          catalogue_.builtin ? "propcheck replay " + shellQuote(file.string()) + options_ : asTest(plan_);
      Result& result =
          results.emplace_back(replay(check_, {saved.cases, file.string(), command}, commandFor()));
      std::ranges::copy(saved.standIns(catalogue_.builtin), std::back_inserter(result.warnings));
    }
    return results;
  }

  Result search() const { return run(check_, plan_, commandFor(), {.announce = announce}); }

 private:
  CommandFor commandFor() const {
    return [this](const Check& check, const Plan& plan) {
      return catalogue_.builtin ? "propcheck " + optionsFor(check, plan) + options_ : asTest(plan);
    };
  }

  /// A user's checks are in their own test program only.
  std::string asTest(const Plan& plan) const {
    return fmt::format("{}{}PROPCHECK_SEED={} {} --gtest_filter={}", isolated_ ? "PROPCHECK_ISOLATE=1 " : "",
                       plan.cases > defaultCases ? fmt::format("RC_PARAMS=max_success={} ", plan.cases) : "",
                       static_cast<std::uint64_t>(plan.seed), shellQuote(program_invocation_name),
                       Suite::testName(check_.id));
  }

  const Catalogue& catalogue_;
  Plan plan_;
  Check check_;
  std::string options_;
  bool isolated_ = false;
};

}  // namespace

Suite::Suite() : catalogue_(std::make_shared<const Catalogue>()) {}

Suite Suite::builtin() {
  Suite suite;
  suite.catalogue_ = std::make_shared<const Catalogue>(builtinCatalogue());
  return suite;
}

// Copies of a suite share their catalogue until one of them changes.
Catalogue& Suite::ownCatalogue() {
  const auto own = std::make_shared<Catalogue>(*catalogue_);
  own->builtin = false;
  catalogue_ = own;
  return *own;
}

Suite& Suite::add(const Pair& pair) {
  ownCatalogue().add(pair);
  return *this;
}

Suite& Suite::add(const MemoryModel& model) {
  ownCatalogue().add(model);
  return *this;
}

Suite& Suite::add(const detail::Comparison& comparison) {
  ownCatalogue().add(comparison);
  return *this;
}

Suite& Suite::replaying(std::string directory) {
  regressions_ = std::move(directory);
  return *this;
}

std::vector<std::string> Suite::ids() const {
  std::vector<std::string> ids;
  for (const Check& check : catalogue_->checks) ids.push_back(check.id);
  return ids;
}

// In a GoogleTest filter, '-' means "except".
std::string Suite::testName(const std::string& id) { return replaced(replaced(id, "-", "_"), "/", "."); }

Suite::TestResult Suite::test(const std::string& id) const {
  Report report;
  try {
    onDeepStack([&] {
      const TestRun test(*catalogue_, id);
      if (!regressions_.empty()) report.results = test.regressions(regressions_);
      report.results.push_back(test.search());
    });
  } catch (const Error& error) {
    return {false, forTerminal(error.what())};
  } catch (const std::bad_alloc&) {
    return {false, outOfMemory()};
  }
  std::vector<std::string> parts;
  parts.reserve(report.results.size());
  for (const Result& result : report.results) parts.push_back(asText(result));
  return {report.count(Status::passed) == report.results.size(), forTerminal(join(parts, "\n"))};
}

}  // namespace propcheck
