// Reading language files, and writing their programs.
#include "language_helpers.hpp"
#include "src/language/source.hpp"

namespace propcheck {
namespace {

using language::Language;

std::string source(std::string_view file, const std::vector<std::string>& terms) {
  const Language language(file, "f");
  std::vector<Term> cases;
  cases.reserve(terms.size());
  for (const std::string& text : terms) cases.push_back(read(language.grammar(), text, language.startSort()));
  return sourceOf(language, language.together(cases));
}

TEST(LanguageFile, MistakesHaveTheirLineColumnAndCause) {
  const std::string start = "start E\nZ : E \"z\"\n";
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {start + "S (x: E) : E \"s $y\"",
            "f:3:17: unknown field 'y' in this template (it has $x, $number)"},
           {start + "S (x: E) : E \"\"\"\na\n  ${x\"\"\"", "f:5:3: expected $x or ${x}"},
           {start + "S (x: F) : E\nT (x: F) : F", "f:4:1: no finite term of sort F"},
           {start + "S (x: Ex) : E", "f:3:7: no constructor has the sort Ex; did you mean E?"},
           {start + "U (v: Var T) : E", "f:3:7: nothing binds this Var of U"},
           {start + "U (v: Var T) : E\nL (v: New T) (x: E) : E", "f:3:7: nothing binds this Var"},
           {start + "U (v: Var T) : E\nL (v: New S) (x: E with v) : E", "f:3:7: nothing binds this Var"},
           {start + "U (i: Index T) : E\nL (v: New T) (x: E with v) : E", "f:3:7: nothing binds this Index"},
           {start + "L (n: Int) (x: E with n) : E", "f:3:23: 'n' is no New or Bind field of L"},
           {start + "S (x: E Int) : E", "f:3:7: E has 1 type here, but 0 on line 1"},
           {start + "N (n: Int 3..2) : E", "f:3:11: this range is empty"},
           {start + "N (n: Int 0..9223372036854775808) : E", "f:3:14: '9223372036854775808' is no decimal"},
           {start + "N (n: Int) (n: Int) : E", "f:3:13: N has two fields called 'n'"},
           {start + "N (o: \"+\" | \"+\") : E", "f:3:13: this text is given twice"},
           {start + "Z : E", "f:3:1: 'Z' is declared twice"},
           {start + "N (n: Int)\n: E", "f:3:11: expected a field in parentheses, or ':' and a sort"},
           {start + "N : E \"a\nb\"", "f:3:7: this string is never closed"},
           {start + "N : E \"\\q\"", "f:3:8: unknown escape"},
           {start + "N : E \"\xE9\"", "f:3:8: this character is not UTF-8"},
           {start + "N : Int", "f:3:5: 'Int' is a kind of field"},
           {start + "N : E " + repeated("(", 200), "nested deeper than the limit of 100"},
           {start + "program \"$[$case\"", "f:3:10: this $[ is never closed"},
           {start + "program \"$case $[$case$]\"", "f:3:10: a file has many cases"},
           {start + "program \"main\"", "f:3:9: the program has no $case"},
           {start + "file \"a/Main.java\"", "f:3:6: this is the name of a file without its folder"},
           {start + "file \"..\"", "f:3:6: this is the name of a file"},
           {start + "file \"A.c\"\nextension \".c\"", "f:4:1: 'file' gives the whole name"},
           {start + "separator \"\\n\"", "f:3:11: a separator needs more than blanks"},
           {start + "extension \"../x\"", "f:3:11: an extension is the end of a file's name"},
           {start + "L (xs: [Int]) : E", "f:3:9: a list holds terms"},
           {start + "L (xs: [E] 2..1) : E", "f:3:12: this range is empty"},
           {start + "L (xs: [E] 0..65) : E", "f:3:12: a list's length is from 0 to 64"},
           {start + "L (xs: [E] by) : E", "f:3:14: expected a string"},
           {start + "L (xs: [", "expected a capitalised sort"},
           {start + "N (x: Float 1.5..1e999) : E", "f:3:18: '1e999' is no decimal number"},
           {start + "N (x: Float 2..1.5) : E", "f:3:13: this range is empty"},
           {start + "N (s: String \"\") : E", "f:3:14: a String needs at least one character"},
           {start + "L (n: Int) (x: E without n) : E", "f:3:26: 'n' is no New, Bind or Var field of L"},
           {start + "L (v: New T) (x: E with v without v) : E", "f:3:35: 'v' is given twice"},
           {start + "L (x: E without Cell) : E", "f:3:17: no New or Bind has a type that begins with Cell"},
           {start + "weight 0 Z", "f:3:8: a weight is from 0.001 to 1000"},
           {start + "weight 2 Zz", "f:3:10: there is no constructor 'Zz'; did you mean Z?"},
           {start + "depends Z on Y", "f:3:14: there is no constructor 'Y'"},
           {start + "without \"Z:+\"", "f:3:9: Z has no text '+' (it has none)"},
           {start + "batch 0", "f:3:7: a file has at least one case"},
           {start + "extends c", "f:3:1: 'extends' comes once, before"},
           {"extends wasn", "f:1:9: 'wasn' is no shipped language; did you mean wasm?"},
           {"extends c\nOdd : Expr Int", "f:2:7: Expr has 1 type here, but 0 on line"},
           {" start E", "f:1:2: a declaration starts in the first column"},
           {"Z : E", "f:1:1: the file does not say what to generate"},
           {"start E Int\nZ : E Bool\nW (x: E (Pair a a)) : E a",
            "f:1:7: no finite term of sort E has this type"},
       }) {
    EXPECT_TRUE(contains(errorOf([&file = text] { Language(file, "f"); }), message));
  }
}

