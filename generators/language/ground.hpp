// Types without variables, each under one number.
#pragma once

#include <functional>
#include <map>

#include "src/language/language.hpp"

namespace propcheck::language {

enum class Ground : std::uint32_t {};
/// The values of a rule's variables, as far as they are known.
using Substitution = std::vector<std::optional<Ground>>;

class GroundTypes {
 public:
  explicit GroundTypes(const Language& language);

  /// The smallest types that the rules can give a term, in that order.
  std::span<const Ground> smallest() const { return smallest_; }
  /// Whether those include all of up to three nodes, such as the functions between any two basic types.
  bool areFew() const { return areFew_; }
  Nodes nodes(Ground type) const { return types_[static_cast<std::size_t>(type)].nodes; }

  /// Its variables must all be known.
  Ground instance(const Pattern& pattern, const Substitution& values);
  bool match(const Pattern& pattern, Ground type, Substitution& values) const;
  /// Calls `visit` with each way to give the unknown variables one of the smallest types, for as long as it
  /// gives true.
  bool forEachCompletion(Substitution values, const std::function<bool(const Substitution&)>& visit) const;

 private:
  struct Node {
    Symbol head;
    std::vector<Ground> arguments;
    Nodes nodes;
  };

  std::vector<Ground> builtFromSmallest(const Language& language);

  std::vector<Node> types_;
  std::map<std::pair<Symbol, std::vector<Ground>>, Ground> numbers_;
  std::vector<Ground> smallest_;
  bool areFew_ = true;
};

}  // namespace propcheck::language
