// Checks the compiler of toy.hpp against its interpreter. TOY_FAULT=1 in the environment plants a fault.
#include <cstdlib>
#include <propcheck/compare.hpp>

#include "toy.hpp"

constexpr auto language = R"lang(
start Expr
Num (n: Int 0..1000)                                         : Expr "$n"
Use (v: Var Int)                                             : Expr "$v"
Op  (x: Expr) (op: "+" | "-" | "*" | "/" | "<") (y: Expr)    : Expr "($x $op $y)"
If  (c: Expr) (x: Expr) (y: Expr)                            : Expr "(if $c then $x else $y)"
Let (v: Bind Int) (x: Expr) (body: Expr with v)              : Expr "(let $v = $x in $body)"
)lang";

int main(int argc, char** argv) {
  const bool fault = std::getenv("TOY_FAULT") != nullptr;
  const auto interpret = [](const std::string& source) {
    try {
      return toy::interpret(toy::parse(source), {});
    } catch (const toy::DivisionByZero&) {
      propcheck::skip();
    }
  };
  const auto run = [fault](const std::string& source) {
    return toy::run(toy::compile(toy::parse(source), fault));
  };
  return propcheck::Suite(propcheck::compare("toy", language, interpret, run)).main(argc, argv);
}
