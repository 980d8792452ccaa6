// Where two texts differ: first by lines, and within changed lines by words.
#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace propcheck::html {

/// A part of a text, which is either in the other too or not.
struct Stretch {
  std::string_view text;
  bool differs;
};
using Stretches = std::vector<Stretch>;

/// Each text, whole. If they `areCut`, their ends may differ only by that, and so are marked only if nothing
/// else is.
std::array<Stretches, 2> difference(std::string_view left, std::string_view right, bool areCut);

}  // namespace propcheck::html
