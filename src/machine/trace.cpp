#include "src/machine/trace.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "src/support/text.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

bool isHandler(std::span<const Field> fields) {
  return fields.size() == 2 && fields[0].sort == "Code" && fields[1].kind == Field::Kind::reg;
}

/// Writes values as the tables do. Code too long for a cell gets a name.
class Notation {
 public:
  explicit Notation(std::size_t width, bool namesCode = true) : width_(width), namesCode_(namesCode) {}

  std::string cell(Term v) { return v ? clipped(value(v, false, width_)) : "-"; }

  /// An instruction without the code that follows it.
  std::string instruction(Code c) { return clipped(apply(c, c.children() > 0 ? 1 : 0, width_)); }

  std::string legend() const {
    std::vector<std::string> lines(named_.size());
    for (std::size_t i = 0; i < named_.size(); ++i) {
      lines[i] =
          fmt::format("{} {} = {}", i == 0 ? "where" : "     ", nameOf(i), abbreviate(named_[i], 4 * width_));
    }
    return join(lines, "\n");
  }

 private:
  static std::string nameOf(std::size_t i) { return i == 0 ? "c" : "c" + std::to_string(i + 1); }

  std::string clipped(const std::string& text) const { return excerpt(text, width_); }

  std::string code(Term c, bool nested) {
    constexpr std::size_t longestInline = 14;
    const std::string text = abbreviate(c, namesCode_ ? longestInline : width_);
    if (!namesCode_ || !text.ends_with("..."))
      return nested && c.nodes() + c.operands() > 1 ? "(" + text + ")" : text;
    auto found = std::ranges::find(named_, c.identity(), &Term::identity);
    if (found == named_.end()) found = named_.insert(found, c);
    return nameOf(static_cast<std::size_t>(found - named_.begin()));
  }

  // `room` shrinks at each level, since a value may be exponential as a tree.
  std::string value(Term v, bool nested, std::size_t room) {
    if (isHandler(v.constructor().fields))
      return fmt::format("({},{})", code(v[0], false), static_cast<Int>(v.reg()));
    if (v.is(Nil)) return "[]";
    if (v.constructor().fields.empty()) return std::string(v.constructor().name);
    if (v.is(Num)) return std::to_string(v.value());
    if (room == 0) return "...";
    std::string text;
    for (; v.is(Cons) && text.size() < room; v = v[1]) text += value(v[0], false, room / 2) + " : ";
    if (text.empty()) {
      text = apply(v, 0, room / 2);
    } else {
      text += v.is(Cons) ? "..." : value(v, false, room);
    }
    return nested ? "(" + text + ")" : text;
  }

  std::string apply(Term v, std::size_t childrenLeftOut, std::size_t room) {
    std::string text(v.constructor().name);
    std::size_t child = 0;
    std::size_t operand = 0;
    for (const Field& field : v.constructor().fields) {
      if (field.kind != Field::Kind::child) {
        text += " " + showOperand(field, v.operand(operand++), asArgument);
      } else if (child + childrenLeftOut < v.children()) {
        text += " " + (field.sort == "Code" ? code(v[child], true) : value(v[child], true, room));
        ++child;
      }
    }
    return text;
  }

  std::size_t width_;
  bool namesCode_;
  std::vector<Term> named_;
};

/// The frames relative to the `base` that the run began with, which the paper calls l.
std::string framesCell(const Conf& s, std::size_t base) {
  if (s.l.size() < base) return fmt::format("drop {} l", base - s.l.size());
  if (s.l.size() > base + 3) return counted(s.l.size() - base, "frame") + ":l";
  std::string text = "l";
  std::string name = "m";
  for (std::size_t i = base; i < s.l.size(); ++i)
    text.insert(0, (s.l[i].marker ? "mark" : name += "'") + ":");
  return text;
}

}  // namespace

std::string formatTable(const std::vector<Row>& rows) {
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : rows) {
    // A row of one cell is a remark, which may run across the columns.
    for (std::size_t i = 0; i + 1 < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::vector<std::string> lines;
  for (const Row& row : rows) {
    std::string& line = lines.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      line += i + 1 < row.size() ? fmt::format("{:{}}  ", row[i], widths[i]) : row[i];
    }
  }
  return join(lines, "\n");
}

