#include "src/prover/polynomial.hpp"

#include <utility>

namespace propcheck::prover {
namespace {

/// Fourier-Motzkin elimination.
bool hasNoSolution(Terms& terms, std::vector<Polynomial> atMostZero) {
  constexpr std::size_t mostInequalities = 200;
  while (atMostZero.size() <= mostInequalities) {
    terms.spend(10 * std::ssize(atMostZero));
    if (std::ranges::any_of(atMostZero,
                            [](const Polynomial& each) { return each.constant().value_or(0) > 0; }))
      return true;
    std::erase_if(atMostZero, [](const Polynomial& each) { return each.constant().has_value(); });
    if (atMostZero.empty()) break;
    const Polynomial::Monomial unknown = atMostZero[0].coefficients().rbegin()->first;
    const auto factorIn = [&](const Polynomial& each) {
      const auto found = each.coefficients().find(unknown);
      return found == each.coefficients().end() ? mpz_class(0) : found->second;
    };
    std::vector<Polynomial> without;
    for (const Polynomial& upper : atMostZero) {
      if (factorIn(upper) == 0) without.push_back(upper);
      for (const Polynomial& lower : atMostZero) {
        if (factorIn(upper) <= 0 || factorIn(lower) >= 0) continue;
        Polynomial& sum = without.emplace_back(upper);
        sum.scale(-factorIn(lower));
        sum.add(lower, factorIn(upper));
      }
    }
    atMostZero = std::move(without);
  }
  return false;
}

}  // namespace

Polynomial::Polynomial(Terms& terms, Term number)
    : wraps_(number->type->kind == Type::Kind::wrappingInteger) {
  using enum Primitive;
  terms.spend(2);
  const auto part = [&](std::size_t i) { return Polynomial(terms, number->arguments[i]); };
  const auto wraps = [](Term each) { return each->type->kind == Type::Kind::wrappingInteger; };
  if (number->kind == Node::Kind::number || number->is(first)) {
    this->add(Monomial(), static_cast<long>(number->number));
  } else if (number->is(Primitive::add) || number->is(subtract)) {
    *this = part(0);
    this->add(part(1), number->is(subtract) ? -1 : 1);
  } else if (number->is(next) || (number->is(convert) && !wraps_ && !wraps(number->arguments[0]))) {
    *this = part(0);
    this->add(Monomial(), number->is(next) ? 1 : 0);
  } else if (number->is(multiply)) {
    const std::array factors{part(0), part(1)};
    for (const auto& [left, a] : factors[0].coefficients_) {
      for (const auto& [right, b] : factors[1].coefficients_) {
        Monomial product;
        std::ranges::merge(left, right, std::back_inserter(product));
        terms.spend(10);
        this->add(product, a * b);
      }
    }
  } else {
    this->add({number->serial}, 1);
  }
}

void Polynomial::add(const Monomial& monomial, const mpz_class& coefficient) {
  constexpr mp_bitcnt_t bits = 64;
  mpz_class& sum = coefficients_[monomial];
  sum += coefficient;
  if (wraps_ && !sum.fits_slong_p()) {
    const mpz_class half = mpz_class(1) << (bits - 1);
    sum += half;
    mpz_fdiv_r_2exp(sum.get_mpz_t(), sum.get_mpz_t(), bits);
    sum -= half;
  }
  if (sum == 0) coefficients_.erase(monomial);
}

void Polynomial::add(const Polynomial& other, const mpz_class& factor) {
  for (const auto& [monomial, coefficient] : other.coefficients_) add(monomial, coefficient * factor);
}

void Polynomial::scale(const mpz_class& factor) {
  for (const auto& [monomial, coefficient] : std::exchange(coefficients_, {}))
    add(monomial, coefficient * factor);
}

std::optional<mpz_class> Polynomial::constant() const {
  if (coefficients_.empty()) return 0;
  const auto& [highest, coefficient] = *coefficients_.rbegin();
  return highest.empty() ? std::optional(coefficient) : std::nullopt;
}

Polynomial differenceOf(Terms& terms, Term a, Term b) {
  Polynomial difference(terms, a);
  difference.add(Polynomial(terms, b), -1);
  return difference;
}

bool isUnsatisfiable(Terms& terms, const std::vector<Polynomial>& atMostZero,
                     std::span<const Polynomial> notZero) {
  if (hasNoSolution(terms, atMostZero)) return true;
  // A number that is not zero is at least one, or at most minus one. Often only one of the two is possible.
  for (std::size_t i = 0; i < notZero.size(); ++i) {
    std::array sides{atMostZero, atMostZero};
    for (const int sign : {1, -1}) {
      Polynomial& beyond = sides.at(sign > 0 ? 0 : 1).emplace_back(notZero[i]);
      beyond.scale(sign);
      beyond.add(Polynomial::Monomial(), 1);
    }
    for (std::size_t side = 0; side < sides.size(); ++side) {
      if (!hasNoSolution(terms, sides.at(side))) continue;
      std::vector<Polynomial> others(notZero.begin(), notZero.end());
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      return isUnsatisfiable(terms, sides.at(1 - side), others);
    }
  }
  return false;
}

}  // namespace propcheck::prover
