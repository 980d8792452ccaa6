// What a reference has shown of each constructor, and of each edge between two.
#pragma once

#include "generators/learning/frequencies.hpp"
#include "generators/learning/knowledge.hpp"

namespace propcheck::learning {

class ConstructorRecords {
 public:
  explicit ConstructorRecords(const Syntax& syntax);

  /// The term owes nothing to earlier answers.
  void noteBlind(Term term, bool isAccepted);
  void noteSought(const Edge& edge) { sought_.add(markOf(edge.digest())); }

  /// Fills in the risks, the safest terms and the edges. A large grammar's edges take turns.
  void inform(Knowledge& knowledge, const Frequencies& frequencies);

 private:
  struct Record {
    double skipped = 1;
    double accepted = 1;
  };

  Term safest(SortId sort, const Knowledge& knowledge) const;

  const Syntax& syntax_;
  std::unordered_map<Opcode, Record> records_;
  std::vector<Edge> edges_;
  std::size_t nextEdge_ = 0;
  Counts sought_;
};

}  // namespace propcheck::learning
