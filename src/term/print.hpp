// Ways to write a term, besides `show`.
#pragma once

#include <propcheck/term.hpp>

namespace propcheck {

/// Whether the field's values are strings to those who read them.
inline bool isSpelled(const Field& field) {
  return field.kind == Field::Kind::text || field.kind == Field::Kind::name;
}
/// A text, a name or a number, without quotes.
std::string spelling(const Field& field, Int operand);

/// As `show`, but always as a tree: what a derived Haskell `Read` takes.
std::string showTree(Term term);
/// The start of the tree, ending in "..." if it is longer than `width`.
std::string abbreviate(Term term, std::size_t width);
/// A Graphviz graph with one box for each node, so that shared parts show as shared.
std::string showDot(Term term);

}  // namespace propcheck
