#include "src/prover/proof.hpp"

namespace propcheck::prover {
namespace {

void addWithUses(const Lemma& lemma, std::vector<const Lemma*>& ordered) {
  if (contains(ordered, &lemma)) return;
  forEachStep(lemma.proof, [&](const Step& step) {
    if (step.instance && !step.instance->hypothesis.isInductive)
      addWithUses(*step.instance->hypothesis.lemma, ordered);
  });
  ordered.push_back(&lemma);
}

}  // namespace

std::vector<Bound> Hypothesis::bounds() const {
  std::vector<Bound> all = lemma->claim.bounds;
  if (isInductive) all.push_back({lemma, lemma->measure.value_or(Measure())});
  return all;
}

bool Hypothesis::boundsDepthOf(std::size_t premise) const {
  return std::ranges::count(bounds(), Measure{.premise = premise}, &Bound::measure) > 0;
}

std::vector<const Lemma*> Lemma::inductions() const {
  std::vector<const Lemma*> all = enclosing;
  if (measure) all.push_back(this);
  return all;
}

Term Knowledge::current(Term term) const {
  if (!term->isVariable()) return definitions->terms.map(term, [&](Term each) { return current(each); });
  const auto found = values.find(term);
  return found == values.end() ? term : current(found->second);
}

const Known* Knowledge::about(Term call) const {
  const auto found = std::ranges::find(facts, call, &Fact::left);
  return found == facts.end() ? nullptr : &*found;
}

std::vector<Term> Knowledge::opaqueCalls() const {
  std::vector<Term> calls;
  for (const Known& fact : facts) {
    if (fact.isOpaqueCall()) calls.push_back(fact.left);
  }
  return calls;
}

const Known* Knowledge::definitionOf(Term variable) const {
  const Known* best = nullptr;
  const auto rank = [&](const Known* fact) {
    return std::pair(fact->rewrite == nullptr, fact->right == variable);
  };
  for (const Known& fact : facts) {
    if (fact.isOpaqueCall() && occurs(variable, fact.right) && !occurs(variable, fact.left) &&
        (best == nullptr || rank(&fact) > rank(best)))
      best = &fact;
  }
  return best;
}

void forEachStep(const Proof& proof, const std::function<void(const Step&)>& visit) {
  std::ranges::for_each(proof.steps, visit);
  for (const Proof& each : proof.cases) forEachStep(each, visit);
}

std::vector<const Lemma*> lemmasUsedBy(const std::vector<const Lemma*>& lemmas) {
  std::vector<const Lemma*> ordered;
  for (const Lemma* each : lemmas) addWithUses(*each, ordered);
  return ordered;
}

}  // namespace propcheck::prover
