#include "harness/plan.hpp"

#include "support/text.hpp"

namespace propcheck {
namespace {

std::unique_ptr<Enumeration> enumerationFor(const Check& check, const Plan& plan) {
  if (!plan.exhaustive || !check.domain->hasExpression) return nullptr;
  return check.domain->enumerate({.freeVariables = check.domain->freeVariables}, *plan.exhaustive,
                                 Enumeration::tooMany);
}

}  // namespace

void requireFeasible(const Check& check, const Plan& plan) {
  const Domain& domain = *check.domain;
  if (!domain.hasExpression) return;
  const Nodes smallest = domain.smallest();
  const Nodes size = plan.exhaustive.value_or(plan.size);
  if (smallest > size) {
    throw Error(check.id + " has no expression of up to " + counted(size, "node") + "; its smallest has " +
                withCommas(smallest));
  }
  const auto enumeration = enumerationFor(check, plan);
  if (enumeration && enumeration->countUpTo(size) == Enumeration::tooMany) {
    const bool listed = enumeration->limit() < Enumeration::tooMany;
    throw Error(check.id + " has more than " + (listed ? withCommas(enumeration->limit()) : "2^62") +
                " expressions of up to " + counted(size, "node") + "; lower --exhaustive");
  }
}

Cases::Cases(const Check& check, const Plan& plan)
    : domain_(*check.domain),
      size_(plan.size),
      shard_(plan.shard),
      stream_(streamOf(plan.seed, check.id)),
      enumeration_(enumerationFor(check, plan)) {
  const std::uint64_t all = enumeration_ ? enumeration_->countUpTo(plan.exhaustive.value_or(0)) : plan.cases;
  count_ = all < shard_.part ? 0 : ((all - shard_.part) / shard_.parts) + 1;
}

Case Cases::at(std::uint64_t position) const {
  Random random = randomFor(position);
  return domain_.draw(random, size_, given(position));
}

}  // namespace propcheck
