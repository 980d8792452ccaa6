// Faults in the memory models.
#include "properties/mutants/mutants.hpp"
#include "src/memory/dense.hpp"
#include "src/memory/sparse.hpp"

namespace propcheck {
namespace {

template <class M>
struct FreeFromSkipsFirst : M {
  bool freeFrom(Reg r) const { return r != M::first() && M::freeFrom(r); }
};

template <class M>
struct FreeFromAlways : M {
  bool freeFrom(Reg /*r*/) const { return true; }
};

template <class M>
struct FreeFromLooksAtOne : M {
  bool freeFrom(Reg r) const { return !M::get(r); }
};

template <class M>
struct SetKeepsOld : M {
  void set(Reg r, Term v) {
    if (!M::get(r)) M::set(r, v);
  }
};

template <class M>
struct BelowAlways : M {
  bool below(const M& /*other*/) const { return true; }
};

template <class M>
struct BelowIgnoresValues : M {
  bool below(const M& other) const { return std::ranges::includes(other.registers(), M::registers()); }
};

template <class M>
struct BelowByOneRegister : M {
  bool below(const M& other) const {
    return M::below(other) && other.registers().size() <= M::registers().size() + 1;
  }
};

template <class M>
struct BelowStrictly : M {
  bool below(const M& other) const { return M::below(other) && !other.below(*this); }
};

template <class M>
struct BelowAsPrefix : M {
  bool below(const M& other) const {
    const auto own = M::registers();
    return M::below(other) && std::ranges::mismatch(own, other.registers()).in1 == own.end();
  }
};

struct SixtyFourRegisters : Dense {
  static Reg wrapped(Reg r) { return Reg{static_cast<Int>(r) % 64}; }
  void set(Reg r, Term v) { Dense::set(wrapped(r), v); }
  Term get(Reg r) const { return Dense::get(wrapped(r)); }
};

struct FreeLeavesZero : Dense {
  void free(Reg r) { set(r, Num(0)); }
};

struct TruncateKeepsOneMore : Dense {
  void truncate(Reg r) { Dense::truncate(next(r)); }
};

struct TruncateTestsRegister : Dense {
  void truncate(Reg r) {
    if (get(r)) Dense::truncate(r);
  }
};

struct Fault {
  const char* name;
  const char* description;
  MemoryModel model;
};

template <Memory M>
Fault fault(const char* name, const char* description) {
  return {name, description, memoryModel<M>("")};
}

/// Those that the laws of both papers catch.
template <class M>
std::vector<Fault> basicFaults() {
  return {fault<FreeFromSkipsFirst<M>>("free-from-skips-first", "freeFrom never holds of the first register"),
          fault<FreeFromLooksAtOne<M>>("free-from-looks-at-one", "freeFrom looks at r and no further"),
          fault<SetKeepsOld<M>>("set-keeps-old-value", "set inserts, but never overwrites")};
}

template <class M>
std::vector<Fault> allFaults() {
  std::vector<Fault> faults = basicFaults<M>();
  faults.insert(
      faults.end(),
      {fault<FreeFromAlways<M>>("free-from-always-yes", "freeFrom holds of every memory"),
       fault<BelowAlways<M>>("below-always-yes", "⊑ relates all memories"),
       fault<BelowIgnoresValues<M>>("below-ignores-values", "⊑ compares only which registers are set"),
       fault<BelowByOneRegister<M>>("below-by-one-register", "⊑ allows only one more register"),
       fault<BelowAsPrefix<M>>("below-as-prefix", "⊑ allows more registers only at the end")});
  return faults;
}

void plantInModel(Mutants& all, const std::string& subject, std::vector<Fault> faults) {
  for (Fault& fault : faults) {
    fault.model.name = subject;
    all.push_back(
        {subject + "/" + fault.name, fault.description, [model = fault.model] { return checksOf(model); }});
  }
}

void plantInPair(Mutants& all, const std::string& subject, const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) Planter(all, subject).memory(fault.name, fault.description, fault.model);
}

}  // namespace

void addMemoryMutants(Mutants& all) {
  plantInModel(all, denseModel().name, allFaults<Dense>());
  plantInModel(all, denseModel().name,
               {fault<SixtyFourRegisters>("sixty-four-registers", "register 64 is register 0 again"),
                fault<BelowStrictly<Dense>>("below-strictly", "⊑ demands one more register")});
  plantInModel(all, sparseModel().name, allFaults<Sparse>());
  for (const char* pair : {"cleanup", "cleanup-vars"}) {
    plantInPair(all, pair, basicFaults<Dense>());
    plantInPair(
        all, pair,
        {fault<FreeLeavesZero>("free-leaves-zero", "free stores 0 instead of emptying the register")});
  }
  plantInPair(
      all, "lambda-frames",
      {fault<TruncateKeepsOneMore>("truncate-keeps-one-more", "truncate r keeps r itself"),
       fault<TruncateTestsRegister>("truncate-tests-register", "truncate r does nothing if r is free")});
}

}  // namespace propcheck
