#include "specs/sides.hpp"

#include "specs/clauses.hpp"
#include "src/machine/trace.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck::specs {
namespace {

constexpr TraceLimits onPage{.firstSteps = StepTable::firstOnPage,
                             .lastSteps = StepTable::lastOnPage,
                             .registers = 16,
                             .cellWidth = 80};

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

std::string difference(const LaidOutPair& pair, const Run& left, Relation relation, const Run& right) {
  if (left.ending != right.ending) return "how the run ends";
  const Conf& s = left.s;
  const Conf& t = right.s;
  std::vector<std::string> parts;
  for (const TermPart& part : pair.terms) {
    const bool byOrder = relation == Relation::above && part->below != nullptr;
    if (byOrder ? !part->below(t[*part], s[*part]) : s[*part] != t[*part]) parts.push_back(titleOf(*part));
  }
  if (s.l.size() != t.l.size()) parts.emplace_back("the number of frames in l");
  for (std::size_t i = 0; s.l.size() == t.l.size() && i < s.l.size(); ++i) {
    if (s.l[i].marker != t.l[i].marker) parts.emplace_back("a marker in l");
    for (const auto& name : differingRegisters(s.l[i].m, relation, t.l[i].m))
      parts.push_back(name + " of a frame in l");
  }
  for (const MemoryPart& part : pair.memories) {
    for (const auto& name :
         differingRegisters(s[*part], part->isOrdered() ? relation : Relation::equal, t[*part]))
      parts.push_back(name + " of " + std::string(part->name));
  }
  return parts.empty() ? "nothing, yet the pair's ⊑ refuses them" : excerpt(join(parts, ", "), 200);
}

bool areRelated(const LaidOutPair& pair, const Conf& left, Relation relation, const Conf& right) {
  if (!asks(Clause::noMoreRegisters)) return pair.below(right, left);
  if (relation == Relation::equal) return identical(right, left);
  return pair.below(right, left) && (!pair.hasExactRegisters() || right.m == left.m);
}

Outcome outcomeOf(const Run& run) {
  const Term v = run.s.a;
  if (run.ending == Ending::threw) return Outcome::threw;
  if (v && v.constructor().isKind) return Outcome::checked;
  return v && v.children() > 0 ? Outcome::closure : Outcome::number;
}

}  // namespace

std::string titleOf(const declared::Component& component) {
  return "the " + std::string(component.title) + " " + std::string(component.name);
}

Run run(const LaidOutPair& pair, const Left& left, Observer& observer) {
  return exec(pair, left.start, left.s, left.fuel,
              [&](Code c, const Conf&) { observer.fired.insert(c.op()); });
}

Right runRight(const LaidOutPair& pair, Next start, Conf&& s, Fuel fuel, const Observer& observer) {
  std::shared_ptr<const StepTable> table;
  if (observer.wantsRuns()) table = std::make_shared<const StepTable>(stepsOf(pair, start, s, fuel, onPage));
  return {exec(pair, start, std::move(s), fuel), std::move(table)};
}

Verdict unfinished(const Run& run) {
  return Verdict::vacuous(run.ending == Ending::stuck ? Outcome::stuck : Outcome::outOfFuel);
}

Verdict compare(const LaidOutPair& pair, const Left& left, Relation relation, const Right& right,
                Observer& observer) {
  if (!right.finished()) return unfinished(right);
  const Run end = run(pair, left, observer);
  if (meets(Clause::sameEnding, end.ending == right.ending) &&
      meets(Clause::relatedConfigurations, areRelated(pair, end.s, relation, right.s)))
    return Verdict::holds(outcomeOf(end));
  if (!observer.explaining) return Verdict::fails();
  return refute(pair, left, end, describe(pair, right), difference(pair, end, relation, right), observer,
                right.table.get());
}

Verdict refute(const LaidOutPair& pair, const Left& left, const Run& end, const std::string& right,
               const std::string& difference, const Observer& observer, const StepTable* ofRight) {
  constexpr TraceLimits oneScreen{
      .firstSteps = 4, .lastSteps = 4, .registers = 4, .cellWidth = 22, .lineWidth = 104};
  if (!observer.explaining) return Verdict::fails();
  std::vector<Detail> details;
  if (const Code code = left.start.code)
    details.push_back({"code", abbreviate(code, 240), {"code", abbreviate(code, 4'000)}});
  details.push_back({"left", describe(pair, end)});
  details.push_back({"right", right});
  details.push_back({"differs", difference});
  details.push_back({"trace", traceTable(pair, left.start, left.s, left.fuel, oneScreen)});
  if (observer.wantsRuns()) details.back().runs = {stepsOf(pair, left.start, left.s, left.fuel, onPage)};
  if (ofRight != nullptr) details.back().runs.push_back(*ofRight);
  return Verdict::fails(std::move(details));
}

}  // namespace propcheck::specs
