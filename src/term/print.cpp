#include "src/term/print.hpp"

#include <ostream>
#include <unordered_map>
#include <variant>

#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using Names = std::unordered_map<const void*, std::string>;

using Notation = Constructor::Notation;

/// Not a precedence: the place after an item of a list.
constexpr Precedence restOfList = -1;

std::string showCharacter(const std::string& character) {
  if (character == "'" || character == "\"") return character == "'" ? R"('\'')" : R"('"')";
  std::string text = haskellString(character);
  text.front() = text.back() = '\'';
  return text;
}

struct Argument {
  Term term;
  Precedence place;
};
using Piece = std::variant<std::string, Argument>;

/// What stands around and between the fields of one node.
struct Layout {
  std::string opening;
  std::string separator;
  std::string closing;
};

Layout layoutOf(const Constructor& constructor, Precedence place) {
  const std::string name(constructor.name);
  const bool isOperator = name.starts_with(':');
  const std::string prefix = isOperator ? "(" + name + ")" : name;
  switch (constructor.notation) {
    case Notation::list:
      return {place != restOfList          ? "["
              : constructor.fields.empty() ? ""
                                           : ",",
              "", constructor.fields.empty() ? "]" : ""};
    case Notation::tuple: return {"(", ",", ")"};
    case Notation::infix: return {"", isOperator ? " " + name + " " : " `" + name + "` ", ""};
    default: break;
  }
  if (constructor.fields.empty()) return {prefix, "", ""};
  if (constructor.fields[0].label.empty()) return {prefix + " ", " ", ""};
  return {prefix + " {", ", ", "}"};
}

/// What one node is written as, in order.
std::vector<Piece> pieces(Term term, Precedence place) {
  const Constructor& constructor = term.constructor();
  if (constructor.name.empty()) return {showOperand(operandField(term, 0), term.operand(0), place)};

  const Layout layout = layoutOf(constructor, place);
  const auto [own, ofFields] = precedencesOf(constructor);
  const bool bracketed = place > own;
  std::vector<Piece> out{(bracketed ? "(" : "") + layout.opening};
  std::size_t child = 0;
  std::size_t operand = 0;
  for (const Field& field : constructor.fields) {
    const bool isFirst = child + operand == 0;
    if (!isFirst) out.emplace_back(layout.separator);
    if (!field.label.empty()) out.emplace_back(std::string(field.label) + " = ");
    if (field.kind == Field::Kind::child) {
      const bool isRest = constructor.notation == Notation::list && !isFirst;
      out.emplace_back(Argument{term[child++], isRest ? restOfList : ofFields});
    } else {
      out.emplace_back(showOperand(field, term.operand(operand++), ofFields));
    }
  }
  out.emplace_back(layout.closing + (bracketed ? ")" : ""));
  return out;
}

// A loop, not a recursion: code nests as deep as it is long.
std::string write(Term root, const Names& names, std::size_t limit = std::string::npos) {
  if (!root) return "(null)";
  std::string out;
  std::vector<Piece> pending{Argument{root, 0}};
  while (!pending.empty() && out.size() <= limit) {
    const Piece piece = std::move(pending.back());
    pending.pop_back();
    if (const auto* text = std::get_if<std::string>(&piece)) {
      out += *text;
      continue;
    }
    const auto [term, place] = std::get<Argument>(piece);
    if (const auto name = names.find(term.identity()); name != names.end()) {
      out += name->second;
    } else {
      const auto parts = pieces(term, place);
      pending.insert(pending.end(), parts.rbegin(), parts.rend());
    }
  }
  return out;
}

struct Graph {
  std::vector<Term> childrenFirst;
  std::unordered_map<const void*, std::size_t> uses;
};

Graph graphOf(Term root) {
  Graph graph;
  std::vector<std::pair<Term, std::size_t>> path{{root, 0}};
  while (!path.empty()) {
    auto& [term, nextChild] = path.back();
    if (nextChild == term.children()) {
      graph.childrenFirst.push_back(term);
      path.pop_back();
    } else if (const Term child = term[nextChild++]; ++graph.uses[child.identity()] == 1) {
      path.emplace_back(child, 0);
    }
  }
  return graph;
}

}  // namespace

Precedences precedencesOf(const Constructor& constructor) {
  if (constructor.notation == Notation::infix) return {constructor.precedence, constructor.precedence + 1};
  if (constructor.notation == Notation::list || constructor.notation == Notation::tuple ||
      constructor.fields.empty())
    return {asArgument, 0};
  return {ofApplication, constructor.fields[0].label.empty() ? asArgument : 0};
}

std::string spelling(const Field& field, Int operand) {
  if (field.kind == Field::Kind::text) return std::string(field.texts[static_cast<std::size_t>(operand)]);
  if (!field.isSigned) return std::to_string(static_cast<std::uint64_t>(operand));
  return (field.kind == Field::Kind::name ? "v" : "") + std::to_string(operand);
}

std::string showOperand(const Field& field, Int operand, Precedence place) {
  constexpr Precedence ofNegation = 6;
  if (field.kind == Field::Kind::boolean) return operand != 0 ? "True" : "False";
  const std::string text = spelling(field, operand);
  if (isQuoted(field))
    return field.quotes == Field::Quotes::string ? haskellString(text) : showCharacter(text);
  return place > ofNegation && text.starts_with('-') ? "(" + text + ")" : text;
}

std::string showTree(Term term) { return write(term, {}); }

std::string abbreviate(Term term, std::size_t width) {
  const std::string text = write(term, {}, width);
  return text.size() <= width ? text : text.substr(0, width - 3) + "...";
}

std::string show(Term term) {
  constexpr Nodes largestTree = 10'000;
  if (!term || term.nodes() <= largestTree) return showTree(term);

  Graph graph = graphOf(term);
  Names names;
  std::string bindings;
  for (const Term part : graph.childrenFirst) {
    if (graph.uses[part.identity()] < 2 || part.children() == 0) continue;
    // A `let` binds terms of the root's own sort only.
    if (childField(part, part.children() - 1).sort != "Code") continue;
    const std::string name = "c" + std::to_string(names.size() + 1);
    bindings += (names.empty() ? "let " : "; ") + name + " = " + write(part, names);
    names.emplace(part.identity(), name);
  }
  return (names.empty() ? "" : bindings + " in ") + write(term, names);
}

std::string showDot(Term term) {
  const Graph graph = graphOf(term);
  Names names;
  std::string out = "digraph code {\n  node [shape=box, fontname=monospace];\n";
  for (const Term part : graph.childrenFirst) {
    const std::string name = "n" + std::to_string(names.size());
    names.emplace(part.identity(), name);
    out += "  " + name + " [label=\"" + std::string(part.constructor().name);
    for (std::size_t i = 0; i < part.operands(); ++i) {
      out += " " + showOperand(operandField(part, i), part.operand(i), asArgument);
    }
    out += "\"];\n";
    for (std::size_t i = 0; i < part.children(); ++i) {
      out += "  " + name + " -> " + names.at(part[i].identity());
      if (part.children() > 1) out += " [label=\" " + std::to_string(i + 1) + "\"]";
      out += ";\n";
    }
  }
  return out + "}";
}

std::ostream& operator<<(std::ostream& out, Term term) { return out << show(term); }
std::ostream& operator<<(std::ostream& out, const Kept& kept) { return out << kept.term(); }

}  // namespace propcheck
