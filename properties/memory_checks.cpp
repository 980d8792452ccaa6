#include "generators/contexts/memory_domains.hpp"
#include "properties/catalogue.hpp"
#include "specs/memory.hpp"
#include "src/machine/variables.hpp"
#include "src/memory/properties.hpp"

namespace propcheck {
namespace {

struct Law {
  const char* name;
  const char* statement;
  specs::MemoryLaw law;
  MemoryCases cases;
};

constexpr std::array<Law, 7> properties{{
    {"property1", memoryProperties[0], specs::emptyMemory, MemoryCases::empty},
    {"property2", memoryProperties[1], specs::setGet, MemoryCases::arbitrary},
    {"property3", memoryProperties[2], specs::setKeepsEarlier, MemoryCases::free},
    {"property4", memoryProperties[3], specs::setKeepsLaterFree, MemoryCases::free},
    {"property5", memoryProperties[4], specs::memoryPreorder, MemoryCases::chain},
    {"property6", memoryProperties[5], specs::setMonotonic, MemoryCases::related},
    {"property7", memoryProperties[6], specs::memoryCoherence, MemoryCases::related},
}};

constexpr Law renamed(const char* name, Law law) {
  law.name = name;
  return law;
}

constexpr std::array<Law, 4> cleanupLaws{{
    renamed("empty-memory", properties[0]),
    renamed("set-get", properties[1]),
    {"set-free", "freeFrom r m ⇒ free r (set r v m) = m", specs::setFree, MemoryCases::free},
    renamed("set-free-from", properties[3]),
}};

constexpr std::array<Law, 2> frameLaws{{
    {"truncate-monotone", "m ⊑ m' ⇒ truncate r m ⊑ truncate r m'", specs::truncateMonotonic,
     MemoryCases::related},
    {"truncate-set", "freeFrom r m ⇒ truncate r (set r v m) = m", specs::truncateUndoesSet,
     MemoryCases::free},
}};

std::vector<Check> checksOfLaws(std::span<const Law> laws, const std::string& subject,
                                const std::string& source, const Models& models) {
  std::vector<Check> checks;
  for (const Law& law : laws) {
    const auto judge = [models, holds = law.law](const Case& in, Observer&) {
      const ModelScope model(modelOf(models, in));
      return holds(in);
    };
    checks.push_back({.id = subject + "/" + law.name,
                      .statement = law.statement,
                      .source = source,
                      .domain = memoryDomain(law.cases, models.size() > 1),
                      .judge = judge});
  }
  return checks;
}

}  // namespace

std::vector<Check> checksOf(const MemoryModel& model) {
  return checksOfLaws(properties, model.name, cite(registerMachines, "2"), {model});
}

std::vector<Check> memoryLawsOf(const LaidOutPair& pair) {
  if (pair.hasExactRegisters())
    return checksOfLaws(cleanupLaws, pair.name, cite(fiftyYears, "3"), pair.models);
  if (originOf(pair).makes(Claim::truncation))
    return checksOfLaws(frameLaws, pair.name, cite(registerMachines, "5.6"), pair.models);
  return {};
}

}  // namespace propcheck
