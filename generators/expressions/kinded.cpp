#include "generators/expressions/kinded.hpp"

#include "src/term/edit.hpp"

namespace propcheck {
namespace {

using declared::any;

std::vector<KindName> kindsIn(const declared::Type& type) {
  std::vector<KindName> kinds = type.children;
  kinds.push_back(type.result);
  return kinds;
}

std::map<const Constructor*, declared::Type> firstOrderTypes(const LaidOutPair& pair) {
  std::map<const Constructor*, declared::Type> types;
  for (const Constructor* constructor : pair.grammar.sort("Expr").constructors) {
    const declared::Type type = pair.typeOf(*constructor);
    if (type.means != declared::Means::variable && std::ranges::count(kindsIn(type), Clo.op) == 0)
      types.emplace(constructor, type);
  }
  return types;
}

std::string nameOf(const LaidOutPair& pair, KindName kind) {
  if (kind == Num) return "Num";
  const Constructor* const form = pair.grammar.find("Val", kind);
  if (form == nullptr)
    throw Error("the types of the pair " + pair.name + " mention a kind that it has not added");
  return std::string(form->name);
}

}  // namespace

bool isOnNumbers(const declared::Type& type) {
  return std::ranges::all_of(kindsIn(type), [](KindName kind) { return kind == Num || kind == any; });
}

std::shared_ptr<const KindedGenerator> KindedGenerator::of(const LaidOutPair& pair) {
  std::vector<KindName> kinds{Num};
  for (const Constructor* constructor : pair.grammar.sort("Expr").constructors) {
    for (const KindName kind : kindsIn(pair.typeOf(*constructor))) {
      if (kind != any && kind != Clo && std::ranges::count(kinds, kind) == 0) kinds.push_back(kind);
    }
  }
  return kinds.size() > 1 ? std::make_shared<const KindedGenerator>(pair, std::move(kinds)) : nullptr;
}

KindedGenerator::KindedGenerator(const LaidOutPair& pair, std::vector<KindName> kinds)
    : kinds_(std::move(kinds)),
      firstSort_(pair.grammar.sorts().size()),
      types_(firstOrderTypes(pair)),
      terms_(syntaxOf(pair)) {}

SortId KindedGenerator::sortOf(KindName kind) const {
  return static_cast<SortId>(firstSort_ +
                             static_cast<std::size_t>(std::ranges::find(kinds_, kind) - kinds_.begin()));
}

Syntax KindedGenerator::syntaxOf(const LaidOutPair& pair) const {
  const Syntax untyped(pair.grammar);
  const SortId expr = untyped.id("Expr");
  const auto typed = [&](Production production, std::span<const KindName> children, KindName forAny) {
    std::size_t next = 0;
    for (Production::Child& child : production.children) {
      if (child.sort != expr) continue;
      const KindName kind = children.empty() ? Num : children[next++];
      child.sort = sortOf(kind == any ? forAny : kind);
    }
    return production;
  };
  std::vector<Syntax::Sort> sorts = untyped.sorts();
  for (Syntax::Sort& sort : sorts) {
    for (Production& production : sort.productions) production = typed(production, {}, Num);
  }
  for (const KindName kind : kinds_) sorts.push_back({nameOf(pair, kind), {}});

  std::vector<Production>& all = sorts[static_cast<std::size_t>(expr)].productions;
  all.clear();
  for (const Production& production : untyped[expr].productions) {
    const auto found = types_.find(production.constructor);
    if (found == types_.end()) continue;
    const declared::Type& type = found->second;
    const bool isGeneric = std::ranges::count(kindsIn(type), any) > 0;
    for (const KindName kind : std::span(kinds_).first(isGeneric ? kinds_.size() : 1)) {
      all.push_back(typed(production, type.children, kind));
      sorts[static_cast<std::size_t>(sortOf(type.result == any ? kind : type.result))].productions.push_back(
          all.back());
    }
  }
  return Syntax(std::move(sorts));
}

Expr KindedGenerator::draw(Dice& dice, KindName kind, Nodes size, Int scope) const {
  // A repeated subterm may have its children swapped, whatever their kinds.
  for (;;) {
    const Expr x(terms_.draw(dice, sortOf(kind), size, scope));
    if (const std::optional<KindName> given = kindOf(x); given == kind || given == any) return x;
  }
}

std::optional<KindName> KindedGenerator::kindOf(Term x) const {
  // Within another sort, an expression gives a number.
  const auto found = types_.find(&x.constructor());
  KindName forAny = any;
  for (std::size_t i = 0, next = 0; i < x.children(); ++i) {
    const std::optional<KindName> given = kindOf(x[i]);
    if (!given) return {};
    if (childField(x, i).sort != "Expr") continue;
    KindName wanted = found != types_.end() ? found->second.children[next++] : Num;
    if (wanted == any) wanted = forAny = forAny == any ? *given : forAny;
    if (*given != any && *given != wanted) return {};
  }
  return found == types_.end() || found->second.result == any ? forAny : found->second.result;
}

}  // namespace propcheck
