#include "src/harness/saved.hpp"

#include <fmt/format.h>

#include <charconv>

#include "src/support/files.hpp"
#include "src/support/text.hpp"
#include "src/term/read.hpp"

namespace propcheck {
namespace {

namespace fs = std::filesystem;

/// Version 2 adds `then` and `times`. A single case is written as version 1, which older releases read too.
enum class Version : std::uint8_t { oneCase = 1, sequence = 2 };

constexpr std::size_t longestSequence = 1'000'000;

/// An id that comes from the name of a file may hold anything.
std::string spelledId(const std::string& id) {
  const bool isPlain = std::ranges::all_of(
      id, [](unsigned char c) { return std::isalnum(c) != 0 || c == '/' || c == '-' || c == '_'; });
  return isPlain && id.find("--") == std::string::npos ? id : haskellString(id);
}

Version readVersion(Lexer& lexer) {
  if (!lexer.accept("propcheck") || !lexer.accept("counterexample")) {
    lexer.fail(lexer.peek(),
               "this is no saved counterexample: it must begin 'propcheck counterexample version 1'");
  }
  lexer.expect("version");
  const Token version = lexer.take();
  if (version.kind != Token::Kind::number)
    lexer.fail(version, "expected a version, found " + version.described());
  if (!version.is("1") && !version.is("2")) {
    lexer.fail(version,
               fmt::format("format version {} is unknown to this propcheck, which reads versions 1 and 2; "
                           "a later propcheck may read it",
                           excerpt(version.text, 20)));
  }
  return version.is("1") ? Version::oneCase : Version::sequence;
}

const Check& readCheck(Lexer& lexer, const std::vector<Check>& checks) {
  lexer.expect("check");
  const Token start = lexer.peek();
  std::string id;
  while (!lexer.peek().startsLine) id += lexer.take().text;
  const auto check = std::ranges::find_if(
      checks, [&](const Check& each) { return each.id == id || spelledId(each.id) == id; });
  if (check == checks.end()) {
    lexer.fail(start, "there is no check '" + excerpt(id, 60) +
                          "' here; give the --pair, --run, --grammar, --language, FILE.hs or other options "
                          "that it was found with");
  }
  return *check;
}

Case readValues(Lexer& lexer, const Domain& domain, Version version) {
  const auto endsCase = [&](const Token& next) {
    return next.is("end") || (version == Version::sequence && (next.is("then") || next.is("times")));
  };
  Case in;
  while (!endsCase(lexer.peek())) {
    if (lexer.atEnd()) lexer.fail(lexer.peek(), "the file is cut short: its last line must be 'end'");
    const Token name = lexer.take();
    const auto variable = std::ranges::find(domain.variables, name.text, &Variable::name);
    if (variable == domain.variables.end())
      lexer.fail(name, name.described() + " is no variable of this check");
    if (in[*variable]) lexer.fail(name, name.described() + " is given twice");
    lexer.expect("=");
    in[*variable] = readTerm(lexer, domain.grammar, variable->sort);
    if (in[*variable].nodes() > maxNodes)
      lexer.fail(name, "larger than the limit of " + counted(maxNodes, "node"));
  }
  const Token end = lexer.peek();
  for (const Variable& variable : domain.variables) {
    if (!in[variable]) lexer.fail(end, fmt::format("the value of {} is missing", variable.name));
  }
  if (!domain.admits(in))
    lexer.fail(end, "these values make no case of this check: they are ill-typed or too large");
  return in;
}

std::size_t readTimes(Lexer& lexer, std::size_t most) {
  if (!lexer.accept("times")) return 1;
  const Token count = lexer.take();
  std::size_t times = 0;
  const auto read = std::from_chars(count.text.data(), count.text.data() + count.text.size(), times);
  if (read.ptr != count.text.data() + count.text.size() || times == 0 || times > most)
    lexer.fail(count, fmt::format("expected a count from 1 to {}, found {}", most, count.described()));
  return times;
}

Sequence readCases(Lexer& lexer, const Domain& domain, Version version) {
  Sequence cases;
  do {
    const auto sample = std::make_shared<const Sample>(readValues(lexer, domain, version));
    const std::size_t room = longestSequence - std::min(cases.size(), longestSequence - 1);
    cases.resize(cases.size() + readTimes(lexer, room), sample);
  } while (lexer.accept("then"));
  if (lexer.atEnd()) lexer.fail(lexer.peek(), "the file is cut short: its last line must be 'end'");
  lexer.expect("end");
  if (!lexer.atEnd()) lexer.fail(lexer.peek(), "unexpected " + lexer.peek().described() + " after 'end'");
  return cases;
}

}  // namespace

fs::path save(const fs::path& directory, const Check& check, const Sequence& cases,
              const std::string& command) {
  std::vector<std::string> parts;
  forEachStretch(cases, [&](const Sample& sample, std::size_t times) {
    std::string& part = parts.emplace_back();
    for (const Variable& variable : check.domain->variables)
      part += fmt::format("{} = {}\n", variable.name, show(sample[variable]));
    if (times > 1) part += fmt::format("times {}\n", times);
  });
  const std::string body = "check " + spelledId(check.id) + "\n" + join(parts, "then\n");
  const auto digest = static_cast<std::uint32_t>(streamOf(Seed{}, body));
  fs::path file = directory / fmt::format("{}-{:08x}.case", replaced(check.id, "/", "-"), digest);
  if (check.program) {
    const SourceFile source = check.program(cases.back()->view());
    // Only the saved case may end in .case.
    const std::string extension = source.name.substr(std::min(source.name.find('.'), source.name.size()));
    const bool usable = !extension.empty() && !extension.ends_with(".case");
    writeFile(fs::path(file).replace_extension().concat(usable ? extension : ".txt"), source.text);
  }
  const Version version = cases.size() == 1 ? Version::oneCase : Version::sequence;
  std::string notes = "-- found by: " + command + "\n";
  for (const Detail& note : check.savedNotes) notes += fmt::format("-- {}: {}\n", note.label, note.text);
  writeFile(file, fmt::format("propcheck counterexample version {}\n{}{}end\n", static_cast<int>(version),
                              notes, body));
  return file;
}

SavedCase load(const fs::path& file, const std::vector<Check>& checks) {
  const ArenaScope scope;
  const std::string text = decode(readFile(file));
  Lexer lexer(text, file.string());
  const Version version = readVersion(lexer);
  const Check& check = readCheck(lexer, checks);
  const std::vector<std::string> commands = notesIn(text, "found by");
  return {file, &check, readCases(lexer, *check.domain, version),
          commands.empty() ? "" : printable(commands[0])};
}

std::vector<std::string> notesIn(std::string_view savedText, std::string_view label) {
  const std::string mark = fmt::format("-- {}: ", label);
  std::vector<std::string> notes;
  for (const std::string& line : split(savedText, '\n')) {
    if (trim(line).starts_with(mark)) notes.emplace_back(trim(trim(line).substr(mark.size())));
  }
  return notes;
}

std::vector<Detail> SavedCase::standIns(bool catalogueIsBuiltin) const {
  const bool hadCompiler = foundBy.find(" --compiler ") != std::string::npos;
  const bool hadOwnSuite = catalogueIsBuiltin && !foundBy.empty() && !foundBy.starts_with("propcheck ");
  if (check->outside || !(hadCompiler || hadOwnSuite)) return {};
  return {{"warning",
           fmt::format("the built-in {} was checked instead of the program that this case was found with",
                       hadCompiler ? "compiler" : check->subject())},
          {"found by", excerpt(foundBy, 1'000)}};
}

std::vector<fs::path> savedFiles(const fs::path& path) {
  std::error_code failure;
  if (!fs::is_directory(path, failure)) return {path};
  std::vector<fs::path> files;
  for (fs::recursive_directory_iterator at(path, failure), end; !failure && at != end;
       at.increment(failure)) {
    if (at->path().extension() == ".case") files.push_back(at->path());
  }
  if (failure) throw Error("cannot read " + path.string() + ": " + failure.message());
  std::ranges::sort(files);
  return files;
}

}  // namespace propcheck
