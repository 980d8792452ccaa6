// The values of numbers, characters and strings as Haskell writes them.
#pragma once

#include "src/haskell/syntax.hpp"

namespace propcheck::haskell {

/// The escapes of the first characters. SOH comes before SO, so the first that fits is the longest.
constexpr std::array<std::string_view, 33> controlNames{
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
    "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
    "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP"};

/// Throws Error if the token is malformed, or is a fraction.
Expr literalOf(std::string_view token, Place at);

}  // namespace propcheck::haskell
