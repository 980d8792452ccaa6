#include "src/language/language.hpp"

#include "src/language/analysis.hpp"
#include "src/language/exclusions.hpp"
#include "src/language/needs.hpp"
#include "src/language/parse.hpp"
#include "src/language/shipped.hpp"
#include "src/language/traits.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck::language {
namespace {

void renumber(Pattern& pattern, std::size_t first) {
  if (!pattern.head) pattern.variable += first;
  for (Pattern& argument : pattern.arguments) renumber(argument, first);
}

}  // namespace

Language::Language(std::string_view bytes, const std::string& file, const std::vector<std::string>& without)
    : declared_(parse(bytes, file)) {
  requireTerms();
  for (Rule& rule : declared_.rules) rule.isDead = !rule.usable && !rule.isOfList;
  leaveOutAll(without);
  if (std::ranges::count(declared_.program, Piece::Kind::opening, &Piece::kind) > 0) addBoth();
  makeGrammar();
  describeSorts();
}

void Language::requireTerms() {
  const auto fail = [&](Position at, const std::string& cause) {
    throw Error(located(declared_.file, at, cause));
  };
  const std::vector<Nodes> smallest = findSmallest(declared_);
  std::vector<std::string> empty;
  Position last;  // A later sort is to blame more often than those that it holds up.
  for (const Rule& rule : declared_.rules) {
    if (smallest[static_cast<std::size_t>(rule.sort)] != noTerm) continue;
    if (std::ranges::count(empty, sortName(rule.sort)) == 0) empty.push_back(sortName(rule.sort));
    last = rule.at;
  }
  if (!empty.empty())
    fail(last, "no finite term of sort " + join(empty, ", ") + ": add a constructor that ends the recursion");
  for (const Rule& rule : declared_.rules) {
    const Operand* const unbound = unboundOperand(declared_, rule);
    if (unbound == nullptr) continue;
    fail(unbound->at,
         unbound->role == Operand::Role::name
             ? "nothing binds this Var of " + rule.name + ": no 'with' names a New or a Bind of its type"
             : "nothing binds this Index of " + rule.name + ": no field is 'under' its type");
  }
  discardUnusable(declared_);
  if (!hasUsableRule()) fail(declared_.start.at, "no finite term of sort " + startSort() + " has this type");
}

bool Language::hasUsableRule() const { return std::ranges::any_of(declared_.rules, &Rule::usable); }

void Language::leaveOutAll(const std::vector<std::string>& without) {
  std::vector<std::string> names;
  const auto exclude = [&](const std::string& what, const std::string& place) {
    try {
      leaveOut(declared_, names.emplace_back(what));
    } catch (const Error& error) {
      throw Error(place + error.what());
    }
  };
  for (const auto& [what, at] : declared_.without) exclude(what, located(declared_.file, at, ""));
  for (const std::string& what : without) exclude(what, "--without: ");
  if (names.empty()) return;
  discardUnusable(declared_);
  if (!hasUsableRule())
    throw Error("without " + join(names, ", ") + ", " + declared_.file + " has no program");
}

// No file can declare a constructor in lower case. Each case has type variables of its own.
void Language::addBoth() {
  const Child& start = declared_.start;
  Rule both{.name = "both",
            .layout = {true, true},
            .children = {start, start},
            .sort = start.sort,
            .result = start.type,
            .variables = 3 * declared_.startVariables,
            .text = Template(),
            .usable = false};
  renumber(both.children[0].type, declared_.startVariables);
  renumber(both.children[1].type, 2 * declared_.startVariables);
  declared_.rules.push_back(std::move(both));
}

Field Language::fieldOf(const Operand& operand) {
  switch (operand.role) {
    case Operand::Role::integer: return {Field::Kind::integer};
    case Operand::Role::boolean: return {Field::Kind::boolean};
    case Operand::Role::index: return {Field::Kind::index};
    case Operand::Role::text:
      return {.kind = Field::Kind::text,
              .texts = texts_.emplace_back(operand.texts.begin(), operand.texts.end()),
              .quotes = operand.quotes};
    default: return {Field::Kind::name};
  }
}

