// Where something stands in a file, for errors and reports.
#pragma once

#include <fmt/format.h>

#include <propcheck/grammar.hpp>

namespace propcheck::haskell {

struct Place {
  /// "FILE:LINE:COLUMN"
  std::string shown() const { return fmt::format("{}:{}:{}", file, line, column); }
  Error error(const std::string& cause) const { return Error{shown() + ": " + cause}; }
  [[noreturn]] void fail(const std::string& cause) const { throw error(cause); }

  std::string_view file;
  std::size_t line = 1;
  std::size_t column = 1;
};

}  // namespace propcheck::haskell
