#include <fmt/format.h>

#include "cli/about.hpp"
#include "cli/usage.hpp"
#include "src/support/text.hpp"

namespace propcheck::cli {
namespace {

constexpr std::string_view purpose = "find the smallest program that a compiler gets wrong";
constexpr std::string_view synopsis = "[COMMAND] [FILE.hs...] [OPTIONS]";
constexpr std::string_view onDefaults = "An option's default is in parentheses.";

/// Terms, each with what it means.
struct Section {
  std::string title;
  std::vector<std::pair<std::string, std::string>> entries;
};

std::vector<Section> sections() {
  std::vector<Section> all{{"Commands", {}}};
  for (const CommandUsage& command : commandUsages())
    all.back().entries.emplace_back(trim(command.name + " " + command.operands), command.help);
  for (const OptionGroup& group : optionGroups()) {
    all.push_back({group.title, {}});
    for (const Option& option : group.options)
      all.back().entries.emplace_back(option.synopsis(), option.description());
  }
  all.push_back({"Exit status",
                 {{"0", "every check holds"},
                  {"1", "a counterexample, or a mutant that survived"},
                  {"2", "bad usage or input"},
                  {"3", "inconclusive: too little was checked, or no proof"},
                  {"130", "interrupted; it dies of the signal that it got"}}});
  return all;
}

constexpr std::string_view examples = R"(  propcheck Arith.hs
  propcheck Stack.hs --statement 'comp: exec (comp x) s = eval x : s'
  propcheck prove Arith.hs --coq Arith.v --html proof.html
  propcheck --spec 3 --seed 42
  propcheck --mutant exceptions/catch-forgets-unmark --save found
  propcheck --language c --run 'tcc -w -run {}' \
      --eval 'gcc -w -fwrapv {} -o {}.ref && {}.ref'
  propcheck --pair exceptions --compiler ./my-compiler --html report.html
  propcheck replay found
  propcheck --grammar Lang.hs --eval './lang eval' --run './lang run'
  propcheck trace --pair exceptions 'Catch (Add (Val 2) Throw) (Val 3)'
)";

/// Left alone, roff sets hyphens and quotes that no shell takes.
std::string roff(std::string_view text) {
  return replaced(replaced(replaced(std::string(text), "\\", "\\e"), "-", "\\-"), "'", "\\(aq");
}

constexpr std::string_view manOpening = R"(.TH PROPCHECK 1 "" "propcheck {version}"
.nh
.ad l
.SH NAME
{program} \- {purpose}
.SH SYNOPSIS
.B {program}
{synopsis}
.SH DESCRIPTION
propcheck gives random programs to a compiler, compares the results with a
reference, and shrinks any failure.
The compiler may be a page of Haskell equations, one that Bahr and Hutton
calculate, a command that reads source text,
a program that answers line by line, or a function in C++.
A pass is evidence. For a compiler that is written as Haskell equations, prove also
gives a proof, which Coq can check.
.PP
{defaults}
)";

constexpr std::string_view manClosing = R"(.SH ENVIRONMENT
.TP
.B NO_COLOR
turns colour off
.TP
.B TMPDIR
where the source files of commands are written
.TP
.B GITHUB_ACTIONS
if it is true, each failure is also an annotation
.SH FILES
These are under the prefix of the installation, such as /usr.
.TP
.B share/doc/propcheck
the manual, which starts at README.md, and the examples
.TP
.B share/propcheck/languages
the built\-in language files, to copy from
.TP
.B share/doc/propcheck/specs
the papers' pairs as equations
.SH SEE ALSO
.BR coqc (1),
which checks the file that \-\-coq writes
)";

}  // namespace

std::string helpText(const std::string& program) {
  std::string text =
      fmt::format("propcheck: {}\n\nUsage: {} {}\n{}\n", purpose, program, synopsis, onDefaults);
  for (const Section& section : sections()) {
    text += "\n" + section.title + ":\n";
    for (const auto& [term, meaning] : section.entries) text += fmt::format("  {:<23}  {}\n", term, meaning);
  }
  return text + "\nExamples:\n" + std::string(examples);
}

std::string manPage(const std::string& program) {
  std::string page = fmt::format(manOpening, fmt::arg("version", PROPCHECK_VERSION),
                                 fmt::arg("program", roff(program)), fmt::arg("purpose", purpose),
                                 fmt::arg("synopsis", synopsis), fmt::arg("defaults", onDefaults));
  for (const Section& section : sections()) {
    page += ".SS \"" + roff(section.title) + "\"\n";
    for (const auto& [term, meaning] : section.entries)
      page += fmt::format(".TP\n.B {}\n{}\n", roff(term), roff(meaning));
  }
  return page + ".SH EXAMPLES\n.EX\n" + roff(examples) + ".EE\n" + std::string(manClosing);
}

}  // namespace propcheck::cli
