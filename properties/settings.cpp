#include "properties/settings.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "src/support/text.hpp"

namespace propcheck {

std::string optionsFor(const Check& check, const Plan& plan) {
  std::string options =
      fmt::format("--check {} --seed {}", shellQuote(check.id), static_cast<std::uint64_t>(plan.seed));
  if (plan.exhaustive && check.domain->hasExpression) {
    options += fmt::format(" --exhaustive {}", *plan.exhaustive);
  } else if (plan.cases != defaultCases) {
    options += fmt::format(" --cases {}", plan.cases);
  }
  // Where sizes grow by default, no --size is the same as none.
  if (plan.size && (plan.size != defaultSize || check.domain->usualSize() != defaultSize))
    options += fmt::format(" --size {}", *plan.size);
  if (plan.shard.parts > 1) options += fmt::format(" --shard {}/{}", plan.shard.part, plan.shard.parts);
  if (plan.failures > 1) options += fmt::format(" --failures {}", plan.failures);
  if (plan.jobsMatter) options += fmt::format(" --jobs {}", plan.jobs);
  if (plan.shrinkTime)
    options += fmt::format(" --shrink-time {:.0f}ms", std::ceil(1000 * plan.shrinkTime->count()));
  return options;
}

std::uint64_t parseNumber(const std::string& setting, std::string_view text, std::uint64_t least,
                          std::uint64_t most) {
  std::uint64_t n = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), n);
  if (failure != std::errc() || end != text.data() + text.size() || n < least || n > most) {
    throw Error(fmt::format("{} takes a whole number from {} to {}, not '{}'", setting, least, most,
                            excerpt(text, 40)));
  }
  return n;
}

}  // namespace propcheck
