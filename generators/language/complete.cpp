#include "generators/language/complete.hpp"

namespace propcheck::language {
namespace {

class Completion {
 public:
  Completion(Typing& typing, Steps steps) : typing_(typing), steps_(steps) {}

  Term shallowest(const Goal& goal) {
    for (std::size_t height = typing_.language()[goal.sort].lowest; steps_ > 0; ++height) {
      cutOff_ = false;
      if (const Term term = within(goal, height)) return term;
      if (!cutOff_) break;
    }
    return {};
  }

 private:
  // Trying each variable against a large type is slow, so there they come last.
  Term within(const Goal& goal, std::size_t height) {
    constexpr Nodes largeType = 9;
    const std::vector<const Rule*>& rules = typing_.language()[goal.sort].surestFirst;
    std::optional<bool> isLarge;
    for (const Rule* rule : rules) {
      if (rule->refers && !isLarge)
        isLarge = typing_.types().reach(goal.indices, rule->result.arguments.size(), largeType);
      if (rule->refers && isLarge == true) continue;
      if (const Term term = tryRule(*rule, goal, height)) return term;
    }
    for (std::size_t i = 0; isLarge == true && i < rules.size(); ++i) {
      if (const Term term = rules[i]->refers ? tryRule(*rules[i], goal, height) : Term()) return term;
    }
    return {};
  }

  Term tryRule(const Rule& rule, const Goal& goal, std::size_t height) {
    const Types& types = typing_.types();
    // A type has an end, so taking it apart needs no limit.
    const bool isFree = rule.takesApart && !types.isOpen(types.nth(goal.indices, *rule.takesApart));
    if (height < rule.lowest && !isFree) {
      cutOff_ = true;
      return {};
    }
    if (steps_ == 0 || !typing_.mayApply(rule, goal)) return {};
    --steps_;
    const Typing::Mark before = typing_.mark();
    const Term term = by(rule, goal, isFree ? height : height - 1);
    if (!term) typing_.undo(before);
    return term;
  }

  Term by(const Rule& rule, const Goal& goal, std::size_t height) {
    std::optional<Use> use = typing_.apply(rule, goal);
    if (!use) return {};
    for (std::size_t i = 0; i < rule.operands.size(); ++i) {
      if (!fillSimply(typing_, *use, i)) return {};
    }
    for (std::size_t i = 0; i < rule.children.size(); ++i) {
      use->parts.children[i] = within(typing_.goalOf(*use, i), height);
      if (!use->parts.children[i]) return {};
    }
    return use->parts.build();
  }

  Typing& typing_;
  Steps steps_;
  bool cutOff_ = false;
};

}  // namespace

bool fillSimply(Typing& typing, Use& use, std::size_t operand) {
  const Operand& field = use.rule->operands[operand];
  if (field.refers()) {
    bool isFilled = false;
    typing.anyVisible(use.scope, [&](Visible each) {
      isFilled = typing.mayRefer(use, operand, each.variable) && typing.refer(use, operand, each);
      return isFilled || !typing.mayHave(each.variable, field.type);
    });
    return isFilled;
  }
  use.parts.operands[operand] = field.binds() ? typing.freshName() : field.nearest(0);
  return true;
}

Term complete(Typing& typing, const Goal& goal, Steps steps) {
  return Completion(typing, steps).shallowest(goal);
}

}  // namespace propcheck::language
