// Ways to write a term, besides `show`.
#pragma once

#include <propcheck/term.hpp>

namespace propcheck {

/// As `show`, but always as a tree: what a derived Haskell `Read` takes.
std::string showTree(Term term);
/// The start of the tree, ending in "..." if it is longer than `width`.
std::string abbreviate(Term term, std::size_t width);
/// A Graphviz graph with one box for each node, so that shared parts show as shared.
std::string showDot(Term term);

}  // namespace propcheck
