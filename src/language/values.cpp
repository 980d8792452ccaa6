#include "src/language/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <set>

#include "src/harness/random.hpp"
#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

/// Texts in the order in which they were first added.
class Distinct {
 public:
  void add(const std::string& text) {
    if (known_.insert(text).second) all.push_back(text);
  }

  std::vector<std::string> all;

 private:
  std::set<std::string> known_;
};

std::string inDecimal(double x) {
  std::array<char, 400> digits{};
  const std::string text(
      digits.data(),
      std::to_chars(digits.data(), digits.data() + digits.size(), x, std::chars_format::fixed).ptr);
  return text.find('.') == std::string::npos ? text + ".0" : text;
}

/// Plain ones, then those at which formats and conversions change, then random ones of ever more digits.
std::vector<double> magnitudes() {
  using Double = std::numeric_limits<double>;
  using Single = std::numeric_limits<float>;
  std::vector<double> all{0, 1, 0.5, 2, 1.5, 0.1, 3, 0.25, 2.5, 10, 0.2, 0.3, 0.75, 100, 1.0 / 3};
  all.insert(all.end(), {1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e3, 1e6, 1e7, 1e15, 1e16, 1e20, 1e21, 1e22, 1e23});
  for (const int width : {7, 8, 15, 16, 23, 24, 31, 32, 52, 53, 63, 64}) {
    for (const double offset : {0.0, -1.0, 1.0, -0.5, 0.5}) all.push_back(std::ldexp(1, width) + offset);
  }
  all.insert(all.end(), {0.5 - (Double::epsilon() / 4), 1 - (Double::epsilon() / 2), 1 + Double::epsilon(),
                         Single::max(), Single::min(), Single::denorm_min(), Double::max(), Double::min(),
                         Double::denorm_min()});
  constexpr int ofEachKind = 200;
  Random random(Seed{});
  const auto whole = [&](std::size_t below) { return static_cast<double>(random.below(below)); };
  for (int i = 0; i < ofEachKind; ++i) all.push_back(whole(800) / 8);
  for (int i = 0; i < ofEachKind; ++i) all.push_back(whole(i % 2 == 0 ? 1'000 : 100'000) / 100);
  for (const int reach : {4, 30, 900}) {
    for (int i = 0; i < ofEachKind; ++i) {
      const auto significand = static_cast<double>(random.bits() >> 11U);
      all.push_back(
          std::ldexp(significand, static_cast<int>(whole(2 * static_cast<std::size_t>(reach))) - reach - 52));
    }
  }
  return all;
}

}  // namespace

std::vector<std::string> floatsBetween(double least, double most) {
  Distinct texts;
  for (const double magnitude : magnitudes()) {
    if (magnitude >= least && magnitude <= most) texts.add(inDecimal(magnitude));
    if (-magnitude >= least && -magnitude <= most && least < 0) texts.add(inDecimal(-magnitude));
  }
  // A narrow range may have none of those.
  constexpr int steps = 32;
  for (int i = 0; i <= steps; ++i)
    texts.add(inDecimal(std::lerp(least, most, static_cast<double>(i) / steps)));
  return std::move(texts.all);
}

std::vector<std::string> stringsOf(std::string_view alphabet, std::size_t shortest, std::size_t longest) {
  std::vector<std::string> letters;
  while (!alphabet.empty()) appendUtf8(letters.emplace_back(), takeCharacter(alphabet));
  Distinct texts;
  // Each length has its own stream, so that a wider range keeps the strings of a narrower one.
  const auto addOfLength = [&](std::size_t length, std::size_t count) {
    if (length < shortest || length > longest) return;
    Random random(Seed{length});
    for (std::size_t i = 0; i < count; ++i) {
      std::string text;
      for (std::size_t place = 0; place < length; ++place)
        text += i == 0 || length == 1 ? letters[i % letters.size()] : random.pick(letters);
      texts.add(text);
    }
  };
  addOfLength(0, 1);
  addOfLength(1, letters.size());
  for (std::size_t length = 2; length <= 33; ++length) addOfLength(length, 2 + (200 / length));
  for (std::size_t edge = 64; edge <= longest + 1; edge *= 2) {
    for (const std::size_t length : {edge - 1, edge, edge + 1}) addOfLength(length, 2);
  }
  addOfLength(shortest, shortest > 33 ? 50 : 1);
  addOfLength(longest, 2);
  return std::move(texts.all);
}

}  // namespace propcheck::language
