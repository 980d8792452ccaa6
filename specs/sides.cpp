#include "specs/sides.hpp"

#include "specs/clauses.hpp"
#include "src/machine/trace.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck::specs {
namespace {

/// The registers that the right side has and the left has not, or has otherwise.
std::vector<std::string> differingRegisters(const Mem& left, Relation relation, const Mem& right) {
  std::vector<Reg> suspects = right.registers();
  if (relation == Relation::equal) {
    std::ranges::copy_if(left.registers(), std::back_inserter(suspects),
                         [&](Reg r) { return !right.peek(r); });
  }
  std::vector<std::string> names;
  for (const Reg r : suspects) {
    if (left.peek(r) != right.peek(r)) names.push_back("register " + std::to_string(static_cast<Int>(r)));
  }
  return names;
}

std::string difference(const Run& left, Relation relation, const Run& right) {
  if (left.ending != right.ending) return "how the run ends";
  const Conf& s = left.s;
  const Conf& t = right.s;
  std::vector<std::string> parts;
  if (s.a != t.a) parts.emplace_back("the accumulator a");
  if (s.h != t.h) parts.emplace_back("the handler h");
  if (s.e != t.e) parts.emplace_back("the environment e");
  if (s.q != t.q) parts.emplace_back("the state q");
  if (s.stack != t.stack) parts.emplace_back("the stack s");
  if (s.l.size() != t.l.size()) parts.emplace_back("the number of frames in l");
  for (std::size_t i = 0; s.l.size() == t.l.size() && i < s.l.size(); ++i) {
    if (s.l[i].marker != t.l[i].marker) parts.emplace_back("a marker in l");
    for (const auto& name : differingRegisters(s.l[i].m, relation, t.l[i].m))
      parts.push_back(name + " of a frame in l");
  }
  for (const auto& name : differingRegisters(s.m, relation, t.m)) parts.push_back(name + " of m");
  return parts.empty() ? "nothing, yet the pair's ⊑ refuses them" : excerpt(join(parts, ", "), 200);
}

}  // namespace

Run run(const Pair& pair, const Left& left, Observer& observer) {
  return exec(pair, left.start, left.s, left.fuel,
              [&](Code c, const Conf&) { observer.fired.insert(c.op()); });
}

Verdict unfinished(const Run& run) {
  return Verdict::vacuous(run.ending == Ending::stuck ? Outcome::stuck : Outcome::outOfFuel);
}

Verdict compare(const Pair& pair, const Left& left, Relation relation, const Run& right, Observer& observer) {
  if (!right.finished()) return unfinished(right);
  const Run end = run(pair, left, observer);
  const bool exactly = relation == Relation::equal && asks(Clause::noMoreRegisters);
  if (meets(Clause::sameEnding, end.ending == right.ending) &&
      meets(Clause::relatedConfigurations,
            exactly ? identical(right.s, end.s) : pair.below(right.s, end.s))) {
    if (end.ending == Ending::threw) return Verdict::holds(Outcome::threw);
    return Verdict::holds(end.s.a && end.s.a.children() > 0 ? Outcome::closure : Outcome::number);
  }
  if (!observer.explaining) return Verdict::fails();
  return refute(pair, left, end, describe(right), difference(end, relation, right), observer);
}

Verdict refute(const Pair& pair, const Left& left, const Run& end, const std::string& right,
               const std::string& difference, const Observer& observer) {
  constexpr TraceLimits oneScreen{
      .firstSteps = 4, .lastSteps = 4, .registers = 4, .cellWidth = 22, .lineWidth = 104};
  if (!observer.explaining) return Verdict::fails();
  std::vector<Detail> details;
  if (left.start.code) details.push_back({"code", abbreviate(left.start.code, 240)});
  details.push_back({"left", describe(end)});
  details.push_back({"right", right});
  details.push_back({"differs", difference});
  details.push_back({"trace", traceTable(pair, left.start, left.s, left.fuel, oneScreen)});
  return Verdict::fails(std::move(details));
}

}  // namespace propcheck::specs
