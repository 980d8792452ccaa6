// The one list of the built-in pairs.
#pragma once

#include <propcheck/pair.hpp>

namespace propcheck {

// How the papers are cited.
constexpr std::string_view registerMachines = "Bahr and Hutton 2020";
constexpr std::string_view fiftyYears = "Hutton and Bahr 2017";
constexpr std::string_view conditionals = "Jones";

/// A statement that a paper makes of one pair only.
enum class Claim : std::uint8_t { mcCarthyPainter, strengthened, soundness, linearSize, truncation };

struct Origin {
  bool makes(Claim claim) const { return std::ranges::count(claims, claim) > 0; }

  std::string_view paper{};
  std::string_view section{};
  /// The names of the specifications of `compile` and of `comp`, and whether the paper has that one first.
  std::string_view compile = "compile";
  std::string_view comp = "comp";
  bool compFirst = false;
  std::vector<Claim> claims{};
};

struct Builtin {
  Pair pair;
  Origin origin;
};

const std::vector<Builtin>& builtins();

/// That of the built-in pair with the same name, so a changed copy keeps its checks; or else an empty one.
Origin originOf(const Pair& pair);

}  // namespace propcheck
