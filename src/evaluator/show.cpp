#include "src/evaluator/show.hpp"

#include <utility>

#include "src/evaluator/integers.hpp"
#include "src/haskell/literals.hpp"
#include "src/support/text.hpp"

namespace propcheck::evaluator {
namespace {

std::string escaped(Int code, char quote) {
  constexpr std::u32string_view named = U"\a\b\f\n\r\t\v\\";
  if (const std::size_t at = named.find(static_cast<char32_t>(code)); at != std::u32string_view::npos)
    return {'\\', "abfnrtv\\"[at]};
  if (code == quote) return {'\\', quote};
  if (code < ' ') return "\\" + std::string(haskell::controlNames.at(static_cast<std::size_t>(code)));
  return code < 0x7F    ? std::string{static_cast<char>(code)}
         : code == 0x7F ? "\\DEL"
                        : "\\" + std::to_string(code);
}

class Printer {
 public:
  Printer(std::size_t width, const core::Type* code) : width_(width), code_(code) {}

  std::string text(Value value, const core::Type& type, Precedence place) {
    write(value, type, place);
    return out_.size() <= width_ ? printable(out_) : excerpt(out_, width_);
  }

 private:
  void write(Value value, const core::Type& type, Precedence place) {
    using enum core::Type::Kind;
    if (out_.size() > width_) return;
    value = known(value);
    const bool wasInCode = std::exchange(isInCode_, isInCode_ || &type == code_);
    if (&type == code_ && wasInCode && (value.is(heads::pending) || !value.head->fields.empty())) {
      out_ += "..";
    } else if (value.is(heads::pending)) {
      out_ += '_';
    } else if (type.kind == character) {
      out_ += "'" + escaped(value.number, '\'') + "'";
    } else if (type.isScalar()) {
      const std::string digits = decimal(value);
      out_ += digits[0] == '-' && place > 6 ? "(" + digits + ")" : digits;
    } else if (type.kind == function) {
      out_ += "<function>";
    } else if (type.kind == memory) {
      writeMemory(value, *type.arguments[0]);
    } else if (type.isList()) {
      if (!type.isString() || !writeString(value)) writeList(value, type);
    } else {
      writeConstructed(value, place);
    }
    isInCode_ = wasInCode;
  }

  void writeMemory(Value memory, const core::Type& held) {
    out_ += '{';
    for (const char* comma = ""; memory.is(heads::cell) && out_.size() <= width_; memory = restOf(memory)) {
      out_ += std::exchange(comma, ", ") + std::to_string(registerOf(memory)) + ": ";
      write(heldIn(memory), held, 0);
    }
    out_ += '}';
  }

  /// Gives false if a part of it is not known.
  bool writeString(Value list) {
    std::string text;
    std::string latest;
    for (; list.head->name == ":" && text.size() <= width_; list = known(list.fields[1])) {
      const Value letter = known(list.fields[0]);
      if (letter.is(heads::pending)) return false;
      const bool afterNumber = latest.size() > 1 && std::isdigit(latest[1]) != 0;
      const bool isDigit = '0' <= letter.number && letter.number <= '9';
      if ((afterNumber && isDigit) || (latest == "\\SO" && letter.number == 'H')) text += "\\&";
      text += latest = escaped(letter.number, '"');
    }
    if (list.is(heads::pending)) return false;
    out_ += '"' + text + '"';
    return true;
  }

  void writeList(Value list, const core::Type& type) {
    out_ += '[';
    for (bool isFirst = true; list.head->name != "[]" && out_.size() <= width_;
         list = known(list.fields[1])) {
      if (!std::exchange(isFirst, false)) {
        out_ += ',';
        if (&type == code_ || list.is(heads::pending)) {
          out_ += "..";
          break;
        }
      }
      write(list.fields[0], *type.arguments[0], 0);
    }
    out_ += ']';
  }

  void writeConstructed(Value value, Precedence place) {
    const core::Constructor& head = *value.head;
    const bool isTuple = head.type->isTuple();
    const bool isRecord = !head.labels.empty();
    const bool isOperator = head.name.starts_with(':');
    const Precedence own = head.precedence ? *head.precedence : ofApplication;
    const bool isBracketed = isTuple || (!head.fields.empty() && place > own);
    if (isBracketed) out_ += '(';
    if (!isTuple && !head.precedence) out_ += isOperator ? "(" + head.name + ")" : head.name;
    for (std::size_t i = 0; i < head.fields.size(); ++i) {
      if (isRecord) {
        out_ += (i == 0 ? " {" : ", ") + head.labels[i] + " = ";
      } else if (!isTuple && !head.precedence) {
        out_ += ' ';
      } else if (i > 0) {
        out_ += isTuple ? "," : isOperator ? " " + head.name + " " : " `" + head.name + "` ";
      }
      write(value.fields[i], *head.fields[i], isTuple || isRecord ? 0 : own + 1);
    }
    if (isRecord) out_ += '}';
    if (isBracketed) out_ += ')';
  }

  std::size_t width_;
  const core::Type* code_;
  bool isInCode_ = false;
  std::string out_;
};

}  // namespace

std::string showValue(Value value, const core::Type& type, std::size_t width, Precedence place,
                      const core::Type* code) {
  return Printer(width, code).text(value, type, place);
}

}  // namespace propcheck::evaluator
