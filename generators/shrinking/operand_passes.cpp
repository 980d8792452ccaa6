#include "generators/shrinking/operand_passes.hpp"

#include <set>

#include "src/term/edit.hpp"
#include "src/term/operand.hpp"

namespace propcheck::passes {
namespace {

using Kind = Field::Kind;
using Numbers = std::vector<Int>;

Int minus(Int a, Int b) { return plus(a, times(b, -1)); }

/// One integer operand of the variable's value.
struct Literal {
  std::size_t site;
  std::size_t position;
  const Field* field;
  Int value;
};

/// The first `most` that suit, from that site on.
template <class Suits>
std::vector<Literal> literalsFrom(const Focus& focus, std::size_t site, std::size_t most, Suits suits) {
  std::vector<Literal> found;
  for (; site < focus.sites.size() && found.size() < most; ++site) {
    const Term term = focus.sites[site].term;
    for (std::size_t i = 0; i < term.operands() && found.size() < most; ++i) {
      const Literal literal{site, i, &operandField(term, i), term.operand(i)};
      if (isInteger(*literal.field) && suits(literal)) found.push_back(literal);
    }
  }
  return found;
}

/// Those at the focus that can still shrink.
std::vector<Literal> literalsHere(const Focus& focus) {
  const Term term = focus.sites[focus.at].term;
  std::vector<Literal> found;
  for (std::size_t i = 0; i < term.operands(); ++i) {
    if (isInteger(operandField(term, i)) && term.operand(i) != 0)
      found.push_back({focus.at, i, &operandField(term, i), term.operand(i)});
  }
  return found;
}

std::vector<Literal> partnersOf(const Focus& focus, const Literal& first, bool zerosToo) {
  constexpr std::size_t most = 3;
  return literalsFrom(focus, first.site, most, [&](const Literal& other) {
    return (other.site > first.site || other.position > first.position) && (zerosToo || other.value != 0);
  });
}

Term withLiteral(const Focus& focus, Term root, const Literal& literal, Int value) {
  return focus.replaced(
      root, literal.site,
      withOperand(focus.subterm(root, literal.site), literal.position, fitted(*literal.field, value)));
}

Case withValue(const Focus& focus, Term value) {
  Case out = focus.in;
  out[focus.variable] = value;
  return out;
}

Case withOne(const Focus& focus, const Literal& literal, Int value) {
  return withValue(focus, withLiteral(focus, focus.sites[0].term, literal, value));
}

Case withTwo(const Focus& focus, const Literal& first, Int value, const Literal& second, Int other) {
  return withValue(focus,
                   withLiteral(focus, withLiteral(focus, focus.sites[0].term, first, value), second, other));
}

template <class Change>
Case withAll(const Focus& focus, const Change& change) {
  Case out = focus.in;
  for (const Variable& variable : focus.domain.variables) out[variable] = mapOperands(out[variable], change);
  return out;
}

/// Numbers nearer to 0 than n: the usual suspects, then ever shorter steps down from n.
Numbers towardsZero(const Field& field, Int n) {
  const auto [magnitude, negative] = magnitudeAndSign(field, n);
  const Int sign = negative ? -1 : 1;
  Numbers steps{0, 1, -1, 2, times(n, -1)};
  for (unsigned width = 7; width < 63; width += width % 8 == 7 ? 1 : width - 1) {
    const std::uint64_t edge = std::uint64_t{1} << width;
    if (magnitude > edge)
      steps.insert(steps.end(), {static_cast<Int>(edge), sign * static_cast<Int>(magnitude % edge)});
  }
  for (std::uint64_t step = magnitude / 2; step != 0; step /= 2)
    steps.push_back(minus(n, sign * static_cast<Int>(step)));
  std::erase_if(steps, [&](Int step) { return magnitudeAndSign(field, step) >= magnitudeAndSign(field, n); });
  return steps;
}

Numbers simplerThan(const Field& field, Int old) {
  Numbers simpler;
  constexpr Int fewTexts = 40;
  if (field.kind == Kind::text && old <= fewTexts) {
    for (Int earlier = 0; earlier < old; ++earlier) simpler.push_back(earlier);
  } else if (field.kind != Kind::name) {
    simpler = towardsZero(field, old);
    if (!isInteger(field)) std::erase_if(simpler, [](Int n) { return n < 0; });
  }
  return simpler;
}

}  // namespace

std::vector<Case> scale(const Focus& focus) {
  std::vector<Case> proposals;
  for (const Literal& literal : literalsHere(focus)) {
    if (literal.value == 1 || literal.value == -1) continue;
    proposals.push_back(
        withAll(focus, [&](const Field& field, Int n) { return isInteger(field) ? n / literal.value : n; }));
  }
  return proposals;
}

std::vector<Case> ranks(const Focus& focus) {
  if (focus.at != 0) return {};
  std::set<Int> values;
  for (const Literal& literal :
       literalsFrom(focus, 0, std::numeric_limits<std::size_t>::max(), [](const Literal&) { return true; }))
    values.insert(literal.value);
  const Numbers sorted(values.begin(), values.end());
  return {withValue(focus, mapOperands(focus.sites[0].term, [&](const Field& field, Int n) {
                      return isInteger(field) ? std::ranges::lower_bound(sorted, n) - sorted.begin() : n;
                    }))};
}

std::vector<Case> equalOperands(const Focus& focus) {
  std::vector<Case> proposals;
  const Term term = focus.sites[focus.at].term;
  for (std::size_t i = 0; i < term.operands(); ++i) {
    const Field& own = operandField(term, i);
    const Int old = term.operand(i);
    for (const Int smaller : simplerThan(own, old)) {
      proposals.push_back(withAll(focus, [&](const Field& field, Int n) {
        if (isInteger(own) ? !isInteger(field) : !haveSameValues(field, own)) return n;
        if (n == old) return smaller;
        // Two registers or names change places, so that they stay apart.
        if (own.kind == Kind::reg || own.kind == Kind::text) return n == smaller ? old : n;
        return isInteger(own) && n == times(old, -1) ? times(smaller, -1) : n;
      }));
      if (own.kind != Kind::text) continue;
      proposals.push_back(withAll(focus, [&](const Field& field, Int n) {
        return n == old && haveSameValues(field, own) ? smaller : n;
      }));
    }
  }
  return proposals;
}

std::vector<Case> operand(const Focus& focus) {
  std::vector<Case> proposals;
  const Term term = focus.sites[focus.at].term;
  for (std::size_t i = 0; i < term.operands(); ++i) {
    for (const Int smaller : simplerThan(operandField(term, i), term.operand(i)))
      proposals.push_back(
          withValue(focus, focus.replaced(focus.sites[0].term, focus.at, withOperand(term, i, smaller))));
  }
  return proposals;
}

std::vector<Case> together(const Focus& focus) {
  std::vector<Case> proposals;
  for (const Literal& first : literalsHere(focus)) {
    const std::vector<Literal> partners = partnersOf(focus, first, false);
    const bool leads =
        literalsFrom(focus, 0, 1, [](const Literal& each) { return each.value != 0; })[0].site == first.site;
    for (const Int smaller : towardsZero(*first.field, first.value)) {
      const Int change = minus(smaller, first.value);
      if (leads) {
        proposals.push_back(withAll(focus, [&](const Field& field, Int n) {
          return isInteger(field) && n != 0 ? fitted(field, plus(n, change)) : n;
        }));
      }
      for (const Literal& second : partners)
        proposals.push_back(withTwo(focus, first, smaller, second, plus(second.value, change)));
    }
  }
  return proposals;
}

std::vector<Case> transfer(const Focus& focus) {
  std::vector<Case> proposals;
  for (const Literal& first : literalsHere(focus)) {
    const auto pass = [&](const Literal& second, Int left, Int sign) {
      proposals.push_back(
          withTwo(focus, first, left, second, plus(second.value, times(sign, minus(first.value, left)))));
    };
    for (const Literal& second : partnersOf(focus, first, true)) {
      for (const Int left : {Int{0}, Int{1}, Int{-1}, first.value / 2, second.value}) {
        pass(second, left, 1);
        pass(second, left, -1);
      }
    }
    for (const Literal& second : partnersOf(focus, first, false)) {
      for (const Int left : towardsZero(*first.field, first.value)) pass(second, left, 1);
    }
  }
  return proposals;
}

std::vector<Case> hoistAndLower(const Focus& focus) {
  constexpr std::size_t mostLiterals = 8;
  const Site& site = focus.sites[focus.at];
  if (site.term.children() == 0) return {};
  std::set<std::pair<const Field*, Int>> seen;
  const std::vector<Literal> counting = literalsFrom(focus, 0, mostLiterals, [&](const Literal& each) {
    return each.value > 0 && each.value <= std::ssize(focus.sites) &&
           seen.emplace(each.field, each.value).second;
  });
  std::vector<Case> proposals;
  for (std::size_t at = focus.at + 1; at < focus.at + site.term.nodes(); ++at) {
    const Site& part = focus.sites[at];
    if (part.sort != site.sort || (part.parent != focus.at && focus.sites[part.parent].parent != focus.at))
      continue;
    for (const Literal& least : counting) {
      const auto lower = [&](const Field& field, Int n) {
        return &field == least.field && n >= least.value ? n - 1 : n;
      };
      proposals.push_back(
          withValue(focus, focus.replaced(focus.sites[0].term, focus.at, mapOperands(part.term, lower))));
      proposals.push_back(
          withValue(focus, mapOperands(focus.replaced(focus.sites[0].term, focus.at, part.term), lower)));
    }
  }
  return proposals;
}

std::vector<Case> finish(const Focus& focus) {
  constexpr std::uint64_t reach = 16;
  std::vector<Case> proposals;
  for (const Literal& literal : literalsHere(focus)) {
    const std::uint64_t magnitude = magnitudeAndSign(*literal.field, literal.value).first;
    std::set<std::uint64_t> lower{magnitude % 100, magnitude % 1'000};
    for (std::uint64_t n = 1; n <= std::min(reach, magnitude); ++n) lower.insert({n, magnitude - n});
    for (std::uint64_t bit = 1; bit != 0 && bit <= magnitude; bit *= 2)
      lower.insert({bit - 1, bit, magnitude & ~bit});
    for (const std::uint64_t n : lower) {
      for (const Int sign : {1, -1})
        proposals.push_back(withOne(focus, literal, times(sign, static_cast<Int>(n))));
    }
  }
  return proposals;
}

}  // namespace propcheck::passes
