#include "properties/differential.hpp"

#include "specs/agreement.hpp"
#include "src/harness/health.hpp"
#include "src/term/edit.hpp"

namespace propcheck {
namespace {

struct Differential {
  void judgeAll(std::span<const Case> cases, Observer& observer, const TakeVerdict& take) const {
    std::vector<Request> requests;
    requests.reserve(cases.size());
    for (const Case& in : cases) requests.push_back({in[x], sides.lineOf ? sides.lineOf(in[x]) : ""});
    std::span<Request> rest = requests;
    if (observer.onAsking) observer.onAsking(Side::reference);
    sides.reference.ask(requests, observer, [&](std::span<Answer> answers) {
      const std::span<Request> answered = rest.first(answers.size());
      rest = rest.subspan(answers.size());
      expect(answered, answers);
      if (observer.onAsking) observer.onAsking(Side::subject);
      return askSubject(answered, observer, take);
    });
  }

  static void expect(std::span<Request> requests, std::span<Answer> answers) {
    for (std::size_t i = 0; i < answers.size(); ++i)
      requests[i].expected = std::make_shared<const Answer>(std::move(answers[i]));
  }

  /// Gives whether to go on.
  bool askSubject(std::span<Request> requests, Observer& observer, const TakeVerdict& take) const {
    std::vector<Request> accepted;
    std::vector<Term> programs;
    for (Request& request : requests) {
      if (!request.expected->isValue()) continue;
      accepted.push_back({request.program, std::move(request.line), request.expected});
      programs.push_back(request.program);
    }
    bool goOn = true;
    auto next = requests.begin();
    const auto passOverVacuous = [&] {
      for (; goOn && next != requests.end() && !next->expected->isValue(); ++next)
        goOn = take(specs::withoutReference(next->expected), {});
      return goOn;
    };
    std::size_t end = 0;
    sides.subject.ask(accepted, observer, [&](std::span<Answer> answers) {
      const std::span<Request> answered = std::span(accepted).subspan(end, answers.size());
      end += answers.size();
      if (answers.size() < accepted.size()) askReferenceAgain(answered, answers, observer);
      for (std::size_t i = 0; i < answers.size() && passOverVacuous(); ++i, ++next) {
        const auto file = std::span(programs).first(end).last(answers[i].casesInFile);
        goOn = take(verdictOn(answered[i], std::move(answers[i]), observer), file);
      }
      return goOn;
    });
    return passOverVacuous();
  }

  /// An answer may depend on its case's place in a file, so a difference counts only for the same file.
  void askReferenceAgain(std::span<Request> requests, std::span<const Answer> got, Observer& observer) const {
    const auto isAsExpected = [](const Request& request, const Answer& answer) {
      return !answer.isValue() || answer.sameAs(*request.expected);
    };
    if (sides.reference.kind != Implementation::Kind::onFiles ||
        std::ranges::equal(requests, got, isAsExpected))
      return;
    sides.reference.ask(requests, observer, [&](std::span<Answer> answers) {
      if (answers.size() == requests.size()) expect(requests, answers);
      return false;
    });
  }

  Verdict verdictOn(const Request& request, Answer got, Observer& observer) const {
    if (!request.expected->isValue()) return specs::withoutReference(request.expected);
    if (got.isPlainValue()) health->noteAnswered(request);
    Verdict verdict =
        specs::agreement(sides.reference.name, request.expected, sides.subject.name, std::move(got));
    if (!verdict.failed)
      forEachSubterm(request.program, [&](Term part) { observer.fired.insert(part.op()); });
    return verdict;
  }

  Sides sides;
  Variable x;
  std::shared_ptr<HealthCheck> health;
};

}  // namespace

Check differential(Check cases, Sides sides, std::size_t batch) {
  Check check = std::move(cases);
  check.statement = "run x = eval x";
  check.reference = sides.reference.name;
  check.outside = sides.subject.kind != Implementation::Kind::function;
  if (check.outside) check.effort = roundTrips;
  check.health = std::make_shared<HealthCheck>(check.domain, sides.reference, sides.subject, sides.lineOf);
  const auto both = std::make_shared<const Differential>(
      Differential{std::move(sides), check.domain->principal(), check.health});
  check.batching = {batch, std::bind_front(&Differential::judgeAll, both)};
  check.judge = [both](const Case& in, Observer& observer) {
    Verdict only;
    both->judgeAll({&in, 1}, observer, [&](Verdict verdict, std::span<const Term> /*file*/) {
      only = std::move(verdict);
      return false;
    });
    return only;
  };
  return check;
}

}  // namespace propcheck
