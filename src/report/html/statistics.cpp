#include <fmt/format.h>

#include "src/report/html/sections.hpp"
#include "src/support/text.hpp"

namespace propcheck::html {
namespace {

using Counts = std::vector<std::pair<std::string, std::uint64_t>>;

void addHistogram(Element parent, const std::string& title, const Counts& counts, std::uint64_t cases) {
  if (counts.empty()) return;
  const Element table = parent.add("table", "histogram");
  table.addText("caption", title);
  const Element rows = table.add("tbody");
  for (const auto& [label, count] : counts) {
    const Element row = rows.add("tr");
    row.addText("th", label).set("scope", "row");
    row.addText("td", withCommas(count));
    row.add("td")
        .add("span", "bar")
        .set("style",
             fmt::format("width:{:.1f}%", 100.0 * static_cast<double>(count) / static_cast<double>(cases)));
  }
}

}  // namespace

void addStatistics(Element section, const Result& result) {
  const Tally& tally = result.tally;
  if (tally.cases == 0) return;
  Counts sizes;
  for (std::size_t i = 0; i < tally.sizes.size(); ++i) {
    if (tally.sizes[i] > 0)
      sizes.emplace_back(i == 0 ? "1" : fmt::format("{}–{}", 1U << i, (2U << i) - 1), tally.sizes[i]);
  }
  Counts outcomes;
  for (std::size_t i = 0; i < outcomeNames.size(); ++i) {
    if (tally.outcomes[i] > 0) {
      outcomes.emplace_back(
          fmt::format(fmt::runtime(isVacuous(static_cast<Outcome>(i)) ? "vacuous: {}" : "{}"),
                      outcomeNames[i]),
          tally.outcomes[i]);
    }
  }
  section.addText("h3", "The cases");
  const Element columns = section.add("div", "columns");
  addHistogram(columns, "by number of nodes", sizes, tally.cases);
  addHistogram(columns, "by outcome", outcomes, tally.cases);
  if (result.check.rules.empty() || !result.file.empty()) return;
  const std::vector<std::string> unfired = result.rulesNeverFired();
  if (unfired.empty()) {
    section.addText("p", "Never fired: none.");
  } else {
    section
        .addText("p", result.status == Status::failed ? "Never fired before the failure: " : "Never fired: ")
        .addText("code", join(unfired, ", "));
  }
}

}  // namespace propcheck::html
