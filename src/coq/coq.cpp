// The file as a whole, its lemmas and its theorems.
#include "src/coq/writer.hpp"
#include "src/support/text.hpp"

namespace propcheck::coq {
namespace {

constexpr std::string_view heading = R"((** Written by propcheck. Check it with coqc.

    To trust a theorem, read its statement, the types and equations of its module, and the definitions of Int,
    of the memory and of evaluation that come first. The rest is proof.

      e ⇓ v         Evaluating e strictly ends, with the value v.
      x <- e ;; k   Evaluate e, call its value x, and go on with k.
      l ≃ r         If r is defined then so is l, with the same value.
      l ⊒[o] r      The same, but l's value need only be above r's in the order o. *)

Set Warnings "-non-recursive,-non-full-mutual,-unused-pattern-matching-variable".
)";

/// What a proof calls the parts of a claim, in order.
struct Binders {
  std::string all() const { return depths + bounds + premises; }

  std::string depths;
  std::string bounds;
  std::string premises;
};

Binders bindersOf(prover::Hypothesis hypothesis) {
  Binders made;
  for (std::size_t i = 0; i < hypothesis.bounds().size(); ++i) made.bounds += fmt::format(" B_{}", i);
  for (std::size_t i = 0; i < hypothesis.lemma->claim.premises.size(); ++i) {
    if (hypothesis.boundsDepthOf(i)) made.depths += fmt::format(" k_{}", i);
    made.premises += fmt::format(" H_{}", i);
  }
  return made;
}

}  // namespace

Writer::Writer(const Theory& theory)
    : theory_(theory), definitions_(*theory.definitions), lemmas_(prover::lemmasUsedBy(theory.theorems)) {
  const auto collectIn = [&](const Body& whole) {
    prover::forEachBody(whole, [&](const Body& part) {
      if (part.term != nullptr) prover::forEachPart(part.term, [&](Term each) { collect(*each->type); });
    });
  };
  for (const prover::Function& function : definitions_.functions) {
    collect(*function.result);
    for (const Term each : function.parameters) collect(*each->type);
    collectIn(*function.body);
  }
  for (const Lemma* each : lemmas_) {
    collectIn(*each->claim.left);
    for (const Term variable : each->claim.variables) collect(*variable->type);
    for (const prover::Premise& premise : each->claim.premises) {
      collect(*premise.right->type);
      if (premise.body != nullptr) collectIn(*premise.body);
    }
  }
  // The file's own names are given first, so that they stay as they are if they can.
  for (const prover::Function& function : definitions_.functions) {
    if (function.isOfFile()) name(function);
  }
  for (const Type* each : types_) {
    for (const Constructor* constructor :
         isInductive(*each) ? definitions_.constructorsOf(*each) : std::vector<const Constructor*>())
      constructed(*constructor, {});
  }
  for (const Type* each : types_) type(*each);
  for (const prover::Function& function : definitions_.functions) name(function);
  for (const Lemma* each : theory.theorems) theoremName(*each);
  for (const Lemma* each : lemmas_) lemmaName(*each);
}

std::string Writer::number(const Lemma& induction) const {
  return std::to_string(std::ranges::find(lemmas_, &induction) - lemmas_.begin() + 1);
}

std::string Writer::theoremName(const Lemma& theorem) {
  const core::Statement& source = *theorem.claim.statement->source;
  return global_.of(&source, global_.isTaken(source.name) ? source.name + "_spec" : source.name);
}

std::string Writer::lemmaName(const Lemma& lemma) { return "lemma_" + number(lemma); }

std::string Writer::measure(const prover::Measure& measure) {
  if (measure.variable == nullptr) return fmt::format("k_{}", measure.premise);
  return generic(Generic::size, *measure.variable->type) + " " + term(measure.variable);
}

std::string Writer::claim(prover::Hypothesis hypothesis) {
  const prover::Claim& claim = hypothesis.lemma->claim;
  std::string text;
  for (const Term each : claim.variables)
    text += fmt::format(" ({} : {})", term(each), bare(type(*each->type)));
  text += bindersOf(hypothesis).depths;
  if (!text.empty()) text = "forall" + text + ",\n    ";
  for (const prover::Bound& bound : hypothesis.bounds())
    text += fmt::format("{} < n_{} ->\n    ", measure(bound.measure), number(*bound.induction));
  for (std::size_t i = 0; i < claim.premises.size(); ++i) {
    text +=
        premise(claim.premises[i],
                hypothesis.boundsDepthOf(i) ? std::optional(static_cast<prover::FactId>(i)) : std::nullopt) +
        " ->\n    ";
  }
  const std::string left =
      fmt::format("({} : Expression Call {})", body(*claim.left, " "), type(*claim.type));
  if (claim.conclusion == prover::Conclusion::equal) return text + left + " ⇓ " + term(claim.expected);
  text += "exists w_0, " + left + " ⇓ w_0";
  if (claim.conclusion == prover::Conclusion::defined) return text;
  return text + fmt::format(" /\\ {} {} w_0", generic(Generic::below, *claim.type), term(claim.expected));
}

