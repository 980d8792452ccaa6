#include "properties/equation_checks.hpp"

#include "generators/equations/domain.hpp"
#include "specs/equations.hpp"
#include "src/core/read.hpp"
#include "src/harness/saved.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

/// A note has one line, and the meaning of a statement may depend on its layout.
constexpr std::string_view lineBreak = "␤";

std::string stemOf(const std::string& file) { return std::filesystem::path(file).stem().string(); }

Check checkOfStatement(const std::shared_ptr<const core::Program>& program, const core::Statement& statement,
                       const std::string& file, const EquationSetup& setup) {
  using specs::StatedEquation;
  const auto stated = std::make_shared<const StatedEquation>(program, statement, setup.fuel);
  Check check{
      .id = printable(stemOf(file) + "/" + statement.name),
      .statement = statement.text,
      .source = printable(statement.at.file == file ? fmt::format("{}:{}", file, statement.at.line) : file),
      .domain = equations::domainOf({*program, statement, stated->sorts,
                                     std::bind_front(&StatedEquation::fuelFor, stated),
                                     std::bind_front(&StatedEquation::applied, stated)}),
      .judge = std::bind_front(&StatedEquation::judge, stated),
      .rules = stated->rules(),
      .effort = {.shrinks = 30'000, .smallerSamples = 1'000, .enumerated = 30'000}};
  if (check.domain->smallest() > 10'000)
    statement.at.fail("the smallest program is larger than the limit of 10,000 nodes");
  for (const std::string& warning : statement.warnings)
    check.caveats.push_back({"warning", printable(warning)});
  if (!stated->sorts.leftOut().empty())
    check.caveats.push_back({"left out", join(stated->sorts.leftOut(), "\n")});
  check.savedNotes = {{"equations", printable(file)}};
  for (const std::string& each : setup.statements)
    check.savedNotes.push_back({"statement", replaced(decode(each), "\n", lineBreak)});
  return check;
}

void addNoted(const std::filesystem::path& saved, const EquationSetup& given,
              std::vector<EquationSetup>& ofEachFile) {
  const std::string text = decode(readFile(saved));
  for (const std::string& file : notesIn(text, "equations")) {
    if (given.files.empty() && !std::filesystem::exists(file))
      throw Error(printable(fmt::format("{} is about {}, which is not there; name the file after 'replay'",
                                        saved.string(), file)));
    // Only a file that the user names may stand in for another of that name.
    auto known = std::ranges::find_if(ofEachFile, [&](const EquationSetup& each) {
      return given.files.empty() ? std::filesystem::equivalent(each.files[0], file)
                                 : stemOf(each.files[0]) == stemOf(file);
    });
    if (known == ofEachFile.end() && !given.files.empty()) continue;
    if (known == ofEachFile.end()) known = ofEachFile.insert(known, {{file}});
    if (!given.statements.empty()) continue;
    for (const std::string& note : notesIn(text, "statement")) {
      const std::string statement = replaced(note, lineBreak, "\n");
      if (std::ranges::count(known->statements, statement) == 0) known->statements.push_back(statement);
    }
  }
}

/// A quick look, the same in every run, for the checks that rest on this one.
bool seemsToHold(const Check& check) {
  constexpr std::size_t trials = 500;
  constexpr Nodes size = 10;
  Random random(streamOf(Seed{}, "laws"));
  Observer observer;
  for (std::size_t i = 0; i < trials; ++i) {
    const ArenaScope scope;
    if (judge(check, check.domain->draw(random, size, {}), observer).failed) return false;
  }
  return true;
}

}  // namespace

bool isHaskellFile(std::string_view path) {
  const std::string name = lowercase(path);
  return name.ends_with(".hs") || name.ends_with(".lhs");
}

std::vector<Check> equationChecks(std::string_view bytes, const std::string& file,
                                  const EquationSetup& setup) {
  const std::shared_ptr<const core::Program> program = core::readProgram(bytes, file, setup.statements);

  std::vector<Check> checks;
  checks.reserve(program->statements.size() + 1);
  for (const core::Statement& each : program->statements)
    checks.emplace_back(checkOfStatement(program, each, file, setup)).equations = program;
  if (!program->laws) return checks;

  const Check laws = checkOfStatement(program->laws, program->laws->statements[0], file, setup);
  const std::string own = "the file's own " + join(program->replaced, ", ");
  const bool isLawful = seemsToHold(laws);
  for (Check& check : checks) {
    check.remarks.push_back("the memory model stands in for " + own);
    if (!isLawful) check.doubt = "the file's memory breaks the model's laws, as " + laws.id + " shows";
  }
  checks.push_back(laws);
  return checks;
}

std::vector<Check> shippedEquationChecks() {
  const std::vector<std::pair<std::string_view, std::string_view>> shipped{
#include "shipped_equations.inc"
  };
  std::vector<Check> all;
  for (const auto& [file, text] : shipped) {
    for (Check& check : equationChecks(text, std::string(file), {})) {
      check.remarks.emplace_back(
          "this is about the shipped equations, and the C++ pairs are tested against those");
      all.push_back(std::move(check));
    }
  }
  return all;
}

std::vector<Check> equationChecks(const EquationSetup& setup) { return equationChecks(setup, {}); }

std::vector<Check> equationChecks(const EquationSetup& setup,
                                  const std::vector<std::filesystem::path>& saved) {
  std::vector<EquationSetup> ofEachFile;
  ofEachFile.reserve(setup.files.size());
  for (const std::string& file : setup.files) ofEachFile.push_back({{file}, setup.statements, setup.fuel});
  for (const std::filesystem::path& each : saved) addNoted(each, setup, ofEachFile);
  std::vector<Check> all;
  for (const EquationSetup& one : ofEachFile) {
    for (Check& check : equationChecks(readFile(one.files[0]), one.files[0], one)) {
      if (const auto other = std::ranges::find(all, check.id, &Check::id); other != all.end())
        throw Error(
            fmt::format("{} and {} both give a check {}; rename one", other->source, check.source, check.id));
      all.push_back(std::move(check));
    }
  }
  return all;
}

}  // namespace propcheck
