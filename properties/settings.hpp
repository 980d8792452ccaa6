// A plan as text, for the command line and for tests alike.
#pragma once

#include "src/harness/search.hpp"

namespace propcheck {

/// "--check ID --seed N", and whatever else of the plan decides the cases and is not the default.
std::string optionsFor(const Check& check, const Plan& plan);

/// A whole decimal number from `least` to `most`. Throws Error, which names the setting.
std::uint64_t parseNumber(const std::string& setting, std::string_view text, std::uint64_t least,
                          std::uint64_t most);

}  // namespace propcheck
