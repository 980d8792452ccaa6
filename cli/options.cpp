#include "cli/options.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <random>

#include "cli/values.hpp"
#include "properties/settings.hpp"
#include "src/report/terminal.hpp"
#include "src/support/text.hpp"
#include "src/support/threads.hpp"

namespace propcheck::cli {
namespace {

constexpr std::uint64_t anyNumber = std::numeric_limits<std::uint64_t>::max();
constexpr std::uint64_t mostCases = std::uint64_t{1} << 62U;
constexpr std::array<std::string_view, 9> commandNames{"check", "list",    "eval",   "compile", "run",
                                                       "trace", "mutants", "replay", "sample"};

constexpr const char* about =
    R"(Checks compilers and their machines against the statements of their correctness.

Commands:
  (none)                    run the selected checks; all of them by default
  list                      show the checks: id, statement, paper and section
  eval|compile|run|trace    take expressions through one stage of a --pair
  mutants                   plant each known fault and show which checks catch it
  replay FILE|DIR...        run saved counterexamples again
  sample                    print random programs of a --language
)";

constexpr const char* examples = R"(Examples:
  propcheck --spec 3 --seed 42
  propcheck --pair lambda --time 30s --junit report.xml --save found
  propcheck --mutant exceptions/catch-forgets-unmark
  propcheck trace --pair exceptions 'Catch (Add (Val 2) Throw) (Val 3)'
  propcheck --pair exceptions --compiler ./my-compiler
  propcheck --grammar Lang.hs --eval './lang eval' --run './lang run'
  propcheck --language c --eval 'gcc -w -fwrapv {} -o {}.ref && {}.ref' --run 'tcc -w -run {}'

Exit status: 0 all hold, 1 a counterexample, 2 bad usage or input, 3 inconclusive, 130 interrupted.)";

/// The position of the word among the choices.
template <class Enum>
Enum parseChoice(const std::string& what, const std::string& word, const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, word);
  if (found != choices.end()) return static_cast<Enum>(found - choices.begin());
  throw Error(fmt::format("unknown {} '{}'{} (there are {})", what, excerpt(word, 40),
                          suggestion(word, choices), join(choices, ", ")));
}

const std::vector<std::string> wireNames{"text", "json", "source"};

Seed freshSeed() {
  std::random_device device;
  return Seed{device()};
}

class Parser {
 public:
  explicit Parser(const std::string& program) : app_(about, program) {
    o_.program = program;
    o_.plan.seed = freshSeed();
    o_.plan.jobs = availableCores();
    app_.footer(examples);
    app_.get_formatter()->column_width(28);
    app_.set_version_flag("--version", "propcheck " PROPCHECK_VERSION);
    app_.add_flag("-v,--verbose", verbosity_, "log to standard error; twice for more");
    app_.add_option("words", o_.arguments, "a command, then its expression or files")->type_name("");
    app_.allow_extras();
    declareSelection();
    declareBudget();
    declareReports();
    declarePrograms();
    declareLanguage();
    declareStages();
  }

