// The normal form of a number under the ring laws. For Int the coefficients wrap too.
#pragma once

#include <gmpxx.h>

#include <map>

#include "src/prover/term.hpp"

namespace propcheck::prover {

class Polynomial {
 public:
  /// The serials of its factors, in order. Each is a term that is no sum and no product.
  using Monomial = std::vector<std::size_t>;

  Polynomial(Terms& terms, Term number);
  bool operator==(const Polynomial&) const = default;

  /// Adds a multiple of the other.
  void add(const Polynomial& other, const mpz_class& factor);
  void add(const Monomial& monomial, const mpz_class& coefficient);
  void scale(const mpz_class& factor);
  std::optional<mpz_class> constant() const;
  /// None of them is zero.
  const std::map<Monomial, mpz_class>& coefficients() const { return coefficients_; }

 private:
  bool wraps_;
  std::map<Monomial, mpz_class> coefficients_;
};

/// a - b
Polynomial differenceOf(Terms& terms, Term a, Term b);

/// Whether no numbers make each of `atMostZero` at most zero, and each of `notZero` other than zero. It takes
/// each monomial as an unknown of its own, and may fail to see it.
bool isUnsatisfiable(Terms& terms, const std::vector<Polynomial>& atMostZero,
                     std::span<const Polynomial> notZero);

}  // namespace propcheck::prover
