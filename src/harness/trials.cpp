#include "harness/trials.hpp"

#include "harness/signals.hpp"
#include "term/edit.hpp"

namespace propcheck {
namespace {

std::uint64_t digestOf(const Domain& domain, const Case& in) {
  std::uint64_t digest = 0;
  for (const Variable& variable : domain.variables) {
    forEachSubterm(in[variable], [&](Term part) {
      digest = Random::mix(digest + static_cast<std::uint64_t>(part.op()));
      for (std::size_t i = 0; i < part.operands(); ++i)
        digest = Random::mix(digest + static_cast<std::uint64_t>(part.operand(i)));
    });
  }
  return digest;
}

}  // namespace

bool Trials::isWanted(const Verdict& verdict, std::optional<Symptom> wanted) {
  ++tried_;
  if (!verdict.failed) return false;
  lastSymptom_ = verdict.symptom;
  sawHang_ |= verdict.symptom == Symptom::hang;
  return wanted.value_or(verdict.symptom) == verdict.symptom;
}

std::optional<std::size_t> Trials::firstFailing(std::span<const Case> cases, std::optional<Symptom> wanted) {
  if (interrupted()) throw Interrupted();
  const ArenaScope scope;
  if (check_.judgeBatch) return firstInBatch(cases, wanted);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (isWanted(judge(check_, cases[i], observer_), wanted)) return i;
  }
  return {};
}

std::optional<std::size_t> Trials::firstInBatch(std::span<const Case> cases, std::optional<Symptom> wanted) {
  std::vector<Case> asked;
  std::vector<std::size_t> positions;
  std::vector<std::uint64_t> digests;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const std::uint64_t digest = digestOf(*check_.domain, cases[i]);
    if (held_.contains(digest) || std::ranges::count(digests, digest) > 0) continue;
    asked.push_back(cases[i]);
    positions.push_back(i);
    digests.push_back(digest);
  }
  std::optional<std::size_t> failing;
  std::size_t next = 0;
  check_.judgeBatch(asked, observer_, [&](const Case&, const Verdict& verdict) {
    if (isWanted(verdict, wanted)) failing = positions[next];
    if (!verdict.failed) held_.insert(digests[next]);
    ++next;
    return !failing && observer_.runs < check_.effort.runs;
  });
  if (!failing && observer_.runs >= check_.effort.runs) throw OutOfEffort();
  return failing;
}

}  // namespace propcheck
