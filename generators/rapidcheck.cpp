#include <propcheck/generators.hpp>

#include "generators/pair_domains.hpp"

namespace propcheck::gen {
namespace {

/// One draw from RapidCheck seeds a whole term, which is then built as the engine builds it.
rc::Gen<Kept> principalOf(const DomainPointer& domain) {
  return [domain](const rc::Random& source, int size) {
    const ArenaScope scope;
    Random random(Seed{rc::Random(source).next()});
    const Sample sample(domain->draw(random, static_cast<Nodes>(std::max(size, 0)) + 1, Term()));
    return rc::shrinkable::map(domain->shrinkable(sample, {}),
                               [domain](const Sample& shrunk) { return shrunk.kept(domain->principal()); });
  };
}

}  // namespace

rc::Gen<Kept> term(const Grammar& grammar, std::string_view sort) {
  return principalOf(termsOf(grammar, sort));
}

rc::Gen<Kept> expression(const Pair& pair) { return principalOf(PairDomains(pair).closedExpressions(10)); }

}  // namespace propcheck::gen
