#include "properties/external_checks.hpp"

#include "generators/contexts/pair_domains.hpp"
#include "properties/differential.hpp"
#include "specs/correctness.hpp"
#include "src/external/line_server.hpp"
#include "src/harness/health.hpp"
#include "src/machine/variables.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

/// While one lasts, this thread's requests for code are sent ahead. Only a statement knows what it will ask,
/// so it is first run with the pair's own compiler, to note the requests.
struct CodeAhead {
  CodeAhead() { current = this; }
  CodeAhead(const CodeAhead&) = delete;
  CodeAhead& operator=(const CodeAhead&) = delete;
  ~CodeAhead() { current = nullptr; }

  static inline thread_local CodeAhead* current = nullptr;
  bool isNoting = true;
  std::vector<Request> requests;
  std::unordered_map<std::string, Answer> answers;
};

Answer answerTo(const Request& request, const Implementation& compiler) {
  if (const CodeAhead* ahead = CodeAhead::current; ahead != nullptr && ahead->answers.contains(request.line))
    return ahead->answers.at(request.line);
  Observer observer;
  return compiler.answerTo(request, observer);
}

JudgeBatch sendingAhead(const Check& check, const Implementation& compiler) {
  return [check, compiler](std::span<const Case> cases, Observer& observer, const TakeVerdict& take) {
    CodeAhead ahead;
    for (const Case& in : cases) {
      const ArenaScope scope;
      Observer ignored;
      judge(check, in, ignored);
    }
    ahead.isNoting = false;
    compiler.ask(ahead.requests, observer, [&](std::span<Answer> answers) {
      for (std::size_t i = 0; i < answers.size(); ++i)
        ahead.answers[ahead.requests[i].line] = std::move(answers[i]);
      return false;
    });
    for (const Case& in : cases) {
      const ArenaScope scope;
      if (!take(judge(check, in, observer), {})) return;
    }
  };
}

Outcome outcomeOf(const std::string& meaning) {
  if (meaning.starts_with("stuck")) return Outcome::undefined;
  if (meaning == "out of fuel") return Outcome::outOfFuel;
  if (meaning == "uncaught") return Outcome::threw;
  return meaning == "closure" ? Outcome::closure : Outcome::number;
}

}  // namespace

std::vector<Check> compilerChecks(const Pair& pair, const std::string& command,
                                  const Connection& connection) {
  const Wire wire = connection.wire;
  const Implementation compiler = lineServer({"--compiler", Side::subject, command, connection});
  const auto health = std::make_shared<HealthCheck>(
      PairDomains(pair).closedExpressions(0), std::nullopt, compiler,
      [wire, pair](Term x) { return encode(wire, Expr(x), Reg{0}, pair.end()); });

  Pair theirs = pair;
  // The program's `next` is + 1. Both places are filled, so that saved cases serve either compiler.
  std::ranges::fill(theirs.models, denseModel());
  theirs.comp = [compiler, health, wire, pair](const Compiler&, Expr x, Reg r, Code c) {
    const Request request{x, encode(wire, x, r, c)};
    if (CodeAhead* const ahead = CodeAhead::current; ahead != nullptr && ahead->isNoting) {
      ahead->requests.push_back({Term(), request.line});
      return Compiler(pair)(x, r, c);
    }
    Answer answer = answerTo(request, compiler);
    if (answer.isValue()) {
      try {
        const Code code(decodeTerm(wire, pair.grammar, "Code", answer.text));
        health->noteAnswered(request);
        return code;
      } catch (const Error& error) {
        answer.trouble = "answered with something that is no code: " + printable(error.what());
        answer.details.insert(answer.details.begin(), {"request", excerpt(request.line, 240)});
      }
    }
    if (!answer.text.empty())
      answer.details.insert(answer.details.begin() + 1, {"answer", excerpt(answer.text, 240)});
    throw Refuted{troubleOf(compiler.name, answer), symptomOf(answer)};
  };
  // The program writes code as a tree, which can be exponential where the pair's own is shared.
  const auto smallAsTree = [pair](const Case& in) {
    const Expr x(in[var::x]);
    const Code code = Compiler(pair)(x, Reg{0}, in[var::c] ? Code(in[var::c]) : pair.end());
    return code.nodes() <= 1'000 + (8 * x.nodes());
  };

  std::vector<Check> checks = checksOf(theirs);
  std::erase_if(checks, [](const Check& check) { return !check.usesCompiler; });
  for (Check& check : checks) {
    check.domain = restricted(check.domain, smallAsTree);
    check.outside = true;
    check.effort = roundTrips;
    check.health = health;
    check.batching = {connection.batch, sendingAhead(check, compiler)};
  }
  return checks;
}

Check runCheck(const Pair& pair, const std::string& command, const Connection& connection) {
  const DomainPointer domain = PairDomains(pair).closedExpressions(pair.machine.has(Role::handler) ? 30 : 4);
  const auto semantics = [stages = stagesOf(pair)](const Request& request, Observer& /*observer*/) {
    const ArenaScope scope;
    const Expr x(request.program);
    std::string meaning = stages.eval(x, {.fuel = specs::semanticsFuel(x), .variables = {}});
    const Outcome outcome = outcomeOf(meaning);
    return Answer{.kind = isVacuous(outcome) ? Answer::Kind::skip : Answer::Kind::value,
                  .text = std::move(meaning),
                  .outcome = outcome};
  };
  // The program may compile to a tree too, even though it does not send it.
  const auto smallAsTree = [pair](const Case& in) {
    return compile(pair, Expr(in[var::x])).nodes() <= 10'000 + (8 * in[var::x].nodes());
  };
  const auto evaluate = [laidOut = LaidOutPair(pair)](Term subterm, const Case& in) {
    return specs::valueAsExpression(laidOut, subterm, in);
  };
  return differential(
      {.id = pair.name + "/run",
       .source = "--run",
       .domain = restricted(domain, smallAsTree),
       .evaluate = evaluate},
      {oneByOne("the semantics", semantics), lineServer({"--run", Side::subject, command, connection}),
       [wire = connection.wire](Term x) { return encode(wire, x); }},
      connection.batch);
}

}  // namespace propcheck
