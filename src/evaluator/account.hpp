// Why a run is undefined, in words for a report.
#pragma once

#include "src/evaluator/run.hpp"

namespace propcheck::evaluator {

/// The function, its arguments and the line; or the limit that it met. It needs the run's calls.
std::string whyUndefined(const Run& run);

}  // namespace propcheck::evaluator
