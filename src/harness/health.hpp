// Whether each side works at all, so that no case is blamed for a broken setup.
#pragma once

#include <atomic>
#include <mutex>

#include "src/harness/check.hpp"
#include "src/harness/implementation.hpp"

namespace propcheck {

/// Thrown when the reference runs, but agreeing with it would mean nothing.
struct NoReference {
  std::string why;
  Exhibit witness;
};

class HealthCheck {
 public:
  /// `lineOf` gives a line server's request for a program; it need not be set if neither side is one.
  HealthCheck(std::shared_ptr<const Domain> domain, std::optional<Implementation> reference,
              Implementation subject, std::function<std::string(Term)> lineOf)
      : domain_(std::move(domain)),
        reference_(std::move(reference)),
        subject_(std::move(subject)),
        lineOf_(std::move(lineOf)) {}

  /// Before a search: the reference must answer some probe, and the same twice. Throws Unusable and
  /// NoReference. A command that only fails is left to the search, which counts on how many cases it does.
  void requireReference() const;
  /// Before a case is blamed: the subject must answer what it has answered before, or else some probe.
  /// Throws Unusable. A subject that passes a search needs no probe.
  void requireSubject() const;
  /// Any thread may tell it of an answer of the subject.
  void noteAnswered(const Request& request);

 private:
  struct Trouble {
    Request request;
    Answer answer;
  };

  std::vector<Request> probes() const;
  Answer answerAfresh(Side side, const Request& request) const;
  /// Of the first probe, unless some probe shows that this side works.
  std::optional<Trouble> troubleWithAll(Side side) const;
  Exhibit exhibit(const Request& request, std::vector<Detail> details) const;

  std::shared_ptr<const Domain> domain_;
  std::optional<Implementation> reference_;
  Implementation subject_;
  std::function<std::string(Term)> lineOf_;
  std::once_flag firstAnswer_;
  std::atomic<bool> hasAnswered_ = false;
  Kept answeredProgram_;
  std::string answeredLine_;
};

/// Why a run is inconclusive if the reference does that.
std::string twoAnswers(const std::string& reference);
/// The two, as a report shows them.
std::vector<Detail> bothAnswers(const std::string& reference, const Answer& first, const Answer& second);

}  // namespace propcheck
