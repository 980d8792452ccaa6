#include "src/term/order.hpp"

#include "src/term/edit.hpp"
#include "src/term/operand.hpp"

namespace propcheck {
namespace {

std::strong_ordering compareConstructors(const Syntax& syntax, SortId sort, Term a, Term b) {
  if (a.op() != b.op()) return syntax.rank(sort, a) <=> syntax.rank(sort, b);
  for (std::size_t i = 0; i < a.children(); ++i) {
    const SortId child = syntax.production(sort, a).children[i].sort;
    if (const auto order = compareConstructors(syntax, child, a[i], b[i]); std::is_neq(order)) {
      return order;
    }
  }
  return std::strong_ordering::equal;
}

std::strong_ordering compareOperands(Term a, Term b) {
  for (std::size_t i = 0; i < a.operands(); ++i) {
    if (a.operand(i) != b.operand(i)) {
      const Field& field = operandField(a, i);
      return magnitudeAndSign(field, a.operand(i)) <=> magnitudeAndSign(field, b.operand(i));
    }
  }
  for (std::size_t i = 0; i < a.children(); ++i) {
    if (const auto order = compareOperands(a[i], b[i]); std::is_neq(order)) return order;
  }
  return std::strong_ordering::equal;
}

}  // namespace

std::strong_ordering compareSimplicity(const Syntax& syntax, SortId sort, Term a, Term b) {
  if (a.identity() == b.identity()) return std::strong_ordering::equal;
  if (a.nodes() != b.nodes()) return a.nodes() <=> b.nodes();
  const auto order = compareConstructors(syntax, sort, a, b);
  return std::is_neq(order) ? order : compareOperands(a, b);
}

}  // namespace propcheck
