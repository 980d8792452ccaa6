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

/// A check that fails on just these terms.
inline Check failingOn(const DomainPointer& domain, std::function<bool(Term)> fails) {
  return {.id = "test/fails",
          .statement = "",
          .source = "",
          .domain = domain,
          .judge = [x = domain->principal(), fails = std::move(fails)](const Case& in, Observer&) {
            return fails(in[x]) ? Verdict::fails() : Verdict::holds();
          }};
}

}  // namespace propcheck
