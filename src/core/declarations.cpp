#include "src/core/declarations.hpp"

#include "src/haskell/sugar.hpp"

namespace propcheck::core {
namespace {

using haskell::Declaration, haskell::TypeSyntax;

Classes standardInstances(std::string_view type, bool registersAreNumbers) {
  static const std::map<std::string_view, std::string_view> classes{
      {"Int", "Integral Show Bounded"},
      {"Integer", "Integral Show"},
      {"Char", "Ord Show Enum"},
      {"Reg", "Ord Show"},
      {"Memory", "Eq Show"},
      {"Maybe", "MonadPlus MonadFail"},
      {"Either", "Monad"},
      {"[]", "Ord Show Monoid MonadPlus MonadFail"}};
  const auto found = classes.find(type == "Reg" && registersAreNumbers ? "Integer" : type);
  const std::string_view names = type.starts_with('(')    ? "Ord Show"
                                 : found != classes.end() ? found->second
                                                          : "";
  Classes all;
  for (const std::string& name : split(names, ' ')) all |= classesNamed(name).value_or(Classes());
  return all;
}

bool isTypeVariable(const TypeSyntax& type) {
  return haskell::isVariableName({Token::Kind::name, type.name});
}

bool isBuiltin(std::string_view name) { return name == "->" || name == "[]" || name.starts_with('('); }

haskell::Place placeOf(const Declaration& declaration, const Token& token) {
  return {declaration.module->file(), token.line, token.column};
}

void requireReadable(const Declaration& declaration) {
  const std::string name = printable(declaration.name.text);
  if (declaration.again)
    placeOf(declaration, *declaration.again).fail("the type " + name + " is declared twice");
  if (!declaration.skipped.empty()) {
    placeOf(declaration, declaration.skipped[0])
        .fail("this part of " + name +
              " is in a branch that the preprocessor may not take, which is not read");
  }
}

}  // namespace

Declarations::Declarations(const Names& names, Unifier& unifier)
    : names_(names),
      unifier_(unifier),
      stored_(unifier.variable(0)),
      ofFile_(indexOf(names.file.module())),
      ofPrelude_(indexOf(names.prelude.module())) {}

Declarations::Index Declarations::indexOf(const haskell::Module& module) {
  Index index;
  for (const Declaration& declaration : module.declarations()) {
    if (declaration.form == Declaration::Form::synonym) continue;
    try {
      for (const haskell::Alternative& alternative : haskell::alternativesOf(declaration)) {
        index.constructors.emplace(alternative.name.text, &declaration);
        for (const auto& member : alternative.members) index.fields.emplace(member.label, &declaration);
      }
    } catch (const Error&) {
      // The error is given again if one of its words is asked for.
      for (const Token& word : declaration.body) index.constructors.emplace(word.text, &declaration);
    }
  }
  return index;
}

const TypeHead& Declarations::builtinHead(const std::string& name) {
  const std::size_t arity = name == "->" ? 2 : name == "[]" ? 1 : name == "()" ? 0 : name.size() - 1;
  if (const auto known = builtinHeads_.find(name); known != builtinHeads_.end()) return known->second;
  return builtinHeads_[name] = {.name = name, .arity = arity, .instances = standardInstances(name, false)};
}

const TypeHead& Declarations::headOf(const Declaration& declaration) {
  if (const auto known = heads_.find(&declaration); known != heads_.end()) return known->second;
  TypeHead head{std::string(declaration.name.text), declaration.parameters.size(), &declaration,
                &sourceOf(declaration) == &names_.file};
  if (!head.isOfFile)
    head.instances = standardInstances(head.name, names_.reading.registers == Reading::Registers::numeric);
  for (std::size_t i = 0; i < classNames.size(); ++i) {
    const haskell::Origin origin = declaration.module->instanceOf(classNames.at(i), head.name);
    if (origin == haskell::Origin::derived) head.instances.set(i);
    head.written[i] = origin == haskell::Origin::written;
  }
  return heads_[&declaration] = head;
}

const haskell::Equations& Declarations::sourceOf(const Declaration& declaration) const {
  return declaration.module == &names_.file.module() ? names_.file : names_.prelude;
}

Ty Declarations::standard(std::string_view name, const std::vector<Ty>& arguments) {
  return named({{}, std::string(name)}, arguments, names_.prelude);
}

Ty Declarations::convert(const TypeSyntax& type, const haskell::Equations& from, const Variables& variables) {
  std::vector<Ty> arguments;
  arguments.reserve(type.arguments.size());
  for (const TypeSyntax& each : type.arguments) arguments.push_back(convert(each, from, variables));
  if (isBuiltin(type.name) || !isTypeVariable(type)) return named(type, arguments, from);
  Ty whole = variables(type);
  for (Ty argument : arguments) whole = unifier_.applied(whole, argument);
  return whole;
}

Ty Declarations::named(const TypeSyntax& type, const std::vector<Ty>& arguments,
                       const haskell::Equations& from) {
  const auto requireArity = [&](std::size_t arity) {
    if (arguments.size() == arity) return;
    type.at.fail(fmt::format("type error: the type {} takes {}, but has {}", printable(type.name),
                             counted(arity, "argument"), arguments.size()));
  };
  if (isBuiltin(type.name)) {
    requireArity(builtinHead(type.name).arity);
    return unifier_.of(builtinHead(type.name), arguments);
  }
  using enum Reading::Registers;
  const Reading& reading = names_.reading;
  const Names::Lookup lookup = names_.lookup(type.name, from);
  const bool isReplaced =
      lookup.name == reading.memoryType || (lookup.name == "Reg" && reading.registers != own);
  const Declaration* declaration =
      lookup.inFile && !isReplaced ? names_.file.module().find(lookup.name) : nullptr;
  if (declaration == nullptr) {
    if (lookup.name == "Reg" && reading.registers == integers) return standard("Int");
    const bool isMemory =
        lookup.name == "Mem" || lookup.name == "Memory" || lookup.name == reading.memoryType;
    if (isMemory && arguments.empty()) return standard("Memory", {stored_});
    if (isMemory || lookup.inPrelude)
      declaration = names_.prelude.module().find(isMemory ? "Memory" : lookup.name);
  }
  if (declaration == nullptr) {
    std::vector<std::string> known;
    for (const Declaration& each : names_.file.module().declarations()) known.emplace_back(each.name.text);
    Names::unknown("type", lookup, type.at, known);
  }
  requireReadable(*declaration);
  const std::vector<std::string_view>& parameters = declaration->parameters;
  requireArity(parameters.size());
  if (declaration->form != Declaration::Form::synonym) return unifier_.of(headOf(*declaration), arguments);

  if (!expanding_.insert(declaration).second)
    type.at.fail("type error: the synonym " + printable(type.name) + " is defined in terms of itself");
  Ty expanded = read(declaration->body, *declaration, [&](const TypeSyntax& variable) {
    const auto found = std::ranges::find(parameters, variable.name);
    if (found == parameters.end())
      variable.at.fail("unknown type variable '" + printable(variable.name) + "'");
    return arguments[static_cast<std::size_t>(found - parameters.begin())];
  });
  expanding_.erase(declaration);
  return expanded;
}

Ty Declarations::read(haskell::Tokens tokens, const Declaration& within, const Variables& variables) {
  if (tokens.empty())
    placeOf(within, within.name).fail("syntax error: a type is missing in this declaration");
  haskell::Layout in(tokens, within.module->file());
  const haskell::Signature signature = haskell::readSignature(in);
  if (!in.atEnd()) in.expected("the end of the type");
  return convert(signature.type, sourceOf(within), variables);
}

Ty Declarations::typeOf(const haskell::Signature& signature, const haskell::Equations& from,
                        std::optional<Level> rigid) {
  std::map<std::string, Classes> classes;
  for (const TypeSyntax& each : signature.context) {
    const std::optional<Classes> named = classesNamed(haskell::unqualified(each.name));
    if (!named || each.arguments.size() != 1)
      each.at.fail("the class " + printable(each.name) + " is not read");
    classes[each.arguments[0].name] |= *named;
  }
  std::map<std::string, Ty> variables;
  return convert(signature.type, from, [&](const TypeSyntax& variable) {
    Ty& made = variables[variable.name];
    if (made == nullptr) {
      made = rigid ? unifier_.rigid(variable.name, *rigid, classes[variable.name])
                   : unifier_.variable(generic, classes[variable.name]);
    }
    return made;
  });
}

DataConstructor Declarations::declared(const TypeHead& head, const haskell::Alternative& alternative) {
  const Declaration& declaration = *head.declaration;
  std::map<std::string, Ty> variables;
  std::vector<Ty> parameters;
  const auto bind = [&](const TypeSyntax& variable) {
    const auto [entry, isNew] = variables.emplace(variable.name, unifier_.variable(generic));
    if (isNew) parameters.push_back(entry->second);
    return entry->second;
  };
  if (alternative.result.empty()) {
    for (const std::string_view name : declaration.parameters) bind({{}, std::string(name)});
  } else if (const Spine made = spineOf(read(alternative.result, declaration, bind));
             made.front->head != &head || made.arguments != parameters) {
    placeOf(declaration, alternative.result[0])
        .fail("a constructor must make its type on distinct variables: indexed types are not read");
  }
  if (parameters.size() != head.arity)
    placeOf(declaration, declaration.name).fail("the parameters of this type need distinct names");

  DataConstructor constructor{std::string(alternative.name.text), &head, 0, alternative.members.size(),
                              unifier_.of(head, parameters)};
  std::vector<Ty> fields;
  for (const haskell::Alternative::Member& member : alternative.members) {
    fields.push_back(read(member.type, declaration, [&](const TypeSyntax& variable) {
      if (!variables.contains(variable.name))
        variable.at.fail("'" + printable(variable.name) + "' is no parameter of the type, which is not read");
      return variables[variable.name];
    }));
    if (!member.label.empty()) constructor.labels.push_back(member.label);
  }
  for (; !fields.empty(); fields.pop_back()) constructor.scheme = arrow(fields.back(), constructor.scheme);
  if (alternative.isInfix) constructor.precedence = declaration.module->fixityOf(constructor.name).precedence;
  return constructor;
}

const std::vector<DataConstructor>& Declarations::constructorsOf(const TypeHead& head) {
  if (const auto known = constructors_.find(&head); known != constructors_.end()) return known->second;
  std::vector<DataConstructor> all;
  std::vector<Ty> parameters(head.arity);
  for (Ty& each : parameters) each = unifier_.variable(generic);
  Ty whole = unifier_.of(head, parameters);
  if (head.declaration != nullptr) {
    requireReadable(*head.declaration);
    for (const haskell::Alternative& alternative : haskell::alternativesOf(*head.declaration)) {
      all.push_back(declared(head, alternative));
      all.back().position = all.size() - 1;
    }
  } else if (head.name == "[]") {
    all = {{"[]", &head, 0, 0, whole}, {":", &head, 1, 2, arrow(parameters[0], arrow(whole, whole))}};
  } else if (head.name != "->") {
    for (; !parameters.empty(); parameters.pop_back()) whole = arrow(parameters.back(), whole);
    all = {{head.name, &head, 0, head.arity, whole}};
  }
  return constructors_[&head] = std::move(all);
}

const DataConstructor& Declarations::constructor(const haskell::Expr& name, const haskell::Equations& from) {
  if (name.name == ":") return constructorsOf(builtinHead("[]"))[1];
  if (isBuiltin(name.name)) return constructorsOf(builtinHead(name.name))[0];
  const Names::Lookup lookup = names_.lookup(name.name, from);
  for (const Index* index : {lookup.inFile ? &ofFile_ : nullptr, lookup.inPrelude ? &ofPrelude_ : nullptr}) {
    if (index == nullptr || !index->constructors.contains(lookup.name)) continue;
    const auto [first, end] = index->constructors.equal_range(lookup.name);
    const DataConstructor* found = nullptr;
    for (auto each = first; each != end; ++each) {
      const std::vector<DataConstructor>& all = constructorsOf(headOf(*each->second));
      if (found != nullptr) name.at.fail("two types have a constructor " + printable(lookup.name));
      found = &*std::ranges::find(all, lookup.name, &DataConstructor::name);
    }
    if (found != nullptr) return *found;
  }
  std::vector<std::string> known;
  for (const auto& entry : ofFile_.constructors) known.push_back(entry.first);
  Names::unknown("constructor", lookup, name.at, known);
}

std::vector<const DataConstructor*> Declarations::withField(std::string_view label) {
  std::vector<const DataConstructor*> found;
  const auto [first, end] = ofFile_.fields.equal_range(label);
  for (auto each = first; each != end; ++each) {
    if (each != first && each->second == std::prev(each)->second) continue;
    for (const DataConstructor& constructor : constructorsOf(headOf(*each->second))) {
      if (std::ranges::count(constructor.labels, label) > 0) found.push_back(&constructor);
    }
  }
  return found;
}

}  // namespace propcheck::core
