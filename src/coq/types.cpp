// A theory's types, with their sizes, their equality and their order.
#include "src/coq/writer.hpp"
#include "src/support/text.hpp"

namespace propcheck::coq {
namespace {

/// The library's type for one of the Prelude's.
std::string libraryName(const Type& type) {
  static const std::map<std::string_view, std::string_view> names{
      {"[]", "list"},   {"Maybe", "option"},        {"Either", "sum"},
      {"Bool", "bool"}, {"Ordering", "comparison"}, {"()", "unit"}};
  const auto found = names.find(type.head);
  return std::string(found != names.end() ? found->second : "prod");
}

/// The function on the arguments. Coq's tuples are nested pairs.
std::string appliedTo(const std::string& function, const std::vector<std::string>& arguments) {
  if (arguments.size() < 2)
    return arguments.empty() ? function : fmt::format("({} {})", function, arguments[0]);
  std::string whole = arguments[0];
  for (std::size_t i = 1; i < arguments.size(); ++i)
    whole = fmt::format("({} {} {})", function, whole, arguments[i]);
  return whole;
}

std::string fieldName(char letter, std::size_t position) {
  return fmt::format("{}_{}", letter, position + 1);
}

}  // namespace

std::vector<const Type*> Writer::partsOf(const Type& type) const {
  std::vector<const Type*> parts = isInductive(type) ? std::vector<const Type*>() : type.arguments;
  for (const Constructor* each : definitions_.constructorsOf(type))
    parts.insert(parts.end(), each->fields.begin(), each->fields.end());
  return parts;
}

void Writer::collect(const Type& type) {
  if (prover::contains(types_, &type)) return;
  types_.push_back(&type);
  for (const Type* part : partsOf(type)) collect(*part);
}

std::string Writer::type(const Type& type) {
  if (isInductive(type))
    return global_.of(&type, type.isDeclared ? type.name : "Function " + replaced(type.name, "->", "to"));
  std::vector<std::string> arguments;
  arguments.reserve(type.arguments.size());
  for (const Type* each : type.arguments) arguments.push_back(this->type(*each));
  switch (type.kind) {
    case Type::Kind::wrappingInteger: return "Int";
    case Type::Kind::reg: return "Reg";
    case Type::Kind::memory: return appliedTo("Memory", arguments);
    case Type::Kind::data:
      return type.isTuple() && !arguments.empty() ? "(" + join(arguments, " * ") + ")"
                                                  : appliedTo(libraryName(type), arguments);
    default: return "Z";
  }
}

std::string Writer::generic(Generic which, const Type& type) {
  constexpr std::array<std::string_view, 5> words{"size", "equal", "below", "below_reflexive",
                                                  "below_transitive"};
  const std::string_view word = words.at(static_cast<std::size_t>(which));
  const bool isOrder = which >= Generic::below;
  if (isOrder && type.kind == Type::Kind::memory) return std::string(word);
  if (which == Generic::size &&
      (type.kind != Type::Kind::data || (!type.isDeclared && type.arguments.empty())))
    return "no_size";
  if (isOrder || type.isDeclared) {
    const auto [entry, isNew] = needed_.emplace(which, &type);
    const void* const function = &*entry;
    // Its definition needs those of the fields.
    for (const Type* part : isNew ? partsOf(type) : std::vector<const Type*>()) {
      if (!isOrder || prover::holdsMemory(*part)) generic(which, *part);
    }
    if (isNew && isOrder) generic(Generic::below, type);
    return global_.of(function, fmt::format("{}_for {}", word, type.name));
  }
  if (type.isScalar()) return type.kind == Type::Kind::wrappingInteger ? "int_equal" : "Z.eq_dec";
  if (type.isBoolean()) return "bool_dec";
  std::vector<std::string> arguments;
  arguments.reserve(type.arguments.size());
  for (const Type* each : type.arguments) arguments.push_back(generic(which, *each));
  return appliedTo(fmt::format("{}_{}", type.kind == Type::Kind::memory ? "memory" : libraryName(type), word),
                   arguments);
}

std::string Writer::numbered(const Constructor& constructor, char letter) {
  std::vector<std::string> fields;
  fields.reserve(constructor.fields.size());
  for (std::size_t i = 0; i < constructor.fields.size(); ++i) fields.push_back(fieldName(letter, i));
  return bare(constructed(constructor, fields));
}

std::string Writer::inductive(const Type& type) {
  std::string text = this->type(type) + " : Type :=";
  for (const Constructor* each : definitions_.constructorsOf(type)) {
    text += "\n| " + constructed(*each, {});
    for (const Type* field : each->fields) text += " (_ : " + bare(this->type(*field)) + ")";
  }
  return text;
}

std::string Writer::sizeFunction(const Type& type) {
  std::string text = fmt::format("{} (x_0 : {}) {{struct x_0}} : nat :=\n  match x_0 with",
                                 generic(Generic::size, type), this->type(type));
  for (const Constructor& each : type.constructors) {
    text += "\n  | " + numbered(each, 'x') + " => 1";
    for (std::size_t i = 0; i < each.fields.size(); ++i) {
      if (const std::string size = generic(Generic::size, *each.fields[i]); size != "no_size")
        text += " + " + size + " " + fieldName('x', i);
    }
  }
  return text + "\n  end%nat";
}

std::string Writer::equalities(const std::vector<const Type*>& group) {
  std::vector<std::string> heads;
  std::set<std::string> fields{"fail"};
  for (const Type* each : group) {
    heads.push_back(fmt::format("{} (x_0 y_0 : {}) {{struct x_0}} : {{x_0 = y_0}} + {{x_0 <> y_0}}",
                                generic(Generic::equal, *each), type(*each)));
    for (const Type* part : partsOf(*each)) fields.insert("apply " + generic(Generic::equal, *part));
  }
  return fmt::format("Fixpoint {}.\nProof. all: decide equality; first [{}]. Defined.\n\n",
                     join(heads, "\nwith "), join({fields.begin(), fields.end()}, " | "));
}

std::string Writer::order(const Type& type) {
  const std::string below = generic(Generic::below, type);
  std::string text = fmt::format("Fixpoint {} (x_0 y_0 : {}) {{struct x_0}} : Prop :=\n  match x_0, y_0 with",
                                 below, bare(this->type(type)));
  for (const Constructor& each : type.constructors) {
    text += fmt::format("\n  | ({}), ({}) => ", numbered(each, 'x'), numbered(each, 'y'));
    for (std::size_t i = 0; i < each.fields.size(); ++i) {
      text += prover::holdsMemory(*each.fields[i])
                  ? fmt::format("{} {} {} /\\ ", generic(Generic::below, *each.fields[i]), fieldName('x', i),
                                fieldName('y', i))
                  : fmt::format("{} = {} /\\ ", fieldName('x', i), fieldName('y', i));
    }
    text += "True";
  }
  text += type.constructors.size() > 1 ? "\n  | _, _ => False\n  end.\n\n" : "\n  end.\n\n";

  for (const Generic law : {Generic::reflexive, Generic::transitive}) {
    if (!needed_.contains({law, &type})) continue;
    std::vector<std::string> ofFields{"eq_trans"};
    for (const Type* part : partsOf(type)) {
      if (part != &type && prover::holdsMemory(*part))
        ofFields.push_back(part->kind == Type::Kind::memory
                               ? fmt::format("(@{} {})", generic(law, *part), this->type(*part->arguments[0]))
                               : generic(law, *part));
    }
    std::string tuple = "?";
    for (std::size_t i = 1; i < type.arguments.size(); ++i) tuple = fmt::format("[{} ?]", tuple);
    const std::string first = type.isTuple() ? "intros " + tuple : "intros x_0; induction x_0";
    const std::string other = type.isTuple() ? tuple : "[]";
    text += fmt::format("Lemma {} : forall {}.\nProof. {}{}; cbn [{}]; intuition eauto using {}. Qed.\n\n",
                        generic(law, type),
                        law == Generic::reflexive
                            ? fmt::format("x_0, {} x_0 x_0", below)
                            : fmt::format("x_0 y_0 z_0, {0} x_0 y_0 -> {0} y_0 z_0 -> {0} x_0 z_0", below),
                        first, law == Generic::reflexive ? "" : fmt::format("; intros {0} {0}", other), below,
                        join(ofFields, ", "));
  }
  return text;
}

/// Types that hold one another are declared together, after all the others that they hold.
std::string Writer::declarations() {
  std::map<const Type*, std::vector<const Type*>> within;
  for (const Type* each : types_) {
    std::vector<const Type*>& found = within[each] = {each};
    for (std::size_t done = 0; done < found.size();) {
      for (const Type* part : partsOf(*found[done++])) {
        if (!prover::contains(found, part)) found.push_back(part);
      }
    }
  }
  std::vector<const Type*> rest = types_;
  std::ranges::stable_sort(rest, {}, [&](const Type* each) { return within[each].size(); });
  std::string types;
  std::string functions;
  while (!rest.empty()) {
    std::vector<const Type*> group;
    std::ranges::copy_if(rest, std::back_inserter(group),
                         [&](const Type* each) { return prover::contains(within[rest[0]], each); });
    std::erase_if(rest, [&](const Type* each) { return prover::contains(group, each); });
    std::vector<std::string> inductives;
    std::vector<std::string> sizes;
    std::vector<const Type*> compared;
    for (const Type* each : group) {
      if (isInductive(*each)) inductives.push_back(inductive(*each));
      if (needed_.contains({Generic::size, each})) sizes.push_back(sizeFunction(*each));
      if (needed_.contains({Generic::equal, each})) compared.push_back(each);
      if (needed_.contains({Generic::below, each})) functions += order(*each);
    }
    if (!inductives.empty()) types += "Inductive " + join(inductives, "\nwith ") + ".\n\n";
    if (!sizes.empty()) functions += "Fixpoint " + join(sizes, "\nwith ") + ".\n\n";
    if (!compared.empty()) functions += equalities(compared);
  }
  return types + functions;
}

}  // namespace propcheck::coq
