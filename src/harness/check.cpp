#include "src/harness/check.hpp"

#include "src/harness/signals.hpp"
#include "src/support/text.hpp"
#include "src/support/threads.hpp"
#include "src/term/stuck.hpp"

namespace propcheck {

Verdict failureOfException() {
  const auto threw = [](std::string what) {
    return Verdict::fails({{"threw", std::move(what)}}, Symptom::crash);
  };
  try {
    throw;
  } catch (const Unusable&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const Refuted& refuted) {
    return Verdict::fails(refuted.details, refuted.symptom);
  } catch (const std::bad_alloc& thrown) {
    // Without a limit only an absurd request is refused, and that is a fault of the code under test.
    if (memoryLimit()) throw;
    return threw(thrown.what());
  } catch (const std::exception& thrown) {
    return threw(excerpt(thrown.what(), 400));
  } catch (const Stuck& stuck) {
    return Verdict::fails({{"stuck", excerpt(stuck.reason, 400)}});
  } catch (...) {
    return threw("something that is no std::exception");
  }
}

Verdict judge(const Check& check, const Case& in, Observer& observer) {
  try {
    return check.judge(in, observer);
  } catch (...) {
    return failureOfException();
  }
}

Verdict explain(const Check& check, const Case& in) {
  const ArenaScope scope;
  Observer observer{.explaining = true};
  return judge(check, in, observer);
}

}  // namespace propcheck
