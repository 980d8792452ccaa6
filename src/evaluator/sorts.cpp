#include "src/evaluator/sorts.hpp"

#include "src/haskell/builtin.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/read.hpp"

namespace propcheck::evaluator {
namespace {

using TypeKind = core::Type::Kind;

constexpr Constructor nothing = [] {
  Constructor unit("()", {});
  unit.notation = Constructor::Notation::tuple;
  return unit;
}();

const core::Type& registerType() {
  static const core::Type type{TypeKind::reg, "Reg", "Reg"};
  return type;
}

}  // namespace

Sorts::Sorts(const core::Program& program, const core::Statement& statement)
    : program_(program), statement_(statement) {
  if (statement.variables.size() > casePlaces)
    statement.at.fail(fmt::format("this statement has more than the limit of {} variables", casePlaces));
  addTexts();
  for (const core::Variable& variable : statement.variables) {
    findDrawable(core::typesWithin(*variable.type));
    if (!canDraw(*variable.type)) {
      statement.at.fail(printable(
          fmt::format("no value can be generated for {}, of type {}: each is infinite, or holds a function",
                      variable.name, variable.type->name)));
    }
    addSort(*variable.type);
    variables_.push_back({variable.name, sortOf(*variable.type), variables_.size()});
  }
  if (!variables_.empty()) return;
  grammar_.add("()", {nothing});
  variables_.push_back({"_", "()", 0});
}

/// Strings and characters come from a list, to which the file's own are added.
void Sorts::addTexts() {
  string_ = haskell::operandOfType("Text").value_or(Field());
  character_ = haskell::operandOfType("Char").value_or(Field());
  strings_.assign(string_.texts.begin(), string_.texts.end());
  characters_.assign(character_.texts.begin(), character_.texts.end());
  const auto add = [](std::vector<std::string_view>& texts, std::string_view text) {
    if (std::ranges::count(texts, text) == 0) texts.push_back(text);
  };
  for (const std::string& each : program_.strings) add(strings_, each);
  for (const char32_t each : program_.characters) {
    appendUtf8(ownTexts_.emplace_back(), each);
    add(characters_, ownTexts_.back());
  }
  string_.texts = strings_;
  character_.texts = characters_;
}

const Field* Sorts::operandOf(const core::Type& type) const {
  if (type.kind == TypeKind::reg) return &register_;
  if (type.kind == TypeKind::character) return &character_;
  return type.isScalar() ? &integer_ : type.isString() ? &string_ : nullptr;
}

void Sorts::findDrawable(const std::vector<const core::Type*>& types) {
  const auto isWhole = [&](const core::Constructor& constructor) {
    return constructor.fields.size() <= Constructor::maxFields &&
           std::ranges::all_of(constructor.fields, [&](const core::Type* field) { return canDraw(*field); });
  };
  for (bool hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const core::Type* type : types) {
      if (type->kind <= TypeKind::memory || std::ranges::any_of(type->constructors, isWhole))
        hasGrown |= drawable_.insert(type).second;
    }
  }
}

void Sorts::addSort(const core::Type& type) {
  if (sortNames_.contains(&type)) return;
  // A file may give its own type a name of the Prelude.
  std::string name = type.name;
  while (std::ranges::any_of(sortNames_, [&](const auto& entry) { return entry.second == name; }))
    name += '\'';
  sortNames_[&type] = name;
  if (operandOf(type) != nullptr) {
    addForm(type, "", {&type});
    return;
  }
  if (type.kind == TypeKind::memory) {
    addForm(type, "empty", {});
    if (canDraw(*type.arguments[0])) addForm(type, "set", {&registerType(), type.arguments[0], &type});
  }
  for (const core::Constructor& own : type.constructors) {
    const auto lacking =
        std::ranges::find_if(own.fields, [&](const core::Type* field) { return !canDraw(*field); });
    if (lacking != own.fields.end() || own.fields.size() > Constructor::maxFields) {
      leftOut_.push_back(printable(fmt::format("{} of {}: {}", own.name, type.name,
                                               lacking == own.fields.end()
                                                   ? "it has more than 16 fields"
                                                   : "no " + (*lacking)->name + " can be generated")));
      continue;
    }
    Form& form = addForm(type, own.name, own.fields, own.labels);
    using enum Constructor::Notation;
    form.notation = type.isList() ? list : type.isTuple() ? tuple : own.precedence ? infix : prefix;
    if (type.head == "Maybe" && !type.isDeclared) form.notation = optional;
    form.precedence = own.precedence.value_or(form.precedence);
    form.own = &own;
    forms_[&own] = &form;
  }
}

