#pragma once

#include "helpers.hpp"
#include "properties/equation_checks.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace propcheck {

inline std::string shippedFile(const std::string& path) { return readFile(PROPCHECK_EXAMPLES "/../" + path); }

/// The text with `old`, which it must have, replaced.
inline std::string edited(const std::string& text, const std::string& old, const std::string& replacement) {
  if (text.find(old) == std::string::npos) throw Error("the text lacks " + old);
  return replaced(text, old, replacement);
}

inline std::vector<Check> checksIn(const std::string& text, const std::string& file = "T.hs") {
  return equationChecks(text, file, {});
}

/// The result of its first statement.
inline Result resultIn(const std::string& text, std::uint64_t cases = 1'000,
                       const std::string& file = "T.hs") {
  return runCheck(checksIn(text, file).at(0), {.seed = Seed{1}, .cases = cases});
}

/// A stack machine, without a statement. It has 12 lines.
constexpr const char* sumsOnAStack = R"(data Expr = Val Int | Add Expr Expr
data Code = HALT | PUSH Int Code | ADD Code
eval :: Expr -> Int
eval (Val n) = n
eval (Add x y) = eval x + eval y
comp :: Expr -> Code -> Code
comp (Val n) c = PUSH n c
comp (Add x y) c = comp x (comp y (ADD c))
exec :: Code -> [Int] -> [Int]
exec HALT s = s
exec (PUSH n c) s = exec c (n : s)
exec (ADD c) (m : n : s) = exec c (n + m : s)
)";

inline std::string statedSums() {
  return std::string(sumsOnAStack) + "-- spec comp: exec (comp x c) s = exec c (eval x : s)\n";
}

}  // namespace propcheck
