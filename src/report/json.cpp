#include <nlohmann/json.hpp>

#include "report/report.hpp"

namespace propcheck {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) { return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n"; }

// A string, because many readers keep only 53 bits of a number.
std::string seedText(Seed seed) { return std::to_string(static_cast<std::uint64_t>(seed)); }

/// A case's program, and what is said about the case.
void addCase(Json& json, const Check& check, const Sample& sample, const std::vector<Detail>& details) {
  json["details"] = Json::array();
  for (const Detail& detail : details)
    json["details"].push_back({{"label", detail.label}, {"text", detail.text}});
  if (check.program) json["source"] = check.program(sample.view()).text;
}

Json counterexampleOf(const Result& result, const Counterexample& found) {
  const Certificate certificate = found.certificate.value_or(Certificate());
  Json json{{"expression", show(principalOf(result, found))},
            {"nodes", principalOf(result, found).nodes()},
            {"minimal", certificate.global ? "global" : "local"},
            {"reproduce", found.reproduce},
            {"check", result.check.id},
            {"flaky", found.flaky},
            {"nodes_as_found", found.nodesAsFound},
            {"smaller_tried", certificate.tried},
            {"literals", Json::array()},
            {"values", Json::object()}};
  for (const Int literal : certificate.alphabet.literals) json["literals"].push_back(std::to_string(literal));
  for (const Variable& variable : result.check.domain->variables) {
    json["values"][std::string(variable.name)] = show(found.sample[variable]);
  }
  addCase(json, result.check, found.sample, found.details);
  return json;
}

Json checkOf(const Result& result) {
  const Tally& tally = result.tally;
  Json json{{"id", result.check.id},      {"status", statusNames.at(static_cast<std::size_t>(result.status))},
            {"cases", tally.cases},       {"vacuous", tally.vacuous()},
            {"nodes", tally.nodes},       {"seconds", result.time.count()},
            {"largest", tally.largest},   {"sizes", Json::object()},
            {"outcomes", Json::object()}, {"never_fired", result.rulesNeverFired()}};
  for (std::size_t i = 0; i < tally.sizes.size(); ++i) {
    if (tally.sizes[i] > 0)
      json["sizes"][std::to_string(1U << i) + "-" + std::to_string((2U << i) - 1)] = tally.sizes[i];
  }
  for (std::size_t i = 0; i < outcomeNames.size(); ++i) {
    if (tally.outcomes[i] > 0) json["outcomes"][std::string(outcomeNames[i])] = tally.outcomes[i];
  }
  if (!result.note.empty()) json["note"] = result.note;
  if (!result.file.empty()) json["file"] = result.file;
  if (result.witness) {
    json["witness"] = {{"expression", show(result.witness->sample[result.check.domain->principal()])}};
    addCase(json["witness"], result.check, result.witness->sample, result.witness->details);
  }
  if (!result.counterexamples.empty())
    json["counterexample"] = counterexampleOf(result, result.counterexamples[0]);
  json["counterexamples"] = Json::array();
  for (const Counterexample& found : result.counterexamples)
    json["counterexamples"].push_back(counterexampleOf(result, found));
  return json;
}

}  // namespace

std::string asJson(const Report& report) {
  Json json{{"version", 1}};
  if (report.seed) json["seed"] = seedText(*report.seed);
  json["checks"] = Json::array();
  for (const Result& result : report.results) json["checks"].push_back(checkOf(result));
  json["interrupted"] = report.interrupted;
  json["not_run"] = report.notRun;
  return dump(json);
}

std::string asJson(Seed seed, const std::vector<Hunt>& hunts) {
  Json mutants = Json::array();
  for (const Hunt& hunt : hunts) {
    Json json{{"name", hunt.name},
              {"description", hunt.description},
              {"killed_by", Json::array()},
              {"kills", Json::array()}};
    for (const Result* kill : hunt.kills()) {
      json["killed_by"].push_back(kill->check.id);
      json["kills"].push_back(
          {{"id", kill->check.id}, {"cases", kill->tally.cases}, {"nodes", principalOf(*kill).nodes()}});
    }
    const Result* const best = hunt.best();
    json["counterexample"] = best != nullptr ? counterexampleOf(*best, best->counterexamples.at(0)) : nullptr;
    mutants.push_back(std::move(json));
  }
  return dump({{"version", 1}, {"seed", seedText(seed)}, {"mutants", mutants}});
}

std::string asJson(const std::vector<Check>& checks) {
  Json list = Json::array();
  for (const Check& check : checks)
    list.push_back({{"id", check.id}, {"statement", check.statement}, {"source", check.source}});
  return dump({{"version", 1}, {"checks", list}});
}

}  // namespace propcheck
