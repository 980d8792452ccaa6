// From the text of a file to its core.
#pragma once

#include "src/core/core.hpp"

namespace propcheck::core {

/// `name` is for errors, and tells whether it is literate. `given` are further statements, each
/// `NAME: ...`. Throws Error with the line, the column and the cause. It needs a deep stack.
std::shared_ptr<const Program> readProgram(std::string_view bytes, const std::string& name,
                                           const std::vector<std::string>& given = {});

}  // namespace propcheck::core
