// The one way to ask a C++ function, a line server or a command on files: programs in, answers out.
#pragma once

#include "src/harness/verdict.hpp"

namespace propcheck {

struct Request {
  Term program;
  /// What a line server is sent. It is printed once for both sides.
  std::string line{};
  /// For the subject: the reference's answer.
  std::shared_ptr<const Answer> expected{};
};

/// Takes the next answers, which came from one file or one exchange, and gives whether to go on.
using TakeAnswers = std::function<bool(std::span<Answer>)>;

struct Implementation {
  enum class Kind : std::uint8_t { function, lineServer, onFiles };

  Kind kind;
  /// As in "--run".
  std::string name;
  /// Gives `take` the answers in their order, for as long as it wants them. Throws Interrupted and Unusable.
  std::function<void(std::span<const Request>, Observer&, const TakeAnswers& take)> ask;
  /// If it is set, it gives the likely cause of failing in this way on every request.
  std::function<std::string(const Request&, const Answer&)> diagnose{};

  Answer answerTo(const Request& request, Observer& observer) const {
    Answer answer;
    ask({&request, 1}, observer, [&](std::span<Answer> answers) {
      answer = std::move(answers[0]);
      return false;
    });
    return answer;
  }
};

/// One that answers each request by itself.
inline Implementation oneByOne(std::string name, std::function<Answer(const Request&, Observer&)> answerTo) {
  return {Implementation::Kind::function, std::move(name),
          [answerTo = std::move(answerTo)](auto requests, Observer& observer, const TakeAnswers& take) {
            std::vector<Answer> answers;
            answers.reserve(requests.size());
            for (const Request& request : requests) answers.push_back(answerTo(request, observer));
            if (!answers.empty()) take(answers);
          }};
}

}  // namespace propcheck
