// Whether the memory model stands in for a file's own memory, and what that file's must then satisfy.
#pragma once

#include "src/core/names.hpp"

namespace propcheck::core {

/// The ways to read the file, the best first. The first one whose types agree is taken.
std::vector<Reading> readingsOf(const haskell::Equations& file, const std::vector<std::string>& statements);

/// The reading in which the definitions that `reading` replaces are the file's own again.
Reading withOwnMemory(const haskell::Equations& file, const Reading& reading);

/// `NAME: ...`, a statement that holds of those definitions if they obey the model's laws.
std::string lawsFor(const haskell::Equations& file, const Reading& reading);

}  // namespace propcheck::core
