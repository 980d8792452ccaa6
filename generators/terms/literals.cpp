#include "generators/terms/literals.hpp"

#include "src/term/operand.hpp"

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
constexpr std::array<Int, 4> twoBits{0, 1, 2, 3};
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
    case 't': return {twoBits};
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

// b: 0 or 1, t: 0 to 3, s: small, y: about a byte, w: of any magnitude, e: the edge of a machine width,
// p: near any power of two, =: an earlier literal, -: its negation, ~: its neighbour,
// c: what it lacks to an edge, m: within 512 of zero, d: near a round decimal number.
constinit const std::array<Literals::Blend, 8> Literals::blends{
    blend("bbbbbbbbbbbbssss"), blend("ssssssssssbbbb=-"), blend("bsss==--~eecpymw"),
    blend("bss=-~eecppydwww"), blend("eeeeeeeecccp=-bs"), blend("====----~~ssyyww"),
    blend("yyyyyymmmmmmddss"), blend("wwwwwwwwwppppddm")};
constinit const Literals::Blend Literals::tiny = blend("bbbbbbbbbbtttttt");

Int Dice::operand(const Field& field, Int scope) {
  switch (field.kind) {
    case Field::Kind::integer: {
      const Int n = literal();
      // Wrapping every negative would leave a wide unsigned field with few small values.
      return fitted(field, !field.isSigned && n < 0 && random.percent(80) ? times(n, -1) : n);
    }
    case Field::Kind::boolean: return static_cast<Int>(random.below(2));
    case Field::Kind::reg: return static_cast<Int>(random.below(drawnRegisters));
    case Field::Kind::text: return text(field);
    default: return static_cast<Int>(random.below(static_cast<std::size_t>(scope)));
  }
}

Int Dice::text(const Field& field) {
  if (usualTexts_ == 0) {
    usualTexts_ = random.pick(std::array<std::size_t, 8>{1, 2, 2, 2, 3, 3, 3, 4});
    unusualShare_ = random.pick(std::array<std::size_t, 8>{0, 0, 0, 0, 0, 5, 20, 60});
  }
  // Only strings serve as names, which have to meet.
  const bool takesAny = random.percent(unusualShare_ + (field.quotes == Field::Quotes::string ? 0 : 40));
  return static_cast<Int>(
      random.below(takesAny ? field.texts.size() : std::min(usualTexts_, field.texts.size())));
}

}  // namespace propcheck
