#include "generators/learning/corpus.hpp"

#include <bit>
#include <cmath>
#include <map>
#include <numeric>

namespace propcheck::learning {
namespace {

Nodes nodesOf(const Member& member) { return member.term.term().nodes(); }

double scoreOf(const Member& member, const Frequencies& frequencies) {
  const double rarity = frequencies.rarity(member.traits);
  const double perNode = frequencies.novelty(member.traits.features) / std::pow(nodesOf(member), 0.6);
  return member.weight * perNode * rarity * rarity / (1 + (20 * frequencies.share(member.answer)));
}

std::vector<double> normalised(std::vector<double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight = total > 0 ? weight / total : 0;
  return weights;
}

/// Terms compete only with those of about their size. The larger orders get the larger shares.
std::vector<double> sharesOfTheBest(const std::vector<Member>& members, const Frequencies& frequencies) {
  constexpr std::size_t keptOfEachOrder = 6;
  std::map<Nodes, std::vector<std::pair<double, std::size_t>>> orders;
  for (std::size_t i = 0; i < members.size(); ++i)
    orders[static_cast<Nodes>(std::bit_width(nodesOf(members[i])))].emplace_back(
        scoreOf(members[i], frequencies), i);
  std::vector<double> shares(members.size());
  for (auto& [order, ranking] : orders) {
    std::ranges::sort(ranking, std::greater());
    ranking.resize(std::min(ranking.size(), keptOfEachOrder));
    double total = 0;
    for (const auto& [score, i] : ranking) total += score;
    for (const auto& [score, i] : ranking)
      shares[i] = total > 0 ? score / total * static_cast<double>(order * order) : 0;
  }
  return normalised(shares);
}

/// Without these, a constructor that is hard to get accepted would die out.
std::vector<double> sharesOfTheSmallest(const std::vector<Member>& members, const Frequencies& frequencies) {
  std::unordered_map<Mark, std::size_t> smallest;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (members[i].weight <= 2 * paddedWeight) continue;
    for (const Mark edge : members[i].traits.edges) {
      std::size_t& best = smallest.try_emplace(edge, i).first->second;
      if (nodesOf(members[i]) < nodesOf(members[best])) best = i;
    }
  }
  std::vector<double> shares(members.size());
  for (const auto& [edge, i] : smallest)
    shares[i] = std::max(shares[i], 1 / std::sqrt(frequencies.count(edge) + 1));
  return normalised(shares);
}

}  // namespace

AcceptedTerms Corpus::weed(const Frequencies& frequencies) {
  const std::vector<double> best = sharesOfTheBest(members_, frequencies);
  const std::vector<double> smallest = sharesOfTheSmallest(members_, frequencies);
  AcceptedTerms accepted;
  std::vector<Member> kept;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (best[i] + smallest[i] == 0) continue;
    accepted.terms.push_back(members_[i].term);
    accepted.parents.add(best[i] + (0.25 * smallest[i]));
    accepted.donors.add(best[i] + (2 * smallest[i]));
    kept.push_back(std::move(members_[i]));
  }
  members_ = std::move(kept);
  return accepted;
}

}  // namespace propcheck::learning
