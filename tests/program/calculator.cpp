// The habits of calculator.py, as two C++ functions. REFERENCE and SUBJECT name them.
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <propcheck/compare.hpp>
#include <propcheck/pairs.hpp>
#include <random>
#include <thread>

namespace {

using namespace propcheck;
using namespace std::chrono_literals;

Int sum(Term x) { return x.is(arith::Val) ? x.value() : plus(sum(x[0]), sum(x[1])); }

auto calculator(const char* variable) {
  const char* const value = std::getenv(variable);
  return [habit = std::string(value != nullptr ? value : "right")](Term x) -> std::string {
    static std::atomic<Int> shared;
    const bool isSum = x.is(arith::Add);
    if (habit == "misused") throw std::invalid_argument("unknown option --oops");
    if (habit == "rejects") return "syntax error near " + show(x);
    if (habit == "crashes" && x.nodes() == 3) throw std::logic_error("no sums");
    if (habit == "aborts" && x.nodes() == 3) std::abort();
    if (habit == "hangs" && isSum) std::this_thread::sleep_for(99s);
    if (habit == "addresses" && isSum) return "<object at " + std::to_string(std::random_device()()) + ">";
    if (habit != "shares") return std::to_string(plus(sum(x), habit == "wrong" && isSum ? 1 : 0));
    shared = sum(x);
    std::this_thread::sleep_for(4ms);
    return std::to_string(shared);
  };
}

}  // namespace

int main(int argc, char** argv) {
  const Grammar sums = Grammar().add("Expr", {arith::Val, arith::Add});
  return Suite(compare("sums", sums, calculator("REFERENCE"), calculator("SUBJECT"))).main(argc, argv);
}
