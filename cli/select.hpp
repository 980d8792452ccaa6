// Which checks the options mean.
#pragma once

#include "cli/options.hpp"

namespace propcheck::cli {

/// Those of the mutant or the user's program, or else the whole catalogue.
std::vector<Check> checksUnderTest(const Catalogue& catalogue, const Options& options);

bool matches(const Selection& selection, const Check& check);

/// Throws Error if any one selector matches nothing, as a misspelt one would, or if together they do.
std::vector<Check> select(const Catalogue& catalogue, std::vector<Check> checks, const Selection& selection);

/// Throws Error, with the nearest name, unless the catalogue has that subject.
void requireSubject(const Catalogue& catalogue, const std::string& name);

}  // namespace propcheck::cli
