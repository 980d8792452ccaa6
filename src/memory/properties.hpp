// What the paper asks of a memory (section 2), as the checks and the proofs cite it.
#pragma once

#include <array>

namespace propcheck {

/// Properties 1 to 7.
constexpr std::array memoryProperties{
    "freeFrom first empty",
    "get r (set r v m) = v",
    "freeFrom r m ⇒ m ⊑ set r v m",
    "freeFrom r m ⇒ freeFrom (next r) (set r v m)",
    "m ⊑ m, and m ⊑ m' ∧ m' ⊑ m'' ⇒ m ⊑ m''",
    "m ⊑ m' ⇒ set r v m ⊑ set r v m'",
    "m ⊑ m' ∧ get r m is defined ⇒ get r m = get r m'",
};

}  // namespace propcheck
