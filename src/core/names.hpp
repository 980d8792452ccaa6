// What a name in a file stands for: something of the file, of the Prelude or of the memory model.
#pragma once

#include "src/haskell/equations.hpp"

namespace propcheck::core {

constexpr std::array<std::string_view, 7> modelNames{"empty", "set",  "get",     "free",
                                                     "first", "next", "freeFrom"};

/// One way to read what a file says of memory.
struct Reading {
  enum class Registers : std::uint8_t {
    own,       ///< Reg is the file's, if it declares one.
    abstract,  ///< Reg is the model's.
    numeric,   ///< It is the model's, and has arithmetic.
    integers,  ///< The model's is Int.
  };

  /// Whether the model's names are in scope.
  bool hasModel = false;
  Registers registers = Registers::own;
  /// The type and the definitions of the file that the model stands in for.
  std::string memoryType{};
  std::vector<std::string> replaced{};
};

class Names {
 public:
  /// A name without its qualifier, and where to look for it. The file comes first.
  struct Lookup {
    std::string name;
    bool inFile;
    bool inPrelude;
    /// The module that it is imported from, if that is one that is not read.
    std::string_view foreign{};
  };

  Names(const haskell::Equations& ofFile, const haskell::Equations& ofPrelude, Reading chosen)
      : file(ofFile), prelude(ofPrelude), reading(std::move(chosen)) {}

  Lookup lookup(std::string_view name, const haskell::Equations& from) const;
  /// Throws Error. `what` is "name", "type" or "constructor".
  [[noreturn]] static void unknown(std::string_view what, const Lookup& lookup, const haskell::Place& at,
                                   const std::vector<std::string>& known);

  const haskell::Equations& file;
  const haskell::Equations& prelude;
  const Reading reading;

 private:
  std::string_view foreignSourceOf(std::string_view name) const;
};

}  // namespace propcheck::core
