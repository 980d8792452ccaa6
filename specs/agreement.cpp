#include "specs/agreement.hpp"

#include <fmt/format.h>

#include "src/language/names.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"

namespace propcheck::specs {
namespace {

using Kind = Answer::Kind;
using Terms = std::span<const Term>;

/// How many timeouts a file may take.
unsigned patienceFor(std::size_t cases) {
  constexpr std::size_t casesInATimeout = 64;
  return static_cast<unsigned>(1 + (cases / casesInATimeout));
}

/// From a little before the first difference, if that is far in.
std::string shown(const Answer& answer, const Answer& other) {
  constexpr std::ptrdiff_t width = 240;
  const auto differs = std::ranges::mismatch(answer.text, other.text).in1 - answer.text.begin();
  const auto from =
      static_cast<std::size_t>(differs < width - 40 || answer.text == other.text ? 0 : differs - 40);
  return fmt::format(
      "'{}{}'{}", from > 0 ? "..." : "", excerpt(answer.text.substr(from), width),
      answer.status != 0 || other.status != 0 ? fmt::format(" and status {}", answer.status) : "");
}

std::size_t lineCount(const Answer& answer) {
  return static_cast<std::size_t>(std::ranges::count(answer.text, '\n')) + 1;
}

Verdict unrepeated() {
  return Verdict::fails({{"left", "--run gave another answer in a file of several cases"}});
}

class Comparison {
 public:
  Comparison(const Agreement& parties, Observer& observer)
      : parties_(parties), language_(*parties.language), observer_(observer) {}

  Verdict alone(Term file) {
    // A batch that is too slow is only halved, but here it would be blamed.
    const unsigned patience = language_.isBoth(file) ? 4 * patienceFor(language_.casesOf(file).size()) : 1;
    const Answer expected = parties_.eval.ask(file, patience, observer_);
    if (expected.kind != Kind::given) return vacuous(file, expected);
    const Answer got = parties_.run.ask(file, patience, observer_);
    if (got.sameAs(expected) || answersForTheFile(file, got)) return holds(file, expected);

    noteFired(file);
    Verdict verdict = Verdict::fails();
    if (got.kind == Kind::given || !got.text.empty())
      verdict.details.push_back({"left", "--run gives " + shown(got, expected)});
    verdict.details.push_back(
        {"right", (parties_.expected ? "--expect gives " : "--eval gives ") + shown(expected, got)});
    std::ranges::copy(got.details, std::back_inserter(verdict.details));
    if (language_.isBoth(file)) {
      verdict.details.push_back(
          {"company", fmt::format("it takes these {} cases in one file", language_.casesOf(file).size())});
    }
    verdict.symptom = got.symptom;
    return verdict;
  }

  void batch(Terms cases, const TakeVerdict& take) {
    take_ = &take;
    if (!cases.empty() && several(cases)) release();
  }

 private:
  /// These give whether to go on.
  bool several(Terms cases) {
    const auto isBoth = [&](Term term) { return language_.isBoth(term); };
    if (cases.size() == 1 || std::ranges::any_of(cases, isBoth))
      return std::ranges::all_of(cases, [&](Term each) { return report(each, alone(each)); });

    const std::vector<Answer> expected = answersOf(parties_.eval, cases);
    if (expected.empty()) return halves(cases);
    std::vector<Term> asked;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (expected[i].kind == Kind::given) asked.push_back(cases[i]);
    }
    const std::vector<Answer> got = answersOf(parties_.run, asked);
    if (got.size() != asked.size()) return halvesAndWhole(cases, asked);

    const std::size_t failuresBefore = failures_;
    auto answer = got.begin();
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const bool goOn = expected[i].kind != Kind::given ? report(cases[i], vacuous(cases[i], expected[i]))
                        : answer++->sameAs(expected[i])
                            ? report(cases[i], holds(cases[i], expected[i]))
                            : confirm(cases[i], asked, failures_ > failuresBefore);
      if (!goOn) return false;
    }
    return true;
  }

  bool halves(Terms cases) {
    return several(cases.first(cases.size() / 2)) && several(cases.subspan(cases.size() / 2));
  }

  /// If neither half is to blame for what went wrong, the whole may be.
  bool halvesAndWhole(Terms cases, Terms asked) {
    const std::size_t before = failures_;
    if (!halves(cases)) return false;
    if (failures_ > before || observer_.shrinking || asked.size() < 2 || !failsTogether(asked)) return true;
    held_.reset();
    return reportCompany(asked);
  }

  /// A suspect that holds by itself points to its company, unless that has a known culprit.
  bool confirm(Term suspect, Terms company, bool hasCulprit) {
    Verdict verdict = alone(suspect);
    if (verdict.failed || hasCulprit || observer_.shrinking) return report(suspect, std::move(verdict));
    return failsTogether(company) ? reportCompany(company) : report(suspect, unrepeated());
  }

  bool failsTogether(Terms cases) { return alone(language_.together(cases)).failed; }

