// A grammar is data: reading, generating, enumerating and shrinking all work from it.
#pragma once

#include <functional>
#include <initializer_list>
#include <propcheck/term.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace propcheck {

/// Bad usage or bad input. The message names the cause, and the program exits with status 2.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Named sorts, each with its constructors from the simplest to the most complex.
class Grammar {
 public:
  struct Sort {
    std::string name;
    std::vector<const Constructor*> constructors;
  };
  using Constructors = std::initializer_list<std::reference_wrapper<const Constructor>>;

  /// Adds constructors to a sort, which is created if need be.
  Grammar& add(std::string_view sort, Constructors constructors);
  /// Replaces a sort's constructors.
  Grammar& define(std::string_view sort, Constructors constructors);

  const std::vector<Sort>& sorts() const { return sorts_; }
  /// Throws Error if there is no such sort.
  const Sort& sort(std::string_view name) const;
  /// The sort's constructor with that opcode, or null.
  const Constructor* find(std::string_view sort, Opcode op) const;

 private:
  Sort& findOrCreate(std::string_view name);

  std::vector<Sort> sorts_;
};

/// Reads exactly one term. Throws Error with the line, the column and the cause.
Term read(const Grammar& grammar, std::string_view text, std::string_view sort = "Expr");

}  // namespace propcheck
