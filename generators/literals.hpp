// The integers of one case.
#pragma once

#include <propcheck/term.hpp>

#include "harness/random.hpp"

namespace propcheck {

/// Each case has its own blend of the kinds of literal, so that some are all small, some repeat
/// themselves and some keep to the edges.
class Literals {
 public:
  explicit Literals(std::uint64_t bits) : blend_(blends[bits % blends.size()]) {}

  // Every kind is worked out and one is chosen by index: that is quicker than a mispredicted branch.
  Int draw(Random& random) {
    const std::uint64_t bits = random.bits();
    const std::uint64_t wide = bits * 0x9E3779B97F4A7C15U;
    const Int earlier = recent_[(count_ - 1 - ((bits >> 4U) & (bits >> 6U) & 3U)) % recent_.size()];
    const Int offset = static_cast<Int>(((bits >> 8U) & 1U) - ((bits >> 9U) & 1U));
    const Int sign = 1 - static_cast<Int>((bits >> 9U) & 2U);
    const Int edge =
        plus(times(sign, static_cast<Int>(std::uint64_t{1} << widths[(bits >> 11U) & 7U])), offset);
    const std::array<Int, kinds> candidates{
        static_cast<Int>((bits >> 16U) & 1U),
        static_cast<Int>((bits >> 16U) & 7U) - 3,
        earlier,
        times(earlier, -1),
        plus(earlier, offset),
        edge,
        plus(edge, times(earlier, -1)),
        plus(times(sign, static_cast<Int>(std::uint64_t{1} << ((bits >> 16U) & 63U))), offset),
        static_cast<Int>((bits >> 16U) & 255U) - 64,
        static_cast<Int>(wide) >> ((bits >> 16U) & 63U),
    };
    const Int n = candidates[(blend_ >> (4 * (bits & 15U))) & 15U];
    recent_[count_++ % recent_.size()] = n;
    return n;
  }

 private:
  static constexpr std::size_t kinds = 10;
  /// Sixteen equally likely kinds, one to a hexadecimal digit: 0 a bit, 1 small, 2 an earlier
  /// literal, 3 its negation, 4 its neighbour, 5 the edge of a machine width, 6 what an earlier one
  /// lacks to such an edge, 7 near any power of two, 8 about a byte, 9 of any magnitude.
  static constexpr std::array<std::uint64_t, 8> blends{
      0x0000'0000'0000'1111, 0x1111'1111'1100'0023, 0x0111'2233'4556'7889, 0x0112'3455'6778'8999,
      0x5555'5555'6667'2301, 0x2222'3333'4411'8899, 0x8888'8888'8889'9911, 0x9999'9999'9977'7788};
  static constexpr std::array<unsigned, 8> widths{7, 8, 15, 16, 31, 32, 63, 63};

  std::uint64_t blend_;
  std::array<Int, 4> recent_{1, 2, 3, 1};
  std::size_t count_ = 0;
};

/// The randomness of one case.
struct Dice {
  explicit Dice(Random& source) : random(source), literals(source.bits()) {}
  Int literal() { return literals.draw(random); }

  Random& random;
  Literals literals;
};

}  // namespace propcheck
