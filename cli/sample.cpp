// `sample`: the programs that a run with the same seed and size would check.
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "src/external/wire.hpp"
#include "src/report/terminal.hpp"

namespace propcheck::cli {
namespace {

std::string asJson(const Check& check, const Case& in) {
  const Term x = in[check.domain->principal()];
  return fmt::format(R"({{"expression": {}, "nodes": {}, "term": {}{}}})", jsonString(show(x)), x.nodes(),
                     encode(Wire::json, x),
                     check.program ? R"(, "source": )" + jsonString(check.program(in).text) : "");
}

std::string asText(const Check& check, const Case& in) {
  const std::string text = check.program ? check.program(in).text : show(in[check.domain->principal()]);
  return text.ends_with('\n') ? text : text + "\n";
}

}  // namespace

Exit printSamples(const Options& options) {
  const Check check = languageCases(options.language);
  const Plan& plan = options.plan;
  requireFeasible(check, plan);
  const bool json = options.format == Format::json;
  if (json) {
    printVerbatim(
        fmt::format(R"({{"version": 1, "seed": "{}", "samples": [)", static_cast<std::uint64_t>(plan.seed)));
  }
  const Cases cases(check, plan);
  for (std::uint64_t position = 0; position < cases.count(); ++position) {
    const ArenaScope scope;
    const Case in = cases.at(position);
    if (json) {
      printVerbatim((position > 0 ? ",\n" : "\n") + asJson(check, in));
    } else {
      const std::string text = asText(check, in);
      const bool severalLines = std::ranges::count(text, '\n') > 1;
      printVerbatim(position + 1 < cases.count() && severalLines ? text + "\n" : text);
    }
  }
  if (json) printVerbatim("\n]}\n");
  return Exit::holds;
}

}  // namespace propcheck::cli
