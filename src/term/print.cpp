#include "term/print.hpp"

#include <ostream>
#include <unordered_map>
#include <variant>

#include "support/text.hpp"
#include "term/edit.hpp"

namespace propcheck {
namespace {

using Names = std::unordered_map<const void*, std::string>;

std::string showOperand(const Field& field, Int operand, bool nested) {
  if (field.kind == Field::Kind::boolean) return operand != 0 ? "True" : "False";
  if (isSpelled(field)) return haskellString(spelling(field, operand));
  return nested && operand < 0 ? "(" + std::to_string(operand) + ")" : std::to_string(operand);
}

struct Argument {
  Term term;
  bool nested;
};
using Piece = std::variant<std::string, Argument>;

/// What one node is written as, in order.
std::vector<Piece> pieces(Term term, bool nested) {
  const Constructor& constructor = term.constructor();
  if (constructor.name.empty()) return {showOperand(operandField(term, 0), term.operand(0), nested)};
  if (constructor.fields.empty()) return {std::string(constructor.name)};

  const bool record = !constructor.fields[0].label.empty();
  std::vector<Piece> out{(nested ? "(" : "") + std::string(constructor.name)};
  std::size_t child = 0;
  std::size_t operand = 0;
  for (const Field& field : constructor.fields) {
    const char* const opening = child + operand == 0 ? " {" : ", ";
    out.emplace_back(record ? opening + std::string(field.label) + " = " : " ");
    if (field.kind == Field::Kind::child) {
      out.emplace_back(Argument{term[child++], !record});
    } else {
      out.emplace_back(showOperand(field, term.operand(operand++), !record));
    }
  }
  out.emplace_back(std::string(record ? "}" : "") + (nested ? ")" : ""));
  return out;
}

// A loop, not a recursion: code nests as deep as it is long.
std::string write(Term root, const Names& names, std::size_t limit = std::string::npos) {
  if (!root) return "(null)";
  std::string out;
  std::vector<Piece> pending{Argument{root, false}};
  while (!pending.empty() && out.size() <= limit) {
    const Piece piece = std::move(pending.back());
    pending.pop_back();
    if (const auto* text = std::get_if<std::string>(&piece)) {
      out += *text;
      continue;
    }
    const auto [term, nested] = std::get<Argument>(piece);
    if (const auto name = names.find(term.identity()); name != names.end()) {
      out += name->second;
    } else {
      const auto parts = pieces(term, nested);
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

std::string spelling(const Field& field, Int operand) {
  if (field.kind == Field::Kind::text) return std::string(field.texts[static_cast<std::size_t>(operand)]);
  return (field.kind == Field::Kind::name ? "v" : "") + std::to_string(operand);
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
      out += " " + showOperand(operandField(part, i), part.operand(i), true);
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
