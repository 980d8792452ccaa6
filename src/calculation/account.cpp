#include "src/calculation/account.hpp"

#include "src/calculation/chain.hpp"
#include "src/support/text.hpp"

namespace propcheck::calculation {
namespace {

using prover::Lemma;

/// The theorem, and the lemmas of its proof that the file does not state, in the order of their first use.
void addFound(const Lemma& lemma, std::vector<const Lemma*>& found) {
  found.push_back(&lemma);
  prover::forEachStep(lemma.proof, [&](const prover::Step& step) {
    const Lemma* const used = step.instance ? step.instance->hypothesis.lemma : nullptr;
    if (used != nullptr && !prover::contains(found, used) &&
        used->claim.conclusion != prover::Conclusion::defined &&
        (used->claim.statement == nullptr || !used->enclosing.empty()))
      addFound(*used, found);
  });
}

/// Shared code can be exponentially larger as text. Nothing is written then, and the proof still stands.
template <class Write>
void ifNotTooLarge(const prover::Knowledge& knowledge, const Write& write) {
  constexpr prover::Work forOneCase = 1'000'000;
  knowledge.definitions->terms.workLeft = forOneCase;
  try {
    write();
  } catch (const prover::BoundReached&) {
    return;
  }
}

void addCases(const Lemma& lemma, const prover::Proof& proof, const Chain::Citation& citation,
              std::vector<Calculation::Case>& cases) {
  if (proof.knowledge) {
    Calculation::Case& made = cases.emplace_back(Calculation::Case{{}, "(too large to show)", {}});
    ifNotTooLarge(*proof.knowledge,
                  [&] { made = Chain(lemma, *proof.knowledge, citation).calculate(proof.steps.back()); });
  }
  for (const prover::Proof& each : proof.cases) addCases(lemma, each, citation, cases);
}

std::string methodOf(const Lemma& lemma, Notation& notation) {
  if (!lemma.measure) return "directly";
  return fmt::format("by induction on {}{}", lemma.subject()->isVariable() ? "" : "the evaluation of ",
                     notation(expressionOf(lemma.subject())));
}

std::vector<Calculation> calculationsOf(const Lemma& theorem, const prover::Definitions& definitions) {
  std::vector<const Lemma*> found;
  addFound(theorem, found);
  const Chain::Citation citation = [&](const Lemma& lemma) -> Reason {
    const auto number = std::ranges::find(found, &lemma) - found.begin();
    if (number > 0 && number < std::ssize(found))
      return {Reason::Kind::lemma, fmt::format("lemma {}", number)};
    if (lemma.claim.statement == nullptr)
      return {Reason::Kind::lemma, "totality", 0, "the call has a value, which is proved but not shown"};
    const core::Statement& source = *lemma.claim.statement->source;
    return {Reason::Kind::lemma, "statement " + printable(source.name), source.at.line,
            printable(source.text)};
  };
  std::vector<Calculation> all;
  for (const Lemma* each : found) {
    Notation notation(definitions);
    Calculation& made =
        all.emplace_back(Calculation{citation(*each).text, notation.claim(each->claim), {}, {}});
    made.method = methodOf(*each, notation) +
                  (each->enclosing.empty() ? "" : ", for what is smaller than the case that uses it");
    addCases(*each, each->proof, citation, made.cases);
  }
  return all;
}

void describe(const prover::Stop& stop, StoppedProof& stopped) {
  Chain chain(*stop.lemma, stop.knowledge);
  stopped.conditions = chain.conditions();
  if (stop.isAtBound) return;
  if (stop.stuck != nullptr) {
    stopped.why = "nothing shows what this gives: " + chain.text(stop.stuck);
  } else if (stop.result != nullptr) {
    const std::string left = chain.text(stop.result);
    stopped.why = fmt::format("the left side gives {}, and the right side {}", left,
                              chain.text(stop.lemma->claim.expected));
  } else {
    stopped.why =
        (stop.undefined != nullptr ? chain.text(stop.undefined) : "the left side") + " may be undefined";
  }
}

StoppedProof stopOf(const prover::Outcome& outcome, const prover::Definitions& definitions) {
  StoppedProof stopped;
  if (const std::optional<prover::Stop>& stop = outcome.attempts.stop)
    ifNotTooLarge(stop->knowledge, [&] { describe(*stop, stopped); });
  if (outcome.attempts.hasReachedBound || stopped.why.empty())
    stopped.why += (stopped.why.empty() ? "" : "; ") + std::string("the search reached its bound");
  if (outcome.missingLemma) stopped.lemma = Notation(definitions).claim(*outcome.missingLemma);
  stopped.lacksNothingElse = outcome.lacksNothingElse;
  return stopped;
}

}  // namespace

ProofAccount accountOf(const prover::Prover& prover, const prover::Outcome& outcome) {
  if (!outcome.obstacle.empty())
    return {.stopped = {{{}, printable("the prover does not take " + outcome.obstacle), ""}}};
  if (outcome.theorem == nullptr) return {.stopped = stopOf(outcome, prover.definitions())};
  return {calculationsOf(*outcome.theorem, prover.definitions())};
}

}  // namespace propcheck::calculation
