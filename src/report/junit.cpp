#include <fmt/format.h>

#include <pugixml.hpp>
#include <sstream>

#include "src/report/report.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

void set(pugi::xml_node node, const char* name, const std::string& value) {
  node.append_attribute(name) = value.c_str();
}

void addProblem(pugi::xml_node test, const char* kind, const char* type, const std::string& message,
                const std::string& body) {
  const pugi::xml_node problem = test.append_child(kind);
  set(problem, "message", message);
  set(problem, "type", type);
  problem.text() = body.c_str();
}

// An inconclusive check is an error, because readers show a skipped test as harmless.
void addTest(pugi::xml_node suite, const Result& result) {
  pugi::xml_node test = suite.append_child("testcase");
  set(test, "classname", result.check.subject());
  set(test, "name", result.file.empty() ? result.check.id : result.check.id + " " + printable(result.file));
  set(test, "time", fmt::format("{:.3f}", result.time.count()));
  if (result.status == Status::failed)
    addProblem(test, "failure", "counterexample", abbreviate(principalOf(result), 1000), explanation(result));
  if (result.status == Status::inconclusive)
    addProblem(test, "error", "inconclusive", result.note, exercisedInFull(result));
  test.append_child("system-out").text() =
      (result.holds() ? exercisedInFull(result) : exercised(result)).c_str();
}

}  // namespace

std::string asJunit(const Report& report) {
  Seconds time{};
  for (const Result& result : report.results) time += result.time;

  pugi::xml_document document;
  set(document.append_child(pugi::node_declaration), "version", "1.0");
  set(document.first_child(), "encoding", "UTF-8");
  pugi::xml_node suites = document.append_child("testsuites");
  pugi::xml_node suite = suites.append_child("testsuite");
  for (const pugi::xml_node node : {suites, suite}) {
    set(node, "name", "propcheck");
    set(node, "tests", std::to_string(report.results.size() + report.notRun.size() + report.errors.size()));
    set(node, "failures", std::to_string(report.count(Status::failed)));
    set(node, "errors", std::to_string(report.count(Status::inconclusive) + report.errors.size()));
    set(node, "time", fmt::format("{:.3f}", time.count()));
  }
  set(suite, "skipped", std::to_string(report.notRun.size()));
  if (report.seed) {
    const pugi::xml_node seed = suite.append_child("properties").append_child("property");
    set(seed, "name", "seed");
    set(seed, "value", std::to_string(static_cast<std::uint64_t>(*report.seed)));
  }
  for (const Result& result : report.results) addTest(suite, result);
  for (const std::string& id : report.notRun) {
    pugi::xml_node test = suite.append_child("testcase");
    set(test, "classname", id.substr(0, id.rfind('/')));
    set(test, "name", id);
    set(test.append_child("skipped"), "message", report.interrupted ? "interrupted" : "not run");
  }
  for (const std::string& error : report.errors) {
    pugi::xml_node test = suite.append_child("testcase");
    set(test, "classname", "propcheck");
    set(test, "name", "the run");
    std::vector<std::string> lines = split(error, '\n');
    for (std::string& line : lines) line = printable(line);
    addProblem(test, "error", "error", lines[0], join(lines, "\n"));
  }
  std::ostringstream out;
  document.save(out, "  ");
  return out.str();
}

bool isJunitReport(std::string_view text) {
  return text.starts_with("<?xml") && mentionsAny(text.substr(0, 200), {"<testsuites"});
}

}  // namespace propcheck
