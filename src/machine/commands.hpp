// What `propcheck eval`, `compile`, `run` and `trace` do with a pair.
#pragma once

#include <propcheck/pair.hpp>

namespace propcheck {

struct StageOptions {
  Fuel fuel = 2'000'000;
  std::vector<Int> variables;  ///< The values of Var 0, Var 1, ...
};

/// A stage that the pair does not have is null.
struct Stages {
  std::string name;
  Grammar grammar;
  bool takesVariables = false;
  /// Throws Error for an expression or code that the grammar allows and the pair does not.
  std::function<void(Term, std::string_view sort)> validate = [](Term, std::string_view) {};
  std::function<std::string(Expr, const StageOptions&)> eval;
  std::function<Code(Expr, const StageOptions&)> compile;
  std::function<std::string(Expr, const StageOptions&)> run;
  std::function<std::string(Code, const StageOptions&)> runCode;
  std::function<std::string(Code, const StageOptions&)> trace;
};

Stages stagesOf(const Pair& pair);

// These two use the current memory model.
std::string evalText(const Pair& pair, Expr x, const StageOptions& options);
std::string runText(const Pair& pair, Code c, const StageOptions& options);

}  // namespace propcheck
