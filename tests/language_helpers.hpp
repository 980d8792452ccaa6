#pragma once

#include "generators/language/domain.hpp"
#include "helpers.hpp"

namespace propcheck {

inline std::string exampleLanguage(const std::string& name) {
  return PROPCHECK_EXAMPLES "/languages/" + name + ".lang";
}

inline DomainPointer programsIn(std::string_view text) {
  return language::programsOf(std::make_shared<const language::Language>(text, "test.lang"));
}

}  // namespace propcheck
