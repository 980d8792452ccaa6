// Which rules need which variables. To search for a term that cannot exist would be most of a generator's
// time.
#pragma once

#include "src/language/language.hpp"

namespace propcheck::language {

/// Fills in the `needs` of the rules. It errs only towards needing less.
void findNeeds(std::span<Rule> rules, std::size_t sorts);

}  // namespace propcheck::language
