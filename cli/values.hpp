// The values that options take. Each function throws Error, with the form that it expects.
#pragma once

#include "harness/search.hpp"

namespace propcheck::cli {

Seconds parseDuration(const std::string& option, const std::string& text);
Shard parseShard(const std::string& text);
/// Integers with commas between.
std::vector<Int> parseValues(const std::string& text);

}  // namespace propcheck::cli
