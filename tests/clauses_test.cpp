#include "specs/clauses.hpp"

#include <set>

#include "tests/helpers.hpp"

namespace propcheck {
namespace {

using specs::Clause;
using enum Clause;

struct Victim {
  Clause clause;
  std::string mutant;
  std::string check;
  /// Clauses that imply this one, so that no fault can break it alone.
  std::vector<Clause> implying{};
};

const std::vector<Victim> victims{
    {sameEnding, "exceptions/uncaught-halts", "spec4"},
    {relatedConfigurations, "arith/add-saturates", "spec1"},
    {noMoreRegisters, "cleanup/add-forgets-to-free", "compile"},
    {onValue, "exceptions/nested-catch-keeps-inner", "spec3"},
    {onThrow, "exceptions/throw-halts-at-the-end", "spec3"},
    {uncaughtAtOutermost, "exceptions/uncaught-halts", "spec4"},
    {hasValue, "lambda/store-takes-closures", "soundness"},
    {sameValue, "lambda/closure-keeps-four-variables", "soundness"},
    {restrictedWitness, "arith/result-also-in-first", "mccarthy-painter"},
    {restrictedWitness, "arith/result-also-in-first", "strengthened"},
    {erasedSameEnding, "cleanup/halt-demands-free-memory", "free-erasable"},
    {erasedSameAccumulator, "cleanup/store-relies-on-free", "free-erasable"},
    {memoryReflexive, "memory-dense/below-strictly", "property5"},
    {memoryTransitive, "memory-dense/below-by-one-register", "property5"},
    {reflexive, "arith/order-is-strict", "preorder"},
    {transitive, "arith/order-trusts-one-more-register", "preorder"},
    {largerMemory, "arith/order-is-equality", "preorder"},
    {accumulator, "arith/order-ignores-accumulator", "preorder"},
    {handler, "exceptions/order-ignores-handler", "preorder"},
    {environment, "lambda/order-ignores-environment", "preorder"},
    {ownComponent, "while/order-ignores-state", "preorder"},
    {frameCount, "lambda-frames/order-ignores-frame-count", "preorder"},
    {marker, "lambda-exceptions/order-ignores-markers", "preorder"},
    {changedRegister, "arith/order-ignores-values", "preorder"},
    // If emptying a register is allowed, so is setting it again, and by transitivity changing it.
    {emptiedRegister, "arith/order-skips-free-registers", "preorder", {transitive}},
    {frameRegisters, "lambda/order-ignores-frames", "preorder"},
    {eitherWayRound, "lambda/order-allows-fewer-frames", "preorder"},
};

bool diesWithout(const std::vector<Clause>& waived, Check check) {
  check.judge = [&waived, judge = check.judge](const Case& in, Observer& observer) {
    const specs::Waiver waiver(waived);
    return judge(in, observer);
  };
  return search(check, {.seed = Seed{1}, .jobs = 2}).failure.has_value();
}

TEST(Clauses, EachAloneKillsAMutant) {
  std::set<Clause> covered;
  for (const Victim& victim : victims) {
    SCOPED_TRACE(victim.mutant + " in " + victim.check);
    const Check check = mutated(victim.mutant, victim.check);
    std::vector<Clause> waived = victim.implying;
    EXPECT_TRUE(diesWithout(waived, check));
    waived.push_back(victim.clause);
    EXPECT_FALSE(diesWithout(waived, check));
    covered.insert(victim.clause);
  }
  EXPECT_EQ(covered.size(), specs::clauseCount);
}

}  // namespace
}  // namespace propcheck
