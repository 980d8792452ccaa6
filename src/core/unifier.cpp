#include "src/core/unifier.hpp"

namespace propcheck::core {
namespace {

using TermKind = TypeTerm::Kind;

bool isArrow(const Spine& spine) { return spine.is("->") && spine.arguments.size() == 2; }

class TypePrinter {
 public:
  enum class Position : std::uint8_t { alone, beforeArrow, argument };

  explicit TypePrinter(std::vector<Ty>& letters) : letters_(letters) {}

  std::string print(Ty type, Position position) {
    if (++printed_ > 100) return "...";
    const Spine spine = spineOf(type);
    std::string name = nameOf(spine.front);
    if (isArrow(spine)) {
      std::string text = print(spine.arguments[0], Position::beforeArrow);
      text += " -> " + print(spine.arguments[1], Position::alone);
      return position == Position::alone ? text : "(" + text + ")";
    }
    const bool isBracketed = (name == "[]" || name.starts_with('(')) && !spine.arguments.empty();
    std::vector<std::string> parts;
    parts.reserve(spine.arguments.size());
    for (Ty each : spine.arguments)
      parts.push_back(print(each, isBracketed ? Position::alone : Position::argument));
    if (isBracketed) return name.front() + join(parts, ", ") + name.back();
    if (parts.empty()) return name;
    const std::string text = name + " " + join(parts, " ");
    return position == Position::argument ? "(" + text + ")" : text;
  }

 private:
  std::string nameOf(Ty front) {
    if (front->kind != TermKind::variable) return front->head != nullptr ? front->head->name : front->name;
    if (std::ranges::count(letters_, front) == 0) letters_.push_back(front);
    return "t" + std::to_string(std::ranges::find(letters_, front) - letters_.begin() + 1);
  }

