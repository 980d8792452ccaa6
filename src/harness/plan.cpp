#include "src/harness/plan.hpp"

#include "src/support/text.hpp"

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
  const Nodes size = plan.exhaustive.value_or(plan.size.value_or(domain.usualSize()));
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
      size_(plan.size.value_or(domain_.usualSize())),
      hasOwnSizes_(!plan.size),
      shard_(plan.shard),
      stream_(streamOf(plan.seed, check.id)),
      enumeration_(enumerationFor(check, plan)) {
  const std::uint64_t all = enumeration_ ? enumeration_->countUpTo(plan.exhaustive.value_or(0)) : plan.cases;
  count_ = all < shard_.part ? 0 : ((all - shard_.part) / shard_.parts) + 1;
  if (enumeration_) return;
  systematic_ = domain_.systematic(Random(streamOf(stream_, "opening")), size_);
  if (!check.learner) return;
  learner_ = check.learner(size_);
  roundEnds_.clear();
  beginRound();
}

Case Cases::at(std::uint64_t position, std::size_t redraws) const {
  const auto index = static_cast<std::uint64_t>(indexOf(position));
  const Term systematic =
      index % 2 == 1 && index / 2 < systematic_.size() ? systematic_[index / 2].term() : Term();
  Random random(stream_, indexOf(position));
  if (learner_) {
    const auto end = std::ranges::upper_bound(roundEnds_, position);
    const std::uint64_t place = position - (end == roundEnds_.begin() ? 0 : end[-1]);
    const auto round = static_cast<Round>(end - roundEnds_.begin());
    return domain_.draw(random, size_, learner_->draw({random, systematic, place}, round));
  }
  if (systematic) {
    if (const Case in = domain_.draw(random, size_, systematic); domain_.admits(in)) return in;
  }
  if (hasOwnSizes_ && !enumeration_) return domain_.drawInRun(random, indexOf(position));
  const Term given = enumeration_ ? enumeration_->at(index) : Term();
  for (; redraws > 0; --redraws) domain_.draw(random, size_, given);
  return domain_.draw(random, size_, given);
}

// Rounds grow with the run. So threads wait less and less, and what every round knew can be kept.
void Cases::beginRound() {
  constexpr std::uint64_t shortest = 16;
  const std::uint64_t length = std::max(shortest, roundBegin_ / 64);
  roundEnds_.push_back(roundBegin_ + length);
  answers_.assign(std::min<std::uint64_t>(length, Learner::mostStudied), std::nullopt);
}

void Cases::note(std::uint64_t position, std::optional<Digest> answer) {
  if (position - roundBegin_ < answers_.size()) answers_[position - roundBegin_] = answer;
}

void Cases::learn() {
  learner_->study(answers_);
  roundBegin_ = roundEnds_.back();
  beginRound();
}

}  // namespace propcheck
