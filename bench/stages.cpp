// Google Benchmark cases for each stage of Specification 4, on the cases that the check itself draws; and for
// typed terms.
#include <benchmark/benchmark.h>

#include "generators/contexts/pair_domains.hpp"
#include "generators/language/domain.hpp"
#include "properties/catalogue.hpp"
#include "src/harness/minimise.hpp"
#include "src/harness/search.hpp"
#include "src/machine/exec.hpp"
#include "src/machine/variables.hpp"

namespace propcheck {
namespace {

const Catalogue& catalogue() {
  static const Catalogue all = builtinCatalogue();
  return all;
}

Check spec4(const std::vector<Check>& checks) {
  return *std::ranges::find(checks, "exceptions/spec4", &Check::id);
}

Case drawCase(const Check& check, std::uint64_t index) {
  Random random(Seed{1}, CaseIndex{index});
  return check.domain->draw(random, defaultSize, Term());
}

/// Times `stage(prepare(case))`, over more cases than a branch predictor can learn.
template <class Prepare, class Stage>
void measure(benchmark::State& state, Prepare prepare, Stage stage) {
  const ArenaScope scope;
  const Check check = spec4(catalogue().checks);
  std::vector<std::pair<Nodes, std::invoke_result_t<Prepare, Case>>> inputs;
  for (std::uint64_t index = 0; index < 8192; ++index) {
    const Case in = drawCase(check, index);
    inputs.emplace_back(in[var::x].nodes(), prepare(in));
  }
  std::size_t next = 0;
  Nodes nodes = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const ArenaScope inner;
    const auto& [size, input] = inputs[next++ % inputs.size()];
    benchmark::DoNotOptimize(stage(input));
    nodes += size;
  }
  state.counters["nodes"] = {static_cast<double>(nodes), benchmark::Counter::kIsRate};
}

void generating(benchmark::State& state) {
  const Check check = spec4(catalogue().checks);
  std::uint64_t index = 0;
  measure(state, [&](const Case&) { return index++; }, [&](std::uint64_t i) { return drawCase(check, i); });
}

void compiling(benchmark::State& state) {
  const Pair pair = builtinPair("exceptions");
  measure(state, [](const Case& in) { return Expr(in[var::x]); }, [&](Expr x) { return compile(pair, x); });
}

void executing(benchmark::State& state) {
  const LaidOutPair pair(builtinPair("exceptions"));
  const auto prepare = [&](const Case& in) {
    return std::pair(compile(pair, Expr(in[var::x])), configurationOf(pair, in));
  };
  measure(state, prepare,
          [&](const auto& input) { return exec(pair, input.first, input.second, 10'000).steps; });
}

void comparing(benchmark::State& state) {
  const LaidOutPair pair(builtinPair("exceptions"));
  const auto prepare = [&](const Case& in) {
    const auto end = [&] {
      return exec(pair, compile(pair, Expr(in[var::x])), configurationOf(pair, in), 10'000).s;
    };
    return std::pair(end(), end());
  };
  measure(state, prepare, [&](const auto& ends) { return pair.below(ends.first, ends.second); });
}

/// From the first failure to the certificate.
void shrinking(benchmark::State& state) {
  const Check check = spec4(findMutant(catalogue(), "exceptions/body-reuses-register").checks());
  const std::optional<Failure> failure = search(check, {.seed = Seed{1}}).failure;
  if (!failure) return state.SkipWithError("the mutant survived");
  for ([[maybe_unused]] const auto iteration : state)
    benchmark::DoNotOptimize(minimise(check, failure->sample, defaultSize));
}

void drawTerms(benchmark::State& state, const DomainPointer& domain, Nodes size) {
  std::uint64_t index = 0;
  Nodes nodes = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const ArenaScope scope;
    Random random(Seed{1}, CaseIndex{index++});
    nodes += domain->draw(random, size, Term())[domain->principal()].nodes();
  }
  state.counters["nodes"] = {static_cast<double>(nodes), benchmark::Counter::kIsRate};
}

Nodes sizeOf(const benchmark::State& state) { return static_cast<Nodes>(state.range(0)); }

DomainPointer lambdaPrograms() {
  return language::programsOf(language::loadLanguage(PROPCHECK_EXAMPLES "/languages/lambda.lang"));
}

void lambdaByHand(benchmark::State& state) {
  drawTerms(state, PairDomains(builtinPair("lambda")).closedExpressions(0), defaultSize);
}

void lambdaFromFile(benchmark::State& state) { drawTerms(state, lambdaPrograms(), sizeOf(state)); }

void cFromFile(benchmark::State& state) {
  drawTerms(state, language::programsOf(language::loadLanguage("c")), sizeOf(state));
}

/// The passes on 32 failures, of a fault that needs a number of sums in proportion to the size.
void shrinkingTyped(benchmark::State& state) {
  const auto judge = [least = sizeOf(state) / 12, x = lambdaPrograms()->principal()](const Case& in,
                                                                                     Observer&) {
    Nodes sums = 0;
    forEachSubterm(in[x], [&](Term part) { sums += part.constructor().name == "Add" ? 1 : 0; });
    return sums < least ? Verdict::holds() : Verdict::fails();
  };
  const Check check{.id = "sums", .statement = "", .source = "", .domain = lambdaPrograms(), .judge = judge};
  std::vector<Sample> failures;
  for (std::uint64_t seed = 1; seed <= 32; ++seed) {
    if (const auto failure = search(check, {.seed = Seed{seed}, .size = sizeOf(state)}).failure)
      failures.push_back(failure->sample);
  }
  for ([[maybe_unused]] const auto iteration : state) {
    for (const Sample& failure : failures) benchmark::DoNotOptimize(reduce(check, failure, {}, {}));
  }
}

BENCHMARK(lambdaByHand);
BENCHMARK(lambdaFromFile)->Arg(defaultSize)->Arg(10 * defaultSize);
BENCHMARK(cFromFile)->Arg(defaultSize)->Arg(10 * defaultSize);
BENCHMARK(shrinkingTyped)->Arg(defaultSize)->Arg(10 * defaultSize)->Unit(benchmark::kMillisecond);
BENCHMARK(generating);
BENCHMARK(compiling);
BENCHMARK(executing);
BENCHMARK(comparing);
BENCHMARK(shrinking)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace propcheck