/// An induction is on a number that bounds the measure. One lemma's may stand within another's, and then that
/// one's number and hypothesis are its parameters.
std::string Writer::lemma(const Lemma& lemma) {
  local_ = global_;
  conclusion_ = lemma.claim.conclusion;
  std::string variables;
  for (const Term each : lemma.claim.variables) variables += " " + term(each);
  const Binders plain = bindersOf({&lemma, false});
  std::string text = "Lemma " + lemmaName(lemma);
  for (const Lemma* each : lemma.enclosing)
    text += fmt::format("\n  n_{0} (IH_{0} : {1})", number(*each), claim({each, true}));
  text += " :\n  " + claim({&lemma, false}) + ".\nProof.\n  ";
  const auto intros = [&](const Binders& binders) {
    return variables.empty() && binders.all().empty() ? "idtac" : "intros" + variables + binders.all();
  };
  if (lemma.measure) {
    const Binders bounded = bindersOf({&lemma, true});
    const std::size_t premise = lemma.measure->premise;
    const bool lacksDepth = bounded.depths != plain.depths;
    text += fmt::format(
        "enough (L_0 : forall n_{}, {}).\n  {{ {}.{} exact (L_0 (S ({})){}{}{} (le_n _){}). }}\n  ",
        number(lemma), claim({&lemma, true}), intros(plain),
        lacksDepth ? fmt::format(" apply some_depth in H_{0} as [k_{0} H_{0}].", premise) : "",
        measure(*lemma.measure), variables, bounded.depths, plain.bounds, bounded.premises);
    text += fmt::format("intros n_{0}; induction n_{0} as [| n_{0} IH_{0}]; {1}; [exfalso; smaller |].",
                        number(lemma), intros(bounded));
  } else {
    text += intros(plain) + ".";
  }
  return text + proof(lemma.proof, "\n  ") + "\nQed.\n\n";
}

std::string Writer::theorem(const Lemma& lemma) {
  local_ = global_;
  const prover::Claim& claim = lemma.claim;
  const prover::Statement& statement = *claim.statement;
  std::string text;
  std::string intros;
  for (const Term each : statement.variables) {
    text += fmt::format(" ({} : {})", term(each), bare(type(*each->type)));
    intros += " " + term(each);
  }
  if (!text.empty()) text = " forall" + text + ",";
  for (std::size_t i = 0; i < statement.premises.size(); ++i) {
    text += "\n  " + premise(statement.premises[i], {}) + " ->";
    intros += fmt::format(" H_{}", i);
  }
  text += fmt::format("\n  ({} : Expression Call {})", body(*statement.left, "\n   "), type(*claim.type));
  text += claim.conclusion == prover::Conclusion::above
              ? "\n  ⊒[" + generic(Generic::below, *claim.type) + "]"
              : "\n  ≃";
  text += "\n  (" + body(*statement.right, "\n   ") + ")";

  std::string right;
  for (std::size_t i = statement.premises.size(); i + 1 < claim.premises.size(); ++i)
    right += fmt::format("{} & H_{} & ", term(claim.premises[i].right), i);
  right = fmt::format(fmt::runtime(right.empty() ? "{}H_{}" : "({}H_{})"), right, claim.premises.size() - 1);
  std::string variables;
  for (const Term each : claim.variables) variables += " " + term(each);
  return fmt::format("(** {} *)\nTheorem {} :{}.\nProof. intros{} {} {}. exact ({}{}{}). Qed.\n\n",
                     commented(statement.source->text), theoremName(lemma), text, intros,
                     term(claim.expected), right, lemmaName(lemma), variables,
                     bindersOf({&lemma, false}).premises);
}

std::string Writer::module() {
  std::string text = equations();
  for (const Lemma* each : lemmas_) text += lemma(*each);
  for (const Lemma* each : theory_.theorems) text += theorem(*each);
  // By now it is known which types need a size, an equality or an order.
  return declarations() + text;
}

std::string fileOf(const std::vector<Theory>& theories) {
  std::string text = fmt::format("{}{}", heading, prelude());
  std::string ending;
  Names modules;
  for (const Theory& theory : theories) {
    if (theory.theorems.empty()) continue;
    const std::string& name = modules.of(&theory, theory.name);
    Writer writer(theory);
    text += fmt::format("\n(** * {1} *)\n\nModule {0}.\n\n{2}End {0}.\n", name, commented(theory.name),
                        writer.module());
    for (const Lemma* each : theory.theorems)
      ending += fmt::format("Print Assumptions {}.{}.\n", name, writer.theoremName(*each));
  }
  return text + "\n" + ending;
}

}  // namespace propcheck::coq
