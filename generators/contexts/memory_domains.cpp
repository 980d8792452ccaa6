#include "generators/contexts/memory_domains.hpp"

#include "generators/contexts/memories.hpp"
#include "src/machine/variables.hpp"

namespace propcheck {
namespace {

/// Some registers are set twice, and some not at all.
Term drawMemory(Dice& dice) {
  Random& random = dice.random;
  const std::size_t count = random.percent(4) ? 0 : 1 + random.below(random.percent(15) ? 40 : 6);
  Term m = Empty();
  for (std::size_t i = 0; i < count; ++i) {
    const Int r = static_cast<Int>(random.below(count + 1)) + drawGap(random);
    m = Set(Reg{r}, Num(dice.literal()), m);
  }
  return m;
}

Reg setRegister(Random& random, Term m) {
  for (std::size_t skip = random.below(m.nodes() / 2); skip > 0; --skip) m = m[1];
  return m.is(Set) ? m.reg() : Reg{0};
}

Case draw(Dice& dice, MemoryCases cases) {
  Random& random = dice.random;
  const DrawValue value = [&] { return Num(dice.literal()); };
  const auto above = [&](Term m, std::size_t nearMisses) {
    return (random.percent(nearMisses) ? nearlyLargerMemory : largerMemory)(random, m, value);
  };
  Case in;
  const Term m = in[var::m] = cases == MemoryCases::empty ? Empty() : drawMemory(dice);
  if (cases == MemoryCases::empty) return in;
  if (cases == MemoryCases::chain) {
    in[var::m1] = above(m, 15);
    in[var::m2] = above(in[var::m1], 15);
    return in;
  }
  if (cases == MemoryCases::related) in[var::m1] = above(m, 25);

  Reg r = random.percent(85) ? setRegister(random, m)
                             : static_cast<Reg>(random.below(static_cast<std::size_t>(extent(m)) + 3));
  if (cases == MemoryCases::free) {
    const Int back = random.percent(25) ? 1 + static_cast<Int>(random.below(3)) : -drawGap(random);
    r = Reg{std::max<Int>(0, extent(m) - back)};
  }
  in[var::r] = Register(r);
  in[var::v] = value();
  return in;
}

std::vector<Variable> variablesOf(MemoryCases cases) {
  switch (cases) {
    case MemoryCases::empty: return {var::m};
    case MemoryCases::chain: return {var::m, var::m1, var::m2};
    case MemoryCases::related: return {var::m, var::m1, var::r, var::v};
    default: return {var::m, var::r, var::v};
  }
}

}  // namespace

DomainPointer memoryDomain(MemoryCases cases, bool twoModels) {
  DomainDefinition definition{memoryGrammar(), variablesOf(cases), [=](Dice& dice, Nodes, Term) {
                                Case in = draw(dice, cases);
                                if (twoModels)
                                  in[var::model] = dice.random.percent(50) ? OnDense() : OnSparse();
                                return in;
                              }};
  if (twoModels) definition.variables.push_back(var::model);
  if (cases == MemoryCases::empty) definition.admits = [](const Case& in) { return in[var::m].is(Empty); };
  return makeDomain(std::move(definition));
}

}  // namespace propcheck
