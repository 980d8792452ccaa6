// eval, compile, run and trace.
#include <spdlog/spdlog.h>

#include "cli/commands.hpp"
#include "cli/select.hpp"
#include "src/report/terminal.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"
#include "src/term/print.hpp"
#include "src/term/read.hpp"

namespace propcheck::cli {
namespace {

const Stages& stagesFor(const Catalogue& catalogue, const Options& options) {
  const std::string& name = options.selection.pairs.at(0);
  requireSubject(catalogue, name);
  const auto stages = std::ranges::find(catalogue.stages, name, &Stages::name);
  if (stages == catalogue.stages.end()) throw Error(name + " is a memory model, and has no language");
  const bool needsCode =
      options.command == Command::compile || options.command == Command::trace || options.inputIsCode;
  if (needsCode && !stages->compile)
    throw Error(name + " has evaluators but no compiler or machine, so only eval and run work on it");
  if (!options.variables.empty() && !stages->takesVariables)
    throw Error("--env does not go with " + name + ", whose input has no free variables");
  return *stages;
}

/// All are read before any is run, so that bad input gives no partial output.
std::vector<Term> readTerms(const Stages& stages, const Options& options) {
  std::string source = "expression";
  std::string bytes = join(options.arguments, " ");
  if (options.arguments.empty() || bytes == "-") {
    const bool standardInput = options.file.empty() || options.file == "-";
    source = standardInput ? "standard input" : options.file;
    bytes = standardInput ? readStandardInput() : readFile(options.file);
  }
  const std::string text = decode(bytes);
  const std::string_view sort = options.inputIsCode ? "Code" : "Expr";
  Lexer lexer(text, source);
  if (lexer.atEnd() && source == "expression")
    lexer.fail(lexer.peek(), "expected an expression, found nothing");
  if (lexer.atEnd()) spdlog::warn("{} holds no expression", printable(source));

  std::vector<Term> terms;
  while (!lexer.atEnd()) {
    const Token start = lexer.peek();
    terms.push_back(readTerm(lexer, stages.grammar, sort));
    try {
      const ArenaScope scope;
      stages.validate(terms.back(), sort);
    } catch (const Error& error) {
      lexer.fail(start, error.what());
    }
  }
  return terms;
}

std::string applyStage(const Stages& stages, Term term, const Options& options) {
  const StageOptions stage{
      options.fuel.value_or(StageOptions().fuel + (4 * std::min(term.nodes(), maxNodes))), options.variables};
  const auto code = [&] { return options.inputIsCode ? Code(term) : stages.compile(Expr(term), stage); };
  switch (options.command) {
    case Command::eval: return stages.eval(Expr(term), stage);
    case Command::compile: return options.format == Format::dot ? showDot(code()) : show(code());
    case Command::run:
      return options.inputIsCode ? stages.runCode(code(), stage) : stages.run(Expr(term), stage);
    default: return stages.trace(code(), stage);
  }
}

}  // namespace

Exit runStage(const Catalogue& catalogue, const Options& options) {
  const Stages& stages = stagesFor(catalogue, options);
  const char* separator = "";
  for (const Term term : readTerms(stages, options)) {
    const ArenaScope scope;
    print(separator + applyStage(stages, term, options));
    if (options.command == Command::trace) separator = "\n";
  }
  return Exit::holds;
}

}  // namespace propcheck::cli
