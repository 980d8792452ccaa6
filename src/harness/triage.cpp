#include "src/harness/triage.hpp"

#include <bit>

#include "src/term/edit.hpp"

namespace propcheck {
namespace {

template <class T>
void tidy(std::vector<T>& set) {
  std::ranges::sort(set);
  set.erase(std::unique(set.begin(), set.end()), set.end());
}

template <class T>
std::vector<T> without(std::vector<T> set, const std::vector<T>& others) {
  std::erase_if(set, [&](T each) { return std::ranges::binary_search(others, each); });
  return set;
}

template <class T>
bool overlap(const std::vector<T>& a, const std::vector<T>& b) {
  return std::ranges::any_of(a, [&](T each) { return std::ranges::binary_search(b, each); });
}

/// The widths in bits that tell literals apart.
constexpr std::array<unsigned, 4> magnitudes{2, 7, 15, 31};

unsigned widthOf(Int n) {
  return static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(n < 0 ? ~n : n)));
}

/// A constructor with one choice of texts, such as `Arith "+"`, is really several.
std::uint64_t formOf(Term term) {
  const auto fields = term.constructor().fields;
  std::uint64_t form = Random::mix(static_cast<std::uint64_t>(term.op()));
  if (std::ranges::count(fields, Field::Kind::text, &Field::kind) != 1) return form;
  for (std::size_t i = 0; i < term.operands(); ++i) {
    if (operandKind(term, i) == Field::Kind::text) form += static_cast<std::uint64_t>(term.operand(i));
  }
  return form;
}

}  // namespace

Triage::Triage(const Check& check, Nodes size) : check_(check), size_(size) {
  for (const Syntax::Sort& sort : check.domain->syntax.sorts()) {
    const Production& least = *std::ranges::min_element(sort.productions, {}, &Production::smallest);
    fillers_.push_back(Feature{Random::mix(static_cast<std::uint64_t>(least.constructor->op))});
  }
  tidy(fillers_);
}

Triage::Makeup Triage::makeupOf(const Case& in) const {
  const Term principal = in[check_.domain->principal()];
  Makeup makeup{.nodes = principal.nodes()};
  forEachSubterm(principal, [&](Term part) {
    for (std::size_t i = 0; i < part.operands(); ++i) {
      for (const unsigned width : magnitudes) {
        if (operandKind(part, i) == Field::Kind::integer && widthOf(part.operand(i)) > width)
          makeup.all.push_back(Feature{width});
      }
    }
    makeup.forms.push_back(Feature{formOf(part)});
    if (part.children() > 0) makeup.structure.push_back(makeup.forms.back());
  });
  makeup.forms = without(makeup.forms, fillers_);
  std::ranges::copy(makeup.forms, std::back_inserter(makeup.all));
  makeup.structure = without(makeup.structure, fillers_);
  makeup.branches = makeup.structure.size();
  tidy(makeup.all);
  tidy(makeup.forms);
  tidy(makeup.structure);
  return makeup;
}

void Triage::remember(const Counterexample& found) {
  known_.push_back({makeupOf(found.sample.view()), found.symptom});
}

// Two faults seldom need cases of just the same size, unless those are tiny.
bool Triage::areRelated(const Makeup& a, const Makeup& b) {
  return overlap(a.forms, b.forms) || (a.structure.empty() && b.structure.empty()) ||
         (a.nodes == b.nodes && a.branches > 1 && b.branches > 1);
}

bool Triage::knowsThePlainest(Symptom symptom) const {
  return std::ranges::any_of(known_, [&](const Known& known) { return known.explains({}, symptom); });
}

bool Triage::staysAboveThePlainest(const Makeup& makeup, Symptom symptom) const {
  return makeup.branches > 0 || !knowsThePlainest(symptom);
}

bool Triage::isKnown(const Makeup& minimum, Symptom symptom) const {
  if (minimum.branches <= 1 && knowsThePlainest(symptom)) return true;
  return std::ranges::any_of(known_, [&](const Known& known) {
    return known.symptom == symptom && areRelated(known.makeup, minimum) &&
           std::ranges::includes(minimum.structure, known.makeup.structure) &&
           (!known.makeup.structure.empty() || std::ranges::includes(minimum.all, known.makeup.all));
  });
}

bool Triage::isWorthExamining(const Failure& failure, std::uint64_t casesSoFar) const {
  const Makeup makeup = makeupOf(failure.sample.view());
  const auto explains = [&](const Known& known) { return known.explains(makeup, failure.verdict.symptom); };
  const bool looksKnown = std::ranges::any_of(known_, explains) || std::ranges::any_of(metAgain_, explains);
  return !looksKnown || triedInVain_ <= casesSoFar + check_.effort.smallerSamples;
}

Confinement Triage::within(const Sample& sample, Symptom symptom) const {
  const auto allows = [this, symptom, own = makeupOf(sample.view())](const Case& in) {
    const Makeup makeup = makeupOf(in);
    if (!staysAboveThePlainest(makeup, symptom)) return false;
    if (!std::ranges::includes(own.structure, makeup.structure)) return false;
    // A leaf may come in for a subterm, but not one that is a known fault by itself.
    return std::ranges::none_of(known_, [&](const Known& known) {
      return known.makeup.structure.empty() && std::ranges::includes(makeup.all, known.makeup.all) &&
             !std::ranges::includes(own.all, known.makeup.all);
    });
  };
  return {symptom, allows};
}

Confinement Triage::awayFromOthers(const Makeup& makeup, Symptom symptom) const {
  Features foreign;
  for (const Known& known : known_) {
    if (areRelated(known.makeup, makeup)) continue;
    const Makeup& other = known.makeup;
    std::ranges::copy(other.structure.empty() ? other.all : other.structure, std::back_inserter(foreign));
  }
  tidy(foreign);
  return {symptom, [this, symptom, foreign = without(foreign, makeup.all)](const Case& in) {
            const Makeup other = makeupOf(in);
            return !overlap(other.all, foreign) && staysAboveThePlainest(other, symptom);
          }};
}

// First only parts are taken away, which leaves what this failure needs. Then it may take on other
// forms, so that the forms of one fault meet, but not those of a fault that it has nothing in common with.
std::optional<Minimum> Triage::minimumIfNew(const Check& trials, const Counterexample& found, const Watch& watch) {
  const Sample& failing = found.sample;
  const Symptom symptom = found.symptom;
  const Minimum core = reduce(trials, failing, within(failing, symptom), watch);
  const Makeup own = makeupOf(core.sample.view());
  std::uint64_t tried = core.cost;
  if (!isKnown(own, symptom)) {
    const Minimum normal = reduce(trials, core.sample, awayFromOthers(own, symptom), watch);
    tried += normal.cost;
    if (!isKnown(makeupOf(normal.sample.view()), symptom)) {
      Minimum minimum = minimise(trials, normal.sample, size_, within(normal.sample, symptom), watch);
      if (minimum.details.empty()) minimum.details = normal.details.empty() ? core.details : normal.details;
      if (!isKnown(makeupOf(minimum.sample.view()), symptom)) return minimum;
    }
  }
  if (std::ranges::none_of(metAgain_, [&](const Known& met) { return met.explains(own, symptom); }))
    metAgain_.push_back({own, symptom});
  // A look restarts the user's programs, which takes as long as a great many requests.
  constexpr std::uint64_t restartCost = 200;
  triedInVain_ += tried + (check_.outside && check_.casesPerFile() == 1 ? restartCost : 0);
  return {};
}

}  // namespace propcheck
