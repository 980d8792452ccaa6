#include "src/calculation/chain.hpp"

#include <utility>

#include "src/memory/properties.hpp"
#include "src/support/text.hpp"

namespace propcheck::calculation {
namespace {

using prover::Known, prover::contains;

void addReason(const Reason& reason, std::vector<Reason>& reasons) {
  if (std::ranges::count(reasons, reason.text, &Reason::text) == 0) reasons.push_back(reason);
}

void replaceCall(Expression& expression, Term call, const Expression& result) {
  if (expression.term == call) {
    expression = result;
    return;
  }
  for (Expression& each : expression.arguments) replaceCall(each, call, result);
}

/// A step may only have changed what a variable stands for. Its reasons go to the next one.
void dropIdleSteps(Calculation::Case& chain) {
  std::vector<Calculation::Step> steps;
  std::vector<Reason> pending;
  for (Calculation::Step& step : chain.steps) {
    for (const Reason& each : std::exchange(pending, {})) addReason(each, step.reasons);
    if (step.expression == (steps.empty() ? chain.start : steps.back().expression)) {
      pending = step.reasons;
    } else {
      steps.push_back(std::move(step));
    }
  }
  chain.steps = std::move(steps);
}

/// Why two values that are written differently are equal.
Reason lawFor(Term a, Term b) {
  const std::function<bool(Term, Term)> differInMemory = [&](Term x, Term y) {
    if (x == y || x->hasHeadOf(y))
      return !std::ranges::equal(x->arguments, y->arguments, std::not_fn(differInMemory));
    return x->type->kind == core::Type::Kind::memory;
  };
  if (differInMemory(a, b))
    return {Reason::Kind::law, "laws of memory", 0, "two memories are equal if all their registers are"};
  if (a == b) return {Reason::Kind::law, "this case"};
  return {Reason::Kind::law, "arithmetic", 0, "the laws of the integers, and the conditions of the case"};
}

}  // namespace

Chain::Chain(const prover::Lemma& lemma, const prover::Knowledge& knowledge, Citation citation)
    : lemma_(lemma),
      knowledge_(knowledge),
      citation_(std::move(citation)),
      notation_(*knowledge.definitions) {
  // The statement's variables keep their names.
  for (const Term each : lemma.claim.variables) {
    if (!knowledge.values.contains(each) && expanded(each).term == each) notation_({each});
  }
}

Expression Chain::expanded(Term value, std::size_t depth) const {
  constexpr std::size_t deepest = 24;
  return expressionOf(value, {}, [&](Term variable) {
    knowledge_.definitions->terms.spend(1);
    if (depth == deepest) return Expression{variable};
    // After a step by ⊑, the calculation goes on with the smaller value.
    for (const Known& fact : knowledge_.facts) {
      if (fact.kind == prover::Fact::Kind::below && fact.source && fact.right == variable)
        return expanded(fact.left, depth + 1);
    }
    const Known* const call = knowledge_.definitionOf(variable);
    return call != nullptr && call->right == variable ? expanded(call->left, depth + 1)
                                                      : Expression{variable};
  });
}

void Chain::addProperties(prover::FactId id, std::vector<Reason>& reasons) const {
  const auto fact = std::ranges::find(knowledge_.facts, id, &Known::id);
  for (const int number : fact != knowledge_.facts.end() ? fact->properties : std::set<int>())
    addReason({Reason::Kind::property, fmt::format("Property {}", number), 0,
               memoryProperties.at(static_cast<std::size_t>(number - 1))},
              reasons);
}

std::optional<Chain::Evaluated> Chain::follow(const Body& start, Scope scope, std::vector<Reason>& reasons,
                                              std::size_t* line) {
  const auto valueOf = [&](Term term) {
    return knowledge_.current(knowledge_.definitions->terms.substituted(term, scope.values));
  };
  for (const Body* body = &start; body->kind != Body::Kind::undefined;) {
    if (line != nullptr && body->equation != nullptr) *line = body->equation->at.line;
    if (body->kind == Body::Kind::bind) {
      const std::optional<Evaluated> inner = follow(*body->inner, scope, reasons);
      if (!inner) break;
      scope.values.emplace_back(body->term, inner->value);
      scope.expressions.insert_or_assign(body->term, inner->expression);
      body = body->rest;
    } else if (body->kind == Body::Kind::match) {
      const Term value = valueOf(body->term);
      if (value->isVariable()) break;
      if (const auto shown = scope.expressions.find(body->term);
          shown != scope.expressions.end() && !contains(inspected_, shown->second.term)) {
        inspected_.push_back(shown->second.term);
        for (const Rewrite& each : rewrites(shown->second, Side::left)) {
          for (const Reason& reason : each.reasons) addReason(reason, reasons);
        }
        inspected_.pop_back();
      }
      body = &body->taken(value, scope.values);
    } else {
      const Term term = valueOf(body->term);
      Expression shown = expressionOf(body->term, scope.expressions,
                                      [&](Term variable) { return expanded(valueOf(variable)); });
      if (body->kind == Body::Kind::result) return Evaluated{term, shown};
      const Known* const fact = knowledge_.about(term);
      if (fact == nullptr) break;
      addProperties(fact->id, reasons);
      shown.term = term;
      return Evaluated{fact->right, term->function != nullptr ? shown : expanded(fact->right)};
    }
  }
  return {};
}

/// In it, a variable that a premise gives the value of stands for that premise's call.
Chain::Scope Chain::scopeOf(const prover::Claim& claim, const prover::Substitution& values,
                            std::vector<Reason>& reasons) {
  Scope scope{values};
  for (const prover::Premise& premise : claim.premises) {
    if (premise.body == nullptr || !premise.right->isVariable()) continue;
    if (const std::optional<Evaluated> result = follow(*premise.body, scope, reasons))
      scope.expressions.emplace(premise.right, result->expression);
  }
  return scope;
}

std::optional<Chain::Rewrite> Chain::byInstance(const prover::Instance& instance, Side towards) {
  const prover::Lemma& used = *instance.hypothesis.lemma;
  Reason cited = citation_(used);
  if (instance.hypothesis.isInductive) {
    const Term smaller = knowledge_.definitions->terms.substituted(used.subject(), instance.values);
    cited = {.kind = Reason::Kind::hypothesis,
             .text = "induction hypothesis for " + text(smaller),
             .induction = cited.text};
  }
  std::vector<Reason> reasons{cited};
  for (std::size_t i = 0; i < instance.evidence.size(); ++i) {
    const std::optional<prover::Fact>& fact = instance.evidence[i].derivation.fact;
    if (fact && used.claim.premises[i].call() == nullptr) addProperties(fact->id, reasons);
  }
  std::vector<Reason> unused;
  const Scope scope = scopeOf(used.claim, instance.values, unused);
  const std::optional<Evaluated> result =
      follow(towards == Side::left ? *used.claim.left : *knowledge_.definitions->body(used.claim.expected),
             scope, unused);
  if (!result) return {};
  return Rewrite{result->expression, used.claim.conclusion == prover::Conclusion::above, reasons};
}

std::optional<Chain::Rewrite> Chain::rewriteOf(Term call, Side side) {
  const Known* const fact = call->function != nullptr ? knowledge_.about(call) : nullptr;
  if (fact == nullptr) return {};
  if (fact->status != Known::Status::unfolded) {
    if (side == Side::right && fact->rewrite && fact->rewrite->isBackwards)
      return byInstance(*fact->rewrite, Side::left);
    // The right side may only grow, so an inequation is of no use there.
    if (fact->source && (side == Side::left ||
                         (!fact->source->isBackwards &&
                          fact->source->hypothesis.lemma->claim.conclusion == prover::Conclusion::equal)))
      return byInstance(*fact->source, Side::right);
  }
  if (fact->sameAs != nullptr) {
    const Term other = knowledge_.current(fact->sameAs);
    return Rewrite{expanded(other), false, {lawFor(call, other)}};
  }
  if (fact->status != Known::Status::unfolded) {
    if (fact->right->isVariable() || isFinal(*fact)) return {};
    return Rewrite{expanded(fact->right)};
  }
  const prover::Function& function = *call->function;
  std::vector<Reason> reasons;
  std::size_t line = 0;
  const std::optional<Evaluated> result = follow(*function.body, {prover::argumentsOf(call)}, reasons, &line);
  if (!result) return {};
  // The Prelude's small functions, and lambdas, are no steps of their own.
  if (function.isOfFile() || (function.isRecursive && !function.name.empty())) {
    reasons.insert(reasons.begin(), {Reason::Kind::definition, "definition of " + printable(nameOf(function)),
                                     function.isOfPrelude() ? 0 : line,
                                     function.isOfPrelude() ? "as in Haskell's Prelude" : ""});
  }
  return Rewrite{result->expression, false, reasons};
}

std::optional<std::pair<Term, Chain::Rewrite>> Chain::innermost(const Expression& expression, Side side,
                                                                const std::vector<Term>& done) {
  constexpr std::ptrdiff_t mostTimes = 3;
  for (const Expression& each : expression.arguments) {
    if (auto found = innermost(each, side, done)) return found;
  }
  if (std::ranges::count(done, expression.term) >= mostTimes) return {};
  std::optional<Rewrite> rewrite = rewriteOf(expression.term, side);
  if (!rewrite) return {};
  return std::pair(expression.term, std::move(*rewrite));
}

/// The first is only the start.
std::vector<Chain::Rewrite> Chain::rewrites(Expression start, Side side) {
  std::vector<Rewrite> all{{std::move(start)}};
  std::vector<Term> done;
  while (std::optional<std::pair<Term, Rewrite>> next = innermost(all.back().result, side, done)) {
    auto& [call, rewrite] = *next;
    done.push_back(call);
    knowledge_.definitions->terms.spend(100);
    Expression whole = all.back().result;
    replaceCall(whole, call, rewrite.result);
    if (rewrite.reasons.empty() && all.size() > 1) {
      all.back().result = std::move(whole);
      continue;
    }
    const bool isByCase = knowledge_.about(call)->status != Known::Status::unfolded;
    if (rewrite.reasons.empty() && inspected_.empty())
      rewrite.reasons = {isByCase ? Reason{Reason::Kind::law, "this case"}
                                  : Reason{Reason::Kind::definition, "definitions of the Prelude", 0,
                                           "as in Haskell's Prelude"}};
    all.push_back({std::move(whole), rewrite.isBelow, std::move(rewrite.reasons)});
  }
  return all;
}

/// If it is a `case`: of what.
std::optional<Expression> Chain::examinedBy(const prover::Premise& premise, const Scope& scope) const {
  if (premise.body == nullptr || premise.body->kind != Body::Kind::match) return {};
  return expressionOf(premise.body->term, scope.expressions,
                      [&](Term variable) { return expanded(knowledge_.current(variable)); });
}

Calculation::Case Chain::calculate(const prover::Step& conclusion) {
  const prover::Claim& claim = lemma_.claim;
  Calculation::Case made{conditions(), {}, {}};
  const Term result = knowledge_.current(conclusion.terms[0]);
  const Term expected = knowledge_.current(claim.expected);
  // What the right side only looks at is the reason for a first step.
  std::vector<Reason> ofStart;
  const Scope scope = scopeOf(claim, {}, ofStart);
  const std::optional<Expression> examined =
      claim.statement != nullptr ? examinedBy(claim.premises.back(), scope) : std::nullopt;
  const auto sideOf = [&](const Body& body, Term value, Side side) {
    return rewrites(follow(body, scope, ofStart).value_or(Evaluated{value, expanded(value)}).expression,
                    side);
  };
  const std::vector<Rewrite> right =
      sideOf(*knowledge_.definitions->body(claim.expected), expected, Side::right);
  const std::vector<Rewrite> left = sideOf(*claim.left, result, Side::left);

  std::vector<std::string> texts;
  texts.reserve(right.size());
  for (const Rewrite& each : right) texts.push_back(notation_(each.result));
  std::size_t onLeft = 0;
  while (onLeft + 1 < left.size() && !contains(texts, notation_(left[onLeft].result))) ++onLeft;
  const auto meeting = std::ranges::find(texts, notation_(left[onLeft].result));

  made.start = texts[0];
  if (examined && !ofStart.empty()) {
    made.start = "case " + notation_(*examined) + " of …";
    made.steps.push_back({false, ofStart, texts[0]});
  }
  for (std::size_t i = 1; i < right.size() && i <= static_cast<std::size_t>(meeting - texts.begin()); ++i)
    made.steps.push_back({right[i].isBelow, right[i].reasons, texts[i]});
  if (meeting == texts.end()) {
    std::vector<Reason> reasons;
    const bool isBelow = claim.conclusion == prover::Conclusion::above;
    if (isBelow) addProperties(conclusion.uses[0].id, reasons);
    if (reasons.empty())
      reasons = {isBelow ? Reason{Reason::Kind::law, "definition of ⊑", 0,
                                  "the larger side may have more registers set, and is otherwise equal"}
                         : lawFor(expected, result)};
    made.steps.push_back({isBelow, reasons, notation_(left[onLeft].result)});
  }
  for (; onLeft > 0; --onLeft)
    made.steps.push_back({left[onLeft].isBelow, left[onLeft].reasons, notation_(left[onLeft - 1].result)});
  dropIdleSteps(made);
  return made;
}

}  // namespace propcheck::calculation
