#include "src/report/html/difference.hpp"
#include "src/report/html/sections.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

namespace propcheck::html {
namespace {

class Tree {
 public:
  static void addTo(Element parent, Term term) {
    // A larger one would be too wide from the top down, and is an outline.
    constexpr Nodes smallTree = 25;
    Tree tree;
    tree.addNode(parent.addScrolling("div", term.nodes() <= smallTree ? "tree" : "outline").add("ul"), term,
                 0);
    if (tree.shown_ < term.nodes())
      parent.addOmission(counted(term.nodes() - tree.shown_, "node") + " of the tree");
  }

 private:
  static constexpr Nodes mostNodes = 500;
  /// Browsers stop nesting elements at a depth of 512.
  static constexpr std::size_t deepest = 100;

  void addNode(Element list, Term term, std::size_t depth) {
    const Element item = list.add("li");
    if (shown_ >= mostNodes || depth == deepest) {
      item.addText("span", "…");
      return;
    }
    ++shown_;
    std::string label = excerpt(term.constructor().name, 60);
    for (std::size_t i = 0; i < term.operands(); ++i)
      label += " " + excerpt(showOperand(operandField(term, i), term.operand(i), asArgument), 60);
    item.addText("span", trim(label));
    if (term.children() == 0) return;
    const Element children = item.add("ul");
    for (std::size_t i = 0; i < term.children(); ++i) addNode(children, term[i], depth + 1);
  }

  Nodes shown_ = 0;
};

Element addFigure(Element parent, const std::string& caption) {
  const Element figure = parent.add("figure");
  figure.addText("figcaption", caption);
  return figure;
}

Excerpt longestOf(const Detail& detail, const std::string& title) {
  return detail.longer.title.empty() ? Excerpt{title, detail.text} : detail.longer;
}

void addAnswer(Element parent, const Excerpt& answer, const Stretches& stretches, bool marksTitle = false) {
  const Element figure = parent.add("figure");
  const Element caption = figure.add("figcaption");
  (marksTitle ? caption.add("mark") : caption).write(answer.title);
  if (answer.bytesBefore > 0) {
    figure.addOmission("the first " + counted(answer.bytesBefore, "byte") +
                       ", which both have; this is from line " + withCommas(answer.linesBefore + 1));
  }
  const Element text = figure.addScrolling("pre").add("samp");
  for (const Stretch& stretch : stretches) (stretch.differs ? text.add("mark") : text).write(stretch.text);
  if (answer.text.empty()) text.addText("i", "nothing");
  if (answer.bytesAfter > 0) figure.addOmission("the last " + counted(answer.bytesAfter, "byte"));
}

/// A subject that has crashed may have no answer.
void addAnswers(Element section, const std::optional<Detail>& left, const Detail& right) {
  section.addText("h4", left ? "The two answers" : "The expected answer");
  const Element columns = section.add("div", "columns answers");
  const Excerpt expected = longestOf(right, "right side");
  if (!left) return addAnswer(columns, expected, {{expected.text, false}});
  const Excerpt got = longestOf(*left, "left side");
  const auto sides = difference(got.text, expected.text, got.bytesAfter + expected.bytesAfter > 0);
  // Then it is the exit status that differs.
  const bool areEqual = got.text == expected.text && !left->longer.title.empty();
  addAnswer(columns, got, sides[0], areEqual);
  addAnswer(columns, expected, sides[1], areEqual);
}

/// Takes the first with that label out of the list.
std::optional<Detail> take(std::vector<Detail>& details, std::string_view label) {
  const auto found = std::ranges::find(details, label, &Detail::label);
  if (found == details.end()) return {};
  Detail taken = std::move(*found);
  details.erase(found);
  return taken;
}

}  // namespace

void addDetails(Element section, std::span<const Detail> details) {
  if (details.empty()) return;
  const Element list = section.add("dl");
  for (const Detail& detail : details) {
    list.addText("dt", detail.label);
    const bool isLaidOut = detail.label == "trace" || detail.label == "source";
    const Element value = list.add("dd");
    (isLaidOut ? value.addScrolling("pre") : value.add("pre", "wrapped")).write(detail.text);
  }
}

void addCounterexample(Element section, const Result& failed, const Counterexample& found) {
  std::vector<Detail> own = found.details;
  const std::optional<Detail> code = take(own, "code");
  const std::optional<Detail> right = take(own, "right");
  const std::optional<Detail> left = right ? take(own, "left") : std::nullopt;
  const auto trace = std::ranges::find_if(own, [](const Detail& each) { return !each.runs.empty(); });
  const std::optional<Detail> runs = trace != own.end() ? take(own, "trace") : std::nullopt;

  const Element program = section.add("div", "columns");
  Tree::addTo(addFigure(program, "tree"), principalOf(failed, found));
  if (failed.check.program) {
    const SourceFile source = failed.check.program(found.sample.view());
    addFigure(program, "source").add("pre", "wrapped").addText("code", replaced(source.text, "\t", "    "));
  }
  if (code) addFigure(program, "code").add("pre", "wrapped").addText("code", longestOf(*code, "").text);
  addDetails(section, aboutCase(failed, found));
  if (right) addAnswers(section, left, *right);
  addDetails(section, own);
  if (runs) addRuns(section, runs->runs);
  section.addText("h4", "To reproduce it");
  section.add("div", "command").add("pre", "wrapped").addText("code", found.reproduce);
}

}  // namespace propcheck::html
