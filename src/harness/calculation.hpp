// A proof as the papers write one, or where an attempt at it stopped. All its text but the file's is
// printable.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace propcheck {

struct Reason {
  enum class Kind : std::uint8_t { definition, hypothesis, lemma, property, law };
  bool operator==(const Reason&) const = default;

  Kind kind;
  std::string text;
  /// Of the equation or the statement in the file; 0 if it has none there.
  std::size_t line = 0;
  /// What it says, unless it is an equation of the file or a part of the proof.
  std::string statement{};
  /// Of a hypothesis: the name of the calculation whose induction it belongs to.
  std::string induction{};
};
constexpr std::array<std::string_view, 5> reasonNames{"definition", "hypothesis", "lemma", "property", "law"};

struct Calculation {
  struct Step {
    /// Whether the expression before it is only below this one, and need not be equal to it.
    bool isBelow;
    std::vector<Reason> reasons;
    std::string expression;
  };
  /// It goes from the right side to the left.
  struct Case {
    std::vector<std::string> conditions;
    std::string start;
    std::vector<Step> steps;
  };

  std::string name;
  std::string statement;
  /// "by induction on x"
  std::string method;
  std::vector<Case> cases;
};

struct StoppedProof {
  std::vector<std::string> conditions;
  std::string why;
  /// A statement about the call that it stopped at, which passes a quick test. Empty if none was found.
  std::string lemma;
  bool lacksNothingElse = false;
};

struct ProofAccount {
  /// The statement's own comes first, and then those of the lemmas that the prover found.
  std::vector<Calculation> calculations{};
  std::optional<StoppedProof> stopped{};
  /// The file that the reasons point into.
  std::string file{};
  std::shared_ptr<const std::string> text{};
};

}  // namespace propcheck
