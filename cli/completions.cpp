#include <fmt/format.h>

#include <set>

#include "cli/about.hpp"
#include "cli/usage.hpp"
#include "src/language/shipped.hpp"
#include "src/support/text.hpp"

namespace propcheck::cli {
namespace {

/// Something that a shell can list by itself: its option of compgen, and its function in zsh.
struct Listing {
  std::string_view bash;
  std::string_view zsh;
};

/// What may follow an option. No word needs quoting, since the catalogue refuses such names.
struct Offer {
  std::set<std::string> words;
  Listing listing;

  std::string wordList() const { return join({words.begin(), words.end()}, " "); }
};

Offer offerFor(const Option& option, const Catalogue& catalogue) {
  Offer offer;
  const auto words = [&](const auto& things, auto name) {
    for (const auto& thing : things) offer.words.insert(std::invoke(name, thing));
  };
  words(option.choices(), std::identity());
  if (option.value == "PAIR") words(catalogue.checks, &Check::subject);
  if (option.value == "GLOB") words(catalogue.checks, &Check::id);
  if (option.value == "MUTANT") words(catalogue.mutants, &Mutant::name);
  if (option.value == "LANGUAGE") words(language::shippedNames(), std::identity());
  if (option.value == "FILE" || option.value == "LANGUAGE") offer.listing = {"-f", "_files"};
  if (option.value == "DIR") offer.listing = {"-d", "_directories"};
  if (option.value == "CMD") offer.listing = {"-c", "_cmdstring"};
  return offer;
}

/// The program's name as a shell sees it, and a name for its function.
std::string withNames(std::string_view script, const std::string& program) {
  std::string function = "_" + program;
  std::ranges::replace_if(function, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return replaced(replaced(std::string(script), "@function@", function), "@program@", shellQuote(program));
}

constexpr std::string_view bashScript = R"script(# shellcheck shell=bash
# Made by @program@ --completions bash.
@function@() {
  local word=${COMP_WORDS[COMP_CWORD]} each option='' command='' words='' listing='' equations=()
  # bash makes three words of --option=value.
  if [[ $word == = ]]; then word=''; fi
  for each in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ -n $option ]]; then
      if [[ $each != = ]]; then option=''; fi
    else
      case $each in
        @valued@) option=$each ;;
        -*) ;;
        *) command=${command:-$each} ;;
      esac
    fi
  done
  case $option in
@offers@    '')
      if [[ $word == -* ]]; then
        words='@options@'
      elif [[ -z $command ]]; then
        words='@commands@'
      fi
      if [[ $command == replay ]]; then
        listing=-f
      elif [[ $word != -* && ${command:-check} =~ ^(check|prove|list|.*hs)$ ]]; then
        mapfile -t equations < <(compgen -f -- "$word" | grep '\.l\?hs$')
        if ((${#equations[@]} > 0)) || [[ $word == */* ]]; then listing=-d; fi
      fi
      ;;
  esac
  if [[ -n $listing ]]; then compopt -o filenames 2>/dev/null; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" ${listing:+"$listing"} -- "$word")
  COMPREPLY+=("${equations[@]}")
}
complete -F @function@ @program@
)script";

constexpr std::string_view zshScript = R"script(#compdef @program@
# Made by @program@ --completions zsh.
@function@() {
  local context state state_descr line
  local -A opt_args
  local -a verbs=(
@commands@  )
  _arguments -S \
@options@    '1: :->command' '*: :->operand' && return
  case $state in
    command) _describe command verbs || _path_files -g '*.(|l)hs' -g '*(-/)' ;;
    operand)
      case $line[1] in
        replay) _files ;;
        check | prove | list | *hs) _path_files -g '*.(|l)hs' -g '*(-/)' ;;
      esac
      ;;
  esac
}
# It may be loaded from fpath, or sourced.
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then @function@ "$@"; else compdef @function@ @program@; fi
)script";

std::string zshAction(const Offer& offer) {
  const std::string words = "(" + offer.wordList() + ")";
  if (offer.listing.zsh.empty()) return offer.words.empty() ? " " : words;
  if (offer.words.empty()) return std::string(offer.listing.zsh);
  return fmt::format(R"({{_alternative "names\:name\:{}" "files\:file\:{}"}})", words, offer.listing.zsh);
}

}  // namespace

std::string bashCompletions(const std::string& program, const Catalogue& catalogue) {
  std::vector<std::string> options;
  std::vector<std::string> valued;
  std::string offers;
  for (const Option& option : allOptions()) {
    options.push_back(option.name);
    if (!option.value.empty()) valued.push_back(option.name);
    if (const Offer offer = offerFor(option, catalogue); !offer.words.empty() || !offer.listing.bash.empty())
      offers += fmt::format("    {}) words='{}' listing='{}' ;;\n", option.name, offer.wordList(),
                            offer.listing.bash);
  }
  std::string commands;
  for (const CommandUsage& command : commandUsages()) commands += command.name + " ";
  std::string script = withNames(bashScript, program);
  script = replaced(replaced(script, "@valued@", join(valued, " | ")), "@offers@", offers);
  return replaced(replaced(script, "@options@", join(options, " ")), "@commands@", trim(commands));
}

std::string zshCompletions(const std::string& program, const Catalogue& catalogue) {
  std::string options;
  for (const Option& option : allOptions()) {
    std::string meaning = "[" + option.help + "]";
    if (!option.value.empty())
      meaning = fmt::format("={}:{}:{}", meaning, option.value, zshAction(offerFor(option, catalogue)));
    const std::string times = option.times == Option::Times::many ? "*" : "";
    for (const std::string& name : {option.shortName, option.name}) {
      if (!name.empty())
        options += fmt::format("    {} \\\n", shellQuote(fmt::format("{}{}{}", times, name, meaning)));
    }
  }
  std::string commands;
  for (const CommandUsage& command : commandUsages())
    commands += "    " + shellQuote(command.name + ":" + command.help) + "\n";
  return replaced(replaced(withNames(zshScript, program), "@options@", options), "@commands@", commands);
}

}  // namespace propcheck::cli
