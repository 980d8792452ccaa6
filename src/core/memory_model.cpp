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
  // A file that names registers by number relies on its own `first` and `next`. Even so, registers are kept
  // apart from other numbers if they can be, since then they are drawn small and `next` never wraps.
  Reading numeric = model;
  numeric.registers = Registers::numeric;
  std::erase_if(numeric.replaced, [](const std::string& name) { return name == "first" || name == "next"; });
  Reading mixed = numeric;
  mixed.registers = Registers::integers;
  return {model, numeric, mixed, plain};
}

Reading withOwnMemory(const haskell::Equations& file, const Reading& reading) {
  return {true, reading.memoryType.empty() && saysRegIsInt(file) ? Registers::integers : Registers::own};
}

// A file's memory may be a function, so the laws speak only of what `get` gives. The registers are any two of
// the first 130, which shows one that wraps round at a power of two.
std::string lawsFor(const haskell::Equations& file, const Reading& reading) {
  std::string left = "get $r $m, get $s $m";
  std::string right = "$v, $w";
  if (replaces(reading, "free")) {
    left += ", get $s (free $r $m)";
    right += ", $w";
  }
  if (replaces(reading, "freeFrom")) {
    left += ", freeFrom $first empty, freeFrom ($next $first) (set $first $v empty), freeFrom $r $m";
    right += ", Prelude.True, Prelude.True, Prelude.False";
  }
  std::string laws = fmt::format(
      "memory-laws: Prelude.mod $i 130 Prelude./= Prelude.mod $j 130, "
      "Prelude.register' $first $next (Prelude.mod $i 130) = $r, "
      "Prelude.register' $first $next (Prelude.mod $j 130) = $s => "
      "let $m = set $r $v (set $s $w (Prelude.written' $first $next set empty $earlier)) in ({}) = ({})",
      left, right);
  const std::vector<std::string> own = replaceable(file, reading.memoryType);
  for (const auto& [name, otherwise] : {std::pair("first", "0"), {"next", "(Prelude.+ 1)"}}) {
    const bool isThere = reading.memoryType.empty() || std::ranges::count(own, name) > 0;
    laws = replaced(laws, fmt::format("${}", name), isThere ? name : otherwise);
  }
  // A name that the file defines would be no variable.
  for (const std::string variable : {"i", "j", "r", "s", "v", "w", "m", "earlier"}) {
    std::string name = variable;
    while (file.defines(name)) name += '\'';
    laws = replaced(laws, fmt::format("${}", variable), name);
  }
  return laws;
}

}  // namespace propcheck::core
