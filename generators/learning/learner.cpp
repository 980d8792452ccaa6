#include "generators/learning/learner.hpp"

#include <cmath>
#include <deque>

#include "generators/learning/constructors.hpp"
#include "generators/learning/corpus.hpp"
#include "generators/learning/journal.hpp"
#include "generators/learning/moves.hpp"
#include "generators/learning/numbering.hpp"

namespace propcheck::learning {
namespace {

enum class Source : std::uint8_t { systematic, fresh, edge, tower, pruned, varied };

struct Proposal {
  bool hasParent() const { return source == Source::pruned || source == Source::varied; }

  Term term;
  Source source;
  /// Among the accepted terms, or among the round's edges.
  std::size_t origin = 0;
  std::vector<Digest> choices{};
  Digest digest{};
  /// The fields that were given blind integers.
  std::vector<const Field*> redrawn{};
};

/// A proposal that waits for its answer. Its term is null if that is too large to learn from.
struct Pending {
  Kept term;
  Proposal proposal;
};

/// Each source's chance in 100, if none before it was taken.
struct Shares {
  std::size_t systematic = 100;
  std::size_t fresh = 100;
  std::size_t edge = 0;
  std::size_t tower = 0;
  std::size_t pruned = 0;
  /// Of the cases from any source but the first two.
  std::size_t blindIntegers = 0;
};

struct Stage {
  Knowledge knowledge;
  Shares shares;
};

class CorpusLearner final : public Learner {
 public:
  CorpusLearner(DomainPointer domain, Nodes size)
      : domain_(std::move(domain)),
        terms_(domain_->grammar),
        start_(terms_.syntax().id(domain_->principal().sort)),
        size_(size),
        constructors_(terms_.syntax()) {
    beginRound();
  }

  Term draw(Lot lot, Round round) override {
    Proposal proposal = propose(lot, round);
    const Term term = proposal.term;
    if (round == presentRound() && lot.place < pending_.size()) {
      Kept kept(term.nodes() <= largestLearned ? term : Term());
      proposal.term = kept.term();
      pending_[lot.place] = {std::move(kept), std::move(proposal)};
    }
    return term;
  }

  void study(std::span<const std::optional<Digest>> answers) override {
    for (std::size_t place = 0; place < answers.size(); ++place) {
      const ArenaScope scope;
      learn(pending_[place], answers[place]);
    }
    beginRound();
  }

 private:
  Round presentRound() const { return Round{stages_.size() - 1}; }

  Proposal propose(Lot lot, Round round) const {
    constexpr int attempts = 12;
    const auto& [knowledge, shares] = stages_[static_cast<std::size_t>(round)];
    Random& random = lot.random;
    if (Proposal early{lot.systematic, Source::systematic};
        random.percent(shares.systematic) && suits(early, round))
      return early;
    if (!random.percent(shares.fresh)) {
      Source source = random.percent(shares.edge)     ? Source::edge
                      : random.percent(shares.tower)  ? Source::tower
                      : random.percent(shares.pruned) ? Source::pruned
                                                      : Source::varied;
      for (int attempt = 0; attempt < attempts; ++attempt) {
        Mutator mutator(terms_, start_, std::min(size_, largestLearned), knowledge, random);
        Proposal proposal = make(mutator, source);
        if (proposal.term && source != Source::pruned && random.percent(shares.blindIntegers)) {
          Redrawn redrawn = withBlindIntegers(random, knowledge, proposal.term);
          proposal.term = redrawn.term;
          proposal.redrawn = std::move(redrawn.fields);
        }
        if (suits(proposal, round)) return proposal;
        if (attempt >= attempts / 4) source = Source::varied;
      }
    }
    Proposal fresh{{}, Source::fresh};
    for (int attempt = 0; attempt < attempts / 4; ++attempt) {
      fresh.term = domain_->draw(random, size_, Term())[domain_->principal()];
      if (suits(fresh, round)) break;
    }
    return fresh;
  }

  static Proposal make(Mutator& mutator, Source source) {
    const Knowledge& knowledge = mutator.knowledge;
    Proposal proposal{{}, source};
    if (source == Source::edge) {
      proposal.origin = knowledge.lacking.draw(mutator.random);
      proposal.term = withEdge(mutator, knowledge.edges[proposal.origin]);
    } else if (source == Source::tower) {
      proposal.term = tower(mutator);
    } else {
      proposal.origin = knowledge.accepted.parents.draw(mutator.random);
      const Term parent = knowledge.accepted.terms[proposal.origin].term();
      proposal.term = source == Source::pruned ? pruned(mutator, parent) : varied(mutator, parent);
    }
    proposal.choices = mutator.chooser.taken();
    return proposal;
  }

  /// Whether it makes a case that no earlier round had. It fills in the digest.
  bool suits(Proposal& proposal, Round round) const {
    if (!proposal.term) return false;
    proposal.digest = digestOf(proposal.term);
    Case in;
    in[domain_->principal()] = proposal.term;
    if (proposal.term.nodes() > size_ || !domain_->admits(in)) return false;
    const Journal::Entry* const asked = journal_.find(proposal.digest);
    return asked == nullptr || asked->round >= round;
  }

