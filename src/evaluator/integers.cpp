#include "src/evaluator/integers.hpp"

#include <gmp.h>

#include <cstring>

namespace propcheck::evaluator {

struct LargeInteger {
  /// Negative for a negative number, as GMP has it.
  mp_size_t size;
  const mp_limb_t* limbs;
};

namespace {

static_assert(sizeof(mp_limb_t) == sizeof(Int) && sizeof(long) == sizeof(Int));

/// An Integer as GMP reads it, without a copy.
class View {
 public:
  explicit View(Value integer) {
    if (integer.is(heads::largeInteger)) {
      mpz_roinit_n(&number_, integer.large->limbs, integer.large->size);
      return;
    }
    limb_ = static_cast<mp_limb_t>(integer.number < 0 ? times(-1, integer.number) : integer.number);
    mpz_roinit_n(&number_, &limb_, integer.number < 0 ? -1 : 1);
  }
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  mpz_srcptr operator*() const { return &number_; }

 private:
  mp_limb_t limb_ = 0;
  MP_INT number_{};
};

struct Scratch {
  Scratch() { mpz_init(&number); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { mpz_clear(&number); }

  MP_INT number{};
};

Value kept(mpz_srcptr number) {
  if (mpz_fits_slong_p(number) != 0) return numberValue(mpz_get_si(number));
  const std::size_t size = mpz_size(number);
  auto* const limbs = static_cast<mp_limb_t*>(detail::allocate(size * sizeof(mp_limb_t)));
  std::copy_n(mpz_limbs_read(number), size, limbs);
  return {&heads::largeInteger,
          {.large = inArena(LargeInteger{mpz_sgn(number) * static_cast<mp_size_t>(size), limbs})}};
}

}  // namespace

Value exact(core::Primitive operation, Value a, Value b) {
  constexpr Int harmless = Int{1} << 31U;
  const auto isHarmless = [](Value n) {
    return n.is(heads::number) && -harmless < n.number && n.number < harmless;
  };
  if (isHarmless(a) && isHarmless(b)) return wrapping(operation, a.number, b.number);
  if (operation >= core::Primitive::quot && b.is(heads::number) && b.number == 0) return {};
  static constexpr std::array functions{mpz_add,    mpz_sub,    mpz_mul,   mpz_tdiv_q,
                                        mpz_tdiv_r, mpz_fdiv_q, mpz_fdiv_r};
  thread_local Scratch result;
  functions.at(static_cast<std::size_t>(operation))(&result.number, *View(a), *View(b));
  return kept(&result.number);
}

std::size_t wordsOf(Value integer) {
  return integer.is(heads::largeInteger) ? static_cast<std::size_t>(std::abs(integer.large->size)) : 1;
}

int compareIntegers(Value a, Value b) { return mpz_cmp(*View(a), *View(b)); }

Int lowestBits(Value integer) {
  if (integer.is(heads::number)) return integer.number;
  return times(integer.large->size < 0 ? -1 : 1, static_cast<Int>(integer.large->limbs[0]));
}

std::string decimal(Value integer) {
  const View view(integer);
  std::string digits(mpz_sizeinbase(*view, 10) + 2, '\0');
  digits.resize(std::strlen(mpz_get_str(digits.data(), 10, *view)));
  return digits;
}

}  // namespace propcheck::evaluator
