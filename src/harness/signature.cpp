#include "src/harness/signature.hpp"

#include <rapidcheck/Shrinkable.h>

#include <bit>
#include <map>

#include "src/harness/process_pool.hpp"
#include "src/support/text.hpp"
#include "src/term/edit.hpp"
#include "src/term/print.hpp"

namespace propcheck {
namespace {

Features lacking(const Features& all, const Features& kept) {
  Features rest;
  std::ranges::set_difference(all, kept, std::back_inserter(rest));
  return rest;
}

bool overlap(const Features& sorted, const Features& other) {
  return std::ranges::any_of(other, [&](Feature each) { return std::ranges::binary_search(sorted, each); });
}

void addOperand(std::vector<Digest>& kinds, Term part, std::size_t i) {
  const Field& field = operandField(part, i);
  const Int n = part.operand(i);
  for (const unsigned width : {2U, 7U, 15U, 31U}) {
    if (field.kind == Field::Kind::integer && (static_cast<std::uint64_t>(n < 0 ? ~n : n) >> width) != 0)
      kinds.push_back(Digest{} + width);
  }
  if (field.kind != Field::Kind::text) return;
  // A keyword means the same everywhere, but `-` is one operator for each constructor.
  for (const std::string& word : split(spelling(field, n), ' ')) {
    const bool isKeyword = std::ranges::any_of(word, [](unsigned char c) { return std::isalpha(c) != 0; });
    kinds.push_back(isKeyword ? digestOf(word) : digestOf(word) + part.op());
  }
}

/// What a crash or a refusal wrote, without numbers, quoted source lines and the shell's own words.
std::string messageIn(Symptom symptom, const std::vector<Detail>& details) {
  std::string message;
  for (const Detail& detail : symptom == Symptom::wrongAnswer ? std::vector<Detail>() : details) {
    if (detail.label != "stderr" && detail.label != "threw") continue;
    for (std::string& line : split(detail.text, '\n')) {
      std::erase_if(line, [](unsigned char c) { return std::isdigit(c) != 0 || c == ' '; });
      if (!mentionsAny(line, {"||", "Aborted", "Segmentationfault", "Killed", "Illegalinstruction",
                              "Buserror", "Floatingpointexception", "sh:line"}))
        message += line;
    }
  }
  return message;
}

/// The term with each other text in each place.
std::vector<Term> withOtherTexts(Term term) {
  std::vector<Term> others;
  for (std::size_t i = 0; i < term.operands(); ++i) {
    const Int texts = operandKind(term, i) == Field::Kind::text ? std::ssize(operandField(term, i).texts) : 0;
    for (Int text = 0; text < std::min<Int>(texts, 16); ++text) {
      if (text != term.operand(i)) others.push_back(withOperand(term, i, text));
    }
  }
  for (std::size_t i = 0; i < term.children(); ++i) {
    for (const Term child : withOtherTexts(term[i])) others.push_back(withChild(term, i, child));
  }
  return others;
}

}  // namespace

Features featuresOf(const Check& check, const Case& in) {
  const Domain& domain = *check.domain;
  std::vector<Opcode> fillers;
  for (const Syntax::Sort& sort : domain.syntax.sorts())
    fillers.push_back(std::ranges::min_element(sort.productions, {}, &Production::smallest)->constructor->op);
  std::vector<Digest> kinds;
  forEachSubterm(in[domain.principal()], [&](Term part) {
    const bool isFiller = std::ranges::count(fillers, part.op()) > 0;
    for (std::size_t i = 0; i < part.operands(); ++i) {
      if (!isFiller || part.operand(i) != 0) addOperand(kinds, part, i);
    }
    if (isFiller) return;
    kinds.push_back(Digest{} + part.op());
    for (auto [keyword, end] = check.keywords.equal_range(part.op()); keyword != end; ++keyword)
      kinds.push_back(digestOf(keyword->second));
  });
  std::map<Digest, std::uint64_t> counts;
  Features features;
  for (const Digest kind : kinds) features.push_back(static_cast<Feature>(kind + counts[kind]++));
  std::ranges::sort(features);
  return features;
}

// A neighbour that holds shows that the fault needs something that it lacks. Those that lack least tell most.
Signature::Signature(const Check& check, const Counterexample& found)
    : symptom_(found.symptom), message_(messageIn(found.symptom, found.details)) {
  constexpr std::size_t mostShrinks = 500;
  constexpr std::size_t mostTrials = 40;
  const ArenaScope scope;
  const Domain& domain = *check.domain;
  const Features own = featuresOf(check, found.sample.view());
  const Nodes nodes = found.sample[domain.principal()].nodes();
  struct Neighbour {
    Sample sample;
    Features lacks;
    bool hasOtherText;
  };
  std::vector<Neighbour> neighbours;
  const auto add = [&](const Case& in, bool hasOtherText) {
    Features lacks = lacking(own, featuresOf(check, in));
    // A leaf may only fetch what the other variables hold, which an expression could make as well.
    const bool swapsLeaf =
        domain.variables.size() > 1 && nodes > 1 && in[domain.principal()].nodes() == nodes;
    if (!lacks.empty() && !swapsLeaf) neighbours.push_back({Sample(in), std::move(lacks), hasOtherText});
  };
  for (const Term other : withOtherTexts(found.sample[domain.principal()])) {
    Case in = found.sample.view();
    in[domain.principal()] = other;
    add(in, true);
  }
  auto shrinks = domain.shrinkable(found.sample, {}).shrinks();
  for (auto next = shrinks.next(); next && neighbours.size() < mostShrinks; next = shrinks.next())
    add(next->value().view(), false);
  std::ranges::stable_sort(neighbours, {}, [](const Neighbour& each) { return each.lacks.size(); });

  ProcessPool pool;
  const ProcessPool::Scope asking(pool);
  // Each hang costs a whole timeout, so for one all the neighbours are taken to hold.
  std::size_t trials = symptom_ == Symptom::hang ? mostTrials : 0;
  std::multimap<Features, Features> otherTexts;
  untilStopped([&] {
    for (const Neighbour& each : neighbours) {
      const auto& [sample, lacks, hasOtherText] = each;
      const bool isImplied =
          std::ranges::any_of(needs_, [&](auto& need) { return std::ranges::includes(each.lacks, need); });
      if (isImplied && !hasOtherText) continue;
      Observer observer;
      const Verdict verdict =
          trials++ < mostTrials ? judge(check, sample.view(), observer) : Verdict::holds();
      if (verdict.failed && hasOtherText)
        otherTexts.emplace(lacks, lacking(featuresOf(check, sample.view()), own));
      if (!verdict.failed && !isImplied) needs_.push_back(lacks);
    }
  });
  // Two operators that fail may be two faults, but three are most likely one.
  for (Features& need : needs_) {
    const auto [from, to] = otherTexts.equal_range(need);
    if (std::distance(from, to) < 2) continue;
    for (auto each = from; each != to; ++each) std::ranges::copy(each->second, std::back_inserter(need));
  }
}

bool Signature::isMetBy(const Features& features) const {
  return std::ranges::all_of(needs_, std::bind_front(overlap, std::cref(features)));
}

bool Signature::isRelatedTo(const Features& features) const {
  return std::ranges::any_of(needs_, std::bind_front(overlap, std::cref(features)));
}

bool Signature::hasMessageOf(const std::vector<Detail>& details) const {
  return !message_.empty() && message_ == messageIn(symptom_, details);
}

}  // namespace propcheck
