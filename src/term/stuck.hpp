#pragma once

#include <string>

namespace propcheck {

/// What `stuck` throws. It is no std::exception, so that a user's handler lets it through.
struct Stuck {
  std::string reason;
};

}  // namespace propcheck
