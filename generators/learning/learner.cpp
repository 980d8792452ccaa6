#include "generators/learning/learner.hpp"

#include <bit>
#include <cmath>
#include <deque>
#include <map>
#include <unordered_map>

#include "generators/learning/moves.hpp"
#include "generators/learning/numbering.hpp"
#include "term/operand.hpp"

namespace propcheck::learning {
namespace {

struct Record { double tries = 0, gain = 0; };
struct Entry {
  Kept term;
  Digest answer;
};
using EntryPointer = std::shared_ptr<const Entry>;
struct Member {
  EntryPointer entry;
  std::vector<std::uint16_t> features;
  double tries = 0, accepted = 0, changed = 0;
  double score = 0, weight = 1;
  std::vector<std::uint16_t> edges{};
};

struct Knowledge {
  std::vector<EntryPointer> entries;
  std::vector<double> ofEntries;
  Habits habits;
  std::size_t freshShare = 100;
  std::size_t openingShare = 100;
};

struct Proposal {
  Term term;
  enum class Source { opening, fresh, varied } source;
  std::size_t parent = 0;
  std::vector<OptionSlot> taken{};
};

class CorpusLearner final : public Learner {
 public:
  CorpusLearner(DomainPointer domain, Nodes size)
      : domain_(std::move(domain)), terms_(domain_->grammar), start_(terms_.syntax().id(domain_->principal().sort)), size_(size) {
    publish();
  }

  Term draw(Lot lot, Round round) const override { return propose(lot, round).term; }

