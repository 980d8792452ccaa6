#include "src/core/memory_model.hpp"

namespace propcheck::core {
namespace {

using Registers = Reading::Registers;

const haskell::Signature* signatureOf(const haskell::Equations& file, std::string_view name) {
  try {
    const haskell::Binding* const binding = file.find(name);
    return binding == nullptr ? nullptr : binding->signature.get();
  } catch (const Error&) {
    return nullptr;
  }
}

/// The type that the file declares for its memories, if it has the three operations on them.
std::string ownMemoryType(const haskell::Equations& file) {
  if (!file.defines("empty") || !file.defines("set") || !file.defines("get")) return "";
  const haskell::Signature* const signature = signatureOf(file, "empty");
  const std::string name = signature != nullptr ? signature->type.name : "Mem";
  return file.module().find(name) != nullptr ? name : "";
}

/// "RvMM" for `Reg -> Int -> Mem -> Mem`.
std::string shapeOf(const haskell::TypeSyntax& type, const std::string& memory) {
  if (type.name == "->") return shapeOf(type.arguments[0], memory) + shapeOf(type.arguments[1], memory);
  return type.name == "Reg" ? "R" : type.name == (memory.empty() ? "Mem" : memory) ? "M" : "v";
}

/// The definitions that have a name of the model, and also its type.
std::vector<std::string> replaceable(const haskell::Equations& file, const std::string& memory) {
  constexpr std::array<std::string_view, modelNames.size()> shapes{"M", "RvMM", "RMv", "RMM",
                                                                   "R", "RR",   "RMv"};
  std::vector<std::string> names;
  for (std::size_t i = 0; i < modelNames.size(); ++i) {
    const haskell::Signature* const signature = signatureOf(file, modelNames.at(i));
    if (signature != nullptr ? shapeOf(signature->type, memory) == shapes.at(i)
                             : file.defines(modelNames.at(i)) && !memory.empty())
      names.emplace_back(modelNames.at(i));
  }
  return names;
}

bool saysRegIsInt(const haskell::Equations& file) {
  const haskell::Declaration* const reg = file.module().find("Reg");
  return reg != nullptr && reg->form == haskell::Declaration::Form::synonym && reg->body.size() == 1 &&
         reg->body[0].text.starts_with("Int");
}

bool mentionsModel(const haskell::Equations& file, const std::vector<std::string>& statements) {
  const auto isOfModel = [&](const Token& word) {
    if (word.is("Mem") || word.is("Memory") || word.is("Reg"))
      return file.module().find(word.text) == nullptr;
    return (word.is("set") || word.is("get") || word.is("freeFrom")) && !file.defines(word.text);
  };
  return std::ranges::any_of(file.module().tokens(), isOfModel) ||
         std::ranges::any_of(statements, [&](const std::string& text) {
           return std::ranges::any_of(haskell::tokensOf(text, file.module().file()), isOfModel);
         });
}

bool replaces(const Reading& reading, std::string_view name) {
  return std::ranges::count(reading.replaced, name) > 0;
}

}  // namespace

std::vector<Reading> readingsOf(const haskell::Equations& file, const std::vector<std::string>& statements) {
  const Reading plain{mentionsModel(file, statements)};
  Reading model{true, Registers::abstract, ownMemoryType(file)};
  model.replaced = replaceable(file, model.memoryType);
  const bool standsIn = !model.memoryType.empty() && file.module().find("Reg") != nullptr &&
                        replaces(model, "empty") && replaces(model, "set") && replaces(model, "get");
  if (!standsIn && (!plain.hasModel || file.defines("set") || file.defines("get"))) return {plain};
  if (!saysRegIsInt(file)) return {model, plain};
  // Registers that are kept apart from numbers are drawn small, so that `next` never wraps.
  Reading mixed = model;
  model.registers = Registers::numeric;
  mixed.registers = Registers::integers;
  return {model, mixed, plain};
}

Reading withOwnMemory(const haskell::Equations& file, const Reading& reading) {
  return {true, reading.memoryType.empty() && saysRegIsInt(file) ? Registers::integers : Registers::own};
}

// A file's memory may be a function, so the laws speak only of what `get` gives.
std::string lawsFor(const Reading& reading) {
  std::string left = "get r m, get r' m";
  std::string right = "v, v'";
  if (replaces(reading, "free")) {
    left += ", get r' (free r m)";
    right += ", v'";
  }
  if (replaces(reading, "freeFrom")) {
    left += ", freeFrom first empty, freeFrom (next first) (set first v empty), freeFrom r m";
    right += ", Prelude.True, Prelude.True, Prelude.False";
  }
  const std::string registers =
      replaces(reading, "first") && replaces(reading, "next")
          ? "first next"
          : fmt::format("{} {}", replaces(reading, "first") || reading.memoryType.empty() ? "first" : "0",
                        replaces(reading, "next") || reading.memoryType.empty() ? "next" : "(Prelude.+ 1)");
  return fmt::format(
      "memory-laws: Prelude.mod i 8 Prelude./= Prelude.mod j 8, Prelude.register' {0} i = r, "
      "Prelude.register' {0} j = r' => "
      "let m = set r v (set r' v' (Prelude.written' {0} set empty earlier)) in ({1}) = ({2})",
      registers, left, right);
}

}  // namespace propcheck::core
