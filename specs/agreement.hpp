// run x = eval x: the one judge of two answers, wherever they came from.
#pragma once

#include "src/harness/verdict.hpp"

namespace propcheck::specs {

/// A case that the reference gives no value for is vacuous, and the subject never sees it.
Verdict withoutReference(std::shared_ptr<const Answer> expected);

/// `reference` and `subject` are their names in a report.
Verdict agreement(const std::string& reference, std::shared_ptr<const Answer> expected,
                  const std::string& subject, Answer got);

}  // namespace propcheck::specs
