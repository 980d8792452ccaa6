// The top-level equations of a module. An error in one matters only once its name is asked for.
#pragma once

#include "src/haskell/parser.hpp"

namespace propcheck::haskell {

class Equations {
 public:
  /// `prelude` gives their fixity to the operators that the module does not define. Both must outlive it.
  Equations(const Module& module, const Module& prelude);

  const Module& module() const { return module_; }
  bool defines(std::string_view name) const { return entries_.contains(name); }
  /// Null if there is none. Throws Error if it could not be read.
  const Binding* find(std::string_view name) const;
  std::vector<std::string> names() const;
  Fixities fixities() const;

 private:
  struct Entry {
    Binding binding;
    std::optional<Error> error{};
  };

  void read(Tokens declaration);
  void add(Binding binding);
  void refuse(std::string_view name, const Error& error);

  const Module& module_;
  const Module& prelude_;
  std::map<std::string, Entry, std::less<>> entries_;
  /// The names that some declaration seems to define. They are known before any is parsed.
  std::set<std::string_view> heads_;
  /// Of the declaration before, if that was an equation.
  std::string latest_;
};

}  // namespace propcheck::haskell
