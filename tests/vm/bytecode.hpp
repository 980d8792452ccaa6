// A bytecode virtual machine for a part of JavaScript, with closures, classes and a collector. Its faults can
// be switched on one at a time, to see whether programs from a language file reach them.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace vm {

enum class Fault : std::uint8_t {
  none,
  blockLeavesUpvalueOpen,
  breakLeavesUpvalueOpen,
  returnLeavesParameterOpen,
  upvaluesAreNotShared,
  openUpvaluesAreUnsorted,
  outerUpvalueByPosition,
  closedUpvalueIsNotWritten,
  collectorSkipsClosedUpvalue,
  collectorSkipsReceiver,
  collectorSkipsInheritedMethod,
  methodHidesField,
  superOfReceiver,
  cacheIgnoresClass,
  returnInConstructorLosesThis
};
constexpr std::array<std::string_view, 15> faultNames{"none",
                                                      "block-leaves-upvalue-open",
                                                      "break-leaves-upvalue-open",
                                                      "return-leaves-parameter-open",
                                                      "upvalues-are-not-shared",
                                                      "open-upvalues-are-unsorted",
                                                      "outer-upvalue-by-position",
                                                      "closed-upvalue-is-not-written",
                                                      "collector-skips-closed-upvalue",
                                                      "collector-skips-receiver",
                                                      "collector-skips-inherited-method",
                                                      "method-hides-field",
                                                      "super-of-receiver",
                                                      "cache-ignores-class",
                                                      "return-in-constructor-loses-this"};

enum class Op : std::uint8_t {
  number,
  string,
  undefined,
  pop,
  closeUpvalue,
  getLocal,
  setLocal,
  getUpvalue,
  setUpvalue,
  getGlobal,
  setGlobal,
  getField,
  setField,
  add,
  subtract,
  less,
  jump,
  jumpIfFalse,
  closure,
  call,
  invoke,
  invokeSuper,
  construct,
  makeClass,
  inherit,
  method,
  leave,
  print,
  tick,
  bind
};

struct Instruction {
  Op op;
  std::int64_t operand = 0;
  std::string name{};
};

struct Capture {
  bool operator==(const Capture&) const = default;

  bool isLocal;
  std::int64_t index;
};

/// Slot 0 of its frame is the function itself or the receiver, and the parameters follow.
struct Function {
  std::vector<Instruction> code{};
  std::vector<Capture> captures{};
};

/// The first function is the script.
using Script = std::deque<Function>;

/// The scripts of the file's `test(function () { … });` calls. Throws std::runtime_error.
std::vector<Script> compile(std::string_view source, Fault fault);
/// What the script prints. An error ends it with a line that says so.
std::string run(const Script& script, Fault fault);

}  // namespace vm
