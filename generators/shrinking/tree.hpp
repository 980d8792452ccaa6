// Shrinking, as a tree of ever simpler cases.
#pragma once

#include "generators/shrinking/passes.hpp"

namespace propcheck {

/// Makes the proposal valid, if it can, for a domain of one variable whose passes may break its rules.
using Repair = std::function<bool(Case& proposal, const Case& original)>;

/// The children of a case are what the passes propose, as far as it is simpler and the domain admits
/// it: for the expression first, and then for each other variable. They are made on demand.
rc::Shrinkable<Sample> shrinkTree(std::shared_ptr<const Domain> domain, std::vector<Pass> passes,
                                  const Sample& sample, Evaluate evaluate, Repair repair = {});

}  // namespace propcheck
