// Coq has one namespace, and fewer letters than Haskell.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

namespace propcheck::coq {

/// What every file begins with.
std::string_view prelude();
/// Text that can stand within a comment.
std::string commented(std::string_view text);

class Names {
 public:
  /// The same for the same thing each time. It is like `wanted`, and no other thing or word of Coq has it.
  const std::string& of(const void* thing, std::string_view wanted);
  bool isTaken(const std::string& name) const;

 private:
  std::map<const void*, std::string> given_;
  std::set<std::string> taken_;
};

}  // namespace propcheck::coq
