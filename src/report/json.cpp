#include <nlohmann/json.hpp>

#include "src/report/report.hpp"

namespace propcheck {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) { return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n"; }

// A string, because many readers keep only 53 bits of a number.
std::string seedText(Seed seed) { return std::to_string(static_cast<std::uint64_t>(seed)); }

Json detailsOf(const std::vector<Detail>& details) {
  Json list = Json::array();
  for (const Detail& detail : details) list.push_back({{"label", detail.label}, {"text", detail.text}});
  return list;
}

/// A case's program, and what is said about the case.
void addCase(Json& json, const Check& check, const Sample& sample, const std::vector<Detail>& details) {
  json["details"] = detailsOf(details);
  if (check.program) json["source"] = check.program(sample.view()).text;
}

Json valuesOf(const Check& check, const Sample& sample) {
  Json values = Json::object();
  for (const Variable& variable : check.domain->variables)
    values[std::string(variable.name)] = show(sample[variable]);
  return values;
}

Json termOf(const Check& check, const Sample& sample) {
  const Term x = sample[check.domain->principal()];
  return {{"expression", show(x)}, {"nodes", check.domain->nodesOf(x)}, {"values", valuesOf(check, sample)}};
}

Json exhibitOf(const Check& check, const Exhibit& exhibit) {
  Json json = termOf(check, exhibit.sample);
  addCase(json, check, exhibit.sample, exhibit.details);
  return json;
}

Json earlierOf(const Check& check, const Sequence& earlier) {
  Json list = Json::array();
  forEachStretch(earlier, [&](const Sample& sample, std::size_t times) {
    list.push_back(termOf(check, sample));
    list.back()["times"] = times;
  });
  return list;
}

Json counterexampleOf(const Result& result, const Counterexample& found) {
  const Certificate certificate = found.certificate.value_or(Certificate());
  const Domain& domain = *result.check.domain;
  Json json{{"expression", show(principalOf(result, found))},
            {"nodes", domain.nodesOf(principalOf(result, found))},
            {"minimal", certificate.global ? "global" : "local"},
            {"reproduce", found.reproduce},
            {"check", result.check.id},
            {"flaky", found.isFlaky()},
            {"nodes_as_found", domain.nodesOf(found.asFound.sample[domain.principal()])},
            {"smaller_tried", certificate.tried},
            {"literals", Json::array()},
            {"values", valuesOf(result.check, found.sample)},
            {"symptom", nameOf(found.symptom)},
            {"in_reference", false},
            {"earlier", earlierOf(result.check, found.earlier)},
            {"as_found", exhibitOf(result.check, found.asFound)},
            {"out_of_budget", certificate.outOfBudget}};
  if (certificate.stopped) json["stopped"] = stopNames.at(static_cast<std::size_t>(certificate.stopped->why));
  for (const Int literal : certificate.alphabet.literals) json["literals"].push_back(std::to_string(literal));
  addCase(json, result.check, found.sample, found.details);
  return json;
}

Json calculationOf(const Calculation& calculation) {
  Json cases = Json::array();
  for (const Calculation::Case& each : calculation.cases) {
    Json steps = Json::array();
    for (const Calculation::Step& step : each.steps) {
      Json reasons = Json::array();
      for (const Reason& reason : step.reasons) {
        reasons.push_back(
            {{"kind", reasonNames.at(static_cast<std::size_t>(reason.kind))}, {"text", reason.text}});
        if (reason.line > 0) reasons.back()["line"] = reason.line;
      }
      steps.push_back(
          {{"relation", step.isBelow ? "<=" : "="}, {"reasons", reasons}, {"expression", step.expression}});
    }
    cases.push_back({{"conditions", each.conditions}, {"start", each.start}, {"steps", steps}});
  }
  return {{"name", calculation.name},
          {"statement", calculation.statement},
          {"method", calculation.method},
          {"cases", cases}};
}

void addProof(Json& json, const ProofAccount& proof) {
  if (proof.stopped) {
    json["stopped"] = {{"conditions", proof.stopped->conditions}, {"why", proof.stopped->why}};
    if (!proof.stopped->lemma.empty()) json["stopped"]["lemma"] = proof.stopped->lemma;
  }
  if (proof.calculations.empty()) return;
  json["proof"] = calculationOf(proof.calculations[0]);
  json["proof"]["lemmas"] = Json::array();
  for (const Calculation& each : std::span(proof.calculations).subspan(1))
    json["proof"]["lemmas"].push_back(calculationOf(each));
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
  if (const AnswerTally& answers = tally.answers; answers.distinct() > 0) {
    json["answers"] = {{"distinct", answers.distinct()},
                       {"commonest", answers.commonest().excerpt},
                       {"commonest_cases", answers.commonest().cases}};
  }
  json["warnings"] = detailsOf(result.warnings);
  addProof(json, result.proof);
  if (result.witness) json["witness"] = exhibitOf(result.check, *result.witness);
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