  void learn(const Pending& pending, std::optional<Digest> answer) {
    const Proposal& proposal = pending.proposal;
    const bool isNew = journal_.find(proposal.digest) == nullptr;
    const bool mayBePadded = answer && journal_.mayHaveAnswer(*answer);
    journal_.add(proposal.digest, {presentRound(), answer});

    const bool isBlind = proposal.source == Source::systematic || proposal.source == Source::fresh;
    if (isBlind && isNew && proposal.term) constructors_.noteBlind(proposal.term, answer.has_value());
    if (proposal.source == Source::systematic) systematicAccepted_.add(answer ? 1 : 0);
    if (proposal.source == Source::fresh) freshAccepted_.add(answer && isNew ? 1 : 0);
    if (!proposal.redrawn.empty()) blindIntegersAccepted_.add(answer ? 1 : 0);
    for (const Field* field : proposal.redrawn) acceptedByField_[field].add(answer ? 1 : 0);
    if (proposal.source == Source::edge)
      constructors_.noteSought(stages_.back().knowledge.edges[proposal.origin]);
    double gain = 0;
    if (answer && isNew) {
      frequencies_.addAnswer(*answer);
      if (proposal.term && !(mayBePadded && isKnownToBePadded(proposal.term, *answer)))
        gain = keep(pending, *answer);
    }
    if (proposal.source == Source::pruned) {
      const bool wasPadded = frequencies_.answersTell() && answer == corpus_[proposal.origin].answer;
      if (wasPadded) corpus_[proposal.origin].weight *= paddedWeight;
      gain = wasPadded ? 1 : 0;
      paddingFound_.add(gain);
    }
    experience_.note(proposal.choices, gain);
  }

  /// Gives how much it has added to what was known.
  double keep(const Pending& pending, Digest answer) {
    const Proposal& proposal = pending.proposal;
    Member member{pending.term, answer, Traits(proposal.term)};
    frequencies_.add(member.traits);
    std::vector<Mark> news = member.traits.features;
    double worth = 1;
    if (proposal.hasParent()) {
      Member& parent = corpus_[proposal.origin];
      news = without(std::move(news), parent.traits.features);
      if (proposal.source == Source::varied && answer == parent.answer && frequencies_.answersTell()) {
        // The larger of two terms with one answer may be padded.
        worth = 0.3;
        member.weight = parent.weight;
        (proposal.term.nodes() < parent.term.term().nodes() ? parent : member).weight *= worth;
      }
    }
    corpus_.add(std::move(member));
    return worth *
           (0.06 + std::min(1.0, frequencies_.novelty(news) * std::sqrt(frequencies_.answers()) / 10));
  }

  /// Whether it had the same answer with the safest term in place of most of it. Code that never runs may
  /// be anything, so it would look the most unusual of all.
  bool isKnownToBePadded(Term term, Digest answer) const {
    constexpr Nodes largestRest = 32;
    if (!frequencies_.answersTell()) return false;
    const Sites sites = sitesOf(terms_.syntax(), start_, term);
    for (std::size_t at = 1; at < sites.size(); ++at) {
      const Term safest = stages_.back().knowledge.safest[static_cast<std::size_t>(sites[at].sort)].term();
      const Nodes nodes = sites[at].term.nodes();
      if (nodes <= safest.nodes() + 1 || term.nodes() - nodes > largestRest) continue;
      const Journal::Entry* const asked = journal_.find(digestOf(replaced(sites, at, safest)));
      if (asked != nullptr && asked->answer == answer) return true;
    }
    return false;
  }

  std::unordered_map<const Field*, double> tolerance() const {
    std::unordered_map<const Field*, double> shares;
    double best = 0;
    for (const auto& [field, accepted] : acceptedByField_)
      best = std::max(best, shares[field] = accepted.mean(0.5, 2));
    for (auto& [field, share] : shares) share = std::pow(share / best, 2);
    return shares;
  }

  void beginRound() {
    auto& [knowledge, shares] = stages_.emplace_back();
    knowledge.accepted = corpus_.weed(frequencies_);
    knowledge.choiceWeights = experience_.choiceWeights();
    constructors_.inform(knowledge, frequencies_);
    knowledge.tolerance = tolerance();
    if (knowledge.accepted.terms.empty()) return;

    // Blind cases get most of the search if most are accepted, and little of it otherwise.
    const double systematic = systematicAccepted_.mean(1, 1);
    const double fresh = freshAccepted_.mean(0.5, 2);
    // Where all answers are alike, nothing rewards large integers, and so they get a share of their own.
    const double redrawn = blindIntegersAccepted_.mean(0.5, 2) * (frequencies_.answersTell() ? 20 : 70);
    shares = {.systematic = static_cast<std::size_t>(10 + (130 * systematic * systematic)),
              .fresh = static_cast<std::size_t>(frequencies_.answersTell() ? 4 + (60 * fresh * fresh)
                                                                           : 15 + (75 * fresh)),
              .edge = static_cast<std::size_t>(std::min(20.0, 15 * knowledge.lacking.total())),
              .tower = 25,
              .pruned = static_cast<std::size_t>(
                  frequencies_.answersTell() ? 10 + (80 * paddingFound_.mean(0.3, 1)) : 0),
              .blindIntegers = static_cast<std::size_t>(frequencies_.answersTell() ? redrawn : 25 + redrawn)};
  }

  DomainPointer domain_;
  TermGenerator terms_;
  SortId start_;
  Nodes size_;
  /// By round.
  std::deque<Stage> stages_;
  std::vector<Pending> pending_{mostStudied};
  Journal journal_;
  Corpus corpus_;
  Frequencies frequencies_;
  ConstructorRecords constructors_;
  Experience experience_;
  Average systematicAccepted_;
  Average freshAccepted_;
  Average blindIntegersAccepted_;
  std::unordered_map<const Field*, Average> acceptedByField_;
  Average paddingFound_;
};

}  // namespace

std::unique_ptr<Learner> learnerOf(DomainPointer domain, Nodes size) {
  return std::make_unique<CorpusLearner>(std::move(domain), size);
}

}  // namespace propcheck::learning
