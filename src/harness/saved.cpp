#include "harness/saved.hpp"

#include <fmt/core.h>

#include "support/files.hpp"
#include "support/text.hpp"
#include "term/read.hpp"

namespace propcheck {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view formatVersion = "1";

void readVersion(Lexer& lexer) {
  if (!lexer.accept("propcheck") || !lexer.accept("counterexample")) {
    lexer.fail(lexer.peek(),
               "this is no saved counterexample: it must begin 'propcheck counterexample version 1'");
  }
  lexer.expect("version");
  const Token version = lexer.take();
  if (version.kind != Token::Kind::number)
    lexer.fail(version, "expected a version, found " + version.described());
  if (!version.is(formatVersion)) {
    lexer.fail(version, fmt::format("format version {} is unknown to this propcheck, which reads version {}; "
                                    "a later propcheck may read it",
                                    excerpt(version.text, 20), formatVersion));
  }
}

const Check& readCheck(Lexer& lexer, const std::vector<Check>& checks) {
  lexer.expect("check");
  const Token start = lexer.peek();
  std::string id;
  while (!lexer.peek().startsLine) id += lexer.take().text;
  const auto check = std::ranges::find(checks, id, &Check::id);
  if (check == checks.end()) {
    lexer.fail(
        start,
        "there is no check '" + excerpt(id, 60) +
            "' here; give the --pair, --run, --grammar, --language or other options that it was found with");
  }
  return *check;
}

Case readValues(Lexer& lexer, const Domain& domain) {
  Case in;
  while (!lexer.peek().is("end")) {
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
  const Token end = lexer.take();
  for (const Variable& variable : domain.variables) {
    if (!in[variable]) lexer.fail(end, fmt::format("the value of {} is missing", variable.name));
  }
  if (!lexer.atEnd()) lexer.fail(lexer.peek(), "unexpected " + lexer.peek().described() + " after 'end'");
  if (!domain.admits(in))
    lexer.fail(end, "these values make no case of this check: they are ill-typed or too large");
  return in;
}

}  // namespace

fs::path save(const fs::path& directory, const Check& check, const Sample& sample,
              const std::string& command) {
  std::string body = "check " + check.id + "\n";
  for (const Variable& variable : check.domain->variables) {
    body += fmt::format("{} = {}\n", variable.name, show(sample[variable]));
  }
  const auto digest = static_cast<std::uint32_t>(streamOf(Seed{}, body));
  fs::path file = directory / fmt::format("{}-{:08x}.case", replaced(check.id, "/", "-"), digest);
  if (check.program) {
    const SourceFile source = check.program(sample.view());
    // Only the saved case may end in .case.
    const bool usable = !source.extension.empty() && !source.extension.ends_with(".case");
    writeFile(fs::path(file).replace_extension().concat(usable ? source.extension : ".txt"), source.text);
  }
  writeFile(file, fmt::format("propcheck counterexample version {}\n-- found by: {}\n{}end\n", formatVersion,
                              command, body));
  return file;
}

SavedCase load(const fs::path& file, const std::vector<Check>& checks) {
  const ArenaScope scope;
  const std::string text = decode(readFile(file));
  Lexer lexer(text, file.string());
  readVersion(lexer);
  const Check& check = readCheck(lexer, checks);
  return {file, &check, Sample(readValues(lexer, *check.domain))};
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
