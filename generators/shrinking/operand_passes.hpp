// The shrinker's passes that change operands.
#pragma once

#include "generators/shrinking/passes.hpp"

namespace propcheck::passes {

/// Divides every literal of the case by this one, which keeps their ratios.
std::vector<Case> scale(const Focus& focus);
/// Numbers the literals from 0, which keeps their order.
std::vector<Case> ranks(const Focus& focus);
/// Changes an operand wherever it occurs in the case, and its negation with it.
std::vector<Case> equalOperands(const Focus& focus);
std::vector<Case> operand(const Focus& focus);
/// Lowers a literal, and one of the next few or all the others by as much, which keeps their differences.
std::vector<Case> together(const Focus& focus);
/// Passes a part of a literal to one of the next few, which keeps their sum.
std::vector<Case> transfer(const Focus& focus);
/// Hoists a part and lowers some small literals by one, since those may count the levels or items that go.
std::vector<Case> hoistAndLower(const Focus& focus);
/// Tries what halving passes over, where failing is not a matter of magnitude alone.
std::vector<Case> finish(const Focus& focus);

}  // namespace propcheck::passes
