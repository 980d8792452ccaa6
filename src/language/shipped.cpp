#include "src/language/shipped.hpp"

#include <algorithm>
#include <array>

#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

/// The build makes this list from the files in `shipped/`.
constexpr std::array shipped{
#include "shipped_languages.inc"
};

}  // namespace

std::vector<std::string> shippedNames() {
  std::vector<std::string> names(shipped.size());
  std::ranges::transform(shipped, names.begin(), &Shipped::name);
  return names;
}

const Shipped* findShipped(std::string_view name) {
  const auto* const found = std::ranges::find(shipped, name, &Shipped::name);
  return found == shipped.end() ? nullptr : found;
}

std::string shippedInsteadOf(std::string_view name) {
  const std::vector<std::string> names = shippedNames();
  return suggestion(name, names) + " (there are " + join(names, ", ") + ")";
}

}  // namespace propcheck::language