void Language::makeGrammar() {
  for (const Declarations::Sort& sort : declared_.sorts) grammar_.add(sort.name, {});
  constructors_.reserve(declared_.rules.size());
  for (Rule& rule : declared_.rules) {
    std::vector<Field>& fields = fields_.emplace_back();
    auto child = rule.children.begin();
    auto operand = rule.operands.begin();
    for (const bool isChild : rule.layout) {
      fields.push_back(isChild ? Field{Field::Kind::child, sortName(child->sort), child->under.has_value()}
                               : fieldOf(*operand++));
      child += isChild ? 1 : 0;
    }
    rule.constructor = &constructors_.emplace_back(rule.name, fields);
    if (rule.isOfList) constructors_.back().notation = Constructor::Notation::list;
    if (rule.name == "both") both_ = rule.constructor;
    grammar_.add(sortName(rule.sort), {*rule.constructor});
  }
}

void Language::describeSorts() {
  for (const Nodes smallest : findSmallest(declared_))
    sorts_.push_back({.smallest = smallest, .grows = true, .isAnnotation = true});
  for (Rule& rule : declared_.rules) {
    hasNames_ |= std::ranges::any_of(rule.operands, &Operand::binds);
    if (rule.usable) sorts_[static_cast<std::size_t>(rule.sort)].rules.push_back(&rule);
  }
  // Both qualities hold until a sort's rules show otherwise.
  for (bool changed = true; changed;) {
    changed = false;
    for (Sort& sort : sorts_) {
      bool grows = false;
      bool isAnnotation = true;
      for (const Rule* rule : sort.rules) {
        isAnnotation &= rule->operands.empty() && !rule->result.arguments.empty() && !rule->isOfList;
        for (const Child& child : rule->children) {
          grows |= (*this)[child.sort].grows;
          isAnnotation &= (*this)[child.sort].isAnnotation;
        }
      }
      changed |= grows != sort.grows || isAnnotation != sort.isAnnotation;
      sort.grows = grows;
      sort.isAnnotation = isAnnotation;
    }
  }
  describeRules(declared_.rules, sorts_);
  findNeeds(declared_.rules, sorts_.size());
  hasNeeds_ = std::ranges::any_of(declared_.rules, [](const Rule& rule) { return rule.needs.any(); });
  for (Sort& sort : sorts_) {
    std::ranges::sort(sort.rules, {}, [](const Rule* rule) { return std::pair(rule->smallest, rule); });
    sort.surestFirst = sort.rules;
    std::ranges::sort(sort.surestFirst, {}, [](const Rule* rule) {
      const bool forAnyType = std::ranges::none_of(
          rule->result.arguments, [](const Pattern& index) { return index.head.has_value(); });
      return std::tuple(!rule->children.empty() && forAnyType, rule->smallest, rule);
    });
  }
}

Term Language::together(std::span<const Term> cases) const {
  if (cases.size() == 1) return cases[0];
  Parts parts(*both_);
  parts.children[0] = together(cases.first(cases.size() / 2));
  parts.children[1] = together(cases.subspan(cases.size() / 2));
  return parts.build();
}

std::vector<Term> Language::casesOf(Term file) const {
  if (!isBoth(file)) return {file};
  std::vector<Term> cases = casesOf(file[0]);
  std::ranges::copy(casesOf(file[1]), std::back_inserter(cases));
  return cases;
}

std::shared_ptr<const Language> loadLanguage(const std::string& name,
                                             const std::vector<std::string>& without) {
  // A shipped name comes first, so that a command means the same in every directory.
  if (const Shipped* const language = findShipped(name))
    return std::make_shared<const Language>(language->text, name, without);
  if (std::error_code ignored; !std::filesystem::exists(name, ignored))
    throw Error("'" + name + "' is neither a file nor a shipped language" + shippedInsteadOf(name));
  return std::make_shared<const Language>(readFile(name), name, without);
}

std::shared_ptr<const Language> languageFrom(const std::string& textOrName) {
  std::error_code ignored;
  if (textOrName.find_first_of("\n:") == std::string::npos || std::filesystem::exists(textOrName, ignored))
    return loadLanguage(textOrName);
  return std::make_shared<const Language>(textOrName, "the language");
}

}  // namespace propcheck::language