TEST(LanguageFile, ALanguageWithoutAClosedTermIsRefused) {
  EXPECT_TRUE(contains(errorOf([] {
                         programsIn(
                             "start E Int\nU (v: Var a) : E a\nF (v: Bind a) (x: E b with v) : E (a -> b)\n"
                             "C (f: E (a -> b)) (x: E a) : E b");
                       }),
                       "test.lang:1:7: found no finite term of sort E"));
}

TEST(LanguageFile, RulesThatCanNeverBeUsedAreNamed) {
  const auto dead = [](const Language& language) {
    std::string names;
    for (const language::Rule& rule : language.declarations().rules)
      names += rule.isDead ? rule.name + " " : "";
    return names;
  };
  EXPECT_EQ(
      dead(Language("start E Int\nZ : E Int\nText : E String\nIf (c: E Bool) (x: E a) : E a\nStray : Other\n"
                    "S (x: E a) : E a",
                    "f", {"S"})),
      "Text If Stray ");
  for (const char* name : {"c", "c89", "javascript", "wasm"})
    EXPECT_EQ(dead(*language::loadLanguage(name)), "");
}

TEST(LanguageFile, TemplatesIndentTheirFields) {
  const std::string file = R"file(start S
program """
def f():
    $case
"""
Say (n: Int) (b: Bool) : S "say(\"$$${n}x\",\t$b)"
If (x: S) (y: S) : S "if c:\n  $x\n$y")file";
  EXPECT_EQ(source(file, {"If (If (Say 1 True) (Say (-2) False)) (Say 3 True)"}),
            "def f():\n    if c:\n      if c:\n        say(\"$1x\",\ttrue)\n      say(\"$-2x\",\tfalse)\n"
            "    say(\"$3x\",\ttrue)\n");
}

TEST(LanguageFile, BlanksAfterAnOpeningQuoteGoWithItsNewline) {
  EXPECT_EQ(source("start E\nN : E \"\"\" \t\n a \n\"\"\"", {"N"}), " a \n");
  EXPECT_EQ(source("start E\nN : E \"\"\" \"a\"\"\"\"", {"N"}), " \"a\"");
}

TEST(LanguageFile, EachCaseOfAFileHasItsNumberAndItsOwnNames) {
  const std::string file =
      "start P\nprogram \"$[$case;$]|$[c$number $]\"\nUse (v: Var T) : P \"$v@$number\"\n"
      "Def (v: New T) (p: P with v) : P \"$v=$p\"";
  const std::string one = R"(Def "v1" (Use "v1"))";
  EXPECT_EQ(source(file, {one, one, one}), "v1=v1@1;v2=v2@2;v3=v3@3;|c1 c2 c3 ");
}

TEST(LanguageFile, StringsKeepTheirCharactersInEveryEncoding) {
  const std::u16string text =
      u"\uFEFFstart\u00A0E\r\nN (n: Int \u22125..5)\r\n  : E \"\u2212\u2019\U0001F600\"\r\n";
  std::string bytes;
  for (const char16_t unit : text) bytes += {static_cast<char>(unit >> 8U), static_cast<char>(unit & 255U)};
  EXPECT_EQ(source(bytes, {"N 0"}), "\u2212\u2019\U0001F600");
  EXPECT_EQ(Language(bytes, "f").declarations().rules[0].operands[0].least, -5);
}

TEST(LanguageFile, TextsAreWrittenAsHaskellReadsThem) {
  const Language language("start E\nN (t: \"\" | \"\\\"--\\\\\\n\" | \"\u00E91\") : E", "f");
  for (const char* text : {R"(N "")", R"(N "\"--\\\n")", R"(N "\233\&1")"})
    EXPECT_EQ(show(read(language.grammar(), text, "E")), text);
  EXPECT_TRUE(
      contains(errorOf([&] { read(language.grammar(), R"(N "x")", "E"); }), R"(expected one of "", )"));
}

}  // namespace
}  // namespace propcheck
