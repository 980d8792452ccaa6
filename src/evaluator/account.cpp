#include "src/evaluator/account.hpp"

#include "src/evaluator/integers.hpp"
#include "src/evaluator/show.hpp"
#include "src/support/text.hpp"

namespace propcheck::evaluator {
namespace {

using core::Function;
using Cause = Undefined::Cause;

constexpr std::size_t argumentWidth = 120;

/// `get 1 {}`, or `[] !! 0`.
std::string showCall(std::string_view name, const std::vector<std::string>& arguments) {
  if (name.starts_with('(')) name = name.substr(1, name.size() - 2);
  const bool isOperator =
      !name.empty() && std::ispunct(static_cast<unsigned char>(name[0])) != 0 && name[0] != '_';
  if (isOperator && arguments.size() == 2) return fmt::format("{} {} {}", arguments[0], name, arguments[1]);
  return std::string(
      trim(fmt::format("{} {}", name.empty() ? "a lambda on" : printable(name), join(arguments, " "))));
}

std::string showCall(const Call& call) {
  const Function& function = *call.function;
  std::vector<std::string> arguments;
  for (std::size_t i = function.captures; i < function.parameters.size(); ++i)
    arguments.push_back(showValue(call.frame.values[i], *function.parameters[i], argumentWidth, asArgument));
  return showCall(function.name, arguments);
}

/// The call that made the frame, among those up to `latest`. Null for the statement's own frame.
const Call* callWith(Frame frame, const std::vector<Call>& calls, const Call* latest) {
  for (const Call* each = latest; each != nullptr; each = each == calls.data() ? nullptr : each - 1) {
    if (each->frame.values == frame.values) return each;
  }
  return nullptr;
}

std::string whatFailed(const Undefined& why) {
  const core::Expr& at = *why.at;
  if (why.cause == Cause::mismatch)
    return "the pattern does not match " + showValue(why.arguments[0], *at.type, argumentWidth);
  if (at.kind == core::Expr::Kind::primitive && at.primitive == core::Primitive::error)
    return "error " + haskellString(at.text.empty() ? "..." : at.text.substr(0, argumentWidth));
  std::vector<std::string> arguments;
  arguments.reserve(at.arguments.size());
  for (const core::Expr& each : at.arguments)
    arguments.push_back(showValue(why.arguments[arguments.size()], *each.type, argumentWidth, asArgument));
  if (why.cause == Cause::noEquation)
    return arguments.empty() ? "no guard holds" : "the case has no alternative for " + arguments[0];
  const std::string call =
      showCall(core::primitiveNames.at(static_cast<std::size_t>(at.primitive)), arguments);
  if (at.primitive == core::Primitive::get) return call + " reads an empty register";
  if (at.primitive == core::Primitive::convert) return call + " is out of range";
  return call + (arguments[1] == "0" ? " divides by zero" : " overflows");
}

std::string limitMet(const Run& run) {
  switch (run.undefined.cause) {
    case Cause::steps: return "has not ended at the limit of " + counted(run.fuel, "step");
    case Cause::depth: return "has not ended at the limit of " + counted(run.mostDepth, "nested call");
    case Cause::memory: return fmt::format("has not ended at the limit of {} MiB", mostChunks / 16);
    default: return "makes an Integer beyond the limit of " + counted(largestInteger * 64, "bit");
  }
}

}  // namespace

std::string whyUndefined(const Run& run) {
  const Undefined& why = run.undefined;
  const std::vector<Call>& calls = *run.calls;
  const auto callerOf = [&](const Call* call) { return callWith(call->caller, calls, call); };
  const auto isOfPrelude = [](const Call* call) {
    return call != nullptr && call->function->origin == Function::Origin::prelude;
  };
  const Call* within = callWith(why.frame, calls, calls.empty() ? nullptr : &calls.back());
  core::Place place = why.at->at;
  std::string what;
  if (isOfPrelude(within)) {
    // The reader knows only the call that the file made.
    while (isOfPrelude(callerOf(within))) within = callerOf(within);
    place = within->site->at;
    what = why.isLimit()                           ? showCall(*within) + " " + limitMet(run)
           : within->function->name == "undefined" ? "undefined is evaluated"
                                                   : showCall(*within) + " has no value";
    within = callerOf(within);
  } else if (why.cause == Cause::noEquation && why.at->kind != core::Expr::Kind::match && within != nullptr) {
    return fmt::format("no equation applies to {}\nwhich is defined on line {}{}", showCall(*within),
                       within->function->equations[0].at.line,
                       callerOf(within) == nullptr ? "" : fmt::format(", and called on line {}", place.line));
  } else {
    what = why.isLimit() ? "it " + limitMet(run) : whatFailed(why);
  }
  while (within != nullptr && within->function->name.empty()) within = callerOf(within);
  if (within == nullptr) return what + ", in the statement";
  return fmt::format("{}\non line {}, in {}", what, place.line, showCall(*within));
}

}  // namespace propcheck::evaluator
