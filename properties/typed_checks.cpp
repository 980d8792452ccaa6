#include "generators/expressions/typed_domains.hpp"
#include "properties/catalogue.hpp"
#include "specs/typed.hpp"

namespace propcheck {
namespace {

using namespace typed;
namespace v = typed::var;

struct Entry {
  const char* name;
  const char* section;
  const char* statement;
  Statement holds;
  std::vector<Variable> variables;
  bool runsCode = false;
};

std::vector<Check> checksOfEntries(const std::string& subject, const Chain& chain,
                                   DomainPointer (*domain)(std::vector<Variable>),
                                   const std::vector<Entry>& entries) {
  const auto shared = std::make_shared<const Chain>(chain);
  std::vector<Check> checks;
  for (const Entry& entry : entries) {
    Check& check =
        checks.emplace_back(Check{.id = subject + "/" + entry.name,
                                  .statement = entry.statement,
                                  .source = cite("Swierstra", entry.section),
                                  .domain = domain(entry.variables),
                                  .judge = [shared, holds = entry.holds](const Case& in, Observer& observer) {
                                    return withinFuel(holds, *shared, in, observer);
                                  }});
    if (entry.runsCode) check.rules = check.domain->grammar.sort("Code").constructors;
  }
  return checks;
}

}  // namespace

std::vector<Check> typedChecks(const Chain& chain) {
  return checksOfEntries(
      "typed", chain, typedDomain,
      {
          {"alpha-gamma-inverse", "2.2", "v = γ t (α t v)", alphaGammaInverse, {v::type, v::value, v::stack}},
          {"gamma-alpha-inverse",
           "2.2",
           "α t (γ t v) ξ = v ξ",
           gammaAlphaInverse,
           {v::type, v::value, v::stack}},
          {"stack-eval", "2.3", "α (eval x) ξ = stack-eval x ξ", stackEvalCorrect, {v::x, v::type, v::stack}},
          {"cps", "2.4", "k (stack-eval x) = stack-cps x k", cpsCorrect, {v::x, v::k, v::type, v::stack}},
          {"comp",
           "2.5",
           "exec (compile-acc x c) ξ = exec c (stack-eval x, ξ)",
           compCorrect,
           {v::x, v::c, v::type, v::stack},
           true},
          {"compile",
           "2.5",
           "exec (compile x) ξ = α (eval x) ξ",
           compileCorrect,
           {v::x, v::type, v::stack},
           true},
          {"to-cps",
           "2.5",
           "toCPS (compile-acc x c) k = stack-cps x (toCPS c ∘ apply-c k)",
           toCpsCorrect,
           {v::x, v::c, v::k, v::type, v::stack}},
          {"abstract-machine",
           "2.6",
           "exec-cps x k ξ = continue k (stack-eval x) ξ",
           abstractMachineCorrect,
           {v::x, v::frames, v::type, v::stack}},
      });
}

std::vector<Check> stlcChecks(const Chain& chain) {
  const std::vector<Variable> open{v::x, v::env, v::type, v::stack};
  const std::vector<Variable> subsets{v::subset1, v::subset2, v::env};
  return checksOfEntries(
      "stlc", chain, stlcDomain,
      {
          {"stack-eval", "4", "α (eval x env) ξ = stack-eval x (mapEnv α env) ξ", termStackEvalCorrect, open},
          {"optimised", "5", "stack-eval (forget x) env ξ = stack-eval-opt x (restrict (variables x) env) ξ",
           optimisedCorrect, open},
          {"projection1", "5", "restrict d1 env = π1 d1 d2 (restrict (d1 ∪ d2) env)", firstProjection,
           subsets},
          {"projection2", "5", "restrict d2 env = π2 d1 d2 (restrict (d1 ∪ d2) env)", secondProjection,
           subsets},
          {"forget", "5", "forget (annotate x) = x", forgetAnnotation, {v::x}},
          {"occurring", "5", "stack-eval-opt gives each subterm as many values as it has free variables",
           holdsOnlyOccurring, open},
      });
}

}  // namespace propcheck
