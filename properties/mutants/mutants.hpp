// Known faults: the harness's own test. Each overrides one equation of a reference from outside.
#pragma once

#include <propcheck/pairs.hpp>

#include "properties/catalogue.hpp"

namespace propcheck {

using Mutants = std::vector<Mutant>;

void addMemoryMutants(Mutants& all);
void addRegisterMachineMutants(Mutants& all);
void addVariationMutants(Mutants& all);
void addTypedMutants(Mutants& all);
void addClauseMutants(Mutants& all);

/// Plants faults in one built-in pair.
class Planter {
 public:
  Planter(Mutants& all, std::string pair) : all_(all), pair_(std::move(pair)) {}

  /// Gives null code to leave an expression to the reference.
  using Comp = Code (*)(const Compiler& comp, Expr x, Reg r, Code c);
  /// These get the reference, for what they do not change.
  using Step = Next (*)(const Pair& reference, Code c, Conf& s);
  using Fail = Next (*)(const Pair& reference, Conf& s);

  void comp(const char* name, const char* description, Opcode op, Comp equation);
  void step(const char* name, const char* description, Opcode op, Step equation);
  void fail(const char* name, const char* description, Fail equation);
  void order(const char* name, const char* description, bool (*below)(const Conf&, const Conf&));
  /// The order, blind to one component.
  void orderIgnoring(const char* name, const char* description, Term Conf::* component);
  void memory(const char* name, const char* description, const MemoryModel& model);

  // Faults that suit many pairs.
  void addReusesRegister();
  void emptyReadsAsZero();
  void failTestsRegister();

 private:
  void plant(const char* name, const char* description, const std::function<void(Pair&)>& change);

  Mutants& all_;
  std::string pair_;
};

}  // namespace propcheck
