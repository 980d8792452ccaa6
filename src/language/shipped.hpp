// The language files that are built into the program.
#pragma once

#include <string>
#include <vector>

namespace propcheck::language {

struct Shipped {
  std::string_view name;
  std::string_view text;
};

std::vector<std::string> shippedNames();
/// Null if there is none of that name.
const Shipped* findShipped(std::string_view name);
/// "; did you mean X? (there are X, Y)"
std::string shippedInsteadOf(std::string_view name);

}  // namespace propcheck::language
