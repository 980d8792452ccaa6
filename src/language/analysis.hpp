// What the rules of a language allow, judged without making a term. It errs only towards allowing.
#pragma once

#include "src/language/rule.hpp"

namespace propcheck::language {

constexpr Nodes noTerm = std::numeric_limits<std::uint32_t>::max();

/// The first `Var` or `Index` of the rule that no usable rule binds; null if there is none.
const Operand* unboundOperand(const Declarations& language, const Rule& rule);

/// Makes unusable the rules that are in no term of the start's sort and type.
void discardUnusable(Declarations& language);

/// Sets each rule's `smallest`, and gives that of each sort, or `noTerm`. Types are ignored.
std::vector<Nodes> findSmallest(Declarations& language);

}  // namespace propcheck::language
