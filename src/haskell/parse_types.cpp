#include "src/haskell/parser.hpp"
#include "src/haskell/sugar.hpp"

namespace propcheck::haskell {
namespace {

class TypeParser {
 public:
  explicit TypeParser(Layout& in) : in_(in) {}

  TypeSyntax type() {
    const Nesting nesting(depth_, in_);
    if (in_.sees("forall")) in_.here().fail("a forall inside a type is not read");
    if (!in_.accept("!")) in_.accept("~");
    if (!seesAtom()) in_.expected("a type");
    TypeSyntax whole = atom();
    while (seesAtom()) whole.arguments.push_back(atom());
    if (!in_.accept("->")) return whole;
    const Place at = whole.at;
    return {at, "->", vectorOf(std::move(whole), type())};
  }

 private:
  bool seesAtom() const {
    return isVariableName(in_.peek()) || isCapitalised(in_.peek()) || in_.sees("(") || in_.sees("[");
  }

  TypeSyntax atom() {
    const Place at = in_.here();
    const Token first = in_.take();
    if (first.nesting() == 0) return {at, std::string(first.text)};
    const std::string_view closing = first.is("[") ? "]" : ")";
    std::vector<TypeSyntax> parts;
    for (bool more = !in_.sees(closing); more; more = first.is("(") && in_.accept(","))
      parts.push_back(type());
    in_.expect(closing);
    if (first.is("(") && parts.size() == 1) return std::move(parts[0]);
    std::string name = first.is("[") ? "[]" : tupleName(parts.size());
    return {at, std::move(name), std::move(parts)};
  }

  Layout& in_;
  std::size_t depth_ = 0;
};

}  // namespace

Signature readSignature(Layout& in) {
  if (in.accept("forall")) {
    while (isVariableName(in.peek())) in.take();
    in.expect(".");
  }
  Signature signature{{}, TypeParser(in).type()};
  while (in.accept("=>")) {
    if (signature.type.name.starts_with('(')) {
      std::ranges::move(signature.type.arguments, std::back_inserter(signature.context));
    } else {
      signature.context.push_back(std::move(signature.type));
    }
    signature.type = TypeParser(in).type();
  }
  return signature;
}

}  // namespace propcheck::haskell
