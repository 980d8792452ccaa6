// Each pair in specs/ against the same pair in C++: the semantics and the compiler on random expressions, and
// the machine on random code.
#include <propcheck/pairs.hpp>
#include <regex>

#include "equations_helpers.hpp"
#include "specs/equations.hpp"
#include "src/core/read.hpp"
#include "src/evaluator/show.hpp"
#include "src/machine/exec.hpp"

namespace propcheck {
namespace {

/// The Haskell gives an answer in the words of `propcheck eval`, and a machine's memory with it.
struct Twin {
  std::string file;
  std::string pair;
  std::string meaning;
  std::string outcome;
  std::string helpers{};
};

const std::vector<Twin>& twins() {
  const std::string ofRegisters = "case exec c (0, empty) of (a, m) -> (show a, m)";
  static const std::vector<Twin> all{
      {"Arith", "arith", "show (eval x)", ofRegisters},
      {"Cleanup", "cleanup", "show (eval x)", ofRegisters},
      {"Stack", "stack", "show (eval x)", "(show (head (exec c [])), empty :: Memory Int)"},
      {"Exceptions", "exceptions", R"(maybe "uncaught" show (eval x))",
       "ending (exec c (0, Outermost, empty))",
       "ending (Halted (a, _, m)) = (show a, m)\nending (Uncaught (_, _, m)) = (\"uncaught\", m)\n"},
      {"Lambda", "lambda", "answer (conv (eval x []))",
       "case exec c (Num' 0, [], [], empty) of (a, _, _, m) -> (answer a, m)",
       "answer (Num' n) = show n\nanswer _ = \"closure\"\n"}};
  return all;
}

/// An expression of the file, as a function of its one variable.
class InHaskell {
 public:
  InHaskell(const std::string& text, const std::string& expression)
      : text_(text),
        statement_("twin: " + expression + " = " + expression),
        program_(core::readProgram(text, "T.hs", {statement_})),
        stated_(program_, program_->statements.back(), {}) {}

  DomainPointer domain() const {
    return checkNamed("T/twin", equationChecks(text_, "T.hs", {{}, {statement_}})).domain;
  }

  std::string on(Term term) const {
    const Variable& variable = stated_.sorts.variables()[0];
    Case in;
    in[variable] = read(stated_.sorts.grammar(), show(term), variable.sort);
    evaluator::Strict strict({.fuel = 50'000, .applied = evaluator::noneApplied(*program_)});
    const evaluator::Value value = strict.evaluate(stated_.statement.left, stated_.sorts.frameOf(in));
    return value ? replaced(showValue(value, *stated_.statement.left.type, 1'000'000), "\"", "")
                 : "undefined";
  }

 private:
  std::string text_;
  std::string statement_;
  std::shared_ptr<const core::Program> program_;
  specs::StatedEquation stated_;
};

std::string orUndefined(const std::string& answer) {
  return answer.starts_with("stuck") || answer == "out of fuel" ? "undefined" : answer;
}

std::string outcomeInCpp(const Pair& pair, Code code) {
  const ModelScope model(pair.models.at(0));
  const std::string answer = orUndefined(runText(pair, code, {10'000, {}}));
  Conf s;
  s.a = pair.name == "lambda" ? lambda::NumM(0) : Num(0);
  s.h = exceptions::Outermost();
  s.e = Nil();
  s.stack = Nil();
  if (answer == "undefined") return "undefined";
  const Mem m = exec(pair, code, s, 10'000).s.m;
  std::vector<std::string> cells;
  for (const Reg r : m.registers())
    cells.push_back(std::to_string(static_cast<Int>(r)) + ": " + show(m.get(r)));
  return "(" + answer + ",{" + join(cells, ", ") + "})";
}

/// The two write an environment differently.
std::string withoutClosures(const std::string& outcome) {
  static const std::regex closure("CLO [^:}]*(, |\\})");
  return std::regex_replace(outcome, closure, "CLO$1");
}

/// The first term on which they differ; empty if there is none.
std::string driftOf(const Twin& twin, const std::string& file) {
  const std::string text = file + twin.helpers;
  const Pair& pair = *std::ranges::find(catalogue().pairs, twin.pair, &Pair::name);
  const Stages stages = stagesOf(pair);
  const InHaskell meaning(text, twin.meaning);
  const InHaskell code(text, "compile x");
  const InHaskell outcome(text, twin.outcome);
  std::string drift;
  std::size_t defined = 0;
  const auto compare = [&](Term term, const std::string& inHaskell, const std::string& inCpp) {
    defined += inCpp == "undefined" ? 0 : 1;
    if (drift.empty() && inHaskell != inCpp)
      drift = show(term) + " gives " + inHaskell + ", but in C++ " + inCpp;
  };
  const DomainPointer expressions = checksOf(pair)[0].domain;
  forEachCase(*expressions, 300, 15, [&](const Case& in) {
    const Expr x(in[expressions->principal()]);
    const Code compiled = stages.compile(x, {});
    compare(x, meaning.on(x), orUndefined(stages.eval(x, {10'000, {}})));
    compare(x, code.on(x), show(compiled));
    compare(compiled, withoutClosures(outcome.on(compiled)), withoutClosures(outcomeInCpp(pair, compiled)));
  });
  const DomainPointer programs = outcome.domain();
  forEachCase(*programs, 300, 12, [&](const Case& in) {
    const std::string written = show(in[programs->principal()]);
    // C++ has no such index.
    if (std::regex_search(written, std::regex("LOOKUP (\\(|[0-9]{6})"))) return;
    const Code c(read(stages.grammar, written, "Code"));
    compare(c, withoutClosures(outcome.on(c)), withoutClosures(outcomeInCpp(pair, c)));
  });
  return defined < 600 ? "too little was defined" : drift;
}

TEST(EquationTwins, AgreeWithTheirPairs) {
  for (const Twin& twin : twins())
    EXPECT_EQ(driftOf(twin, shippedFile("specs/" + twin.file + ".hs")), "") << twin.file;
}

TEST(EquationTwins, ChangesThatKeepTheStatementsTrueStillShow) {
  const auto driftAfter = [](std::size_t twin, const std::string& old, const std::string& replacement) {
    return driftOf(twins()[twin],
                   edited(shippedFile("specs/" + twins()[twin].file + ".hs"), old, replacement));
  };
  EXPECT_TRUE(contains(driftAfter(0, "(get r m + a, m)", "(get r m + a, free r m)"), "but in C++"));
  EXPECT_TRUE(contains(driftAfter(0, "comp y (next r)", "comp y (next (next r))"), "but in C++"));
  EXPECT_TRUE(contains(driftAfter(3, "exec c (0, h, m)", "exec c (1, h, m)"), "but in C++"));
}

}  // namespace
}  // namespace propcheck
