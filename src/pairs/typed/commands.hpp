#pragma once

#include "src/machine/commands.hpp"

namespace propcheck::typed {

Stages typedStages();
/// The paper stops short of a compiler for stlc; `run` uses its optimised stack evaluator.
Stages stlcStages();

}  // namespace propcheck::typed
