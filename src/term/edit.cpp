#include "term/edit.hpp"

namespace propcheck {
namespace {

bool isVariable(Term term) {
  return term.constructor().fields.size() == 1 && term.constructor().fields[0].kind == Field::Kind::index;
}

/// Rebuilds the term, with `change(variable, binders above it)` in place of each free variable.
template <class Change>
Term mapFree(Term term, Int binders, const Change& change) {
  if (isVariable(term)) return term.operand(0) < binders ? term : change(term, binders);
  Parts parts(term);
  for (std::size_t i = 0; i < term.children(); ++i) {
    parts.children[i] = mapFree(term[i], binders + (childField(term, i).binds ? 1 : 0), change);
  }
  return parts.build();
}

const Field& nthField(Term term, std::size_t i, bool child) {
  for (const Field& field : term.constructor().fields) {
    if ((field.kind == Field::Kind::child) == child && i-- == 0) return field;
  }
  detail::noSuchField(term.constructor(), "such field");
}

}  // namespace

Parts::Parts(Term term) : constructor(&term.constructor()) {
  for (std::size_t i = 0; i < term.children(); ++i) children[i] = term[i];
  for (std::size_t i = 0; i < term.operands(); ++i) operands[i] = term.operand(i);
}

Term Parts::build() const {
  detail::Builder builder(*constructor);
  for (std::size_t i = 0; i < constructor->fields.size(); ++i) {
    if (i < constructor->children) {
      builder.add(children[i]);
    } else {
      builder.add(operands[i - constructor->children]);
    }
  }
  return builder.finish();
}

Term withChild(Term term, std::size_t i, Term child) {
  Parts parts(term);
  parts.children.at(i) = child;
  return parts.build();
}

Term withOperand(Term term, std::size_t i, Int operand) {
  Parts parts(term);
  parts.operands.at(i) = operand;
  return parts.build();
}

const Field& childField(Term term, std::size_t i) { return nthField(term, i, true); }
Field::Kind operandKind(Term term, std::size_t i) { return nthField(term, i, false).kind; }

Int scopeNeeded(Term term) {
  if (isVariable(term)) return term.operand(0) + 1;
  Int needed = 0;
  for (std::size_t i = 0; i < term.children(); ++i) {
    needed = std::max(needed, scopeNeeded(term[i]) - (childField(term, i).binds ? 1 : 0));
  }
  return needed;
}

Term shift(Term term, Int by) {
  if (by == 0) return term;
  return mapFree(term, 0, [by](Term variable, Int binders) {
    return withOperand(variable, 0, std::max(binders, variable.operand(0) + by));
  });
}

Term withoutVariable(Term term, Index removed) {
  return mapFree(term, 0, [removed](Term variable, Int binders) {
    return variable.operand(0) > binders + static_cast<Int>(removed)
               ? withOperand(variable, 0, variable.operand(0) - 1)
               : variable;
  });
}

Term substitute(Term body, Term argument) {
  return mapFree(body, 0, [argument](Term variable, Int binders) {
    if (variable.operand(0) == binders) return shift(argument, binders);
    return withOperand(variable, 0, variable.operand(0) - 1);
  });
}

}  // namespace propcheck