  std::optional<Options> parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
      print(app_.help());
      return {};
    } catch (const CLI::CallForVersion& version) {
      print(version.what());
      return {};
    } catch (const CLI::ParseError& error) {
      throw Error(printable(error.what()) + " (see --help)");
    }
    setUpLogging(verbosity_);
    refuseUnknown();
    if (!o_.arguments.empty()) {
      o_.command =
          parseChoice<Command>("command", o_.arguments[0], {commandNames.begin(), commandNames.end()});
      o_.arguments.erase(o_.arguments.begin());
    }
    if (given("--time") && !given("--cases")) o_.plan.cases = mostCases;
    if (o_.command == Command::sample && !given("--cases")) o_.plan.cases = 1;
    refuseMisplaced();
    refuseContradictions();
    return o_;
  }

 private:
  using Commands = std::vector<Command>;
  using Take = std::function<void(const std::string&)>;

  void section(std::string name, Commands commands) {
    group_ = std::move(name);
    commands_ = std::move(commands);
  }

  CLI::Option* declared(CLI::Option* option) {
    uses_.emplace_back(option, commands_);
    return option->group(group_);
  }

  void option(const std::string& name, const char* value, const char* help, const Take& take,
              bool repeats = false) {
    const auto takeAll = [=](const CLI::results_t& values) {
      if (!repeats && values.size() > 1) throw Error(name + " is given more than once");
      for (const std::string& text : values) {
        if (trim(text).empty() && name != "--expect") throw Error(name + " needs a value that is not empty");
        take(text);
      }
      return true;
    };
    declared(app_.add_option(name, takeAll, help))->type_name(value)->take_all();
  }

  void text(const std::string& name, const char* value, const char* help, std::string& target) {
    option(name, value, help, [&target](const std::string& given) { target = given; });
  }

  void number(const std::string& name, const char* help, std::uint64_t least, std::uint64_t most,
              const std::function<void(std::uint64_t)>& take, bool repeats = false) {
    option(
        name, "N", help, [=](const std::string& given) { take(parseNumber(name, given, least, most)); },
        repeats);
  }

  void declareSelection() {
    using enum Command;
    Selection& s = o_.selection;
    section("Selection (each repeats)", {check, list, mutants});
    number("--spec", "Specification 1 to 5", 1, 5, [&s](auto n) { s.specs.push_back(n); }, true);
    number("--property", "Property 1 to 9", 1, 9, [&s](auto n) { s.properties.push_back(n); }, true);
    option(
        "--check", "GLOB", "checks by id, as in 'lambda*/comp*'",
        [&s](auto& glob) { s.globs.push_back(glob); }, true);
    commands_ = {check, list, mutants, replay, eval, compile, run, trace};
    option(
        "--pair", "P", "a pair or memory model; narrows the others",
        [&s](auto& name) { s.pairs.push_back(name); }, true);
  }

  void declareBudget() {
    using enum Command;
    Plan& p = o_.plan;
    section("Cases", {check, mutants, sample});
    number("--seed", "by default fresh, and printed", 0, anyNumber, [&p](auto n) { p.seed = Seed{n}; });
    number("--cases", "for each check; 10,000 by default", 1, mostCases, [&p](auto n) { p.cases = n; });
    number("--size", "most nodes in an expression; 61 by default", 1, 10'000, [&p](auto n) { p.size = n; });
    number("--exhaustive", "every expression of up to N nodes", 1, Enumeration::largestSize,
           [&p](auto n) { p.exhaustive = n; });
    commands_ = {check};
    number("--failures", "go on until so many distinct ones; 1 by default", 1, 1'000,
           [&p](auto n) { p.failures = n; });
    commands_ = {check, mutants};
    option("--time", "30s", "for each check", [&p](auto& given) { p.time = parseDuration("--time", given); });
    option("--shrink-time", "60s", "for each failure; by default only other processes have a limit",
           [&p](auto& given) { p.shrinkTime = parseDuration("--shrink-time", given, Zero::allowed); });
    option("--shard", "I/N", "this machine's part of the cases, I from 1",
           [&p](auto& given) { p.shard = parseShard(given); });
    commands_ = {check, mutants, replay};
    number("--jobs", "threads; all cores by default", 1, 1024,
           [&p](auto n) { p.jobs = static_cast<unsigned>(n); });
    commands_ = {check, list, mutants, replay};
    text("--mutant", "NAME", "check a faulty variant, as 'mutants' names it", o_.mutant);
    commands_ = {check, replay};
    declared(app_.add_flag("--isolate", o_.isolate, "make a crash or a hang a counterexample"));
  }

  void declareReports() {
    using enum Command;
    section("Reports", {check, list, mutants, replay, sample, eval, compile, run, trace});
    option("--format", "F", "text or json; for compile, text or dot", [this](auto& given) {
      o_.format = parseChoice<Format>("--format", given, {"text", "json", "dot"});
    });
    commands_ = {check, replay};
    text("--junit", "FILE", "also write a JUnit report", o_.junit);
    commands_ = {check, mutants};
    text("--save", "DIR", "save each smallest counterexample", o_.save);
  }

  void declarePrograms() {
    using enum Command;
    section("Your own program", {check, list, replay});
    text("--compiler", "CMD", "in place of the compiler of --pair", o_.compiler);
    text("--run", "CMD", "compared with the semantics of --pair, or with --eval", o_.run);
    text("--eval", "CMD", "the reference for --language or --grammar", o_.eval);
    option(
        "--grammar", "FILE", "Haskell data declarations; it repeats",
        [this](auto& file) { o_.grammar.files.push_back(file); }, true);
    text("--start", "TYPE", "the type to generate; the first by default", o_.grammar.start);
    declared(app_.add_flag_callback(
        "--no-learning", [this] { o_.grammar.learns = false; },
        "draw no case from those that --eval accepted"));
    option("--wire", "W", "text (default), json or source",
           [this](auto& given) { o_.connection.wire = parseChoice<Wire>("--wire", given, wireNames); });
    option("--timeout", "5s", "for one answer, or one case under --isolate",
           [this](auto& given) { o_.connection.timeout = parseDuration("--timeout", given); });
    number("--batch", "most cases in a file, or sent ahead; 256 by default", 1, 10'000,
           [this](auto n) { o_.connection.batch = n; });
  }

  void declareLanguage() {
    using enum Command;
    LanguageSetup& l = o_.language;
    section("A compiler that reads source text ({} in CMD is the file)", {check, list, replay, sample});
    text("--language", "L", "a language file, or c or javascript", l.language);
    option(
        "--without", "NAME", "leave a constructor out; it repeats",
        [&l](auto& names) {
          for (const std::string& name : split(names, ',')) l.without.emplace_back(trim(name));
        },
        true);
    commands_ = {check, list, replay};
    option("--expect", "TEXT", "the answer to every case, in place of --eval",
           [&l](auto& given) { l.expect = trim(given); });
  }

  void declareStages() {
    using enum Command;
    section("eval, compile, run and trace", {eval, compile, run, trace});
    text("--file", "FILE", "read the expressions there, not from the words or standard input", o_.file);
    option("--env", "N,N", "the values of Var 0, Var 1, ...",
           [this](auto& given) { o_.variables = parseValues(given); });
    commands_ = {eval, run, trace};
    number("--fuel", "most steps; 2,000,000 and 4 a node by default", 1, 50'000'000,
           [this](auto n) { o_.fuel = n; });
    commands_ = {run, trace};
    declared(app_.add_flag("--code", o_.inputIsCode, "the input is code, as compile prints it"));
  }

  bool given(const std::string& name) const { return app_.count(name) > 0; }

  void refuseUnknown() const {
    std::vector<std::string> names{"--help", "--version", "--verbose"};
    for (const auto& [option, commands] : uses_) names.push_back(option->get_name());
    for (const std::string& word : app_.remaining()) {
      if (word == "--") continue;
      throw Error("unknown option '" + excerpt(word, 40) + "'" +
                  suggestion(word.substr(0, word.find('=')), names) + " (see --help)");
    }
  }

  void refuseMisplaced() const {
    const std::string command(commandNames.at(static_cast<std::size_t>(o_.command)));
    const std::string place = o_.command == Command::check ? "a run of checks" : command;
    for (const auto& [option, commands] : uses_) {
      if (option->count() > 0 && std::ranges::find(commands, o_.command) == commands.end()) {
        throw Error(option->get_name() + " does not go with " + place);
      }
    }
    const bool stage = o_.command >= Command::eval && o_.command <= Command::trace;
    if (o_.format == Format::dot && o_.command != Command::compile)
      throw Error("--format dot goes only with compile");
    if (o_.format == Format::json && stage) throw Error("--format json does not go with " + place);
    if (stage && o_.selection.pairs.size() != 1) throw Error(command + " needs exactly one --pair");
    if (stage && given("--file") && !o_.arguments.empty())
      throw Error("give an expression or --file, not both");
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
  std::string group_;
  Commands commands_;
  std::vector<std::pair<const CLI::Option*, Commands>> uses_;
};

}  // namespace

