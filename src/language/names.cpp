#include "src/language/names.hpp"

#include <map>

#include "src/term/edit.hpp"

namespace propcheck::language {
namespace {

using Role = Operand::Role;

class Renaming {
 public:
  explicit Renaming(const Language& language) : language_(language) {}

  Term apply(Term term) {
    const Rule& rule = language_.ruleOf(term);
    Parts parts(term);
    for (std::size_t i = 0; i < term.operands(); ++i) {
      const Role role = rule.operands[i].role;
      if (role != Role::name && !rule.operands[i].binds()) continue;
      const auto outer = role == Role::fresh
                             ? scope_.rend()
                             : std::ranges::find(scope_.rbegin(), scope_.rend(), term.operand(i), &Name::old);
      const bool found = outer != scope_.rend();
      const bool hides =
          found && role == Role::shadowing && outer->role == Role::shadowing && !takenBefore(rule, term, i);
      parts.operands[i] = hides || (found && role == Role::name) ? outer->now : ++last_;
    }
    for (std::size_t i = 0; i < term.children(); ++i) {
      const std::vector<std::size_t>& sees = rule.children[i].sees;
      for (const std::size_t j : sees)
        scope_.push_back({term.operand(j), parts.operands[j], rule.operands[j].role});
      parts.children[i] = apply(term[i]);
      scope_.resize(scope_.size() - sees.size());
    }
    return parts.build();
  }

  static bool takenBefore(const Rule& rule, Term term, std::size_t binder) {
    for (std::size_t i = 0; i < binder; ++i) {
      if (rule.operands[i].binds() && term.operand(i) == term.operand(binder)) return true;
    }
    return false;
  }

 private:
  struct Name {
    Int old;
    Int now;
    Role role;
  };

  const Language& language_;
  std::vector<Name> scope_;
  Int last_ = 0;
};

/// Visits each binder, as a node and the position of its operand.
template <class Visit>
void forEachBinder(const Language& language, Term term, Visit visit) {
  forEachSubterm(term, [&](Term part) {
    const Rule& rule = language.ruleOf(part);
    for (std::size_t i = 0; i < part.operands(); ++i) {
      if (rule.operands[i].binds()) visit(rule, part, i);
    }
  });
}

}  // namespace

Term renamed(const Language& language, Term term) {
  return language.hasNames() ? Renaming(language).apply(term) : term;
}

bool wellNamed(const Language& language, Term term) {
  if (!language.hasNames()) return true;
  std::map<Int, Role> roles;
  bool fine = true;
  forEachBinder(language, term, [&](const Rule& rule, Term part, std::size_t i) {
    const Role role = rule.operands[i].role;
    const auto [first, isFirst] = roles.try_emplace(part.operand(i), role);
    fine &= isFirst ||
            (role == Role::shadowing && first->second == role && !Renaming::takenBefore(rule, part, i));
  });
  return fine;
}

std::size_t repeatedNames(const Language& language, Term term) {
  if (!language.hasNames()) return 0;
  std::vector<Int> names;
  forEachBinder(language, term,
                [&](const Rule&, Term part, std::size_t i) { names.push_back(part.operand(i)); });
  std::ranges::sort(names);
  return static_cast<std::size_t>(names.end() - std::unique(names.begin(), names.end()));
}

}  // namespace propcheck::language
