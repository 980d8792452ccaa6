#include "src/language/exclusions.hpp"

#include <utility>

#include "src/support/text.hpp"

namespace propcheck::language {
namespace {

/// Gives whether the rule has that text.
bool leaveOutText(Rule& rule, std::string_view unwanted) {
  bool found = false;
  for (Operand& operand : rule.operands) {
    for (std::size_t i = 0; i < operand.texts.size(); ++i) {
      if (trim(operand.texts[i]) != trim(unwanted)) continue;
      found = true;
      std::erase(operand.offered, static_cast<Int>(i));
      rule.usable &= !operand.offered.empty();
    }
  }
  return found;
}

void leaveOutDependents(Declarations& language, const Rule& gone) {
  for (Rule& rule : language.rules) {
    const auto isIt = [&](std::size_t needed) { return &language.rules[needed] == &gone; };
    if (std::ranges::any_of(rule.dependsOn, isIt) && std::exchange(rule.usable, false))
      leaveOutDependents(language, rule);
  }
}

Rule* ruleNamed(Declarations& language, std::string_view name) {
  const auto rule = std::ranges::find(language.rules, name, &Rule::name);
  return rule == language.rules.end() || rule->isOfList ? nullptr : &*rule;
}

bool leaveOutOne(Declarations& language, std::string_view what) {
  const std::size_t colon = what.find(':');
  if (Rule* const rule = ruleNamed(language, what.substr(0, colon))) {
    if (colon != std::string_view::npos) return leaveOutText(*rule, what.substr(colon + 1));
    rule->usable = false;
    leaveOutDependents(language, *rule);
    return true;
  }
  bool found = false;
  // Only `Name:` means the empty text, since a stray comma must not.
  for (Rule& rule : language.rules) found |= !what.empty() && leaveOutText(rule, what);
  return found;
}

std::string whyUnknown(Declarations& language, const std::string& what) {
  std::vector<std::string> known;
  const std::size_t colon = what.find(':');
  const std::string name = what.substr(0, colon);
  if (const Rule* const rule = ruleNamed(language, name)) {
    for (const Operand& operand : rule->operands) {
      for (const std::string& text : operand.texts) known.push_back(haskellString(text));
    }
    return name + " has no text '" + excerpt(what.substr(colon + 1), 40) + "' (it has " +
           (known.empty() ? "none" : excerpt(join(known, ", "), 300)) + ")";
  }
  for (const Rule& rule : language.rules) {
    if (!rule.isOfList) known.push_back(rule.name);
  }
  return language.file + " has no constructor '" + excerpt(what, 40) + "', and no such text" +
         suggestion(name, known) + " (there are " + join(known, ", ") + ")";
}

}  // namespace

void leaveOut(Declarations& language, const std::string& what) {
  if (leaveOutOne(language, what)) return;
  for (const std::string& part : split(what, ',')) {
    if (!leaveOutOne(language, trim(part))) throw Error(whyUnknown(language, std::string(trim(part))));
  }
}

}  // namespace propcheck::language
