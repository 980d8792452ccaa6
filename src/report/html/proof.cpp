// A calculation as a column of equations, in which each reason is a link to what it cites.
#include <fmt/format.h>

#include <set>

#include "src/report/html/sections.hpp"
#include "src/support/text.hpp"

namespace propcheck::html {
namespace {

class Proof {
 public:
  Proof(const ProofAccount& proof, std::string id)
      : proof_(proof),
        id_(std::move(id)),
        file_(split(proof.text ? replaced(*proof.text, "\t", "        ") : "", '\n')) {}

  void addTo(Element section) {
    for (const Calculation& calculation : proof_.calculations) addCalculation(section, calculation);
    if (cited_.empty() && others_.empty()) return;
    section.addText("h3", "The equations that it uses");
    if (!cited_.empty()) addListing(section);
    if (others_.empty()) return;
    const Element list = section.add("dl");
    for (std::size_t i = 0; i < others_.size(); ++i) {
      list.addText("dt", others_[i].text);
      list.add("dd")
          .set("id", fmt::format("{}-law{}", id_, i))
          .add("pre", "wrapped")
          .write(others_[i].statement);
    }
  }

 private:
  std::string idOf(const Calculation& calculation) const {
    return fmt::format("{}-claim{}", id_, &calculation - proof_.calculations.data());
  }
  std::string idOfLine(std::size_t line) const { return fmt::format("{}-line{}", id_, line); }

  void addCalculation(Element section, const Calculation& calculation) {
    const Element claim = section.add("div", "claim").set("id", idOf(calculation));
    claim.addText("h3", calculation.name);
    claim.add("pre", "wrapped").write(calculation.statement);
    section.addText("p", "Proof " + calculation.method + ".");
    for (std::size_t i = 0; i < calculation.cases.size(); ++i) {
      if (isFull(section)) {
        section.addOmission(counted(calculation.cases.size() - i, "case") +
                            " of this proof; the text report has all");
        return;
      }
      addCase(section, calculation.cases[i], fmt::format("{}-case{}", idOf(calculation), i));
    }
  }

  void addCase(Element section, const Calculation::Case& each, const std::string& id) {
    const Element part = section.add("details", "case").set("open", "");
    const Element heading =
        part.addText("summary", each.conditions.empty() ? "The only case" : "Case ").set("id", id);
    if (!each.conditions.empty()) heading.addText("code", join(each.conditions, ", "));
    const Element steps = part.add("ol", "calculation");
    steps.add("li").addText("code", each.start);
    for (const Calculation::Step& step : each.steps) {
      if (isFull(section)) {
        part.addOmission("the rest of this case");
        return;
      }
      const Element item = steps.add("li");
      const Element hint = item.add("div", "hint");
      hint.addText("b", step.isBelow ? "⊑" : "=");
      const char* separator = "{ ";
      for (const Reason& reason : step.reasons) {
        hint.write(std::exchange(separator, ", "));
        hint.addLink(targetOf(reason, id), reason.text);
      }
      if (!step.reasons.empty()) hint.write(" }");
      item.addText("code", step.expression);
    }
  }

  /// It notes what has to be listed for the link to lead somewhere.
  std::string targetOf(const Reason& reason, const std::string& ofCase) {
    if (!reason.statement.empty()) {
      const auto number = std::ranges::find(others_, reason) - others_.begin();
      if (number == std::ssize(others_)) others_.push_back(reason);
      return fmt::format("{}-law{}", id_, number);
    }
    if (reason.line > 0 && reason.line <= file_.size()) return idOfLine(*cited_.insert(reason.line).first);
    const std::string& name = reason.kind == Reason::Kind::hypothesis ? reason.induction : reason.text;
    const auto lemma = std::ranges::find(proof_.calculations, name, &Calculation::name);
    return lemma != proof_.calculations.end() ? idOf(*lemma) : ofCase;
  }

  /// A cited line may be within an equation, which goes from one line without indentation to the next.
  void addListing(Element section) const {
    constexpr std::size_t mostAround = 30;
    const auto indentation = [&](std::size_t line) {
      const std::string_view code = file_[line - 1];
      return code.find_first_not_of(' ', code.starts_with('>') ? 1 : 0);
    };
    const std::size_t margin = file_.at(*cited_.rbegin() - 1).starts_with('>') ? 2 : 0;
    const auto continues = [&](std::size_t line) {
      return line <= file_.size() && indentation(line) != std::string::npos && indentation(line) > margin;
    };
    std::set<std::size_t> shown;
    for (const std::size_t cited : cited_) {
      std::size_t line = cited;
      while (line > 1 && cited - line < mostAround && continues(line)) --line;
      for (; line <= cited || (line < cited + mostAround && continues(line)); ++line) shown.insert(line);
    }
    const Element figure = section.add("figure");
    figure.addText("figcaption", proof_.file);
    const Element listing = figure.addScrolling("div", "listing");
    for (const std::size_t line : shown) {
      if (isFull(section) && !cited_.contains(line)) continue;
      const Element row = listing.add("div").set("id", idOfLine(line));
      row.addText("span", std::to_string(line));
      row.addText("code", excerpt(file_[line - 1], 400));
    }
  }

  const ProofAccount& proof_;
  std::string id_;
  /// Its lines, and those of them that are cited.
  std::vector<std::string> file_;
  std::set<std::size_t> cited_;
  std::vector<Reason> others_;
};

}  // namespace

void addProof(Element section, const ProofAccount& proof, const std::string& id) {
  Proof(proof, id).addTo(section);
}

}  // namespace propcheck::html
