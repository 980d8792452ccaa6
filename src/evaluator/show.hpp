// Values as Haskell's `show` writes them. A memory is {0: 2, 1: 5}, and a part that was never needed is _.
#pragma once

#include "src/evaluator/value.hpp"
#include "src/term/print.hpp"

namespace propcheck::evaluator {

/// Printable, and cut to about `width` bytes. Of each value of type `code` it shows only the first
/// instruction, as in `LOAD 2 ..` or `[PUSH 2,..]`.
std::string showValue(Value value, const core::Type& type, std::size_t width, Precedence place = 0,
                      const core::Type* code = nullptr);

}  // namespace propcheck::evaluator