std::string Options::subjectOptions() const {
  std::string text;
  const auto add = [&](const char* name, const std::string& value) {
    if (!value.empty()) text += fmt::format(" {} {}", name, shellQuote(value));
  };
  add("--mutant", mutant);
  if (grammar.files.empty() && language.language.empty() && !(compiler + run).empty())
    add("--pair", selection.pairs.at(0));
  for (const std::string& module : grammar.files) add("--grammar", module);
  add("--start", grammar.start);
  if (!grammar.learns) text += " --no-learning";
  add("--language", language.language);
  for (const std::string& name : language.without) add("--without", name);
  if (connection.batch != Connection().batch) add("--batch", std::to_string(connection.batch));
  if (language.expect) text += " --expect " + shellQuote(*language.expect);
  add("--compiler", compiler);
  add("--eval", eval);
  add("--run", run);
  if (connection.wire != Wire::text) add("--wire", wireNames.at(static_cast<std::size_t>(connection.wire)));
  if (connection.timeout != Connection().timeout)
    add("--timeout", fmt::format("{:.0f}ms", std::ceil(1000 * connection.timeout.count())));
  return isolate ? text + " --isolate" : text;
}

std::optional<Options> parseOptions(const std::string& program, int argc, const char* const* argv) {
  return Parser(program).parse(argc, argv);
}

}  // namespace propcheck::cli
