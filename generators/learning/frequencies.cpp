#include "generators/learning/frequencies.hpp"

#include <map>
#include <utility>

namespace propcheck::learning {
namespace {

/// The last one, two and three steps on the way to a node.
struct Way {
  Way after(Opcode op, std::size_t child) const {
    return {Digest{} + op + child, one + op + child, two + op + child};
  }

  Digest one{1};
  Digest two{2};
  Digest three{3};
};

class Surveyor {
 public:
  explicit Surveyor(Traits& traits) : traits_(traits) {}

  void visit(Term term, const Way& way) {
    const Digest edge = way.one + term.op();
    traits_.edges.push_back(markOf(edge));
    traits_.features.push_back(markOf(way.two + term.op()));
    traits_.features.push_back(markOf(way.three + term.op()));
    for (std::size_t i = 0; i < term.operands(); ++i)
      traits_.features.push_back(markOf(edge + i + classOfOperand(term, i)));
    for (std::size_t i = 0; i < term.children(); ++i) visit(term[i], way.after(term.op(), i));
  }

 private:
  /// Tiny integers differ, and the rest are alike. A name is known by the last two constructors that had it.
  std::uint64_t classOfOperand(Term term, std::size_t i) {
    constexpr std::uint64_t tiny = 3;
    if (operandKind(term, i) != Field::Kind::text)
      return std::min(static_cast<std::uint64_t>(term.operand(i)), tiny);
    auto& [last, before] = uses_[term.operand(i)];
    const Digest history = Digest{} + last + before;
    before = last;
    last = term.op();
    return static_cast<std::uint64_t>(history);
  }

  Traits& traits_;
  std::map<Int, std::pair<Opcode, Opcode>> uses_;
};

}  // namespace

Traits::Traits(Term term) {
  edges.reserve(term.nodes());
  features.reserve(3 * term.nodes());
  Surveyor(*this).visit(term, {});
  features = without(std::move(features), {});
}

std::vector<Mark> without(std::vector<Mark> marks, std::span<const Mark> known) {
  // Clearing the few flags that were raised is quicker than sorting, or than starting with new ones.
  thread_local std::vector<std::uint8_t> flags(markCount);
  const auto seen = [all = flags.data()](Mark mark) -> std::uint8_t& {
    return all[static_cast<std::size_t>(mark)];
  };
  for (const Mark mark : known) seen(mark) = 1;
  std::size_t kept = 0;
  for (const Mark mark : marks) {
    marks[kept] = mark;
    kept += 1U - std::exchange(seen(mark), 1);
  }
  marks.resize(kept);
  for (const Mark mark : marks) seen(mark) = 0;
  for (const Mark mark : known) seen(mark) = 0;
  return marks;
}

void Frequencies::add(const Traits& traits) {
  for (const Mark feature : traits.features) features_.add(feature);
  for (const Mark edge : traits.edges) edges_.add(edge);
}

void Frequencies::addAnswer(Digest answer) {
  answers_.add(markOf(answer));
  commonest_ = std::max(commonest_, answers_[markOf(answer)]);
}

double Frequencies::novelty(std::span<const Mark> features) const {
  double sum = 0;
  for (const Mark feature : features) sum += 1 / features_[feature];
  return sum;
}

double Frequencies::rarity(const Traits& traits) const {
  // Below this share one edge is as rare as another.
  constexpr double rarest = 0.003;
  double sum = 0;
  for (const Mark edge : traits.edges) sum += 1 / ((edges_[edge] / edges_.total()) + rarest);
  return sum / static_cast<double>(traits.edges.size() + 2);
}

}  // namespace propcheck::learning
