// The operands of one case.
#pragma once

#include <propcheck/term.hpp>

#include "src/harness/random.hpp"

namespace propcheck {

/// Each case has its own blend of the kinds of literal, so that some are all small, some repeat
/// themselves and some keep to the edges.
class Literals {
 public:
  /// Every kind is one of its constants, plus a multiple of an earlier literal, plus random bits under a
  /// mask. So drawing one takes no branch, which a processor could not predict.
  struct Kind {
    std::span<const Int> constants;  ///< As many as a power of two.
    Int earlier = 0;
    Int mask = 0;
  };
  using Blend = std::array<Kind, 16>;

  explicit Literals(std::uint64_t bits) : blend_(&blends[bits % blends.size()]) {}

  /// From now on only 0 to 3, the smaller the more often, as indices and keys would be.
  void keepTiny() { blend_ = &tiny; }

  Int draw(Random& random) {
    const std::uint64_t bits = random.bits();
    const Kind& kind = (*blend_)[bits & 15U];
    const Int constant = kind.constants[(bits >> 16U) & (kind.constants.size() - 1)];
    const Int earlier = recent_[(count_ - 1 - ((bits >> 4U) & (bits >> 6U) & 3U)) % recent_.size()];
    const Int wide = static_cast<Int>(bits * 0x9E3779B97F4A7C15U) >> ((bits >> 8U) & 63U);
    return recent_[count_++ % recent_.size()] =
               plus(plus(constant, times(kind.earlier, earlier)), wide & kind.mask);
  }

 private:
  static const std::array<Blend, 8> blends;
  static const Blend tiny;

  const Blend* blend_;
  std::array<Int, 4> recent_{1, 2, 3, 1};
  std::size_t count_ = 0;
};

/// A register that is drawn as an operand is one of the first so many.
constexpr std::size_t drawnRegisters = 6;

/// The randomness of one case.
struct Dice {
  explicit Dice(Random& source) : random(source), literals(source.bits()) {}
  Int literal() { return literals.draw(random); }
  /// A value for any field but a child. An index is below `scope`.
  Int operand(const Field& field, Int scope);

  Random& random;
  Literals literals;

 private:
  Int text(const Field& field);

  /// How many of the first texts this case mostly uses, and in what share of its fields any other. They are
  /// drawn on first use.
  std::size_t usualTexts_ = 0;
  std::size_t unusualShare_ = 0;
};

}  // namespace propcheck
