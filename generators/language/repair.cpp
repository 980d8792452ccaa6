#include "generators/language/repair.hpp"

#include "generators/language/complete.hpp"
#include "src/language/names.hpp"

namespace propcheck::language {
namespace {

class Repair {
 public:
  Repair(const Language& language, Nodes size) : typing_(language), steps_(100 + (8 * size)) {}

  Term program(Term term) { return file(term, typing_.start()); }

 private:
  Term file(Term term, const Goal& goal) {
    if (!typing_.language().isBoth(term)) return repair(term, goal);
    const std::array cases{file(term[0], typing_.start()), file(term[1], typing_.start())};
    return cases[0] && cases[1] ? typing_.language().together(cases) : Term();
  }

  Term repair(Term term, const Goal& goal) {
    if (const Term same = keep(term, goal)) return same;
    for (std::size_t i = 0; i < term.children(); ++i) {
      if (const Term child = keep(term[i], goal)) return child;
    }
    constexpr Steps mostSteps = 300;
    return steps_ > 0 ? complete(typing_, goal, mostSteps) : Term();
  }

  /// The term with its own constructor, and its fields repaired. Null, with nothing bound, if that cannot be.
  Term keep(Term term, const Goal& goal) {
    const Rule& rule = typing_.language().ruleOf(term);
    if (!rule.usable || steps_ == 0) return {};
    --steps_;
    const Typing::Mark before = typing_.mark();
    if (std::optional<Use> use = typing_.apply(rule, goal); use && repairFields(term, *use))
      return isSame(use->parts, term) ? term : use->parts.build();
    typing_.undo(before);
    return {};
  }

  static bool isSame(const Parts& parts, Term term) {
    bool same = true;
    for (std::size_t i = 0; i < term.children(); ++i)
      same &= parts.children[i].identity() == term[i].identity();
    for (std::size_t i = 0; i < term.operands(); ++i) same &= parts.operands[i] == term.operand(i);
    return same;
  }

  bool repairFields(Term term, Use& use) {
    for (std::size_t i = 0; i < term.operands(); ++i) {
      const Operand& field = use.rule->operands[i];
      use.parts.operands[i] = field.nearest(term.operand(i));
      // A node with children is worth keeping even with another variable.
      if (field.refers() && !typing_.resolve(use, i) &&
          (term.children() == 0 || !fillSimply(typing_, use, i)))
        return false;
    }
    for (std::size_t i = 0; i < term.children(); ++i) {
      use.parts.children[i] = repair(term[i], typing_.goalOf(use, i));
      if (!use.parts.children[i]) return false;
    }
    return true;
  }

  Typing typing_;
  Steps steps_;
};

}  // namespace

Term repaired(const Language& language, Term term) {
  const Term valid = Repair(language, term.nodes()).program(term);
  return valid ? renamed(language, valid) : Term();
}

}  // namespace propcheck::language
