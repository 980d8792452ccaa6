#include "src/core/names.hpp"

#include "src/haskell/sugar.hpp"

namespace propcheck::core {
namespace {

/// Whether our Prelude agrees with that module on every name that both have.
bool isStandard(std::string_view module) {
  constexpr std::array<std::string_view, 19> modules{
      "Prelude",          "Control.Applicative", "Control.Monad", "Control.Monad.Fail",
      "Data.Bool",        "Data.Char",           "Data.Either",   "Data.Foldable",
      "Data.Function",    "Data.Functor",        "Data.Int",      "Data.List",
      "Data.Maybe",       "Data.Monoid",         "Data.Ord",      "Data.Semigroup",
      "Data.Traversable", "Data.Tuple",          "Memory"};
  return std::ranges::count(modules, module) > 0;
}

bool isOfModel(std::string_view name) { return std::ranges::count(modelNames, name) > 0; }

}  // namespace

Names::Lookup Names::lookup(std::string_view name, const haskell::Equations& from) const {
  const std::string own(haskell::unqualified(name));
  if (&from == &prelude || name.starts_with(haskell::ofPrelude)) return {own, false, true};
  const bool isPublic = own.find('\'') == std::string::npos || own == "foldl'";
  if (own != name) {
    const std::string_view qualifier = name.substr(0, name.size() - own.size() - 1);
    if (qualifier == file.module().name()) return {own, true, false};
    std::string_view foreign = qualifier;
    for (const haskell::Import& each : file.module().imports()) {
      if (each.qualifier != qualifier) continue;
      if (!isStandard(each.module)) return {own, false, false, each.module};
      foreign = {};
    }
    return {own, false, isPublic && foreign.empty(), foreign};
  }
  if (isOfModel(own) && reading.hasModel) {
    const bool isOwn = file.defines(own) && std::ranges::count(reading.replaced, own) == 0;
    return {own == "empty" && !isOwn ? "empty'" : own, isOwn, true};
  }
  const std::string_view foreign = foreignSourceOf(own);
  return {own, true, isPublic && foreign.empty() && (!isOfModel(own) || own == "empty"), foreign};
}

std::string_view Names::foreignSourceOf(std::string_view name) const {
  const std::vector<haskell::Import>& imports = file.module().imports();
  const auto gives = [&](const haskell::Import& each) {
    return !each.onlyQualified && (each.names.empty() || each.names.contains(name) != each.hides);
  };
  const auto isPrelude = [](const haskell::Import& each) { return each.module == "Prelude"; };
  const bool isHidden =
      std::ranges::any_of(imports, isPrelude) &&
      std::ranges::none_of(imports, [&](const auto& each) { return isPrelude(each) && gives(each); });
  for (const haskell::Import& each : imports) {
    if (!isStandard(each.module) && gives(each) && (isHidden || each.names.contains(name)))
      return each.module;
  }
  return {};
}

void Names::unknown(std::string_view what, const Lookup& lookup, const haskell::Place& at,
                    const std::vector<std::string>& known) {
  const std::string name = excerpt(lookup.name, 60);
  if (!lookup.foreign.empty())
    at.fail(fmt::format("'{}' comes from the module {}, which is not read", name, printable(lookup.foreign)));
  at.fail(
      fmt::format("unknown {} '{}': it is neither in this file nor in the part of the Prelude that is read{}",
                  what, name, printable(suggestion(lookup.name, known))));
}

}  // namespace propcheck::core
