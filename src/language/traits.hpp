// What a generator asks of a rule again and again, worked out once.
#pragma once

#include "src/language/language.hpp"

namespace propcheck::language {

/// Fills in the traits of the rules and their children, and those of the sorts that follow from them. The
/// sorts must have their rules, and know whether they grow.
void describeRules(std::span<Rule> rules, std::span<Language::Sort> sorts);

}  // namespace propcheck::language
