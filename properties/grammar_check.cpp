#include "properties/grammar_check.hpp"

#include <fmt/format.h>

#include "generators/learning/learner.hpp"
#include "generators/terms/domain.hpp"
#include "properties/differential.hpp"
#include "src/external/derived_read.hpp"
#include "src/external/line_server.hpp"
#include "src/haskell/grammar.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

using haskell::DataTypes;

std::shared_ptr<const DataTypes> readTypes(const GrammarSetup& setup) {
  std::vector<haskell::File> files;
  files.reserve(setup.files.size());
  for (const std::string& file : setup.files) files.push_back({file, readFile(file)});
  return std::make_shared<const DataTypes>(files, setup.start);
}

/// Says what the terms lack, and of which type they are if that was a guess.
void addCaveats(Check& check, const DataTypes& types, const GrammarSetup& setup) {
  const Syntax& syntax = check.domain->syntax;
  const std::string start = printable(types.start());
  const bool hasRivals = setup.start.empty() && !types.unreached().empty();
  if (hasRivals && !syntax[syntax.id(types.start())].grows) {
    check.caveats.push_back(
        {"warning",
         fmt::format(
             "only {} is generated, the first type, and it is not recursive; --start chooses another: {}",
             start, excerpt(join(types.unreached(), ", "), 200))});
  } else if (hasRivals || types.hasParameters()) {
    check.remarks.push_back(fmt::format("the type is {}, and --start chooses another", start));
  }
  std::vector<std::string> lines = types.leftOut();
  for (std::string& line : lines) line = printable(line);
  if (!lines.empty()) check.caveats.push_back({"left out", join(lines, "\n")});
}

}  // namespace

Check grammarCheck(const GrammarSetup& setup, const std::string& evalCommand, const std::string& runCommand,
                   const Connection& connection) {
  const std::string files = join(setup.files, ", ");
  const auto types = readTypes(setup);
  DomainPointer domain = termsOf(types->grammar(), types->start());
  if (domain->smallest() > 10'000)
    throw Error(files + ": the smallest " + types->start() + " is larger than the limit of 10,000 nodes");

  const Wire wire = connection.wire;
  const DerivedRead reading(types->grammar());
  const bool isShallow = wire == Wire::text && !reading.isAlwaysQuick();
  if (isShallow)
    domain = restricted(
        domain, [reading, x = domain->principal()](const Case& in) { return reading.isQuickOn(in[x]); });
  // A constructor that was never compared is reported as a rule that never fired.
  Check check = differential(
      {.id = "grammar/run", .source = printable(files), .domain = domain, .rules = types->declared()},
      {lineServer({"--eval", Side::reference, evalCommand, connection}),
       lineServer({"--run", Side::subject, runCommand, connection}),
       // The terms point into `types`, so the check keeps it.
       [types, wire](Term x) { return encode(wire, x); }},
      connection.batch);
  if (setup.learns) check.learner = [domain](Nodes size) { return learning::learnerOf(domain, size); };
  addCaveats(check, *types, setup);
  if (isShallow)
    check.remarks.emplace_back("derived Read is slow on infix constructors, so deep terms need --wire json");
  return check;
}

}  // namespace propcheck
