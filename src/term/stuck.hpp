#pragma once

#include <propcheck/term.hpp>
#include <string>

namespace propcheck {

/// What `stuck` throws. It is no std::exception, so that a user's handler lets it through.
struct Stuck {
  std::string reason;
  /// If a term was asked for a part that it lacks. That is a std::out_of_range too.
  const Constructor* misread = nullptr;
};

}  // namespace propcheck