  void study(std::span<const Lesson> lessons) override {
    const Round round{rounds_.size() - 1};
    std::vector<Member> fresh;
    for (const Lesson& lesson : lessons) {
      const ArenaScope scope;
      const Proposal p = propose(lesson.lot, round);
      const Digest digest = digestOf(p.term);
      const bool isNew = !asked_.contains(digest);
      if (asked_.size() < 100'000) asked_.emplace(digest, round);
      double gain = 0;
      const bool varied = p.source == Proposal::Source::varied;
      const bool same = varied && lesson.answer == members_[p.parent].entry->answer;
      if (!lesson.answer && KNOB(HARD, 0)) for (auto f : featuresOf(p.term)) ++rejected_[f];
      if (varied && lesson.answer) same_.tries += 1, same_.gain += same;
      // Where answers are nearly all alike, an equal one says nothing.
      const double neutral = std::max(KNOB(SAME, 0.5), std::pow((commonest_ + 1.0) / (accepted_ + 1.0), KNOB(SP, 8)));
      if (lesson.answer && isNew) {
        Member m{std::make_shared<const Entry>(Entry{Kept(p.term), *lesson.answer}), featuresOf(p.term)};
        for (auto f : m.features) ++counts_[f];
        ++accepted_;
        edges(p.term, {}, m.edges);
        for (auto f : m.edges) ++edgeCounts_[f], ++nodes_;
        commonest_ = std::max<double>(commonest_, ++answers_[slot(*lesson.answer)]);
        double news = 0;
        for (auto f : m.features) if (!varied || !std::ranges::binary_search(members_[p.parent].features, f)) news += worth(f);
        news *= std::pow(accepted_, KNOB(NORM, 0.5)) / 10;
        gain = (KNOB(BASEG, 0.1) + std::pow(std::min(1.0, news), KNOB(GP, 1))) * (same ? neutral : 1) * std::pow(answers_[slot(*lesson.answer)] / commonest_ * (1 - neutral) * 4 + 1, -KNOB(GA, 1));
        if (varied && KNOB(REL, 0)) gain = std::min(KNOB(CAP, 2), std::pow(scoreOf(m) / scoreOf(members_[p.parent]), KNOB(REL, 0))) * (same ? neutral : 1);
        if (varied && KNOB(GD, 0)) gain *= std::min(3.0, std::pow(density(m) / density(members_[p.parent]), KNOB(GD, 0)));
        if (same) {
          Member& parent = members_[p.parent];
          const bool smaller = p.term.nodes() < parent.entry->term.term().nodes();
          m.weight = parent.weight * (smaller ? 1 : neutral);
          if (smaller && KNOB(SUPER, 1)) parent.weight *= neutral;
        }
        fresh.push_back(std::move(m));
      }
      const auto note = [&](Record& r, double g) { r.tries += 1; r.gain += g; };
      if (p.source == Proposal::Source::opening) note(opening_, lesson.answer ? 1 : 0);
      if (p.source == Proposal::Source::fresh) note(fresh_, lesson.answer && isNew ? 1 : 0);
      if (varied) {
        experience_.note(p.taken, gain);
        Member& parent = members_[p.parent];
        parent.tries += 1;
        parent.accepted += lesson.answer ? 1 : 0;
        parent.changed += lesson.answer && !same ? 1 : 0;
      }
    }
    for (auto& m : fresh) members_.push_back(std::move(m));
    publish();
  }

 private:
  static std::map<Int, std::uint64_t>& names_() { thread_local std::map<Int, std::uint64_t> m; return m; }
  static std::map<Int, std::uint64_t>& lastop_() { thread_local std::map<Int, std::uint64_t> m; return m; }
  static void edges(Term term, Digest step, std::vector<std::uint16_t>& out) {
    out.push_back(slot((KNOB(EDGE, 1) ? step : Digest{}) + term.op()));
    for (std::size_t i = 0; i < term.children(); ++i) edges(term[i], Digest{} + term.op() + i, out);
  }
  double density(const Member& m) const {
    double sum = 0;
    for (auto f : m.edges) sum += std::pow(nodes_ / (edgeCounts_[f] + KNOB(EPS, 0.003) * nodes_), KNOB(DP, 1));
    return sum / (m.edges.size() + KNOB(DEN0, 2));
  }
  double scoreOf(const Member& m) const {
    return m.weight * std::pow(novelty(m), KNOB(NOV, 1)) * std::pow(density(m), KNOB(DEN, 2)) / (1 + KNOB(ANS, 20) * answers_[slot(m.entry->answer)] / accepted_) * std::pow(m.entry->term.term().nodes(), KNOB(LARGE, -1));
  }
  double nodes_ = 0, typical_ = 0;
  std::vector<std::uint32_t> edgeCounts_ = std::vector<std::uint32_t>(1 << 16);
  double worth(std::uint16_t f) const {
    const double a = counts_[f], r = rejected_[f];
    return (KNOB(RP, 1) == 1 ? 1 / a : std::pow(a, -KNOB(RP, 1))) * (KNOB(HARD, 0) ? std::pow((r + 1) / (a + r + 2), KNOB(HARD, 0)) : 1);
  }
  static std::uint16_t slot(Digest d) { return static_cast<std::uint16_t>(static_cast<std::uint64_t>(d) >> 20U); }

  void addFeatures(Term term, Digest one, Digest two, Digest three, std::vector<std::uint16_t>& out) const {
    const auto op = static_cast<std::uint64_t>(term.op());
    Digest family = Digest{7} + op;
    for (std::size_t i = 0; i < term.children(); ++i) family = family + static_cast<std::uint64_t>(term[i].op());
    if (KNOB(FAM, 1)) out.push_back(slot(family + static_cast<std::uint64_t>(one)));
    out.push_back(slot(two + op));
    out.push_back(slot(three + op));
    for (std::size_t i = 0; i < term.operands(); ++i) {
      const Int n = term.operand(i);
      std::uint64_t bucket = n >= 0 && n < KNOB(TINY, 4) ? n : 100;
      if (operandField(term, i).kind == Field::Kind::text) { bucket = names_()[n]; names_()[n] = Random::mix(op + (KNOB(CHAIN, 1) ? lastop_()[n] : 0)); lastop_()[n] = op; }
      if (KNOB(OPF, 1)) out.push_back(slot(((KNOB(OPF, 1) == 2 ? two : one) + op) + (i * 1000 + bucket)));
    }
    for (std::size_t i = 0; i < term.children(); ++i) {
      const std::uint64_t step = op * 16 + i;
      addFeatures(term[i], Digest{1} + step, one + step, two + step, out);
    }
  }

  std::vector<std::uint16_t> featuresOf(Term term) const {
    std::vector<std::uint16_t> out;
    names_().clear(); lastop_().clear();
    addFeatures(term, Digest{1}, Digest{2}, Digest{3}, out);
    if (KNOB(CNT, 1)) {
      std::map<Opcode, std::uint64_t> counts;
      forEachSubterm(term, [&](Term part) { out.push_back(slot((Digest{9} + static_cast<std::uint64_t>(part.op())) + ++counts[part.op()])); });
    }
    std::ranges::sort(out);
    out.erase(std::ranges::unique(out).begin(), out.end());
    return out;
  }

  double novelty(const Member& m) const {
    double sum = 0;
    for (auto f : m.features) sum += worth(f);
    return sum;
  }

  void publish() {
    for (Member& m : members_) {
      m.score = scoreOf(m) / std::pow(1 + m.tries, KNOB(AGE, 0.1));
    }
    const auto classOf = [](const Member& m) { return std::bit_width(m.entry->term.term().nodes()); };
    std::stable_sort(members_.begin(), members_.end(), [&](const Member& a, const Member& b) { return a.score > b.score; });
    std::array<std::size_t, 20> kept{};
    std::array<double, 20> total{};
    std::erase_if(members_, [&](const Member& m) { return ++kept[classOf(m)] > KNOB(KEEP, 8); });
    for (const Member& m : members_) total[classOf(m)] += m.score;
    Knowledge k;
    double sum = 0;
    for (const Member& m : members_) {
      k.entries.push_back(m.entry);
      k.ofEntries.push_back(sum += m.score / total[classOf(m)] * std::pow(classOf(m), KNOB(CLS, 2)));
    }
    if (KNOB(CORPUS, 0) == rounds_.size() && rounds_.size()) for (const Member& m : members_) if (classOf(m) > 2) printf("%.4f t%.0f %s\n", m.score / total[classOf(m)], m.tries, show(m.entry->term.term()).c_str());
    k.habits = experience_.habits();
    const double rate = (fresh_.gain + 1) / (fresh_.tries + 2);
    k.freshShare = members_.empty() ? 100 : static_cast<std::size_t>(KNOB(FRESH, 10) + 55 * rate * rate);
    k.openingShare = members_.empty() ? 100 : std::clamp<std::size_t>(static_cast<std::size_t>(KNOB(OPEN, 200) * (opening_.gain + 1) / (opening_.tries + 1)), 10, 100);
    rounds_.push_back(std::move(k));
  }

  bool suits(Term term, Round round) const {
    Case in;
    in[domain_->principal()] = term;
    if (!term || term.nodes() > size_ || !domain_->admits(in)) return false;
    const auto asked = asked_.find(digestOf(term));
    return asked == asked_.end() || asked->second >= round;
  }

  Proposal propose(Lot lot, Round round) const {
    using enum Proposal::Source;
    const Knowledge& k = rounds_[static_cast<std::size_t>(round)];
    Random& random = lot.random;
    if (lot.opening && (random.percent(k.openingShare)) && suits(lot.opening, round)) return {lot.opening, opening};
    const Material material{terms_, start_, [&] { return k.entries[pickByWeight(k.ofEntries, random)]->term.term(); }, size_};
    if (!random.percent(k.freshShare)) {
      for (int attempt = 0; attempt < 20; ++attempt) {
        Chooser chooser(k.habits, random);
        Proposal p{{}, varied, pickByWeight(k.ofEntries, random)};
        p.term = moved(k.entries[p.parent]->term.term(), material, chooser);
        while (p.term && random.percent(KNOB(TWICE, 15))) p.term = moved(p.term, material, chooser);
        if (p.term && p.term.nodes() <= size_) p.term = renumbered(p.term, chooser);
        p.taken = chooser.taken();
        if (suits(p.term, round)) return p;
      }
    }
    Term term;
    for (int attempt = 0; attempt < 4 && !suits(term, round); ++attempt) {
      const bool modest = k.freshShare < 50 || k.entries.empty() ? random.percent(KNOB(MODEST, 70)) : false;
      term = domain_->draw(random, modest ? std::min(size_, domain_->smallest() + 2 + random.below(20)) : size_, Term())[domain_->principal()];
      Chooser chooser(k.habits, random);
      if (modest) term = renumbered(mapOperands(term, Field::Kind::integer, [&](Int) { return (Int)random.below(random.percent(70) ? 2 : 3); }), chooser);
    }
    return {term, fresh};
  }

  DomainPointer domain_;
  TermGenerator terms_;
  SortId start_;
  Nodes size_;
  std::vector<Member> members_;
  std::deque<Knowledge> rounds_;
  std::unordered_map<Digest, Round> asked_;
  std::vector<std::uint32_t> counts_ = std::vector<std::uint32_t>(1 << 16), answers_ = counts_;
  std::vector<std::uint32_t> rejected_ = counts_;
  Experience experience_;
  double accepted_ = 0, commonest_ = 0;
  Record same_;
  Record fresh_, opening_;
};

}  // namespace
}  // namespace propcheck::learning

namespace propcheck {
std::unique_ptr<Learner> learnerOf(DomainPointer domain, Nodes size) { return std::make_unique<learning::CorpusLearner>(std::move(domain), size); }
}
