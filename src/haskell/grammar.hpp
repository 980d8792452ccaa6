// A user's own language, read from Haskell `data` declarations.
#pragma once

#include <deque>
#include <propcheck/grammar.hpp>

namespace propcheck::haskell {

struct File {
  /// For messages.
  std::string name;
  std::string bytes;
};

/// Owns the constructors that its grammar and its terms point to.
class DataTypes {
 public:
  /// `start` is a type, whose missing arguments are Int; by default it is the first one declared. Only the
  /// declarations that it leads to are read. Throws Error if no term is left.
  explicit DataTypes(const std::vector<File>& files, const std::string& start = "");
  DataTypes(const DataTypes&) = delete;
  DataTypes& operator=(const DataTypes&) = delete;

  const Grammar& grammar() const { return grammar_; }
  const std::string& start() const { return grammar_.sorts().front().name; }
  /// One constructor of each name in the files.
  const std::vector<const Constructor*>& declared() const { return declared_; }
  /// What the files have and no term can hold, and why; a line each.
  const std::vector<std::string>& leftOut() const { return leftOut_; }
  /// The data types of the first file that no term holds.
  const std::vector<std::string>& unreached() const { return unreached_; }
  bool hasParameters() const { return hasParameters_; }

 private:
  class Reader;

  std::deque<std::string> names_;
  std::deque<std::vector<Field>> fields_;
  std::deque<Constructor> constructors_;
  Grammar grammar_;
  std::vector<const Constructor*> declared_;
  std::vector<std::string> leftOut_;
  std::vector<std::string> unreached_;
  bool hasParameters_ = false;
};

}  // namespace propcheck::haskell
