#include "properties/proofs.hpp"

#include "src/calculation/account.hpp"
#include "src/coq/coq.hpp"
#include "src/harness/signals.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

bool isUndefined(const prover::Body& body) {
  using enum prover::Body::Kind;
  if (body.kind == bind) return isUndefined(*body.inner) || isUndefined(*body.rest);
  const prover::Function* const function = body.kind == call ? body.term->function : nullptr;
  return body.kind == undefined || (function != nullptr && function->body->kind == undefined);
}

/// Whether the premises and the right side look at values of its type, and are undefined wherever they meet
/// it.
bool isLeftUndefined(const core::Constructor& constructor, const prover::Claim& claim) {
  std::vector<const prover::Body*> bodies;
  for (const prover::Premise& each : claim.premises) {
    if (each.body != nullptr) bodies.push_back(each.body);
  }
  std::set<bool> outcomes;
  for (std::size_t done = 0; done < bodies.size();) {
    prover::forEachBody(*bodies[done++], [&](const prover::Body& part) {
      const prover::Function* const function =
          part.kind == prover::Body::Kind::call ? part.term->function : nullptr;
      if (function != nullptr && !prover::contains(bodies, function->body)) bodies.push_back(function->body);
      if (part.kind != prover::Body::Kind::match || part.term->type != constructor.type) return;
      const auto own = std::ranges::find(part.alternatives, &constructor,
                                         [](const auto& each) { return each.pattern->constructor; });
      outcomes.insert(isUndefined(own != part.alternatives.end() ? *own->body : *part.rest));
    });
  }
  return outcomes == std::set{true};
}

/// A theorem says nothing of a constructor for which its right side is never defined.
std::vector<std::string> withoutEvidence(const prover::Claim& claim, const Tally& tally) {
  std::vector<std::string> names;
  if (claim.statement->source->variables.empty()) return names;
  for (const core::Type* type : core::typesWithin(*claim.variables[0]->type)) {
    for (const core::Constructor& each : type->constructors) {
      if (type->isDeclared && !tally.fired.contains(Constructor(each.name, {})) &&
          !isLeftUndefined(each, claim))
        names.push_back(printable(each.name));
    }
  }
  return names;
}

/// A test cannot tell a strict evaluation that is very long from one that never ends, but a proof can.
bool onlySeemsLazy(const Result& result) {
  const Tally& tally = result.tally;
  return result.status == Status::inconclusive && tally[Outcome::needsLaziness] > 0 &&
         tally.vacuous() * 10 <= tally.cases * 9 && result.check.doubt.empty() && !interrupted();
}

}  // namespace

struct Proofs::File {
  explicit File(const Check& check)
      : program(check.equations.get()), prover(check.equations), theory{check.subject(), nullptr, {}} {}

  const core::Program* program;
  prover::Prover prover;
  coq::Theory theory;
};

Check notingConstructors(Check check) {
  check.judge = [judge = check.judge, program = check.domain->variables[0]](const Case& in,
                                                                            Observer& observer) {
    Verdict verdict = judge(in, observer);
    if (isVacuous(verdict.outcome)) return verdict;
    forEachSubterm(in[program], [&](Term part) { observer.fired.insert(part.constructor()); });
    return verdict;
  };
  return check;
}

Proofs::Proofs() = default;
Proofs::~Proofs() = default;

void Proofs::prove(Result& result) {
  const Check& check = result.check;
  if (files_.empty() || files_.back()->program != check.equations.get())
    files_.push_back(std::make_unique<File>(check));
  File& file = *files_.back();
  const core::Statement& statement =
      *std::ranges::find(file.program->statements, check.name(),
                         [](const core::Statement& each) { return printable(each.name); });
  if (result.status == Status::failed) file.prover.ignore(statement);
  if (result.status != Status::passed && !onlySeemsLazy(result)) return;

  const auto start = std::chrono::steady_clock::now();
  const prover::Outcome& outcome = file.prover.prove(statement);
  std::string doubt = "it passed its tests, but is not proved";
  if (outcome.theorem != nullptr) {
    const std::vector<std::string> missing = withoutEvidence(outcome.theorem->claim, result.tally);
    doubt = missing.empty() ? ""
                            : "a proof may be empty for " + join(missing, ", ") +
                                  ": no such case was tested that is not vacuous";
  }
  if (outcome.theorem == nullptr && result.status != Status::passed) return;
  result.note = result.status == Status::passed ? result.note : join(check.remarks, "; ");
  result.witness.reset();
  if (outcome.theorem == nullptr || doubt.empty())
    result.proof = calculation::accountOf(file.prover, outcome);
  result.proof.file = printable(file.program->file);
  result.proof.text = file.program->text;
  result.status = doubt.empty() ? Status::proved : Status::inconclusive;
  result.time += std::chrono::steady_clock::now() - start;
  if (!doubt.empty()) {
    result.note = doubt + (result.note.empty() ? "" : "; " + result.note);
    return;
  }
  file.theory.definitions = &file.prover.definitions();
  file.theory.theorems.push_back(outcome.theorem);
}

std::string Proofs::inCoq() const {
  std::vector<coq::Theory> theories;
  theories.reserve(files_.size());
  for (const std::unique_ptr<File>& file : files_) theories.push_back(file->theory);
  return coq::fileOf(theories);
}

}  // namespace propcheck
