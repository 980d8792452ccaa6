// The values of `Float` and `String` fields, the simplest first. Saved cases spell them, so none may ever go.
#pragma once

#include <string>
#include <vector>

namespace propcheck::language {

/// Each has a point and no exponent, which every language reads.
std::vector<std::string> floatsBetween(double least, double most);

std::vector<std::string> stringsOf(std::string_view alphabet, std::size_t shortest, std::size_t longest);

}  // namespace propcheck::language
