#include "cli/usage.hpp"

#include "cli/values.hpp"
#include "properties/settings.hpp"
#include "src/support/text.hpp"

namespace propcheck::cli {
namespace {

using enum Command;
using Commands = std::vector<Command>;
constexpr auto repeats = Option::Times::many;

const Commands& everyCommand() {
  static const Commands all{check, prove, list, eval, compile, run, trace, mutants, replay, sample};
  return all;
}

auto into(std::string Options::* field) {
  return [field](Options& o, const Argument& given) { o.*field = given.text; };
}

OptionGroup equations() {
  return {
      "A compiler as Haskell equations, in FILE.hs or FILE.lhs (also --fuel)",
      {{"--statement",
        "STATEMENT",
        "as in 'NAME: PREMISES => LEFT = RIGHT'",
        {check, prove, list, replay},
        [](Options& o, auto& given) { o.equations.statements.push_back(given.text); },
        repeats},
       {"--coq", "FILE", "with prove: write the proofs, for Coq to check", {prove}, into(&Options::coq)}}};
}

OptionGroup papers() {
  const Commands selecting{check, prove, list, mutants};
  return {"The papers' specifications",
          {{"--spec", "N", "Specification 1 to 5", selecting,
            [](Options& o, auto& given) { o.selection.specs.push_back(given.number(1, 5)); }, repeats},
           {"--property", "N", "Property 1 to 9", selecting,
            [](Options& o, auto& given) { o.selection.properties.push_back(given.number(1, 9)); }, repeats},
           {"--check", "GLOB", "checks by id, as in 'lambda*/comp*'", selecting,
            [](Options& o, auto& given) { o.selection.globs.push_back(given.text); }, repeats},
           {"--pair",
            "PAIR",
            "only this pair or memory model",
            {check, list, mutants, replay, eval, compile, run, trace},
            [](Options& o, auto& given) { o.selection.pairs.push_back(given.text); },
            repeats},
           {"--mutant",
            "MUTANT",
            "check a faulty variant, as 'mutants' names it",
            {check, list, mutants, replay},
            into(&Options::mutant)}}};
}

OptionGroup sourceText() {
  const Commands comparing{check, list, replay};
  const Commands drawing{check, list, replay, sample};
  return {"A compiler that reads source text ({} in CMD is the file)",
          {{"--language", "LANGUAGE", "a file, or c, c89, javascript or wasm", drawing,
            [](Options& o, auto& given) { o.language.language = given.text; }},
           {"--eval", "CMD", "the reference", comparing, into(&Options::eval)},
           {"--run", "CMD", "the command under test", comparing, into(&Options::run)},
           {"--expect", "TEXT", "the answer to every case, in place of --eval", comparing,
            [](Options& o, auto& given) { o.language.expect = trim(given.text); }},
           {"--without", "NAME", "leave out a constructor, or NAME:TEXT", drawing,
            [](Options& o, auto& given) {
              // A text may have a comma of its own, which only the language can tell.
              const bool hasOnlyNames =
                  std::ranges::all_of(given.text,
                                      [](unsigned char c) {
                                        return std::isalnum(c) != 0 || c == '_' || c == ' ' || c == ',';
                                      }) &&
                  !trim(given.text).starts_with(',');
              for (const std::string& name : hasOnlyNames ? split(given.text, ',') : std::vector{given.text})
                o.language.without.emplace_back(trim(name));
            },
            repeats},
           {"--answer-status", "N", "an exit status that is an answer", comparing,
            [](Options& o, auto& given) {
              for (const std::string& status : split(given.text, ','))
                o.connection.answerStatuses.push_back(
                    static_cast<int>(parseNumber("--answer-status", trim(status), 1, 255)));
            },
            repeats},
           {"--timeout", "5s", "for one answer, or one case under --isolate", comparing,
            [](Options& o, auto& given) { o.connection.timeout = parseDuration("--timeout", given.text); }},
           {"--batch", "N", "most cases in a file, or sent ahead (256)", comparing,
            [](Options& o, auto& given) { o.connection.batch = given.number(1, 10'000); }}}};
}

OptionGroup lineServers() {
  const Commands comparing{check, list, replay};
  return {"A program that answers line by line (also --eval, --run, --timeout, --batch)",
          {{"--compiler", "CMD", "in place of the compiler of --pair", comparing, into(&Options::compiler)},
           {"--grammar", "FILE", "Haskell data declarations", comparing,
            [](Options& o, auto& given) { o.grammar.files.push_back(given.text); }, repeats},
           {"--start", "TYPE", "the type to generate (the first)", comparing,
            [](Options& o, auto& given) { o.grammar.start = given.text; }},
           {"--no-learning", "", "draw no case from those that --eval accepted", comparing,
            [](Options& o, auto&) { o.grammar.learns = false; }},
           {"--wire", "text|json|source", "how requests are written (text)", comparing,
            [](Options& o, auto& given) { o.connection.wire = static_cast<Wire>(given.choice()); }}}};
}

OptionGroup linkedCode() {
  return {
      "A C++ compiler, linked with the library",
      {{"--isolate", "", "make a crash or a hang a counterexample", {check, replay}, [](Options& o, auto&) {
          o.isolate = true;
        }}}};
}

OptionGroup budget() {
  const Commands drawing{check, prove, mutants, sample};
  const Commands searching{check, prove, mutants};
  return {
      "Cases, for any of these",
      {{"--seed", "N", "repeat a run; without it one is drawn, and printed", drawing,
        [](Options& o, auto& given) { o.plan.seed = Seed{given.number(0, UINT64_MAX)}; }},
       {"--cases", "N", "for each check (10,000)", drawing,
        [](Options& o, auto& given) { o.plan.cases = given.number(1, mostCases); }},
       {"--size", "N", "most nodes (61; a language grows to 500)", drawing,
        [](Options& o, auto& given) { o.plan.size = given.number(1, largestSize); }},
       {"--exhaustive", "N", "every expression of up to N nodes", drawing,
        [](Options& o, auto& given) { o.plan.exhaustive = given.number(1, Enumeration::largestSize); }},
       {"--failures",
        "N",
        "go on until so many distinct ones (1)",
        {check, prove},
        [](Options& o, auto& given) { o.plan.failures = given.number(1, 1'000); }},
       {"--time", "30s", "for each check", searching,
        [](Options& o, auto& given) { o.plan.time = parseDuration("--time", given.text); }},
       {"--shrink-time", "60s", "for each failure (60s if in another process)", searching,
        [](Options& o, auto& given) {
          o.plan.shrinkTime = parseDuration("--shrink-time", given.text, Zero::allowed);
        }},
       {"--shard", "I/N", "this machine's part of the cases, I from 1", searching,
        [](Options& o, auto& given) { o.plan.shard = parseShard(given.text); }},
       {"--jobs", "N", "threads (all cores)", {check, prove, mutants, replay}, [](Options& o, auto& given) {
          o.plan.jobs = static_cast<unsigned>(given.number(1, 1024));
        }}}};
}

OptionGroup reports() {
  return {
      "Reports",
      {{"--format", "text|json|dot", "of standard output; dot is for compile (text)", everyCommand(),
        [](Options& o, auto& given) { o.format = static_cast<Format>(given.choice()); }},
       {"--html",
        "FILE",
        "also write a page for a browser",
        {check, prove, replay, mutants},
        into(&Options::html)},
       {"--junit", "FILE", "also write a JUnit report", {check, prove, replay}, into(&Options::junit)},
       {"--save", "DIR", "save each smallest counterexample", {check, prove, mutants}, into(&Options::save)},
       {"--verbose", "", "log to standard error", everyCommand(), {}, repeats, "-v"}}};
}

OptionGroup stages() {
  const Commands all{eval, compile, run, trace};
  return {"Looking at a pair, with eval, compile, run and trace",
          {{"--file", "FILE", "read the expressions from there", all, into(&Options::file)},
           {"--env", "N,N", "the values of Var 0, Var 1, ...", all,
            [](Options& o, auto& given) { o.variables = parseValues(given.text); }},
           {"--fuel",
            "N",
            "most steps (2,000,000, and 4 for each node)",
            {eval, run, trace, check, prove, replay},
            [](Options& o, auto& given) { o.fuel = given.number(1, 50'000'000); }},
           {"--code", "", "the input is code, as compile prints it", {run, trace}, [](Options& o, auto&) {
              o.inputIsCode = true;
            }}}};
}

OptionGroup aboutItself() {
  return {
      "About this program",
      {{"--help", "", "print the commands and options", everyCommand(), {}, Option::Times::once, "-h"},
       {"--version", "", "print the version", everyCommand()},
       {"--man", "", "print the man page", everyCommand(),
        [](Options& o, auto&) { o.about = About::manPage; }},
       {"--completions", "bash|zsh", "print the completions for that shell", everyCommand(),
        [](Options& o, auto& given) { o.about = std::array{About::bash, About::zsh}.at(given.choice()); }}}};
}

}  // namespace

std::vector<std::string> Option::choices() const {
  return value.find('|') == std::string::npos ? std::vector<std::string>{} : split(value, '|');
}

std::string Option::synopsis() const {
  return (shortName.empty() ? "" : shortName + ", ") + name + (value.empty() ? "" : " " + value);
}

std::string Option::description() const { return times == repeats ? help + "; it repeats" : help; }

std::uint64_t Argument::number(std::uint64_t least, std::uint64_t most) const {
  return parseNumber(option.name, text, least, most);
}

std::size_t Argument::choice() const { return parseChoice(option.name, text, option.choices()); }

const std::vector<CommandUsage>& commandUsages() {
  static const std::vector<CommandUsage> usages{
      {"check", "[FILE.hs...]", "run the checks of the files, or ours; the default"},
      {"prove", "[FILE.hs...]", "test their statements, or ours, and then prove them"},
      {"list", "[FILE.hs...]", "show the checks: id, statement, paper and section"},
      {"eval", "[EXPR]", "give the value by the semantics of --pair"},
      {"compile", "[EXPR]", "give the code"},
      {"run", "[EXPR]", "give the value on the machine"},
      {"trace", "[EXPR]", "show each step of the machine"},
      {"mutants", "", "plant each known fault, and show what catches it"},
      {"replay", "FILE|DIR...", "run saved counterexamples again"},
      {"sample", "", "print random programs of a --language"}};
  return usages;
}

const std::vector<OptionGroup>& optionGroups() {
  static const std::vector groups{equations(), papers(),  sourceText(), lineServers(), linkedCode(),
                                  budget(),    reports(), stages(),     aboutItself()};
  return groups;
}

const std::vector<Option>& allOptions() {
  static const std::vector<Option> options = [] {
    std::vector<Option> all;
    for (const OptionGroup& group : optionGroups()) std::ranges::copy(group.options, back_inserter(all));
    return all;
  }();
  return options;
}

}  // namespace propcheck::cli
