#include "src/coq/names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/support/text.hpp"

namespace propcheck::coq {
namespace {

bool isInName(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '\''; }

/// Keywords, the library's names that proofs use, and its constructors, which a pattern would not bind.
constexpr std::string_view wordsOfCoq =
    "as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where "
    "with "
    "struct feed step IF Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem "
    "Type "
    "Variable Admitted admit Call equations invoke induction bool unit list option sum prod comparison nat "
    "eq "
    "True False I O S Z In Some None Eq Lt Gt true false tt nil cons pair inl inr left right inleft inright "
    "conj "
    "exist exist2 existT existT2 ex_intro ex_intro2 eq_refl eq_sym eq_trans or_introl or_intror inhabits "
    "le_n "
    "le_S xI xO xH proj1 proj2 False_ind bool_dec identity_refl is_eq_true eq_true_intro mk_rt mk_srt "
    "mkmorph "
    "Return Undefined Invoke Bind signed is_wrapped memory_cells is_sorted Build_Int Build_Memory";

const std::set<std::string>& reservedWords() {
  static const std::set<std::string> words = [] {
    const std::vector<std::string> ofCoq = split(wordsOfCoq, ' ');
    std::set<std::string> all(ofCoq.begin(), ofCoq.end());
    for (const std::string& line : split(prelude(), '\n')) {
      const std::vector<std::string> parts = split(trim(line), ' ');
      for (const std::string_view keyword :
           {"Definition", "Fixpoint", "Inductive", "Record", "Class", "Lemma", "Notation"}) {
        if (parts.size() > 1 && parts[0] == keyword) all.insert(parts[1]);
      }
    }
    return all;
  }();
  return words;
}

std::string spelled(std::string_view name) {
  static const std::map<std::string_view, std::string_view> operators{
      {"++", "append"}, {"!!", "index"},   {"/=", "differs"},  {"<", "less"},
      {">", "greater"}, {"<=", "at_most"}, {">=", "at_least"}, {".", "compose"},
      {">>=", "bind"},  {"<$>", "fmap"},   {"<*>", "ap"},      {"", "lambda"}};
  if (const auto found = operators.find(name); found != operators.end()) return std::string(found->second);
  std::string word;
  for (const char c : name) {
    if (isInName(c) || (!word.empty() && !word.ends_with('_'))) word += isInName(c) ? c : '_';
  }
  while (word.ends_with('_')) word.pop_back();
  if (word.empty()) return "op";
  return std::isalpha(static_cast<unsigned char>(word[0])) != 0 ? word : "x" + word;
}

/// The names of facts, depths and inductions end in an underscore and a number.
bool looksNumbered(std::string_view name) {
  const std::size_t last = name.find_last_not_of("0123456789");
  return last + 1 < name.size() && name[last] == '_';
}

}  // namespace

std::string_view prelude() {
  return
#include "coq_prelude.inc"
      ;
}

std::string commented(std::string_view text) {
  return replaced(replaced(replaced(printable(text), "(*", "( *"), "*)", "* )"), "\"", "''");
}

bool Names::isTaken(const std::string& name) const {
  return taken_.contains(name) || reservedWords().contains(name);
}

const std::string& Names::of(const void* thing, std::string_view wanted) {
  std::string& name = given_[thing];
  if (!name.empty()) return name;
  std::string stem = spelled(wanted);
  if (looksNumbered(stem)) stem += '\'';
  name = stem;
  for (std::size_t number = 1; isTaken(name); ++number) name = fmt::format("{}{}", stem, number);
  taken_.insert(name);
  return name;
}

}  // namespace propcheck::coq
