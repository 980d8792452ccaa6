// Without a script a run is a table, like those of the paper. The script adds the buttons.
#include "src/report/html/sections.hpp"
#include "src/support/text.hpp"

namespace propcheck::html {
namespace {

/// `before` is null if the step before is not shown.
void addStep(Element rows, const StepTable::Step& step, const Row* before) {
  const Element row = rows.add("tr", "step");
  row.addText("td", withCommas(step.number));
  row.addText("th", step.cells[0].empty() ? "start" : step.cells[0]).set("scope", "row");
  for (std::size_t i = 1; i < step.cells.size(); ++i) {
    const bool hasChanged =
        before != nullptr && !step.cells[i].empty() && !(*before)[i].empty() && step.cells[i] != (*before)[i];
    const Element cell = row.add("td");
    (hasChanged ? cell.add("mark") : cell).write(step.cells[i]);
  }
}

void addRun(Element parent, const StepTable& run, const std::string& title) {
  constexpr std::size_t mostBytes = 400'000;
  const std::size_t limit = parent.pageSize() + mostBytes;
  const Element figure = parent.add("figure", "run");
  figure.addText("figcaption", title);
  const Element table = figure.addScrolling("div", "steps").add("table");
  const Element headings = table.add("thead").add("tr");
  headings.addText("th", "step");
  for (const std::string& heading : run.headings)
    headings.addText("th", heading.empty() ? "instruction" : heading);
  const Element rows = table.add("tbody");
  const auto addGap = [&](std::uint64_t steps) {
    rows.add("tr")
        .add("td", "omitted")
        .set("colspan", std::to_string(run.headings.size() + 1))
        .write("Left out: " + counted(steps, "step") + ".");
  };
  std::uint64_t next = 0;
  // A call of another function leaves some cells empty, which is no change.
  Row latest(run.headings.size());
  for (const StepTable::Step& step : run.steps) {
    if (parent.pageSize() > limit && &step != &run.steps.back()) continue;
    if (step.number > next) addGap(step.number - next);
    addStep(rows, step, step.number == next ? &latest : nullptr);
    for (std::size_t i = 0; i < step.cells.size(); ++i)
      latest[i] = step.cells[i].empty() ? latest[i] : step.cells[i];
    next = step.number + 1;
  }
  if (run.headings.back() == "...") figure.addOmission("the other registers");
  if (!run.ending.empty()) figure.add("p", "ending").write(run.ending);
  if (!run.legend.empty()) figure.addScrolling("pre").write(run.legend);
}

}  // namespace

void addRuns(Element section, std::span<const StepTable> runs) {
  section.addText("h4", runs.size() > 1 ? "The two runs" : "The run");
  section.add("p", "aside")
      .write(std::string("A row has the configuration ") + (runs[0].showsBefore ? "before" : "after") +
             " its instruction. What has just changed is marked.");
  const Element columns = section.add("div", "columns");
  for (const StepTable& run : runs) addRun(columns, run, &run == runs.data() ? "left side" : "right side");
}

}  // namespace propcheck::html
