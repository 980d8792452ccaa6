#include "src/harness/health.hpp"

#include <fmt/format.h>

#include "src/harness/process_pool.hpp"
#include "src/support/text.hpp"

namespace propcheck {
namespace {

bool isMissing(const Answer& answer) { return answer.errorStatus == 126 || answer.errorStatus == 127; }

/// "NAME SUMMARY: it exited with status 1.", with the likely cause and all that it wrote.
std::string complaint(const Implementation& side, const std::string& summary, const Request& request,
                      const Answer& answer) {
  std::string text = fmt::format(
      "{} {} it {}.", titleOf(side.name), summary,
      answer.trouble.empty() ? fmt::format("exited with status {}", answer.errorStatus) : answer.trouble);
  if (isMissing(answer)) {
    text += answer.errorStatus == 127 ? " The shell did not find the command."
                                      : " The shell could not execute the command.";
  } else if (side.diagnose) {
    text += " " + side.diagnose(request, answer);
  }
  if (!answer.text.empty() && answer.kind != Answer::Kind::malformed)
    text += "\n| " + excerpt(answer.text, 400);
  for (const Detail& detail : answer.details) {
    if (detail.label == "stderr" || detail.label == "threw") text += "\n" + detail.text;
  }
  return text;
}

}  // namespace

std::string twoAnswers(const std::string& reference) {
  return reference + " gives two answers to one program, so it is no reference";
}

std::vector<Detail> bothAnswers(const std::string& reference, const Answer& first, const Answer& second) {
  return {{"once", describe(reference, first, second)}, {"again", describe(reference, second, first)}};
}

// The smallest programs take turns with random ones, since a fault may lie in all the small ones.
std::vector<Request> HealthCheck::probes() const {
  constexpr std::uint64_t ofEachKind = 32;
  const Nodes small = std::min(Enumeration::largestSize, domain_->smallest() + 4);
  const auto smallest = domain_->enumerate({}, small, ofEachKind);
  std::vector<Request> requests;
  for (std::uint64_t i = 0; i < 2 * ofEachKind; ++i) {
    const bool isListed = i % 2 == 0 && i / 2 < std::min(smallest->countUpTo(small), smallest->limit());
    Random random(streamOf(Seed{}, "probes"), CaseIndex{i});
    const Case in = domain_->draw(random, domain_->smallest() + 15, isListed ? smallest->at(i / 2) : Term());
    if (domain_->admits(in)) requests.push_back({in[domain_->principal()]});
  }
  return requests;
}

Exhibit HealthCheck::exhibit(const Request& request, std::vector<Detail> details) const {
  return {Sample(domain_->caseOf(request.program)), std::move(details)};
}

Answer HealthCheck::answerAfresh(Side side, const Request& request) const {
  const Implementation& asked = side == Side::reference && reference_ ? *reference_ : subject_;
  ProcessPool pool;
  const ProcessPool::Scope scope(pool);
  Observer observer;
  Answer answer = asked.answerTo(request, observer);
  Answer again = side == Side::reference && answer.isValue() ? asked.answerTo(request, observer) : answer;
  // Lines that were not asked for explain two different answers better than chance does.
  if (const Verdict parting = pool.end(); parting.got) return *parting.got;
  if (again.isValue() && !again.isPrinted && !again.sameAs(answer))
    throw NoReference{twoAnswers(asked.name), exhibit(request, bothAnswers(asked.name, answer, again))};
  if (again.text.empty()) again.text = answer.text;
  return again;
}

std::optional<HealthCheck::Trouble> HealthCheck::troubleWithAll(Side side) const {
  constexpr std::size_t mostProbes = 12;
  // Each hang costs a whole timeout.
  constexpr std::size_t hangCost = mostProbes / 2;
  ProcessPool pool;
  const ProcessPool::Scope scope(pool);
  std::optional<Trouble> first;
  std::size_t cost = 0;
  for (Request& request : probes()) {
    if (lineOf_) request.line = lineOf_(request.program);
    if (side == Side::subject && reference_) {
      Observer observer;
      request.expected = std::make_shared<const Answer>(reference_->answerTo(request, observer));
      cost += request.expected->kind == Answer::Kind::hang ? hangCost : 0;
    }
    if (!request.expected || request.expected->isValue()) {
      Answer answer = answerAfresh(side, request);
      // A status that varies is the program's result.
      const bool statusVaries = first && answer.errorStatus != first->answer.errorStatus;
      const bool isRight = request.expected && answer.status != 0 && answer.sameAs(*request.expected);
      // A function has no protocol to break, so its skip is a fault like any other.
      const bool skips =
          answer.kind == Answer::Kind::skip ||
          (subject_.kind == Implementation::Kind::function && answer.kind == Answer::Kind::malformed);
      if (isRight || skips || answer.isPlainValue() || (answer.isValue() && statusVaries)) return {};
      cost += answer.kind == Answer::Kind::hang ? hangCost : 1;
      if (!first) first = {request, std::move(answer)};
    }
    if (cost >= mostProbes) break;
  }
  return first;
}

void HealthCheck::requireReference() const {
  if (!reference_) return;
  const ArenaScope scope;
  const std::optional<Trouble> trouble = troubleWithAll(Side::reference);
  if (!trouble) return;
  const auto& [request, answer] = *trouble;
  const bool isServer = reference_->kind == Implementation::Kind::lineServer;
  if (isMissing(answer) || (isServer && (answer.text.empty() || answer.errorStatus == 0)))
    throw Unusable(complaint(*reference_, "never answered as it should:", request, answer));
  if (!isServer && answer.isFailure()) return;
  throw NoReference{fmt::format("{} failed on more than 90% of the cases that were tried first, always with "
                                "status {}; if that status is an answer, give --answer-status {}",
                                reference_->name, answer.errorStatus, answer.errorStatus),
                    exhibit(request, detailsOf(reference_->name, answer))};
}

void HealthCheck::requireSubject() const {
  const ArenaScope scope;
  const bool hasAnswered = hasAnswered_;
  if (hasAnswered && (subject_.kind == Implementation::Kind::function ||
                      answerAfresh(Side::subject, {answeredProgram_.term(), answeredLine_}).isPlainValue()))
    return;
  const std::optional<Trouble> trouble = troubleWithAll(Side::subject);
  if (!trouble) return;
  const auto& [request, answer] = *trouble;
  if (hasAnswered && answer.kind != Answer::Kind::malformed)
    throw StoppedWorking(
        complaint(subject_, "does not start again: it had answered, but now", request, answer));
  throw Unusable(
      complaint(subject_, "never answered as it should, even on the smallest programs:", request, answer));
}

void HealthCheck::noteAnswered(const Request& request) {
  if (hasAnswered_) return;
  std::call_once(firstAnswer_, [&] {
    answeredProgram_ = Kept(request.program);
    answeredLine_ = request.line;
    hasAnswered_ = true;
  });
}

}  // namespace propcheck
