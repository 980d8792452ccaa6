// Checking a compiler that you already have, against a reference:
//
//   PROPCHECK_TESTS(compare("mine", "mine.lang", interpret, compileAndRun));
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <optional>
#include <propcheck/suite.hpp>
#include <variant>

namespace propcheck {
namespace detail {

/// It is no std::exception, so that a handler of yours lets it through.
struct Skip {};

struct Input {
  Term term;
  /// Empty unless a side takes it.
  std::string source;
};

struct Expected {
  std::string printed;
  /// Runs the implementation, and prints its answer if that is another.
  std::function<std::optional<std::string>(const Input&)> differing;
  /// The same for the reference itself; it is not set if the two sides have different types.
  std::function<std::optional<std::string>(const Input&)> differingAgain{};
};

struct Programs {
  Programs(std::string text) : language(std::move(text)) {}
  Programs(std::string_view text) : language(std::string(text)) {}
  Programs(const char* text) : language(std::string(text)) {}
  Programs(Grammar grammar, std::string start = "Expr")
      : language(std::move(grammar)), sort(std::move(start)) {}

  std::variant<std::string, Grammar> language;
  std::string sort;
};

struct Comparison {
  std::string name;
  Programs programs;
  bool needsSource;
  std::function<Expected(const Input&)> reference;
};

template <class F>
concept TakesSource = std::invocable<F&, const std::string&>;

template <class F>
auto answerOf(F& function, const Input& input) {
  const auto call = [&] {
    if constexpr (TakesSource<F>) {
      return function(input.source);
    } else {
      return function(Expr(input.term));
    }
  };
  // Pointers to equal texts may differ, and a view may not outlive the call.
  if constexpr (std::is_pointer_v<decltype(call())> && std::convertible_to<decltype(call()), const char*>) {
    const char* const text = call();
    return std::string(text != nullptr ? text : "(null)");
  } else if constexpr (std::same_as<decltype(call()), std::string_view>) {
    return std::string(call());
  } else {
    return call();
  }
}

template <class A, class B>
std::optional<std::string> differing(const A& expected, const B& got) {
  static_assert(requires { bool(expected == got); }, "the two sides must give answers that == compares");
  if (expected == got) return {};
  if constexpr (std::floating_point<A> && std::floating_point<B>) {
    if (std::isnan(expected) && std::isnan(got)) return {};
  }
  return testing::PrintToString(got);
}

}  // namespace detail

/// A function from source text, as a std::string, or else from a Term, to an answer.
template <class F>
concept Implements = detail::TakesSource<F> || std::invocable<F&, Expr>;

/// For a reference: the case has no meaning, so it is vacuous.
[[noreturn]] inline void skip() { throw detail::Skip(); }

/// The check NAME/run, for `PROPCHECK_TESTS` or a `Suite`: both functions give equal answers, which are
/// printed as GoogleTest does. `programs` is the text of a language file, its path, the name of a shipped
/// language, a Grammar whose "Expr" is meant, or `{grammar, "Sort"}`.
template <Implements Reference, Implements Implementation>
detail::Comparison compare(std::string name, detail::Programs programs, Reference reference,
                           Implementation implementation) {
  const auto sides =
      std::make_shared<std::pair<Reference, Implementation>>(std::move(reference), std::move(implementation));
  const auto ask = [sides](const detail::Input& input) -> detail::Expected {
    using Given = decltype(detail::answerOf(sides->first, input));
    const auto expected = std::make_shared<const Given>(detail::answerOf(sides->first, input));
    const auto against = [&](auto& side) {
      return [sides, expected, &side](const detail::Input& same) {
        return detail::differing(*expected, detail::answerOf(side, same));
      };
    };
    detail::Expected result{testing::PrintToString(*expected), against(sides->second)};
    if constexpr (std::same_as<Given, decltype(detail::answerOf(sides->second, input))>)
      result.differingAgain = against(sides->first);
    return result;
  };
  return {std::move(name), std::move(programs),
          detail::TakesSource<Reference> || detail::TakesSource<Implementation>, ask};
}

}  // namespace propcheck
