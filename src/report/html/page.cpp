#include <fmt/format.h>

#include <map>

#include "src/report/html/sections.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

using html::Element;

/// The file of that name in this folder.
std::string embedded(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files{
#include "page.inc"
  };
  return std::string(files.at(name));
}

/// A line in the table of verdicts, and the section that it leads to.
struct Entry {
  /// It gives the colour and the order.
  Status status;
  std::string_view verdict;
  std::string title;
  std::string summary;
  /// Null if there is no more to say.
  const Result* result = nullptr;
};

int urgencyOf(const Entry& entry) {
  if (entry.status == Status::failed) return 3;
  if (entry.status == Status::inconclusive) return 2;
  return entry.result != nullptr && !entry.result->warnings.empty() ? 1 : 0;
}

void addVerdict(Element parent, const Entry& entry) {
  parent.add("span", fmt::format("verdict {}", statusNames.at(static_cast<std::size_t>(entry.status))))
      .write(entry.verdict);
}

void addSection(Element main, const Entry& entry, const std::string& id) {
  const Result& result = *entry.result;
  const Element section = main.add("section").set("id", id);
  const Element heading = section.add("h2");
  addVerdict(heading, entry);
  heading.write(" " + entry.title);
  if (result.proof.calculations.empty() && !result.proof.stopped)
    section.add("pre", "wrapped statement").write(result.check.statement);
  if (!result.check.source.empty()) section.add("p", "aside").write("From " + result.check.source);
  const std::vector<Counterexample>& all = result.counterexamples;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (isFull(section)) {
      section.addOmission(counted(all.size() - i, "more counterexample") +
                          "; the text and JSON reports have all");
      break;
    }
    section.addText("h3", fmt::format("Counterexample{}: a {}",
                                      all.size() > 1 ? fmt::format(" {} of {}", i + 1, all.size()) : "",
                                      nameOf(all[i].symptom)));
    addCounterexample(section, result, all[i]);
  }
  addDetails(section, notesOf(result));
  addProof(section, result.proof, id);
  addStatistics(section, result);
}

void addEntries(Element main, std::vector<Entry> entries) {
  constexpr std::size_t mostRows = 1'000;
  if (entries.empty()) return;
  std::ranges::stable_sort(entries, std::greater(), urgencyOf);
  const Element overview = main.add("section").set("id", "verdicts");
  overview.addText("h2", "Verdicts");
  const Element rows = overview.add("table", "verdicts").add("tbody");
  std::size_t withoutSection = 0;
  for (std::size_t i = 0; i < std::min(entries.size(), mostRows); ++i) {
    const Entry& entry = entries[i];
    const std::string id = fmt::format("check{}", i + 1);
    const bool hasSection = entry.result != nullptr && !isFull(main);
    const Element row = rows.add("tr");
    addVerdict(row.add("td"), entry);
    const Element title = row.add("th").set("scope", "row");
    hasSection ? title.addLink(id, entry.title) : title.write(entry.title);
    row.addText("td", excerpt(entry.summary, 400));
    if (hasSection) addSection(main, entry, id);
    withoutSection += entry.result != nullptr && !hasSection ? 1 : 0;
  }
  if (withoutSection > 0) overview.addOmission("the details of " + counted(withoutSection, "check"));
  if (entries.size() > mostRows) overview.addOmission(counted(entries.size() - mostRows, "more verdict"));
}

std::string pageOf(const std::string& headline, const std::vector<std::string>& errors,
                   std::vector<Entry> entries) {
  constexpr std::size_t mostErrors = 10;
  html::Body body;
  const Element header = body.root().add("header");
  header.add("p", "aside").write("propcheck " PROPCHECK_VERSION);
  header.addText("h1", headline);
  const Element main = body.root().add("main");
  for (const std::string& error : std::span(errors).first(std::min(errors.size(), mostErrors)))
    main.add("pre", "wrapped error").write(error);
  if (errors.size() > mostErrors) main.addOmission(counted(errors.size() - mostErrors, "more error"));
  addEntries(main, std::move(entries));
  html::Body title;
  title.root().addText("title", "propcheck: " + headline);
  // The body goes in last, so that nothing in it is taken for a place to fill.
  std::string page = replaced(embedded("page.html"), "/* page.css */", embedded("page.css"));
  page = replaced(replaced(page, "/* page.js */", embedded("page.js")), "<title>propcheck</title>",
                  title.markup());
  return replaced(page, "<!-- the report -->", body.markup());
}

std::string smallestOf(const Result& failed) {
  return failed.check.domain->shown(failed.counterexamples.at(0).sample, 160);
}

}  // namespace

std::string asHtml(const Report& report) {
  std::vector<Entry> entries;
  entries.reserve(report.results.size() + report.notRun.size());
  for (const Result& result : report.results) {
    std::string said = exercised(result);
    if (!result.counterexamples.empty()) {
      said = fmt::format("{}, after {}{}{}", smallestOf(result), counted(result.tally.cases, "case"),
                         result.note.empty() ? "" : "; ", result.note);
    }
    if (!result.warnings.empty()) said.insert(0, "With a warning. ");
    entries.push_back({result.status, statusNames.at(static_cast<std::size_t>(result.status)),
                       titleOf(result), said, &result});
  }
  for (const std::string& id : report.notRun)
    entries.push_back({Status::inconclusive, "not run", id,
                       report.interrupted ? "the run was interrupted" : "an error ended the run"});
  const bool hasRun = !entries.empty() || report.errors.empty();
  return pageOf(hasRun ? summary(report) + (report.errors.empty() ? "" : "; with an error") : "No verdict",
                report.errors, std::move(entries));
}

std::string asHtml(const std::string& headline, const std::vector<Hunt>& hunts) {
  std::vector<Entry> entries;
  entries.reserve(hunts.size());
  for (const Hunt& hunt : hunts) {
    const Result* const best = hunt.best();
    entries.push_back(best == nullptr ? Entry{Status::failed, "survived", hunt.name, hunt.description}
                                      : Entry{Status::passed, "killed", hunt.name,
                                              hunt.description + ": " + smallestOf(*best), best});
  }
  return pageOf(headline, {}, std::move(entries));
}

bool isHtmlReport(std::string_view text) {
  return mentionsAny(text.substr(0, 400), {R"(<meta name="generator" content="propcheck">)"});
}

}  // namespace propcheck
