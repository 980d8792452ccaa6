// The steps of a proof, as tactics. Each states what it gives, and names the facts that it uses.
#include "src/coq/writer.hpp"
#include "src/support/text.hpp"

namespace propcheck::coq {
namespace {

std::size_t numberOf(prover::FactId id) { return static_cast<std::size_t>(id); }
std::string nameOf(const Fact& fact) { return fmt::format("H_{}", numberOf(fact.id)); }
/// Without its depth.
std::string plainly(const Fact& fact) {
  return fact.depth ? "(any_depth " + nameOf(fact) + ")" : nameOf(fact);
}

std::string onlyWith(std::span<const Fact> facts, std::string_view tactic) {
  std::set<std::string> names;
  for (const Fact& each : facts) names.insert(nameOf(each));
  return fmt::format("clear{}{}; {}", names.empty() ? "" : " - ", join({names.begin(), names.end()}, " "),
                     tactic);
}

std::string tacticFor(const prover::Derivation& derivation) {
  if (!derivation.parts.empty())
    return fmt::format("step ({}); {}", tacticFor(derivation.parts[0]), tacticFor(derivation.parts[1]));
  return "exact " + (derivation.fact ? plainly(*derivation.fact) : "eq_refl");
}

std::string tacticFor(const prover::Derivation& derivation, std::span<const Fact> equalities,
                      bool isEquation) {
  if (equalities.empty()) return tacticFor(derivation);
  return fmt::format("eapply {}; [{} | {}]", isEquation ? "eq_trans" : "same_value", tacticFor(derivation),
                     onlyWith(equalities, "by_congruence"));
}

/// Its place among the constructors of Coq's type.
std::size_t placeInCoq(const Constructor& constructor) {
  const Type& type = *constructor.type;
  const bool isSwapped =
      !type.isDeclared && (type.head == "Bool" || type.head == "Maybe" || type.head == "Ordering");
  return isSwapped && constructor.position < 2 ? 1 - constructor.position : constructor.position;
}

}  // namespace

std::string Writer::proof(const prover::Proof& proof, const std::string& newLine) {
  std::string text;
  for (const Step& each : proof.steps) text += newLine + step(each) + ".";
  const Step& last = proof.steps.back();
  std::vector<std::string> cases(proof.cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    cases[last.rule == Step::Rule::cases ? placeInCoq(*last.terms[i + 1]->constructor) : i] =
        newLine + "{ " + this->proof(proof.cases[i], newLine + "  ").substr(newLine.size() + 2) + " }";
  }
  return text + join(cases, "");
}

std::string Writer::destruction(const Step& step) {
  const Type& type = *step.terms[0]->type;
  std::vector<std::string> patterns(type.constructors.size());
  for (const Term each : std::span(step.terms).subspan(1)) {
    std::string& fields = patterns[placeInCoq(*each->constructor)];
    for (std::size_t i = 0; i < each->arguments.size(); ++i) {
      if (type.isTuple() && i > 1) fields = fmt::format("[{}]", fields);
      fields += (i > 0 ? " " : "") + term(each->arguments[i]);
    }
  }
  return fmt::format("destruct {} as [{}]{}", term(step.terms[0]), join(patterns, " | "),
                     step.uses.empty() ? "" : "; try exact (False_ind _ " + nameOf(step.uses[0]) + ")");
}

std::string Writer::instance(const Step& step) {
  const auto& [hypothesis, values, evidence, isBackwards] = *step.instance;
  const Lemma& used = *hypothesis.lemma;
  const std::string own = nameOf(step.gives[0]);
  std::string head = hypothesis.isInductive ? "IH_" + number(used) : lemmaName(used);
  for (const Lemma* each : hypothesis.isInductive ? std::vector<const Lemma*>() : used.enclosing)
    head += fmt::format(" n_{0} IH_{0}", number(*each));
  for (const auto& [variable, value] : values) head += " " + term(value);
  std::string feeding;
  for (std::size_t i = 0; i < hypothesis.bounds().size(); ++i)
    feeding += fmt::format("; (feed {} by smaller)", own);
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    const prover::Premise& premise = used.claim.premises[i];
    const bool isEquation =
        premise.body != nullptr && premise.body->kind <= Body::Kind::call && premise.call() == nullptr;
    std::string tactic = tacticFor(evidence[i].derivation, evidence[i].equalities, isEquation);
    if (const std::optional<Fact>& fact = evidence[i].derivation.fact; fact && hypothesis.boundsDepthOf(i)) {
      head += fmt::format(" k_{}", numberOf(fact->depth.value_or(fact->id)));
      tactic = "exact " + nameOf(*fact);
    }
    feeding += fmt::format("; (feed {} by ({}))", own, tactic);
  }
  std::string text = fmt::format("pose proof ({}) as {}{}", head, own, feeding);
  if (step.terms.empty()) return text;
  return text + fmt::format("; destruct {0} as ({1} & {0}{2})", own, term(step.terms[0]),
                            step.gives.size() > 1 ? " & " + nameOf(step.gives[1]) : "");
}

