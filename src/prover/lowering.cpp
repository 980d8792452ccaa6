#include "src/prover/lowering.hpp"

namespace propcheck::prover {
namespace {

std::string nameOf(const core::Pattern& pattern) {
  return pattern.binds && !pattern.variable.name.starts_with('<') ? pattern.variable.name : "";
}

std::size_t indexOf(core::Slot slot) { return static_cast<std::size_t>(slot); }

}  // namespace

const Body* Lowering::body(const Function& function) {
  function_ = &function;
  return tree(rowsOf(function.source->equations, function.parameters, Frame(function.source->slots)));
}

Statement Lowering::statement(const core::Statement& source) {
  Statement made{&source};
  Frame frame(source.slots);
  for (const core::Variable& each : source.variables)
    made.variables.push_back(frame[indexOf(each.slot)] = terms_.variable(each.name, *each.type));
  for (const core::Guard& premise : source.premises) addPremise(premise, frame, made);
  made.left = whole(source.left, frame);
  made.right = whole(source.right, frame);
  return made;
}

bool Lowering::asserts(const core::Guard& premise, Primitive primitive) {
  return premise.value.kind == core::Expr::Kind::primitive && premise.value.primitive == primitive &&
         premise.pattern.constructor != nullptr && premise.pattern.constructor->position == 1 &&
         !premise.pattern.binds;
}

void Lowering::addPremise(const core::Guard& premise, Frame& frame, Statement& statement) {
  using enum Premise::Kind;
  const core::Expr& expr = premise.value;
  Binds binds;
  Premise made{gives, nullptr, nullptr, nullptr};
  if (isOrder(premise) || asserts(premise, Primitive::equal)) {
    const Term left = value(expr.arguments[0], frame, binds);
    const Term right = value(expr.arguments[1], frame, binds);
    made = isOrder(premise) && holdsMemory(*left->type)
               ? Premise{below, nullptr, left, right}
               : Premise{gives, definitions_.body(right), nullptr, left};
  } else if (premise.kind == core::Guard::Kind::member) {
    made = {member, nullptr, nullptr, value(expr, frame, binds)};
    made.left = termOf(premise.pattern, *expr.type->arguments[0], frame, statement.variables);
  } else {
    made.body = last(expr, frame, binds);
    made.right = termOf(premise.pattern, *expr.type, frame, statement.variables);
  }
  for (const auto& [variable, inner] : binds) {
    statement.variables.push_back(variable);
    statement.premises.push_back({gives, inner, nullptr, variable});
  }
  statement.premises.push_back(made);
}

Term Lowering::termOf(const core::Pattern& pattern, const Type& type, Frame& frame,
                      std::vector<Term>& variables) {
  std::vector<Term> fields;
  fields.reserve(pattern.fields.size());
  for (const core::Pattern& field : pattern.fields)
    fields.push_back(termOf(field, *pattern.constructor->fields[fields.size()], frame, variables));
  Term term = nullptr;
  switch (pattern.kind) {
    case core::Pattern::Kind::any:
      term = variables.emplace_back(terms_.variable(nameOf(pattern), type));
      break;
    case core::Pattern::Kind::number: term = terms_.number(pattern.number, type); break;
    default: term = terms_.construct(*pattern.constructor, std::move(fields));
  }
  if (pattern.binds) frame[indexOf(pattern.variable.slot)] = term;
  return term;
}

const Body* Lowering::whole(const core::Expr& expr, const Frame& frame) {
  Binds binds;
  const Body* const rest = last(expr, frame, binds);
  return after(binds, rest);
}

/// What remains of the expression once its arguments are evaluated.
const Body* Lowering::last(const core::Expr& expr, const Frame& frame, Binds& binds) {
  using enum core::Expr::Kind;
  terms_.spend(1);
  std::vector<Term> arguments;
  arguments.reserve(expr.arguments.size());
  for (const core::Expr& each : expr.arguments) arguments.push_back(value(each, frame, binds));
  Definitions& all = definitions_;
  switch (expr.kind) {
    case variable: return all.body(frame[indexOf(expr.slot)]);
    case number: return all.body(terms_.number(expr.number, *expr.type));
    case construct: return all.body(terms_.construct(*expr.constructor, arguments));
    case call: return all.body(terms_.call(all.function(*expr.function), arguments));
    case closure:
      return all.body(terms_.construct(
          all.closure(all.function(*expr.function), arguments.size(), *expr.type), arguments));
    case apply: return all.body(terms_.call(all.application(*arguments[0]->type), arguments));
    case primitive:
      return expr.primitive == Primitive::error
                 ? all.body(Body())
                 : all.body(all.primitive(expr.primitive, *expr.type, arguments));
    default: return tree(rowsOf(expr.equations, arguments, frame));
  }
}

Term Lowering::value(const core::Expr& expr, const Frame& frame, Binds& binds, const std::string& name) {
  const Body* inner = last(expr, frame, binds);
  for (; inner->kind == Body::Kind::bind; inner = inner->rest) binds.emplace_back(inner->term, inner->inner);
  if (inner->kind == Body::Kind::result) return inner->term;
  return binds.emplace_back(terms_.variable(name, *expr.type), inner).first;
}

const Body* Lowering::after(const Binds& binds, const Body* rest) {
  for (std::size_t i = binds.size(); i-- > 0;)
    rest = definitions_.bind(binds[i].first, binds[i].second, rest);
  return rest;
}

Lowering::Rows Lowering::rowsOf(const std::vector<core::Equation>& equations, const std::vector<Term>& values,
                                const Frame& frame) {
  Rows rows;
  for (const core::Equation& equation : equations) {
    Row& row = rows.emplace_back(Row{&equation, frame});
    for (std::size_t i = 0; i < values.size(); ++i) row.matches.push_back({&equation.patterns[i], values[i]});
  }
  return rows;
}

/// Does the matches whose outcome is known. False if the equation cannot apply.
bool Lowering::simplify(Row& row) const {
  std::vector<Match> open;
  for (std::size_t done = 0; done < row.matches.size();) {
    const Match match = row.matches[done++];
    const core::Pattern& pattern = *match.pattern;
    if (pattern.binds) row.frame[indexOf(pattern.variable.slot)] = match.value;
    if (pattern.kind == core::Pattern::Kind::any) continue;
    const auto fits = [&](Term head) {
      return head->constructor == pattern.constructor && head->number == pattern.number;
    };
    const bool isPlain =
        match.value->kind == Node::Kind::constructor || match.value->kind == Node::Kind::number;
    const Term head = isPlain ? match.value : valueIn(known_, match.value);
    const bool isExcluded = std::ranges::any_of(
        excluded_, [&](const auto& each) { return each.first == match.value && fits(each.second); });
    if (isExcluded || (head != nullptr && !fits(head))) return row.isUndefined = match.isBinding;
    if (head == nullptr) open.push_back(match);
    for (std::size_t i = 0; head != nullptr && i < pattern.fields.size(); ++i)
      row.matches.push_back({&pattern.fields[i], head->arguments[i], match.isBinding});
  }
  row.matches = std::move(open);
  return true;
}

const Body* Lowering::tree(Rows rows) {
  terms_.spend(std::ssize(rows));
  Rows possible;
  for (Row& row : rows) {
    if (simplify(row)) possible.push_back(std::move(row));
  }
  if (possible.empty() || possible[0].isUndefined) return definitions_.body(Body());

  Row& first = possible[0];
  if (!first.matches.empty()) {
    // The value that most of the next equations look at comes first: for a machine, that is its code.
    const Match& chosen = *std::ranges::max_element(first.matches, {}, [&](const Match& match) {
      const auto ignores = [&](const Row& row) {
        return std::ranges::count(row.matches, match.value, &Match::value) == 0;
      };
      return std::pair(isProduct(*match.value->type),
                       std::ranges::find_if(possible, ignores) - possible.begin());
    });
    return chosen.pattern->constructor != nullptr ? onConstructor(possible, chosen.value)
                                                  : onNumber(possible, chosen.value, chosen.pattern->number);
  }
  if (first.guardsPassed < first.equation->guards.size()) {
    const core::Guard& guard = first.equation->guards[first.guardsPassed++];
    Binds binds;
    first.matches.push_back({&guard.pattern, value(guard.value, first.frame, binds, nameOf(guard.pattern)),
                             guard.kind == core::Guard::Kind::binding});
    return after(binds, tree(std::move(possible)));
  }
  Body made = *whole(first.equation->body, first.frame);
  const auto isThis = [&](const core::Equation& each) { return &each == first.equation; };
  if (function_ != nullptr && std::ranges::any_of(function_->source->equations, isThis))
    made.equation = first.equation;
  return definitions_.body(std::move(made));
}

/// Null if no equation has that constructor there.
Term Lowering::patternFor(const Rows& rows, Term variable, const Constructor& constructor) {
  std::vector<std::string> names(constructor.fields.size());
  bool isThere = false;
  for (const Row& row : rows) {
    for (const Match& match : row.matches) {
      if (match.value != variable || match.pattern->constructor != &constructor) continue;
      isThere = true;
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i].empty()) names[i] = nameOf(match.pattern->fields[i]);
      }
    }
  }
  if (!isThere) return nullptr;
  std::vector<Term> fields;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty()) definitions_.fieldNames_.try_emplace({&constructor, i}, names[i]);
    fields.push_back(terms_.variable(names[i], *constructor.fields[i]));
  }
  return terms_.construct(constructor, std::move(fields));
}

const Body* Lowering::onConstructor(const Rows& rows, Term variable) {
  Body match{Body::Kind::match, variable};
  for (const Constructor& constructor : variable->type->constructors) {
    const Term pattern = patternFor(rows, variable, constructor);
    if (pattern == nullptr) continue;
    known_.emplace_back(variable, pattern);
    match.alternatives.push_back({pattern, tree(rows)});
    known_.pop_back();
  }
  if (match.alternatives.size() < variable->type->constructors.size()) {
    for (const Body::Alternative& each : match.alternatives) excluded_.emplace_back(variable, each.pattern);
    match.rest = tree(rows);
    excluded_.resize(excluded_.size() - match.alternatives.size());
  }
  return definitions_.body(std::move(match));
}

const Body* Lowering::onNumber(const Rows& rows, Term value, Int number) {
  const Term literal = terms_.number(number, *value->type);
  known_.emplace_back(value, literal);
  const Body* const yes = tree(rows);
  known_.pop_back();
  excluded_.emplace_back(value, literal);
  const Body* const no = tree(rows);
  excluded_.pop_back();
  return definitions_.ifThenElse(definitions_.test(Primitive::equal, value, literal), yes, no);
}

}  // namespace propcheck::prover
