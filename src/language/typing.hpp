// The typing rules at work. Checking, drawing, enumerating and repairing terms all go through these steps.
#pragma once

#include <bitset>

#include "src/language/language.hpp"
#include "src/language/types.hpp"
#include "src/term/edit.hpp"

namespace propcheck::language {

/// A variable, and with it all those further out.
enum class Scope : std::uint32_t {};
constexpr Scope emptyScope{};

/// What is wanted at one place of a term.
struct Goal {
  SortId sort{};
  Row indices{};
  Scope scope{};
};

/// A rule that has met a goal, with its fields as far as they are filled.
struct Use {
  Use(const Rule& used, Row variables, Scope where)
      : rule(&used), frame(variables), scope(where), parts(*used.constructor) {}

  const Rule* rule;
  Row frame;
  Scope scope;
  Parts parts;
};

/// A variable in scope, and the name or the index that refers to it.
struct Visible {
  Scope variable;
  Int operand;
};

class Typing {
 public:
  struct Binding {
    /// The last two are no variables: they stand for a `without`, and hide what is further out.
    enum class Kind : std::uint8_t { fresh, shadowing, nameless, withoutName, withoutFamily };

    Int name;
    Type type;
    Scope outer;
    std::optional<Symbol> family;
    Kind kind;
    /// Those that may be in its type or in that of a variable further out, if the language `hasNeeds`.
    Symbols symbols;
  };
  struct Mark {
    Types::Mark types;
    Height bindings;
  };
  /// Only so many of the nearest variables are offered, which keeps deep terms linear.
  static constexpr std::size_t reach = 300;

  explicit Typing(const Language& language) : language_(&language) { bindings_.push({}); }

  const Language& language() const { return *language_; }
  Types& types() { return types_; }
  const Types& types() const { return types_; }
  Binding& operator[](Scope variable) { return bindings_[static_cast<std::size_t>(variable)]; }
  const Binding& operator[](Scope variable) const { return bindings_[static_cast<std::size_t>(variable)]; }

  /// A step that fails may leave types half unified, so its caller undoes it.
  Mark mark() const { return {types_.mark(), bindings_.height()}; }
  void undo(Mark mark) {
    types_.undo(mark.types);
    bindings_.cutTo(mark.bindings);
  }

  Goal start();
  bool meetsNeeds(const Rule& rule, Scope scope) const {
    return (rule.needs & ~(*this)[scope].symbols).none();
  }
  /// A quick test: false only if no variable of the scope has a type with that head.
  bool mayHave(Scope scope, const Pattern& type) const {
    return !type.head || !language_->hasNeeds() || (*this)[scope].symbols[bitOf(*type.head)];
  }
  /// A quick test: false only if the rule has no term for the goal.
  bool mayApply(const Rule& rule, const Goal& goal) const {
    return types_.mayMatch(rule.result.arguments, goal.indices) && meetsNeeds(rule, goal.scope);
  }
  std::optional<Use> apply(const Rule& rule, const Goal& goal);
  /// The names that the child sees must be filled in.
  [[gnu::always_inline]] Goal goalOf(const Use& use, std::size_t child) {
    const Child& field = use.rule->children[child];
    const Scope scope = field.changesScope() ? scopeOf(use, field) : use.scope;
    return {field.sort, types_.instances(field.type.arguments, use.frame), scope};
  }
  /// Fills a `Var` or an `Index`, if the variable has its type.
  bool refer(Use& use, std::size_t operand, Visible variable);
  /// As `refer`, to whatever the operand's present value means.
  bool resolve(Use& use, std::size_t operand);

  /// The variables that are in scope and not hidden, the nearest first.
  std::vector<Visible> visible(Scope scope) const;
  /// Whether `found` says so of any of those. It is asked in that order, and of the nearest `most` binders
  /// only. It must not start another such walk.
  template <class Found>
  bool anyVisible(Scope scope, Found found, std::size_t most = reach) const {
    hiders_.clear();
    Int index = 0;
    for (Scope at = scope; at != emptyScope && most-- > 0; at = (*this)[at].outer) {
      const Binding& binding = (*this)[at];
      const bool isNameless = binding.kind == Binding::Kind::nameless;
      if ((isNameless || hiders_.letsThrough(binding)) &&
          found(Visible{at, isNameless ? index++ : binding.name}))
        return true;
    }
    return false;
  }
  /// A quick test: false only if `refer` would be.
  bool mayRefer(const Use& use, std::size_t operand, Scope variable) const {
    const Operand& field = use.rule->operands[operand];
    const Binding& binding = (*this)[variable];
    return (field.role == Operand::Role::index) == (binding.kind == Binding::Kind::nameless) &&
           types_.headsAgree(field.type, use.frame, binding.type);
  }
  /// The names that a `Bind` could hide: those of outer `Bind`s that no earlier field has taken.
  std::vector<Visible> shadowable(const Use& use, std::size_t operand) const;
  /// A name that no term has until it is `renamed`.
  Int freshName() { return nextName_++; }

  /// Whether the term is well typed, well scoped and within its ranges.
  bool check(Term term, const Goal& goal);

 private:
  /// What hides outer names, of all that a walk outwards has passed.
  class Hiders {
   public:
    void clear() {
      if (!names_.empty()) buckets_.reset();
      names_.clear();
      families_.clear();
    }
    /// Passes a binding that is not nameless, and gives whether it is a variable that can be seen.
    bool letsThrough(const Binding& binding) {
      // This is the usual case, and is worth inlining.
      if (binding.kind == Binding::Kind::fresh && names_.empty()) return !isOfHiddenFamily(binding);
      return passSlowly(binding);
    }

   private:
    bool isOfHiddenFamily(const Binding& binding) const {
      return !families_.empty() && std::ranges::find(families_, binding.family) != families_.end();
    }
    bool passSlowly(const Binding& binding) {
      if (binding.kind == Binding::Kind::withoutFamily) {
        families_.push_back(binding.family);
        return false;
      }
      const std::size_t bucket = static_cast<std::size_t>(binding.name) % buckets_.size();
      if (buckets_[bucket] && std::ranges::find(names_, binding.name) != names_.end()) return false;
      if (binding.kind != Binding::Kind::fresh) {
        buckets_[bucket] = true;
        names_.push_back(binding.name);
      }
      return binding.kind != Binding::Kind::withoutName && !isOfHiddenFamily(binding);
    }

    std::bitset<512> buckets_;
    std::vector<Int> names_;
    std::vector<std::optional<Symbol>> families_;
  };

  Scope scopeOf(const Use& use, const Child& field);
  Scope bind(Binding::Kind kind, Int name, Type type, Scope outer, std::optional<Symbol> family = {});

  const Language* language_;
  Types types_;
  Stack<Binding> bindings_;
  /// Of the walk in progress; it is kept only to spare allocations.
  mutable Hiders hiders_;
  Int nextName_ = Int{1} << 32U;
};

}  // namespace propcheck::language