std::string Writer::item(const Step& step) {
  const Fact& source = step.uses[0];
  const prover::Function& function = *source.left->function;
  std::string functions = name(function);
  prover::forEachBody(*function.body, [&](const Body& part) {
    if (part.kind == Body::Kind::call && part.term->function != &function)
      functions += " " + name(*part.term->function);
  });
  const std::string equation = " (fun _ _ => eq_refl)";
  if (step.rule == Step::Rule::itemOfAppend) {
    return fmt::format("destruct (in_append {}{} {} {}) as [{} | {}]", functions, equation, plainly(source),
                       nameOf(step.uses[1]), nameOf(step.gives[0]), nameOf(step.gives[1]));
  }
  const std::string deep = source.depth ? nameOf(source) : fmt::format("D_{}", numberOf(step.gives[1].id));
  const bool isBind = step.rule == Step::Rule::itemOfBind;
  return (source.depth ? ""
                       : fmt::format("destruct (some_depth {}) as [k_{} {}]; ", nameOf(source),
                                     numberOf(step.gives[1].id), deep)) +
         fmt::format("destruct ({} {}{}{} {} {}) as ({} & {} & {} & {} & {})", isBind ? "in_bind" : "in_map",
                     functions, equation, isBind ? equation : "", deep, nameOf(step.uses[1]),
                     term(step.terms[0]), term(step.terms[1]), nameOf(step.gives[0]), nameOf(step.gives[1]),
                     nameOf(step.gives[2]));
}

std::string Writer::step(const Step& step) {
  using enum Step::Rule;
  const auto used = [&](std::size_t i) { return nameOf(step.uses[i]); };
  const std::string given = step.gives.empty() ? "" : nameOf(step.gives[0]);
  const auto by = [&](const std::string& tactic) {
    return fmt::format("assert ({} : {}) by ({})", given, fact(step.gives[0]), tactic);
  };
  switch (step.rule) {
    case unfold:
      if (!step.uses[0].depth) return fmt::format("pose proof (unfolded {}) as {}", used(0), given);
      return fmt::format("destruct (unfolded_within {0}) as (k_{1} & L_{1} & H_{1})", used(0),
                         numberOf(step.gives[0].id));
    case sequence:
      return fmt::format("hnf in {0}; destruct {0} as ({1} & {2} & {0})", used(0), term(step.terms[0]),
                         given);
    case read: return fmt::format("change ({}) in {}", fact(step.gives[0]), given);
    case Step::Rule::name:
      return fmt::format("destruct (named {}) as [{} {}]", term(step.gives[0].left),
                         term(step.gives[0].right), given);
    case substitute:
      return fmt::format("assert ({} = {}) as -> by ({})", term(step.terms[0]), bare(term(step.terms[1])),
                         onlyWith(step.uses, "congruence"));
    case shape:
    case cases: return destruction(step);
    case field: {
      std::string rest = used(0);
      for (std::size_t i = 0; i < step.position; ++i) rest = fmt::format("(proj2 {})", rest);
      return by("exact (proj1 " + rest + ")");
    }
    case itemOfMap:
    case itemOfBind:
    case itemOfAppend: return item(step);
    case itemOfCons: return fmt::format("pose proof {} as [{} | {}]", used(0), given, nameOf(step.gives[1]));
    case determinism:
      if (step.uses[0].left->function == nullptr)
        return by(fmt::format("exact (eq_trans (eq_sym {}) {})", used(0), used(1)));
      return by(fmt::format("exact (deterministic {} {})", plainly(step.uses[0]), plainly(step.uses[1])));
    case congruence: return by(onlyWith(step.uses, "by_congruence"));
    case ring: return by(onlyWith(step.uses, "ring"));
    case difference: return by(onlyWith(step.uses, "by_difference"));
    case arithmetic: return by(onlyWith(step.uses, "by_arithmetic"));
    case memory: return by(onlyWith(step.uses, "by_memory"));
    case antisymmetry: return by(fmt::format("exact (below_antisymmetric _ _ {} {})", used(0), used(1)));
    case reflexivity: return by("apply " + generic(Generic::reflexive, *step.gives[0].left->type));
    case transitivity:
      return by(fmt::format("exact ({} _ _ _ {} {})", generic(Generic::transitive, *step.gives[0].left->type),
                            used(0), used(1)));
    case fields: {
      std::string all = "exact ";
      for (const Fact& each : step.uses)
        all +=
            fmt::format("(conj {} ",
                        each.kind == Fact::Kind::equal && each.left == each.right ? "eq_refl" : nameOf(each));
      return by(all + "I" + std::string(step.uses.size(), ')'));
    }
    case sameCall:
      return by(fmt::format("refine (same_call {} _); {}", plainly(step.uses[0]),
                            onlyWith(std::span(step.uses).subspan(1), "by_congruence")));
    case fold: return by("refine (folded _ _ _); " + tacticFor(step.derivation));
    case Step::Rule::instance: return this->instance(step);
    case undefined: return "exact (False_ind _ " + used(0) + ")";
    case contradiction: return "exfalso; " + onlyWith(step.uses, "congruence");
    case conclude: break;
  }
  if (conclusion_ == prover::Conclusion::equal) return tacticFor(step.derivation, step.uses, false);
  if (step.uses.empty()) return fmt::format("exists {}; {}", term(step.terms[0]), tacticFor(step.derivation));
  return fmt::format("exists {}; split; [{} | exact {}]", term(step.terms[0]), tacticFor(step.derivation),
                     used(0));
}

}  // namespace propcheck::coq
