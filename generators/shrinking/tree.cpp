#include "generators/shrinking/tree.hpp"

#include <rapidcheck/shrinkable/Create.h>

#include <deque>
#include <propcheck/grammar.hpp>
#include <unordered_set>

#include "src/harness/digest.hpp"

namespace propcheck {
namespace {

struct Shrinker {
  std::shared_ptr<const Domain> domain;
  std::vector<Pass> passes;
  Evaluate evaluate;
  Repair repair;
};

struct Cursor {
  std::size_t variable = 0;
  std::size_t pass = 0;
  std::size_t site = 0;
  /// How many rounds in a row have started here.
  std::size_t stay = 0;
};

rc::Shrinkable<Sample> tree(const std::shared_ptr<const Shrinker>& shrinker, const Sample& sample,
                            Cursor start);

/// Goes once round every variable, pass and site. It starts where the last success was, because
/// what has just been refused will mostly be refused again.
class Candidates {
 public:
  Candidates(std::shared_ptr<const Shrinker> shrinker, Sample sample, Cursor start)
      : shrinker_(std::move(shrinker)), sample_(std::move(sample)), cursor_(start) {
    const Domain& domain = *shrinker_->domain;
    for (const Variable& variable : domain.variables) {
      sites_.push_back(sitesOf(domain.syntax, domain.syntax.id(variable.sort), sample_[variable]));
      stepsLeft_ += shrinker_->passes.size() * sites_.back().size();
    }
    cursor_.site = std::min(cursor_.site, sites_[cursor_.variable].size() - 1);
    // Two literals can creep down past each other for ever, where another pass would take one step.
    if (++cursor_.stay > longestStay) advance();
  }

  rc::Maybe<rc::Shrinkable<Sample>> operator()() {
    for (;;) {
      for (; proposed_.empty() && stepsLeft_ > 0; --stepsLeft_) step();
      if (proposed_.empty()) return rc::Nothing;
      const Sample next = std::move(proposed_.front());
      proposed_.pop_front();
      if (!shrinker_->repair) return tree(shrinker_, next, origin_);
      const ArenaScope scope;
      const Domain& domain = *shrinker_->domain;
      Case out = next.view();
      if (!shrinker_->repair(out, sample_.view()) || !domain.simpler(out, sample_.view())) continue;
      // A repair that finds nothing to do has checked the term.
      if (out[domain.principal()] == next[domain.principal()]) return tree(shrinker_, next, origin_);
      if (domain.admits(out)) return tree(shrinker_, Sample(out, next), origin_);
    }
  }

 private:
  static constexpr std::size_t longestStay = 32;

  bool isCandidate(const Case& out) const {
    return shrinker_->domain->simpler(out, sample_.view()) && shrinker_->domain->admits(out);
  }

  /// A repair is slow, so it waits until the proposal is wanted, and none is made twice.
  bool isWorthRepairing(const Case& out) {
    const Variable& x = shrinker_->domain->principal();
    return out[x].nodes() <= sample_[x].nodes() && seen_.insert(digestOf(out[x])).second;
  }

  void step() {
    const ArenaScope scope;
    const Domain& domain = *shrinker_->domain;
    const Case in = sample_.view();
    const auto& sites = sites_[cursor_.variable];
    for (const Case& out : shrinker_->passes[cursor_.pass](
             {domain, shrinker_->evaluate, in, domain.variables[cursor_.variable], sites, cursor_.site})) {
      if (shrinker_->repair ? isWorthRepairing(out) : isCandidate(out)) proposed_.emplace_back(out, sample_);
    }
    origin_ = cursor_;
    advance();
  }

  void advance() {
    cursor_.stay = 0;
    if (++cursor_.site < sites_[cursor_.variable].size()) return;
    cursor_.site = 0;
    if (++cursor_.pass < shrinker_->passes.size()) return;
    cursor_.pass = 0;
    cursor_.variable = (cursor_.variable + 1) % sites_.size();
  }

  std::shared_ptr<const Shrinker> shrinker_;
  Sample sample_;
  std::vector<std::vector<Site>> sites_;
  Cursor cursor_;
  Cursor origin_;  ///< Of the proposals that wait.
  std::size_t stepsLeft_ = 0;
  std::deque<Sample> proposed_;
  std::unordered_set<Digest> seen_;
};

rc::Shrinkable<Sample> tree(const std::shared_ptr<const Shrinker>& shrinker, const Sample& sample,
                            Cursor start) {
  return rc::shrinkable::shrink(
      [sample] { return sample; },
      [shrinker, start](const Sample& from) { return rc::makeSeq<Candidates>(shrinker, from, start); });
}

}  // namespace

rc::Shrinkable<Sample> shrinkTree(std::shared_ptr<const Domain> domain, std::vector<Pass> passes,
                                  const Sample& sample, Evaluate evaluate, Repair repair) {
  return tree(std::make_shared<const Shrinker>(
                  Shrinker{std::move(domain), std::move(passes), std::move(evaluate), std::move(repair)}),
              sample, {});
}

}  // namespace propcheck
