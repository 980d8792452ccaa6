// `Shape`, as a layer over the declarations. Nothing else reads its flags.
#pragma once

#include <propcheck/pair.hpp>

namespace propcheck {

/// With the flags that sum up its declarations.
Pair withShape(Pair pair);

/// If it has changed its flags, or declares no component: with the declarations that the flags stand for.
Pair withDeclarations(Pair pair);

}  // namespace propcheck
