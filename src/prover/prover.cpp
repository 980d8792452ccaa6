#include "src/prover/prover.hpp"

#include <utility>

namespace propcheck::prover {
namespace {

/// Whether it is an equation, and names no local function.
bool canBeStated(const Definitions& definitions, const Claim& claim) {
  bool isNamed = claim.conclusion != Conclusion::defined;
  const auto check = [&](const Body& body) {
    forEachPart(body.term, [&](Term part) {
      const Function* const function =
          part->constructor != nullptr ? definitions.functionOf(*part->constructor) : part->function;
      isNamed &= function == nullptr || function->source == nullptr || function->isOfFile() ||
                 (function->isOfPrelude() && !function->name.empty());
    });
  };
  forEachBody(*claim.left, check);
  for (const Premise& each : claim.premises) {
    if (each.body != nullptr) check(*each.body);
  }
  return isNamed;
}

}  // namespace

Prover::Prover(std::shared_ptr<const core::Program> program, Work forStatement)
    : program_(std::move(program)), forStatement_(forStatement) {
  for (const core::Statement& each : program_->statements)
    goals_.push_back({.outcome = {.obstacle = obstacleIn(each)}, .workLeft = forStatement});
  try {
    definitions_ = std::make_unique<Definitions>(*program_);
  } catch (const BoundReached&) {
    for (Goal& goal : goals_) goal.outcome.obstacle = "equations as large as these";
    return;
  }
  for (const Statement& each : definitions_->statements) claims_.push_back(claimOf(*definitions_, each));
  for (const Claim& each : claims_) goalOf(*each.statement->source).claim = &each;
}

const Outcome& Prover::prove(const core::Statement& statement) {
  Goal& goal = goalOf(statement);
  if (goal.claim == nullptr) return goal.outcome;
  while (goal.outcome.theorem == nullptr && attemptNext()) continue;
  if (goal.outcome.theorem == nullptr && !goal.outcome.missingLemma) findMissingLemma(goal);
  definitions_->terms.workLeft = std::numeric_limits<Work>::max();
  return goal.outcome;
}

void Prover::ignore(const core::Statement& statement) { goalOf(statement).claim = nullptr; }

/// A statement may rest on any other. So each is tried with few conjectures before any is tried with more,
/// and again once another is proved. Monotonicity comes first, so that the others cite the file's own.
bool Prover::attemptNext() {
  const auto isOpen = [](const Goal& each) {
    return each.claim != nullptr && each.outcome.theorem == nullptr && each.nesting <= mostNesting;
  };
  Goal& goal = *std::ranges::min_element(goals_, {}, [&](const Goal& each) {
    return std::tuple(!isOpen(each), each.nesting, isOpen(each) && !each.claim->hasOrderPremise());
  });
  if (!isOpen(goal)) return false;
  Work& workLeft = definitions_->terms.workLeft;
  const Work allowed = workLeft = goal.workLeft / 2;
  goal.outcome.theorem = Search(*definitions_, claims_, library_, store_)
                             .prove(*goal.claim, goal.nesting, goal.outcome.attempts);
  goal.workLeft -= allowed - std::max<Work>(workLeft, 0);
  goal.nesting = static_cast<Nesting>(static_cast<int>(goal.nesting) + 1);
  if (goal.outcome.theorem == nullptr) return true;
  library_.lemmas.push_back(goal.outcome.theorem);
  for (Goal& each : goals_) each.nesting = {};
  for (auto& [key, entry] : library_.entries) entry.tried.reset();
  return true;
}

void Prover::findMissingLemma(Goal& goal) {
  constexpr std::size_t mostTried = 4;
  // The reader will believe it, so it gets many more trials than it had.
  constexpr int trials = 20'000;
  Outcome& outcome = goal.outcome;
  std::vector<Claim> unproved = std::exchange(outcome.attempts.unproved, {});
  std::ranges::stable_sort(unproved, {}, [](const Claim& each) { return each.premises.size(); });
  std::set<std::string> tried;
  for (const Claim& conjecture : unproved) {
    definitions_->terms.workLeft = std::numeric_limits<Work>::max();
    if (outcome.lacksNothingElse || tried.size() == mostTried) return;
    if (!canBeStated(*definitions_, conjecture) ||
        !tried.insert(keyOf(definitions_->terms, conjecture)).second ||
        !survivesTrials(*definitions_, conjecture, trials))
      continue;
    // Nothing that rests on the assumption may stay in the library.
    Library supposed = library_;
    supposed.lemmas.push_back(&store_.emplace_back(Lemma{conjecture}));
    Attempts unused;
    definitions_->terms.workLeft = forStatement_ / 20;
    outcome.lacksNothingElse =
        Search(*definitions_, claims_, supposed, store_).prove(*goal.claim, Nesting(), unused) != nullptr;
    const Term stuck = outcome.attempts.stop ? outcome.attempts.stop->stuck : nullptr;
    const bool isOfStop = stuck != nullptr && stuck->function == lastCall(*conjecture.left)->function;
    if (outcome.lacksNothingElse || (isOfStop && !outcome.missingLemma)) outcome.missingLemma = conjecture;
  }
}

}  // namespace propcheck::prover
