#include "generators/terms/closer.hpp"

#include "src/term/edit.hpp"

namespace propcheck {
namespace {

constexpr Nodes none = std::numeric_limits<std::uint32_t>::max();

bool hasIndex(const Production& production) {
  return std::ranges::count(production.operands, Field::Kind::index, &Field::kind) > 0;
}

bool reachesBinder(const Syntax& syntax, SortId start) {
  std::vector<SortId> reached{start};
  for (std::size_t done = 0; done < reached.size(); ++done) {
    for (const Production& production : syntax[reached[done]].productions) {
      for (const Production::Child& child : production.children) {
        if (child.binds) return true;
        if (std::ranges::count(reached, child.sort) == 0) reached.push_back(child.sort);
      }
    }
  }
  return false;
}

}  // namespace

Closer::Closer(const TermGenerator& terms, SortId start)
    : terms_(terms), syntax_(terms.syntax()), start_(start), sizes_(syntax_.sorts().size(), none) {
  if (!syntax_.hasVariables() || !reachesBinder(syntax_, start)) return;
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t sort = 0; sort < sizes_.size(); ++sort) {
      for (const Production& production : syntax_.sorts()[sort].productions) {
        changed |= sizeWhenClosed(production) < sizes_[sort];
        sizes_[sort] = std::min(sizes_[sort], sizeWhenClosed(production));
      }
    }
  }
  applies_ = sizes_[static_cast<std::size_t>(start)] < none;
}

Nodes Closer::sizeWhenClosed(const Production& production) const {
  Nodes size = hasIndex(production) ? none : 1;
  for (const Production::Child& child : production.children)
    size += child.binds ? child.smallest : sizes_[static_cast<std::size_t>(child.sort)];
  return std::min(size, none);
}

Term Closer::closed(Dice& dice, Term term, SortId sort, Int scope) const {
  const Production& production = syntax_.production(sort, term);
  if (scope == 0 && sizeWhenClosed(production) == none) return smallestClosed(dice, sort);
  Parts parts(term);
  for (std::size_t i = 0; i < production.operands.size(); ++i) {
    if (production.operands[i]->kind == Field::Kind::index && scope > 0) parts.operands[i] %= scope;
  }
  for (std::size_t i = 0; i < production.children.size(); ++i) {
    const Production::Child& child = production.children[i];
    parts.children[i] = closed(dice, term[i], child.sort, scope + (child.binds ? 1 : 0));
  }
  return parts.build();
}

Term Closer::smallestClosed(Dice& dice, SortId sort) const {
  std::vector<const Production*> choices;
  for (const Production& production : syntax_[sort].productions) {
    if (sizeWhenClosed(production) == sizes_[static_cast<std::size_t>(sort)]) choices.push_back(&production);
  }
  const Production& production = *dice.random.pick(choices);
  detail::Builder builder(*production.constructor);
  for (const Field* field : production.operands) builder.add(dice.operand(*field, 0));
  for (const Production::Child& child : production.children) {
    builder.add(child.binds ? closed(dice, terms_.draw(dice, child.sort, child.smallest, 1), child.sort, 1)
                            : smallestClosed(dice, child.sort));
  }
  return builder.finish();
}

}  // namespace propcheck
