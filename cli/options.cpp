#include "cli/options.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <random>

#include "cli/usage.hpp"
#include "cli/values.hpp"
#include "src/report/terminal.hpp"
#include "src/support/text.hpp"
#include "src/support/threads.hpp"

namespace propcheck::cli {
namespace {

Seed freshSeed() {
  std::random_device device;
  return Seed{device()};
}

Command commandNamed(const std::string& word) {
  std::vector<std::string> names;
  for (const CommandUsage& command : commandUsages()) names.push_back(command.name);
  return static_cast<Command>(parseChoice("command", word, names));
}

class Parser {
 public:
  explicit Parser(const std::string& program) {
    o_.program = program;
    o_.plan.seed = freshSeed();
    o_.plan.jobs = availableCores();
    app_.set_version_flag("--version", "");
    app_.add_flag("-v,--verbose", verbosity_);
    app_.add_option("words", o_.arguments);
    app_.allow_extras();
    for (const Option& option : allOptions()) {
      if (option.take) declare(option);
    }
  }

  Options parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
      o_.about = About::help;
    } catch (const CLI::CallForVersion&) {
      o_.about = About::version;
    } catch (const CLI::ParseError& error) {
      throw Error(printable(error.what()) + " (see --help)");
    }
    if (o_.about) return o_;
    setUpLogging(verbosity_);
    refuseUnknown();
    if (!o_.arguments.empty() && !isHaskellFile(o_.arguments[0])) {
      o_.command = commandNamed(o_.arguments[0]);
      o_.arguments.erase(o_.arguments.begin());
    }
    takeEquations();
    if (given("--time") && !given("--cases")) o_.plan.cases = mostCases;
    if (o_.command == Command::sample && !given("--cases")) o_.plan.cases = 1;
    if (std::ranges::none_of(std::array{"--cases", "--time", "--exhaustive", "--failures", "--shard"},
                             [&](const char* name) { return given(name); }))
      o_.casesBeforeProof = defaultCases / 10;
    refuseMisplaced();
    refuseContradictions();
    return o_;
  }

 private:
  void declare(const Option& option) {
    if (option.value.empty()) {
      app_.add_flag_callback(option.name, [this, &option] { option.take(o_, {option, ""}); });
      return;
    }
    const auto takeAll = [this, &option](const CLI::results_t& values) {
      if (option.times == Option::Times::once && values.size() > 1)
        throw Error(option.name + " is given more than once");
      for (const std::string& text : values) {
        if (trim(text).empty() && option.name != "--expect")
          throw Error(option.name + " needs a value that is not empty");
        option.take(o_, {option, text});
      }
      return true;
    };
    app_.add_option(option.name, takeAll, "")->type_name(option.value)->take_all();
  }

  bool given(const std::string& name) const { return app_.count(name) > 0; }

  void takeEquations() {
    if (o_.command > Command::list && o_.command != Command::replay) return;
    std::ranges::copy_if(o_.arguments, std::back_inserter(o_.equations.files), isHaskellFile);
    std::erase_if(o_.arguments, isHaskellFile);
    o_.equations.fuel = o_.fuel;
    const bool hasFiles = !o_.equations.files.empty();
    for (const std::string name : {"--pair", "--mutant", "--language", "--grammar", "--compiler", "--run"}) {
      if (given(name) && hasFiles)
        throw Error(name + " does not go with a file of equations, such as " +
                    printable(o_.equations.files[0]));
    }
    for (const std::string name : {"--statement", "--fuel"}) {
      if (given(name) && !hasFiles) throw Error(name + " needs a file of equations, FILE.hs or FILE.lhs");
    }
  }

  void refuseUnknown() const {
    std::vector<std::string> names;
    for (const Option& option : allOptions()) names.push_back(option.name);
    for (const std::string& word : app_.remaining()) {
      if (word == "--") continue;
      throw Error("unknown option '" + excerpt(word, 40) + "'" +
                  suggestion(word.substr(0, word.find('=')), names) + " (see --help)");
    }
  }

  void refuseMisplaced() const {
    const std::string& command = commandUsages().at(static_cast<std::size_t>(o_.command)).name;
    const std::string place = o_.command == Command::check ? "a run of checks" : command;
    for (const Option& option : allOptions()) {
      if (given(option.name) && std::ranges::count(option.commands, o_.command) == 0)
        throw Error(option.name + " does not go with " + place);
    }
    const bool stage = o_.command >= Command::eval && o_.command <= Command::trace;
    if (o_.format == Format::dot && o_.command != Command::compile)
      throw Error("--format dot goes only with compile");
    if (o_.format == Format::json && stage) throw Error("--format json does not go with " + place);
    if (stage && o_.selection.pairs.size() != 1) throw Error(command + " needs exactly one --pair");
    if (stage && given("--file") && !o_.arguments.empty())
      throw Error("give an expression or --file, not both");
    if (isHaskellFile(o_.coq))
      throw Error("--coq names the file to write, as in OUT.v, and not " + printable(o_.coq));
    if (namesInput(o_.html))
      throw Error("--html names the file to write, as in report.html, and not " + printable(o_.html));
    if (!o_.html.empty() && (o_.html == o_.junit || o_.html == o_.coq))
      throw Error("--html needs a file of its own, and not " + printable(o_.html));
    if (o_.command == Command::replay && o_.arguments.empty())
      throw Error("replay needs a file or a directory");
    if (!stage && o_.command != Command::replay && !o_.arguments.empty()) {
      throw Error("unexpected '" + excerpt(o_.arguments[0], 40) + "' after " + command);
    }
  }

