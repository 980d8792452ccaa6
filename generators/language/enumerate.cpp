#include "generators/language/enumerate.hpp"

#include "generators/language/complete.hpp"

namespace propcheck::language {
namespace {

constexpr unsigned bitsPerByte = 7;
constexpr std::uint8_t moreFollows = 0x80;

void append(std::vector<std::uint8_t>& bytes, Int value) {
  auto bits = static_cast<std::uint64_t>(value);
  for (; bits >= moreFollows; bits >>= bitsPerByte)
    bytes.push_back(static_cast<std::uint8_t>(bits | moreFollows));
  bytes.push_back(static_cast<std::uint8_t>(bits));
}

Int take(const std::uint8_t*& next) {
  std::uint64_t bits = 0;
  for (unsigned shift = 0;; shift += bitsPerByte) {
    bits |= static_cast<std::uint64_t>(*next % moreFollows) << shift;
    if (*next++ < moreFollows) return static_cast<Int>(bits);
  }
}

}  // namespace

class ValidTerms::Walk {
 public:
  Walk(ValidTerms& list, Typing& typing, const Goal& goal, const std::vector<Int>& literals,
       std::uint64_t most)
      : list_(list), typing_(typing), literals_(literals), most_(most), steps_(200 * most), open_{goal} {
    for (const Visible outer : typing.visible(goal.scope)) lastName_ = std::max(lastName_, outer.operand);
  }

  /// Lists the terms of just this size. False if it had to give up.
  bool listAll(Nodes size) {
    fillGoals(size);
    return !gaveUp_;
  }

 private:
  /// Fills the open goals with exactly so many nodes.
  void fillGoals(Nodes size) {
    if (open_.empty()) {
      if (size == 0) record();
      return;
    }
    const Goal goal = open_.back();
    open_.pop_back();
    Nodes reserved = 0;
    for (const Goal& later : open_) reserved += list_.language_[later.sort].smallest;
    for (const Rule* rule : list_.language_[goal.sort].rules) {
      if (rule->smallest + reserved > size) break;
      if (open_.empty() && rule->children.empty() && size > 1) continue;
      if (!typing_.mayApply(*rule, goal)) continue;
      const Typing::Mark before = typing_.mark();
      if (std::optional<Use> use = typing_.apply(*rule, goal))
        choose(static_cast<Int>(list_.language_.numberOf(*rule->constructor)), *use, 0, size - 1);
      typing_.undo(before);
    }
    open_.push_back(goal);
  }

  /// Writes down a choice, and goes on from that operand.
  void choose(Int choice, Use& use, std::size_t operand, Nodes size) {
    gaveUp_ |= steps_-- == 0;
    if (gaveUp_) return;
    const std::size_t length = prefix_.size();
    append(prefix_, choice);
    if (operand < use.rule->operands.size()) {
      fillOperand(use, operand, size);
    } else {
      const Typing::Mark before = typing_.mark();
      for (std::size_t i = use.rule->children.size(); i-- > 0;) open_.push_back(typing_.goalOf(use, i));
      fillGoals(size);
      open_.resize(open_.size() - use.rule->children.size());
      typing_.undo(before);
    }
    prefix_.resize(length);
  }

  void fillOperand(Use& use, std::size_t i, Nodes size) {
    const Operand& field = use.rule->operands[i];
    const auto goOnWith = [&](Int value) {
      use.parts.operands[i] = value;
      choose(value, use, i + 1, size);
    };
    if (field.refers()) {
      for (const Visible variable : typing_.visible(use.scope)) {
        const Typing::Mark before = typing_.mark();
        if (typing_.refer(use, i, variable)) goOnWith(variable.operand);
        typing_.undo(before);
      }
    } else if (field.binds()) {
      goOnWith(++lastName_);
      --lastName_;
      if (field.role != Operand::Role::shadowing) return;
      for (const Visible outer : typing_.shadowable(use, i)) goOnWith(outer.operand);
    } else if (field.role == Operand::Role::integer) {
      const auto inRange = [&](Int n) { return std::clamp(n, field.least, field.most); };
      for (auto n = literals_.begin(); n != literals_.end(); ++n) {
        if (std::ranges::find(literals_.begin(), n, inRange(*n), inRange) == n) goOnWith(inRange(*n));
      }
    } else if (field.role == Operand::Role::text) {
      const std::size_t count =
          field.isSampled ? std::min(Alphabet::texts, field.offered.size()) : field.offered.size();
      list_.leavesOutTexts_ |= count < field.offered.size();
      for (const Int value : std::span(field.offered).first(count)) goOnWith(value);
    } else {
      for (Int value = field.least; value <= field.most; ++value) goOnWith(value);
    }
  }

  void record() {
    gaveUp_ |= list_.starts_.size() == most_;
    if (gaveUp_) return;
    list_.starts_.push_back(static_cast<std::uint32_t>(list_.bytes_.size()));
    list_.bytes_.insert(list_.bytes_.end(), prefix_.begin(), prefix_.end());
  }

  ValidTerms& list_;
  Typing& typing_;
  const std::vector<Int>& literals_;
  std::uint64_t most_;
  /// Bounds the time in dead ends.
  Steps steps_;
  bool gaveUp_ = false;
  /// The next is last.
  std::vector<Goal> open_;
  std::vector<std::uint8_t> prefix_;
  Int lastName_ = 0;
};

ValidTerms::ValidTerms(Typing typing, const Goal& goal, const std::vector<Int>& literals, Nodes size,
                       std::uint64_t most)
    : language_(typing.language()) {
  Walk walk(*this, typing, goal, literals, most);
  while (counts_.size() <= size && walk.listAll(counts_.size())) counts_.push_back(starts_.size());
}

std::uint64_t ValidTerms::countUpTo(Nodes size) const {
  return size < counts_.size() ? counts_[size] : tooMany;
}

Term ValidTerms::at(std::uint64_t position) const {
  const std::uint8_t* next = &bytes_[starts_.at(position)];
  return read(next);
}

Term ValidTerms::read(const std::uint8_t*& next) const {
  const Rule& rule = language_.declarations().rules[static_cast<std::size_t>(take(next))];
  Parts parts(*rule.constructor);
  for (std::size_t i = 0; i < rule.operands.size(); ++i) parts.operands[i] = take(next);
  for (std::size_t i = 0; i < rule.children.size(); ++i) parts.children[i] = read(next);
  return parts.build();
}

}  // namespace propcheck::language
