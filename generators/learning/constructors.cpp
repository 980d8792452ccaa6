#include "generators/learning/constructors.hpp"

namespace propcheck::learning {

ConstructorRecords::ConstructorRecords(const Syntax& syntax) : syntax_(syntax) {
  for (std::size_t number = 0; number < syntax.sorts().size(); ++number) {
    const auto sort = static_cast<SortId>(number);
    for (const Production& outer : syntax[sort].productions) {
      records_.try_emplace(outer.constructor->op);
      for (std::size_t i = 0; i < outer.children.size(); ++i) {
        for (const Production& inner : syntax[outer.children[i].sort].productions)
          edges_.push_back({sort, &outer, i, &inner});
      }
    }
  }
}

void ConstructorRecords::noteBlind(Term term, bool isAccepted) {
  // In a larger term, any of too many constructors may be to blame.
  constexpr Nodes largest = 9;
  if (term.nodes() > largest) return;
  forEachSubterm(term, [&](Term part) {
    Record& record = records_.at(part.op());
    ++(isAccepted ? record.accepted : record.skipped);
  });
}

Term ConstructorRecords::safest(SortId sort, const Knowledge& knowledge) const {
  const Production& production =
      *std::ranges::min_element(syntax_[sort].productions, {}, [&](const Production& each) {
        return std::pair(each.smallest, knowledge.risk.at(each.constructor->op));
      });
  Parts parts(*production.constructor);
  for (std::size_t i = 0; i < production.children.size(); ++i)
    parts.children[i] = safest(production.children[i].sort, knowledge);
  return parts.build();
}

void ConstructorRecords::inform(Knowledge& knowledge, const Frequencies& frequencies) {
  for (const auto& [op, record] : records_) {
    const double odds = record.skipped / record.accepted;
    knowledge.risk[op] = odds * odds;
  }
  for (std::size_t number = 0; number < syntax_.sorts().size(); ++number) {
    const auto sort = static_cast<SortId>(number);
    const ArenaScope scope;
    knowledge.safest.emplace_back(syntax_[sort].smallest <= largestLearned ? safest(sort, knowledge)
                                                                           : Term());
  }
  constexpr std::size_t mostEdges = 512;
  if (nextEdge_ == edges_.size()) nextEdge_ = 0;
  knowledge.edges = std::span(edges_).subspan(nextEdge_, std::min(mostEdges, edges_.size() - nextEdge_));
  nextEdge_ += knowledge.edges.size();
  for (const Edge& edge : knowledge.edges) {
    const Mark mark = markOf(edge.digest());
    const bool fits = edge.outer->smallest + edge.inner->smallest <= largestLearned;
    knowledge.lacking.add(fits ? 1 / ((frequencies.count(mark) + 1) * (sought_[mark] + 1)) : 0);
  }
}

}  // namespace propcheck::learning