  void refuseContradictions() const {
    using Names = std::pair<const char*, const char*>;
    for (const auto& [a, b] : {Names{"--exhaustive", "--cases"},
                               {"--exhaustive", "--size"},
                               {"--compiler", "--run"},
                               {"--grammar", "--pair"},
                               {"--language", "--pair"},
                               {"--language", "--grammar"},
                               {"--language", "--compiler"},
                               {"--eval", "--expect"},
                               {"--mutant", "--compiler"},
                               {"--mutant", "--run"},
                               {"--isolate", "--compiler"},
                               {"--isolate", "--run"}}) {
      if (given(a) && given(b))
        throw Error(fmt::format("{} and {} contradict each other: give one of them", a, b));
    }
    for (const auto& [a, b] : {Names{"--grammar", "--eval"},
                               {"--grammar", "--run"},
                               {"--answer-status", "--run"},
                               {"--expect", "--language"},
                               {"--without", "--language"},
                               {"--start", "--grammar"},
                               {"--no-learning", "--grammar"}}) {
      if (given(a) && !given(b)) throw Error(fmt::format("{} needs {}", a, b));
    }
    const bool ownLanguage = given("--grammar") || given("--language");
    if (given("--eval") && !ownLanguage) throw Error("--eval needs --grammar or --language");
    if (o_.command == Command::sample && !given("--language")) throw Error("sample needs --language");
    if (o_.command != Command::sample && given("--language") &&
        !(given("--run") && (given("--eval") || given("--expect"))))
      throw Error("--language needs --run, and --eval or --expect; 'sample' only prints programs");
    if (o_.connection.wire == Wire::source && !given("--language"))
      throw Error("--wire source needs --language");
    const bool program = given("--compiler") || given("--run");
    if (program && !ownLanguage && o_.selection.pairs.size() != 1) {
      throw Error(given("--run") ? "--run needs exactly one --pair, or else --grammar or --language"
                                 : "--compiler needs exactly one --pair");
    }
    for (const std::string name : {"--wire", "--batch"}) {
      if (given(name) && !program) throw Error(name + " needs --compiler or --run");
    }
    if (given("--timeout") && !program && !o_.isolate)
      throw Error("--timeout needs --compiler, --run or --isolate; --time bounds a check");
  }

  CLI::App app_;
  Options o_;
  int verbosity_ = 0;
};

}  // namespace

bool namesInput(const std::string& path) {
  return isHaskellFile(path) || path.ends_with(".lang") || path.ends_with(".case");
}

std::string Options::subjectOptions() const {
  std::string text;
  const auto add = [&](const char* name, const std::string& value) {
    if (!value.empty()) text += fmt::format(" {} {}", name, shellQuote(value));
  };
  for (const std::string& each : equations.files)
    text += " " + shellQuote(each.starts_with('-') ? "./" + each : each);
  for (const std::string& each : equations.statements) add("--statement", each);
  if (equations.fuel) add("--fuel", std::to_string(*equations.fuel));
  add("--mutant", mutant);
  if (grammar.files.empty() && language.language.empty() && !(compiler + run).empty())
    add("--pair", selection.pairs.at(0));
  for (const std::string& module : grammar.files) add("--grammar", module);
  add("--start", grammar.start);
  if (!grammar.learns) text += " --no-learning";
  add("--language", language.language);
  for (const std::string& name : language.without) add("--without", name);
  for (const int status : connection.answerStatuses) add("--answer-status", std::to_string(status));
  if (connection.batch != Connection().batch) add("--batch", std::to_string(connection.batch));
  if (language.expect) text += " --expect " + shellQuote(*language.expect);
  add("--compiler", compiler);
  add("--eval", eval);
  add("--run", run);
  if (connection.wire != Wire::text) add("--wire", connection.wire == Wire::json ? "json" : "source");
  if (connection.timeout != Connection().timeout)
    add("--timeout", fmt::format("{:.0f}ms", std::ceil(1000 * connection.timeout.count())));
  return isolate ? text + " --isolate" : text;
}

Options parseOptions(const std::string& program, int argc, const char* const* argv) {
  return Parser(program).parse(argc, argv);
}

}  // namespace propcheck::cli
