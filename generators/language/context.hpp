// The variables in scope, where all their types are known.
#pragma once

#include <bit>

#include "generators/language/instances.hpp"
#include "src/harness/random.hpp"

namespace propcheck::language {

/// A variable is known by its position from the outermost.
class Context {
 public:
  static constexpr Height none = std::numeric_limits<Height>::max();

  Height size() const { return locals_.height(); }
  VariableTypes visibleTypes() const { return size() == 0 ? 0 : locals_[size() - 1].visibleTypes; }
  /// The same only for the same variables.
  std::size_t identity() const { return size() == 0 ? 0 : locals_[size() - 1].serial; }
  VariableType typeOf(Height variable) const { return locals_[variable].type; }
  /// Of the nearest four.
  std::size_t unreadCount() const {
    constexpr std::array<std::uint8_t, 16> bitsSet{0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    return bitsSet[unread_ % bitsSet.size()];
  }
  bool hasUnread() const { return unread_ != 0; }

  /// The name of a nameless one does not matter.
  void declare(VariableType type, Operand::Role role, Int name) {
    const Height hidden = role == Operand::Role::shadowing ? named(name) : none;
    VariableTypes others = visibleTypes();
    if (hidden != none) {
      locals_[hidden].isHidden = true;
      others = 0;
      for (Height at = 0; at < size(); ++at) others |= locals_[at].isHidden ? 0 : only(typeOf(at));
    }
    locals_.push({role == Operand::Role::index ? nameless_++ : name, others | only(type), ++declared_, hidden,
                  type, role, false});
    unread_ = (unread_ << 1U) | 1U;
  }

  void cutTo(Height outer) {
    for (; size() > outer; locals_.cutTo(size() - 1)) {
      const Local& local = locals_[size() - 1];
      if (local.hides != none) locals_[local.hides].isHidden = false;
      nameless_ -= local.role == Operand::Role::index ? 1 : 0;
      unread_ >>= 1U;
    }
  }

  /// The nearest has the fewest chances left, and is the likeliest.
  Height anyUnread(Random& random) const {
    const std::size_t skips = random.below(2);
    const auto skipped = static_cast<int>(skips * random.below(8));
    return size() - 1 - static_cast<Height>((std::countr_zero(std::rotr(unread_, skipped)) + skipped) % 64);
  }

  /// One of the type must be visible.
  Height anyOf(VariableType type, Random& random) const {
    const std::size_t nearest = random.pick(std::array<std::size_t, 4>{2, 4, 8, Typing::reach});
    Height chosen = none;
    std::size_t seen = 0;
    for (Height at = size(); at-- > 0 && seen < nearest;) {
      if (typeOf(at) == type && !locals_[at].isHidden && random.below(++seen) == 0) chosen = at;
    }
    return chosen;
  }

  /// The name of any `Bind` that has been read, but the one to be `kept`.
  std::optional<Int> anyToShadow(Height kept, Random& random) const {
    std::optional<Int> chosen;
    std::size_t seen = 0;
    for (auto at = static_cast<Height>(size() - std::min<std::size_t>(size(), Typing::reach)); at < size();
         ++at) {
      const Local& local = locals_[at];
      const bool isRead = (unread_ & bitOf(at)) == 0;
      if (local.role == Operand::Role::shadowing && !local.isHidden && isRead && at != kept &&
          random.below(++seen) == 0)
        chosen = local.name;
    }
    return chosen;
  }

  /// Gives its name or its index.
  Int read(Height variable) {
    const Local& local = locals_[variable];
    unread_ &= ~bitOf(variable);
    return local.role == Operand::Role::index ? nameless_ - 1 - local.name : local.name;
  }

 private:
  struct Local {
    /// Of a nameless one: how many such are further out.
    Int name;
    VariableTypes visibleTypes;
    std::size_t serial;
    Height hides;
    VariableType type;
    Operand::Role role;
    bool isHidden;
  };

  std::uint64_t bitOf(Height variable) const {
    const Height distance = size() - 1 - variable;
    return distance < 64 ? std::uint64_t{1} << distance : 0;
  }
  Height named(Int name) const {
    for (Height at = size(); at-- > 0;) {
      if (locals_[at].role == Operand::Role::shadowing && locals_[at].name == name) return at;
    }
    return none;
  }

  Stack<Local> locals_;
  /// A bit for each of the nearest, the lowest for the last.
  std::uint64_t unread_ = 0;
  Int nameless_ = 0;
  std::size_t declared_ = 0;
};

}  // namespace propcheck::language