  /// Leaves out ever smaller parts, for as long as the rest fails.
  bool reportCompany(Terms company) {
    constexpr Runs patience = 1'500;
    const Runs limit = observer_.runs + patience;
    std::vector<Term> kept(company.begin(), company.end());
    for (std::size_t part = kept.size() / 2; part > 0; part /= 2) {
      for (std::size_t from = 0; from < kept.size() && part < kept.size() && observer_.runs < limit;) {
        std::vector<Term> rest = kept;
        rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(from),
                   rest.begin() + static_cast<std::ptrdiff_t>(std::min(from + part, rest.size())));
        if (failsTogether(rest)) {
          kept = std::move(rest);
        } else {
          from += part;
        }
      }
    }
    const Term file = renamed(language_, language_.together(kept));
    Verdict verdict = alone(file);
    return report(file, verdict.failed ? std::move(verdict) : unrepeated());
  }

  /// A verdict that holds waits for the next, since a failure of the whole file has to take its place.
  bool report(Term file, Verdict verdict) {
    if (!release()) return false;
    const bool failed = verdict.failed;
    failures_ += failed ? 1 : 0;
    held_.emplace(file, std::move(verdict));
    return !failed || release();
  }

  bool release() {
    if (!held_) return true;
    auto [file, verdict] = std::move(*held_);
    held_.reset();
    return (*take_)(caseOf(file), std::move(verdict));
  }

  /// One for each case; or none, if the file as a whole went wrong or its lines do not add up.
  std::vector<Answer> answersOf(const Implementation& party, Terms cases) {
    std::vector<Answer> answers;
    if (!party.onFiles || cases.size() < 2) {
      for (const Term each : cases) answers.push_back(party.ask(each, 1, observer_));
      return answers;
    }
    const Answer whole = party.ask(language_.together(cases), patienceFor(cases.size()), observer_);
    if (whole.kind != Kind::given || whole.status != 0) return answers;
    // Where silence is expected, it is every case's answer.
    if (whole.text.empty() && parties_.expected == "") return std::vector<Answer>(cases.size());
    if (lineCount(whole) != cases.size()) return answers;
    for (const std::string& line : split(whole.text, '\n'))
      answers.push_back({Kind::given, std::string(trim(line))});
    return answers;
  }

  /// A command such as `cc {} && echo ok` answers once for a file, however many cases it has. Only a
  /// reference that saw the same file can say how many lines there should be.
  bool answersForTheFile(Term file, const Answer& got) const {
    if (!language_.isBoth(file) || (parties_.eval.onFiles && parties_.run.onFiles)) return false;
    return got.kind == Kind::given && got.status == 0 && lineCount(got) != language_.casesOf(file).size();
  }

  Verdict holds(Term file, const Answer& expected) {
    noteFired(file);
    if (parties_.expected || language_.isBoth(file)) return Verdict::holds();
    Answers& answers = observer_.answers;
    answers.count(expected.status == 0 ? expected.text
                                       : fmt::format("{} (status {})", expected.text, expected.status));
    if (!answers.first) {
      std::vector<Detail> details{{"answer", "--eval gives " + shown(expected, expected)}};
      std::ranges::copy(expected.details, std::back_inserter(details));
      answers.first = exhibit(file, std::move(details));
    }
    const bool complained = expected.status != 0 && !expected.details.empty();
    return Verdict::holds(complained ? Outcome::threw : Outcome::checked);
  }

  Verdict vacuous(Term file, const Answer& answer) {
    if (answer.kind == Kind::skipped) return Verdict::vacuous(Outcome::skipped);
    Answers& answers = observer_.answers;
    if (!answers.firstFailure && !language_.isBoth(file))
      answers.firstFailure = exhibit(file, answer.details);
    return Verdict::vacuous(answer.symptom.isHang() ? Outcome::evalHung : Outcome::evalFailed);
  }

  void noteFired(Term file) {
    forEachSubterm(file, [&](Term part) { observer_.fired.insert(part.op()); });
  }

  std::shared_ptr<const Exhibit> exhibit(Term file, std::vector<Detail> details) const {
    return std::make_shared<const Exhibit>(Exhibit{Sample(caseOf(file)), std::move(details)});
  }

  Case caseOf(Term file) const {
    Case in;
    in[parties_.x] = file;
    return in;
  }

  const Agreement& parties_;
  const language::Language& language_;
  Observer& observer_;
  const TakeVerdict* take_ = nullptr;
  std::optional<std::pair<Term, Verdict>> held_;
  std::size_t failures_ = 0;
};

}  // namespace

Verdict Agreement::judge(const Case& in, Observer& observer) const {
  return Comparison(*this, observer).alone(in[x]);
}

void Agreement::judgeBatch(std::span<const Case> cases, Observer& observer, const TakeVerdict& take) const {
  std::vector<Term> terms;
  for (const Case& in : cases) terms.push_back(in[x]);
  Comparison(*this, observer).batch(terms, take);
}

}  // namespace propcheck::specs
