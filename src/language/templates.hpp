// Reading the templates of a language file.
#pragma once

#include "src/language/scanner.hpp"

namespace propcheck::language {

/// A name that a template may use, and what it stands for.
struct Hole {
  std::string name;
  Piece piece;
};

// These throw Error.
Template ruleTemplate(const Word& string, std::vector<Hole> fields, const std::string& file);
Template programTemplate(const Word& string, const std::string& file);

}  // namespace propcheck::language