StepTable stepsOf(const LaidOutPair& pair, Next start, const Conf& s, Fuel fuel, TraceLimits limits) {
  // A first run finds out which steps and registers there are to show.
  std::set<Reg> used;
  const auto note = [&](const Conf& now) {
    if (used.size() > limits.registers) return;
    for (const Reg r : now.m.registers()) used.insert(r);
  };
  note(s);
  Fuel seen = 0;
  const Run run = exec(pair, start, s, fuel, [&](Code, const Conf& now) {
    if (++seen <= limits.firstSteps + limits.lastSteps) note(now);
  });
  std::vector<Reg> columns(used.begin(), used.end());
  columns.resize(std::min(columns.size(), limits.registers));

  Row headings{""};
  const auto ownMemories = std::span(pair.memories).subspan(pair.registers ? 1 : 0);
  for (const TermPart& part : pair.terms)
    headings.emplace_back(part->field != nullptr ? part->sort : part->name);
  if (pair.frames) headings.emplace_back("Lam");
  for (const MemoryPart& part : ownMemories) headings.emplace_back(part->name);
  for (const Reg r : columns) headings.push_back(fmt::format("Reg {}", static_cast<Int>(r)));
  if (used.size() > columns.size()) headings.emplace_back("...");

  Notation notation(limits.cellWidth);
  StepTable table{headings};
  Fuel step = 0;
  const auto addRow = [&](const std::string& label, const Conf& now) {
    Row& row = table.steps.emplace_back(StepTable::Step{step, {label}}).cells;
    for (const TermPart& part : pair.terms) row.push_back(notation.cell(now[*part]));
    if (pair.frames) row.push_back(framesCell(now, s.l.size()));
    for (const MemoryPart& part : ownMemories)
      row.push_back(excerpt(describe(now[*part]), 2 * limits.cellWidth));
    for (const Reg r : columns) row.push_back(notation.cell(now.m.peek(r)));
  };
  addRow("", s);
  exec(pair, start, s, fuel, [&](Code c, const Conf& now) {
    ++step;
    if (step <= limits.firstSteps || step + limits.lastSteps > run.steps)
      addRow(notation.instruction(c), now);
  });
  if (run.ending != Ending::halted) table.ending = describeEnding(run);
  table.legend = notation.legend();
  return table;
}

std::string traceTable(const LaidOutPair& pair, Next start, const Conf& s, Fuel fuel, TraceLimits limits) {
  const StepTable table = stepsOf(pair, start, s, fuel, limits);
  std::vector<Row> rows{table.headings};
  Fuel next = 0;
  for (const StepTable::Step& step : table.steps) {
    if (step.number > next) rows.push_back({"... " + counted(step.number - next, "more step")});
    rows.push_back(step.cells);
    next = step.number + 1;
  }
  if (!table.ending.empty()) rows.push_back({table.ending});
  std::vector<std::string> lines =
      split(formatTable(rows) + (table.legend.empty() ? "" : "\n" + table.legend), '\n');
  for (std::string& line : lines) line = excerpt(line, limits.lineWidth);
  return join(lines, "\n");
}

std::string describe(const Mem& m) {
  Notation notation(60, false);
  std::vector<std::string> entries;
  for (const Reg r : m.registers()) {
    if (entries.size() == 8) return "{" + join(entries, ", ") + ", ...}";
    entries.push_back(fmt::format("{}: {}", static_cast<Int>(r), notation.cell(m.peek(r))));
  }
  return "{" + join(entries, ", ") + "}";
}

std::string describe(const LaidOutPair& pair, const Conf& s) {
  Notation notation(60, false);
  std::vector<std::string> parts;
  parts.reserve(pair.terms.size());
  for (const TermPart& part : pair.terms)
    parts.push_back(fmt::format("{} = {}", part->name, notation.cell(s[*part])));
  if (pair.frames) {
    std::string frames;
    for (auto f = s.l.rbegin(); f != s.l.rend() && frames.size() < 100; ++f) {
      frames += (f->marker ? "mark" : describe(f->m)) + " : ";
    }
    parts.push_back("l = " + frames + (frames.size() < 100 ? "[]" : "..."));
  }
  for (const MemoryPart& part : pair.memories)
    parts.push_back(fmt::format("{} = {}", part->name, describe(s[*part])));
  return join(parts, ", ");
}

std::string describe(const LaidOutPair& pair, const Run& run) {
  if (!run.finished()) return describeEnding(run) + ", after " + counted(run.steps, "step");
  return describeEnding(run) + " with " + describe(pair, run.s);
}

}  // namespace propcheck
