// What a generator asks of a rule again and again, worked out once.
#pragma once

#include "src/language/language.hpp"

namespace propcheck::language {

/// Fills in the traits of the language's own rules and their children. Its sorts must be described already.
void describeRules(std::span<Rule> rules, const Language& language);

}  // namespace propcheck::language
