#include "src/haskell/instances.hpp"

#include <fmt/format.h>

#include "src/haskell/alternatives.hpp"

namespace propcheck::haskell {
namespace {

using Notation = Constructor::Notation;

constexpr std::size_t mostInstances = 2'000;

}  // namespace

Instances::Instances(const Types& types, const Type& start) : types_(types) {
  idOf(start);
  // Finding the forms of one may add others.
  std::size_t done = 0;
  for (; done < all_.size(); ++done) all_[done].forms = formsOf(all_[done].type);
  findValues();
}

InstanceId Instances::idOf(const Type& type) {
  std::string name = types_.nameOf(type);
  if (const auto known = ids_.find(name); known != ids_.end()) return known->second;
  if (all_.size() == mostInstances) throw Lack{"more than the limit of " + counted(mostInstances, "type")};
  all_.push_back({type, name, types_.isBuiltin(type)});
  return ids_[std::move(name)] = InstanceId{all_.size() - 1};
}

Form::Part Instances::partOf(const Type& type) {
  if (type.lack != nullptr) throw Lack(*type.lack);
  const Declaration* const declared = type.declaration;
  const std::size_t arity = declared != nullptr       ? declared->parameters.size()
                            : type.name == Type::list ? 1
                                                      : 0;
  if (type.name != Type::tuple && type.arguments.size() != arity)
    throw Lack{fmt::format("{} with {}", type.name, counted(arity, "argument"))};
  const bool isString = type.name == Type::list && type.arguments[0] == Type{"Char"};
  if (const auto operand = operandOfType(isString ? "Text" : type.name); operand && declared == nullptr)
    return {*operand, "", {}};
  return {{}, "", idOf(type)};
}

void Instances::addPart(Form& form, const std::string& label, const std::function<Type()>& type) {
  try {
    if (form.parts.size() == Constructor::maxFields) throw Lack{"more than the limit of 16 fields"};
    form.parts.push_back(partOf(type()));
    form.parts.back().label = label;
  } catch (Lack& lack) {
    form.lacks.push_back(std::move(lack));
  }
}

std::vector<Form> Instances::formsOf(const Type& type) {
  if (type.declaration != nullptr) return declaredForms(type);
  const bool isList = type.name == Type::list;
  Form form{isList ? ":" : "()", isList ? Notation::list : Notation::tuple};
  for (const Type& argument : type.arguments) addPart(form, "", [&] { return argument; });
  if (!isList) return {form};
  addPart(form, "", [&] { return type; });
  return {{"[]", Notation::list}, form};
}

std::vector<Form> Instances::declaredForms(const Type& type) {
  const Declaration& declared = *type.declaration;
  const Module& module = *declared.module;
  const bool isBuiltin = types_.isBuiltin(type);
  std::vector<Form> forms;
  for (const Alternative& alternative : alternativesOf(declared)) {
    const Notation notation = isBuiltin && type.name == "Maybe" ? Notation::optional
                              : alternative.isInfix             ? Notation::infix
                                                                : Notation::prefix;
    Form form{std::string(alternative.name.text), notation, module.fixityOf(alternative.name.text).precedence,
              isBuiltin ? "" : module.place(alternative.name)};
    Bindings bindings;
    if (alternative.result.empty()) {
      for (std::size_t i = 0; i < type.arguments.size(); ++i)
        bindings.emplace(declared.parameters[i], type.arguments[i]);
    } else if (std::optional<Bindings> matched = types_.match(alternative.result, module, type)) {
      bindings = std::move(*matched);
    } else {
      continue;
    }
    for (const Alternative::Member& member : alternative.members)
      addPart(form, member.label, [&] { return types_.resolve(member.type, module, bindings); });
    forms.push_back(std::move(form));
  }
  return forms;
}

void Instances::findValues() {
  const auto hasValues = [&](const Form::Part& part) {
    return !part.child || (*this)[*part.child].hasValues;
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (Instance& instance : all_) {
      for (Form& form : instance.forms) {
        if (form.isUsable || !form.lacks.empty() || !std::ranges::all_of(form.parts, hasValues)) continue;
        form.isUsable = instance.hasValues = changed = true;
      }
    }
  }
}

std::vector<InstanceId> Instances::reachable() const {
  std::vector<InstanceId> found{InstanceId::start};
  for (std::size_t done = 0; done < found.size();) {
    for (const Form& form : (*this)[found[done++]].forms) {
      for (const Form::Part& part : form.parts) {
        if (form.isUsable && part.child && std::ranges::count(found, *part.child) == 0)
          found.push_back(*part.child);
      }
    }
  }
  return found;
}

std::vector<Lack> Instances::lacksOf(const Form& form) const {
  std::vector<Lack> lacks;
  std::vector<InstanceId> empty;
  std::vector<const Form*> pending{&form};
  for (std::size_t done = 0; done < pending.size();) {
    const Form& next = *pending[done++];
    for (const Lack& lack : next.lacks) {
      if (std::ranges::count(lacks, lack.what, &Lack::what) == 0) lacks.push_back(lack);
    }
    for (const Form::Part& part : next.parts) {
      if (!part.child || (*this)[*part.child].hasValues || std::ranges::count(empty, *part.child) > 0)
        continue;
      empty.push_back(*part.child);
      for (const Form& inner : (*this)[*part.child].forms) pending.push_back(&inner);
    }
  }
  if (lacks.empty() && !empty.empty())
    lacks.push_back({(*this)[empty.back()].name + ", which has no finite value"});
  return lacks;
}

}  // namespace propcheck::haskell
