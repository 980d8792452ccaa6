#include <propcheck/generators.hpp>

#include "generators/contexts/pair_domains.hpp"
#include "generators/language/domain.hpp"
#include "src/language/source.hpp"
#include "src/pairs/shape.hpp"
#include "src/support/threads.hpp"

namespace propcheck::gen {
namespace {

/// The caller's own stack has room only for small terms.
void withRoomFor(Nodes size, const std::function<void()>& work) {
  constexpr Nodes small = 1'000;
  if (size > small) {
    onDeepStack(work);
  } else {
    work();
  }
}

/// The principal value of a case, and of its shrinks.
rc::Shrinkable<Kept> principalOf(const rc::Shrinkable<Sample>& whole, const DomainPointer& domain) {
  const Kept term = whole.value().kept(domain->principal());
  const auto nextShrink = [=, rest = std::optional<rc::Seq<rc::Shrinkable<Sample>>>()]() mutable {
    rc::Maybe<rc::Shrinkable<Kept>> next;
    withRoomFor(term.term().nodes(), [&] {
      if (!rest) rest = whole.shrinks();
      if (const auto candidate = rest->next()) next = principalOf(*candidate, domain);
    });
    return next;
  };
  return rc::shrinkable::just(term, rc::Seq<rc::Shrinkable<Kept>>(nextShrink));
}

/// One draw from RapidCheck seeds a whole term, which is then built as the engine builds it.
rc::Gen<Kept> principalOf(const DomainPointer& domain) {
  return [domain](const rc::Random& source, int size) {
    const Nodes most = std::max(static_cast<Nodes>(std::max(size, 0)) + 1, domain->smallest());
    Sample sample;
    withRoomFor(most, [&] {
      const ArenaScope scope;
      Random random(Seed{rc::Random(source).next()});
      sample = Sample(domain->draw(random, most, Term()));
    });
    return principalOf(domain->shrinkable(sample, {}), domain);
  };
}

}  // namespace

rc::Gen<Kept> term(const Grammar& grammar, std::string_view sort) {
  return principalOf(termsOf(grammar, sort));
}

rc::Gen<Kept> expression(const Pair& pair) {
  return principalOf(PairDomains(withDeclarations(pair)).closedExpressions(10));
}

std::ostream& operator<<(std::ostream& out, const Program& program) {
  return program.source.empty() ? out << program.term : out << program.source;
}

rc::Gen<Program> program(const std::string& language) {
  const auto loaded = language::languageFrom(language);
  const bool hasText = language::ruleWithoutTemplate(*loaded) == nullptr;
  return rc::gen::map(principalOf(language::programsOf(loaded)), [loaded, hasText](const Kept& term) {
    Program made{"", term, loaded};
    withRoomFor(term.term().nodes(), [&] {
      const ArenaScope scope;
      if (hasText) made.source = language::sourceOf(*loaded, term.term());
    });
    return made;
  });
}

}  // namespace propcheck::gen