  std::vector<Ty>& letters_;
  std::size_t printed_ = 0;
};

std::string_view lastOf(Classes classes) {
  std::size_t last = classes.size() - 1;
  while (!classes[last]) --last;
  return classNames.at(last);
}

}  // namespace

std::optional<Classes> classesNamed(std::string_view name) {
  static const std::map<std::string_view, std::vector<std::string_view>> implied{
      {"Ord", {"Eq"}},
      {"Real", {"Num", "Ord"}},
      {"Integral", {"Real", "Enum"}},
      {"Semigroup", {"Monoid"}},
      {"Applicative", {"Functor"}},
      {"Monad", {"Applicative"}},
      {"Alternative", {"Applicative"}},
      {"MonadPlus", {"Monad", "Alternative"}},
      {"MonadFail", {"Monad"}}};
  Classes all;
  for (std::size_t i = 0; i < classNames.size(); ++i) all[i] = classNames.at(i) == name;
  if (const auto found = implied.find(name); found != implied.end()) {
    for (const std::string_view each : found->second) all |= classesNamed(each).value_or(Classes());
  }
  return all.any() ? std::optional(all) : std::nullopt;
}

Ty resolved(Ty type) {
  while (type->solution != nullptr) type = type->solution;
  return type;
}

Spine spineOf(Ty type) {
  Spine spine{resolved(type), {}};
  for (; spine.front->kind == TermKind::application; spine.front = resolved(spine.front->function))
    spine.arguments.push_back(spine.front->argument);
  std::ranges::reverse(spine.arguments);
  return spine;
}

std::string shownType(Ty type, std::vector<Ty>& letters) {
  return TypePrinter(letters).print(type, TypePrinter::Position::alone);
}

Ty Unifier::variable(Level level, Classes classes) {
  return &terms_.emplace_back(TypeTerm{TermKind::variable, level, classes});
}

Ty Unifier::rigid(std::string name, Level level, Classes classes) {
  return &terms_.emplace_back(
      TypeTerm{.kind = TermKind::rigid, .level = level, .classes = classes, .name = std::move(name)});
}

Ty Unifier::of(const TypeHead& head, const std::vector<Ty>& arguments) {
  Ty& bare = heads_[&head];
  if (bare == nullptr) bare = &terms_.emplace_back(TypeTerm{.kind = TermKind::head, .head = &head});
  Ty whole = bare;
  for (Ty argument : arguments) whole = applied(whole, argument);
  return whole;
}

Ty Unifier::applied(Ty function, Ty argument) {
  spend();
  return &terms_.emplace_back(
      TypeTerm{.kind = TermKind::application, .function = function, .argument = argument});
}

void Unifier::spend() {
  if (++steps_ > 3'000'000) latest_.fail("the types here are larger than the limit");
}

void Unifier::unify(Ty found, Ty expected, const haskell::Place& at) {
  latest_ = at;
  try {
    equate(found, expected);
  } catch (const Mismatch& mismatch) {
    if (!mismatch.cause.empty()) at.fail(printable(mismatch.cause));
    std::vector<Ty> letters;
    const std::string actual = shownType(found, letters);
    at.fail(printable(fmt::format("type error: this has type {}, but {} is expected", actual,
                                  shownType(expected, letters))));
  }
}

void Unifier::equate(Ty a, Ty b) {
  spend();
  a = resolved(a);
  b = resolved(b);
  if (a == b) return;
  if (a->kind == TermKind::variable) return solve(a, b);
  if (b->kind == TermKind::variable) return solve(b, a);
  if (a->kind != TermKind::application || b->kind != TermKind::application) throw Mismatch();
  equate(a->function, b->function);
  equate(a->argument, b->argument);
}

void Unifier::solve(Ty variable, Ty type) {
  adjust(type, variable);
  require(type, variable->classes);
  variable->solution = type;
}

/// Whatever a variable stands for is known as far outside as the variable is.
void Unifier::adjust(Ty type, Ty variable) {
  spend();
  type = resolved(type);
  if (type == variable) throw Mismatch{"type error: this would have a type that contains itself"};
  if (type->kind == TermKind::rigid && type->level > variable->level) throw Mismatch();
  if (type->kind == TermKind::variable) type->level = std::min(type->level, variable->level);
  if (type->kind != TermKind::application) return;
  adjust(type->function, variable);
  adjust(type->argument, variable);
}

void Unifier::require(Ty type, Classes classes) {
  if (classes.none()) return;
  spend();
  const auto [front, arguments] = spineOf(type);
  const Classes comparing = only(Class::eq) | only(Class::ord);
  const Classes structural = comparing | only(Class::show);
  if (front->kind == TermKind::variable) {
    if (arguments.empty()) front->classes |= classes;
    return;
  }
  std::vector<Ty> letters;
  if (front->kind == TermKind::rigid) {
    if (const Classes lacking = classes & ~front->classes; lacking.any() && arguments.empty())
      throw Mismatch{fmt::format("type error: the signature needs {} {}", lastOf(lacking), front->name)};
    return;
  }
  const TypeHead& head = *front->head;
  // A call of show is mostly part of an error message, which is never evaluated.
  if (const Classes own = classes & head.written & ~only(Class::show); own.any()) {
    throw Mismatch{fmt::format("this needs the file's instance {} {}, and instances are not read",
                               lastOf(own), head.name)};
  }
  const Classes granted = comparesAll && head.name != "->" ? comparing : Classes();
  if (const Classes lacking = classes & ~(head.instances | head.written | granted); lacking.any()) {
    const bool needsNumber = (lacking & only(Class::num)).any();
    throw Mismatch{needsNumber
                       ? fmt::format("type error: a number is not of type {}", shownType(type, letters))
                       : fmt::format("type error: {} is not in the class {}", shownType(type, letters),
                                     lastOf(lacking))};
  }
  for (Ty argument : arguments) require(argument, classes & structural & ~head.written);
}

Ty Unifier::instantiate(Ty type, Level level, const haskell::Place& at) {
  latest_ = at;
  std::map<Ty, Ty> fresh;
  return copied(type, level, fresh);
}

Ty Unifier::copied(Ty type, Level level, std::map<Ty, Ty>& fresh) {
  spend();
  type = resolved(type);
  if (type->kind == TermKind::application) {
    Ty function = copied(type->function, level, fresh);
    Ty argument = copied(type->argument, level, fresh);
    return function == type->function && argument == type->argument ? type : applied(function, argument);
  }
  if (type->kind != TermKind::variable || type->level != generic) return type;
  Ty& copy = fresh[type];
  if (copy == nullptr) copy = variable(level, type->classes);
  return copy;
}

void Unifier::generalise(Ty type, Level outer, Level home, const std::function<bool(const TypeTerm&)>& may) {
  spend();
  type = resolved(type);
  if (type->kind == TermKind::application) {
    generalise(type->function, outer, home, may);
    generalise(type->argument, outer, home, may);
  }
  if (type->kind == TermKind::variable && type->level > outer && type->level != generic)
    type->level = may(*type) ? generic : home;
}

}  // namespace propcheck::core
