#include "generators/literals.hpp"

namespace propcheck {
namespace {

template <std::size_t N, class Entry>
constexpr std::array<Int, N> table(Entry entry) {
  std::array<Int, N> values{};
  for (std::size_t i = 0; i < N; ++i) values[i] = entry(i);
  return values;
}

constexpr std::array<Int, 4> offsets{0, 0, 1, -1};

/// ±2^width, or a neighbour, as the low three bits of i say.
constexpr Int nearPower(std::size_t width, std::size_t i) {
  return plus(times((i & 4U) != 0 ? -1 : 1, static_cast<Int>(std::uint64_t{1} << width)), offsets[i & 3U]);
}

constexpr std::array<std::size_t, 8> machineWidths{7, 8, 15, 16, 31, 32, 63, 63};

constexpr std::array<Int, 1> zero{0};
constexpr std::array<Int, 2> oneBit{0, 1};
constexpr auto small = table<8>([](std::size_t i) { return static_cast<Int>(i) - 3; });
constexpr auto bytes = table<256>([](std::size_t i) { return static_cast<Int>(i) - 64; });
constexpr auto edges = table<64>([](std::size_t i) { return nearPower(machineWidths[i / 8], i); });
constexpr auto powers = table<512>([](std::size_t i) { return nearPower(i / 8, i); });

constexpr auto middling = table<1024>([](std::size_t i) { return static_cast<Int>(i) - 512; });
constexpr auto decimals = table<256>([](std::size_t i) {
  constexpr std::array<Int, 4> leading{1, 1, 2, 5};
  constexpr std::array<Int, 8> scales{10, 100, 1'000, 1'000, 10'000, 100'000, 1'000'000, 1'000'000'000};
  return ((i & 4U) != 0 ? -1 : 1) * leading[(i / 8) % 4] * scales[i / 32] + offsets[i & 3U];
});

constexpr Literals::Kind kindOf(char letter) {
  switch (letter) {
    case 'b': return {oneBit};
    case 's': return {small};
    case 'y': return {bytes};
    case 'm': return {middling};
    case 'd': return {decimals};
    case 'e': return {edges};
    case 'p': return {powers};
    case '=': return {zero, 1};
    case '-': return {zero, -1};
    case '~': return {offsets, 1};
    case 'c': return {edges, -1};
    default: return {zero, 0, -1};
  }
}

constexpr Literals::Blend blend(std::string_view letters) {
  Literals::Blend kinds{};
  std::ranges::transform(letters, kinds.begin(), kindOf);
  return kinds;
}

}  // namespace

// b: 0 or 1, s: small, y: about a byte, w: of any magnitude, e: the edge of a machine width,
// p: near any power of two, =: an earlier literal, -: its negation, ~: its neighbour,
// c: what it lacks to an edge, m: within 512 of zero, d: near a round decimal number.
constinit const std::array<Literals::Blend, 8> Literals::blends{
    blend("bbbbbbbbbbbbssss"), blend("ssssssssssbbbb=-"), blend("bsss==--~eecpymw"),
    blend("bss=-~eecppydwww"), blend("eeeeeeeecccp=-bs"), blend("====----~~ssyyww"),
    blend("yyyyyymmmmmmddss"), blend("wwwwwwwwwppppddm")};

}  // namespace propcheck
