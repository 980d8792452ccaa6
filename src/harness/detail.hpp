// What a report says about one case. All its text is printable, and may have several lines.
#pragma once

#include "src/support/step_table.hpp"

namespace propcheck {

/// As much of a text as a page has room for.
struct Excerpt {
  /// What the text is, or whose. It is empty if there is no excerpt.
  std::string title{};
  std::string text{};
  /// What is left out.
  std::size_t linesBefore = 0;
  std::size_t bytesBefore = 0;
  std::size_t bytesAfter = 0;
};

/// A labelled part of a report.
struct Detail {
  std::string label;
  /// It is short enough for a terminal.
  std::string text;
  /// More of the same, for a page. The left side's run comes before the right side's.
  Excerpt longer{};
  std::vector<StepTable> runs{};

  bool operator==(const Detail& other) const { return label == other.label && text == other.text; }
};

}  // namespace propcheck
