// A Haskell file without its prose and its preprocessor lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace propcheck::haskell {

/// Lines and columns stay where they are in the file.
class Source {
 public:
  /// A branch of a conditional, by the line that opens it.
  enum class Branch : std::size_t { none };  // NOLINT(performance-enum-size)

  Source(std::string_view bytes, std::string_view file);

  const std::string& text() const { return text_; }
  /// The lines of a literate file, with those of its code empty. Any other file has none.
  const std::vector<std::string>& prose() const { return prose_; }
  /// The innermost branch around that line which is not taken if only the file's own macros are defined.
  Branch skippedBranch(std::size_t line) const { return skipped_.at(line - 1); }

 private:
  std::string text_;
  std::vector<std::string> prose_;
  std::vector<Branch> skipped_;
};

}  // namespace propcheck::haskell