Sorts::Form& Sorts::addForm(const core::Type& type, std::string_view name,
                            const std::vector<const core::Type*>& fields,
                            std::span<const std::string> labels) {
  std::vector<Field>& made = fields_.emplace_back();
  for (const core::Type* field : fields) {
    const Field* const operand = operandOf(*field);
    if (operand == nullptr && !field->isBoolean()) addSort(*field);
    made.push_back(operand != nullptr   ? *operand
                   : field->isBoolean() ? Field{Field::Kind::boolean}
                                        : Field{Field::Kind::child, sortOf(*field)});
    if (!labels.empty()) made.back().label = labels[made.size() - 1];
  }
  Form& form = constructors_.emplace_back(Form{{name, made}, &type, nullptr});
  grammar_.add(sortOf(type), {form});
  return form;
}

Value Sorts::valueOf(Int operand, const core::Type& type) const {
  if (type.kind == TypeKind::character) {
    std::string_view text = characters_[static_cast<std::size_t>(operand)];
    return numberValue(takeCharacter(text));
  }
  if (type.isScalar()) return numberValue(operand);
  if (!type.isList()) return constructed(type.constructors[static_cast<std::size_t>(operand)]);
  Value list;
  Value* end = &list;
  for (std::string_view rest = strings_[static_cast<std::size_t>(operand)]; !rest.empty();
       end = end->fields + 1) {
    *end = constructed(type.constructors[1], allocateValues(2));
    end->fields[0] = numberValue(takeCharacter(rest));
  }
  *end = constructed(type.constructors[0]);
  return list;
}

Value Sorts::valueOf(Term term) const {
  const auto& form = static_cast<const Form&>(term.constructor());
  if (form.own != nullptr) {
    Value* const fields = allocateValues(form.fields.size());
    const detail::Slot* child = term.identity()->slots();
    const detail::Slot* operand = child + form.children;
    for (std::size_t i = 0; i < form.fields.size(); ++i) {
      const Field::Kind kind = form.fields[i].kind;
      fields[i] = kind == Field::Kind::child     ? valueOf(Term((child++)->child))
                  : kind == Field::Kind::integer ? numberValue((operand++)->operand)
                                                 : valueOf((operand++)->operand, *form.own->fields[i]);
    }
    return constructed(*form.own, fields);
  }
  if (form.type->kind != TypeKind::memory) return valueOf(term.operand(0), *form.type);
  if (form.fields.empty()) return constructed(heads::noCell);
  const Value held =
      term.children() == 2 ? valueOf(term[0]) : valueOf(term.operand(1), *form.type->arguments[0]);
  std::size_t cells = 0;
  return withRegister(valueOf(term[term.children() - 1]), term.operand(0), held, cells);
}

Frame Sorts::frameOf(const Case& in) const {
  const Frame frame{allocateValues(statement_.slots + 1)};
  for (std::size_t i = 0; i < statement_.variables.size(); ++i)
    frame[statement_.variables[i].slot] = valueOf(in[variables_[i]]);
  return frame;
}

std::optional<Int> Sorts::operandFor(Value value, const core::Type& type,
                                     const std::function<Value(Value)>& chosen) const {
  value = chosen(value);
  if (type.isBoolean()) return static_cast<Int>(value.head->position);
  const Field& field = *operandOf(type);
  if (field.kind != Field::Kind::text) {
    const bool fits = value.is(heads::number) &&
                      (field.kind != Field::Kind::reg || (0 <= value.number && value.number <= maxName));
    return fits ? std::optional(value.number) : std::nullopt;
  }
  std::string text;
  if (type.isScalar()) appendUtf8(text, static_cast<char32_t>(value.number));
  for (; !value.head->fields.empty(); value = chosen(value.fields[1]))
    appendUtf8(text, static_cast<char32_t>(chosen(value.fields[0]).number));
  const auto found = std::ranges::find(field.texts, text);
  return found == field.texts.end() ? std::nullopt : std::optional<Int>(found - field.texts.begin());
}

Term Sorts::termOf(Value value, const core::Type& type, const std::function<Value(Value)>& chosen) const {
  value = chosen(value);
  const bool isBare = operandOf(type) != nullptr;
  const bool isCell = value.is(heads::cell);
  const Constructor* form = nullptr;
  if (isBare || type.kind == TypeKind::memory) {
    const std::vector<const Constructor*>& all = grammar_.sort(sortOf(type)).constructors;
    form = !isCell ? all[0] : all.size() > 1 ? all[1] : nullptr;
  } else if (const auto found = forms_.find(value.head); found != forms_.end()) {
    form = found->second;
  }
  if (form == nullptr) return {};
  detail::Builder builder(*form);
  for (std::size_t i = 0; i < form->fields.size(); ++i) {
    const Value part = isBare ? value : value.fields[i];
    const core::Type& ofPart = isBare   ? type
                               : isCell ? *std::array{&registerType(), type.arguments[0], &type}.at(i)
                                        : *value.head->fields[i];
    if (form->fields[i].kind == Field::Kind::child) {
      const Term child = termOf(part, ofPart, chosen);
      if (!child) return {};
      builder.add(child);
    } else if (const std::optional<Int> operand = operandFor(part, ofPart, chosen)) {
      builder.add(*operand);
    } else {
      return {};
    }
  }
  return builder.finish();
}

}  // namespace propcheck::evaluator
