#include <csignal>
#include <filesystem>

#include "cli/about.hpp"
#include "cli/output.hpp"
#include "src/harness/signals.hpp"
#include "src/report/terminal.hpp"
#include "src/support/text.hpp"
#include "src/support/threads.hpp"
#include "src/term/stuck.hpp"

namespace propcheck {
namespace {

using cli::About, cli::Command, cli::Exit;

std::string textOf(About about, const std::filesystem::path& program, const Catalogue& catalogue) {
  switch (about) {
    case About::help: return cli::helpText(shellQuote(program.string()));
    case About::version: return "propcheck " PROPCHECK_VERSION "\n";
    case About::manPage: return cli::manPage(printable(program.filename().string()));
    case About::bash: return cli::bashCompletions(program.filename(), catalogue);
    default: return cli::zshCompletions(program.filename(), catalogue);
  }
}

Exit dispatch(const Catalogue& catalogue, const cli::Options& options) {
  switch (options.command) {
    case Command::check: return runChecks(catalogue, options);
    case Command::prove: return proveStatements(catalogue, options);
    case Command::list: return listChecks(catalogue, options);
    case Command::mutants: return huntMutants(catalogue, options);
    case Command::replay: return replayFiles(catalogue, options);
    case Command::sample: return printSamples(options);
    default: return runStage(catalogue, options);
  }
}

/// It is looked up by itself, since the error to report may be in the other arguments.
std::string valueOf(std::string_view option, std::span<const char* const> arguments) {
  const std::string joined = std::string(option) + "=";
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    const std::string_view word = arguments[i];
    if (word.starts_with(joined)) return std::string(word.substr(joined.size()));
    if (std::string_view(arguments[i - 1]) == option && !word.starts_with('-')) return std::string(word);
  }
  return "";
}

}  // namespace

int Suite::main(int argc, const char* const* argv) const {
  const std::string path = catalogue_->builtin || argc < 1 ? "propcheck" : argv[0];
  const std::string program = shellQuote(path);
  // A closed pipe or a file past its limit then shows as an error, and nothing else is lost with it.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  const auto complain = [&](const std::string& message) {
    printError(program + ": " + message);
    for (const cli::FileReport& kind : cli::fileReports)
      reportError(kind, valueOf(kind.option, {argv, static_cast<std::size_t>(argc)}), message);
    return Exit::badUsage;
  };
  Exit exit = Exit::holds;
  try {
    const cli::Options options = cli::parseOptions(program, argc, argv);
    if (options.about) {
      printVerbatim(textOf(*options.about, path, *catalogue_));
    } else {
      onDeepStack([&] { exit = dispatch(*catalogue_, options); });
    }
  } catch (const OutputClosed&) {
    exit = Exit::outputClosed;
  } catch (const Stuck& stuck) {
    exit = complain("stuck outside a machine: " + stuck.reason);
  } catch (const std::bad_alloc&) {
    exit = complain(outOfMemory());
  } catch (const std::exception& error) {
    exit = complain(error.what());
  }
  dieIfInterrupted();
  return static_cast<int>(exit);
}

}  // namespace propcheck
