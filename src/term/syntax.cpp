#include "src/term/syntax.hpp"

#include "src/term/operand.hpp"

namespace propcheck {
namespace {

constexpr Nodes infinite = std::numeric_limits<std::uint32_t>::max();

}  // namespace

Syntax::Syntax(const Grammar& grammar) {
  for (const auto& sort : grammar.sorts()) sorts_.push_back({sort.name, {}});
  for (Sort& sort : sorts_) {
    for (const Constructor* constructor : grammar.sort(sort.name).constructors) {
      Production production{constructor, {}, {}};
      for (const Field& field : constructor->fields) {
        if (field.kind == Field::Kind::child) {
          production.children.push_back({id(field.sort), field.binds});
        } else {
          production.operands.push_back(&field);
        }
      }
      production.plainLeaf = constructor->fields.empty() ||
                             (constructor->fields.size() == 1 && isPlainInteger(constructor->fields[0]));
      sort.productions.push_back(std::move(production));
    }
  }
  measure();
}

Syntax::Syntax(std::vector<Sort> sorts) : sorts_(std::move(sorts)) { measure(); }

void Syntax::measure() {
  for (Sort& sort : sorts_) {
    sort.smallest = infinite;
    sort.grows = true;
    for (Production& production : sort.productions) {
      for (Production::Child& child : production.children) child.slack = 0;
      hasVariables_ |= std::ranges::count(production.operands, Field::Kind::index, &Field::kind) > 0;
    }
  }
  findSmallest();
  findGrowing();
  findSlack();
}

void Syntax::findSmallest() {
  for (bool changed = true; changed;) {
    changed = false;
    for (Sort& sort : sorts_) {
      for (Production& production : sort.productions) {
        production.smallest = 1;
        for (auto& child : production.children) {
          child.smallest = (*this)[child.sort].smallest;
          production.smallest += child.smallest;
        }
        changed |= production.smallest < sort.smallest;
        sort.smallest = std::min(sort.smallest, production.smallest);
      }
    }
  }
  std::string empty;
  for (const Sort& sort : sorts_) {
    if (sort.smallest == infinite) empty += (empty.empty() ? "" : ", ") + sort.name;
  }
  if (!empty.empty()) {
    throw Error("no finite value of type " + empty + ": add a constructor that ends the recursion");
  }
}

// Every sort is taken to grow until all of its children are known not to.
void Syntax::findGrowing() {
  for (bool changed = true; changed;) {
    changed = false;
    for (Sort& sort : sorts_) {
      bool grows = false;
      for (Production& production : sort.productions) {
        production.growingChildren = 0;
        for (auto& child : production.children) {
          child.grows = (*this)[child.sort].grows;
          production.growingChildren += child.grows ? 1 : 0;
        }
        grows |= production.growingChildren > 0;
        production.plainBinary = production.growingChildren == 2 &&
                                 production.constructor->fields.size() == 2 &&
                                 std::ranges::none_of(production.children, &Production::Child::binds);
      }
      changed |= grows != sort.grows;
      sort.grows = grows;
    }
  }
}

// The sorts that do not grow have no cycles, so this ends.
void Syntax::findSlack() {
  for (bool changed = true; changed;) {
    changed = false;
    for (Sort& sort : sorts_) {
      for (Production& production : sort.productions) {
        production.slack = 0;
        for (auto& child : production.children) {
          if (child.grows) continue;
          for (const Production& form : (*this)[child.sort].productions) {
            const Nodes slack = std::min(form.smallest + form.slack - child.smallest, infinite);
            changed |= slack > child.slack;
            child.slack = std::max(child.slack, slack);
          }
          production.slack += child.slack;
        }
      }
    }
  }
}

SortId Syntax::id(std::string_view name) const {
  const auto found = std::ranges::find(sorts_, name, &Sort::name);
  if (found == sorts_.end()) throw Error("the grammar has no sort " + std::string(name));
  return static_cast<SortId>(found - sorts_.begin());
}

std::size_t Syntax::rank(SortId sort, Term term) const {
  const auto& productions = (*this)[sort].productions;
  for (std::size_t i = 0; i < productions.size(); ++i) {
    if (term.is(*productions[i].constructor)) return i;
  }
  throw Error("'" + std::string(term.constructor().name) + "' is no constructor of " + (*this)[sort].name);
}

}  // namespace propcheck
