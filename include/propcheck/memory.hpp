// The papers' abstract Mem and Reg, and the models that implement them.
#pragma once

#include <propcheck/term.hpp>
#include <string>
#include <utility>
#include <vector>

namespace propcheck {

/// What a memory model provides. A default-constructed one is `empty`; `get` gives a null Term for
/// an empty register; `below` is ⊑; `registers` lists the set ones in the order of `next`.
/// It may also have `free(Reg)` and `truncate(Reg)`, which are otherwise done by rebuilding it.
template <class M>
concept Memory = std::semiregular<M> && requires(M m, const M& seen, Reg r, Term v) {
  { M::first() } -> std::same_as<Reg>;
  { M::next(r) } -> std::same_as<Reg>;
  m.set(r, v);
  { seen.get(r) } -> std::same_as<Term>;
  { seen.freeFrom(r) } -> std::same_as<bool>;
  { seen.below(seen) } -> std::same_as<bool>;
  { seen.registers() } -> std::same_as<std::vector<Reg>>;
};

namespace detail {

/// A Memory with its type erased, living in the arena.
class Store {
 public:
  virtual ~Store() = default;
  virtual Store* copy() const = 0;
  virtual void set(Reg r, Term v) = 0;
  virtual void free(Reg r) = 0;
  virtual void truncate(Reg r) = 0;
  virtual Term get(Reg r) const = 0;
  virtual bool freeFrom(Reg r) const = 0;
  virtual bool below(const Store& other) const = 0;
  virtual std::vector<Reg> registers() const = 0;
};

template <Memory M>
class StoreOf final : public Store {
 public:
  static_assert(alignof(M) <= alignof(void*), "the arena aligns to a word");
  static Store* empty() { return new (allocate(sizeof(StoreOf))) StoreOf(); }
  Store* copy() const override { return new (allocate(sizeof(StoreOf))) StoreOf(*this); }
  void set(Reg r, Term v) override { m_.set(r, v); }
  Term get(Reg r) const override { return m_.get(r); }
  bool freeFrom(Reg r) const override { return m_.freeFrom(r); }
  std::vector<Reg> registers() const override { return m_.registers(); }
  bool below(const Store& other) const override { return m_.below(static_cast<const StoreOf&>(other).m_); }
  void free(Reg r) override {
    if constexpr (requires { m_.free(r); }) {
      m_.free(r);
    } else {
      keepOnly([r](Reg other) { return other != r; });
    }
  }
  void truncate(Reg r) override {
    if constexpr (requires { m_.truncate(r); }) {
      m_.truncate(r);
    } else {
      keepOnly([r](Reg other) { return earlier(other, r); });
    }
  }

 private:
  static bool earlier(Reg a, Reg b) {
    Reg r = M::first();
    while (r != a && r != b) r = M::next(r);
    return r != b;
  }
  template <class Predicate>
  void keepOnly(Predicate wanted) {
    M rest;
    for (const Reg r : m_.registers()) {
      if (wanted(r)) rest.set(r, m_.get(r));
    }
    m_ = std::move(rest);
  }

  M m_;
};

}  // namespace detail

/// A memory model as a value. Make one with `memoryModel<M>(name)`.
struct MemoryModel {
  std::string name;
  Reg (*first)();
  Reg (*next)(Reg);
  detail::Store* (*empty)();
};

template <Memory M>
MemoryModel memoryModel(std::string name) {
  return {std::move(name), M::first, M::next, detail::StoreOf<M>::empty};
}

/// Registers 0, 1, 2, ... in an array.
const MemoryModel& denseModel();
/// Registers with irregular gaps between their names, in a sorted list.
const MemoryModel& sparseModel();

namespace detail {
inline constinit thread_local const MemoryModel* model = nullptr;
inline const MemoryModel& currentModel() { return model != nullptr ? *model : denseModel(); }
}  // namespace detail

/// While it lasts, `first`, `next` and `empty` on this thread are those of one model.
/// Outside any, they are the dense model's.
class ModelScope {
 public:
  explicit ModelScope(const MemoryModel& model) : outer_(std::exchange(detail::model, &model)) {}
  ModelScope(const ModelScope&) = delete;
  ModelScope& operator=(const ModelScope&) = delete;
  ~ModelScope() { detail::model = outer_; }

 private:
  const MemoryModel* outer_;
};

/// Ends the run of a machine that has no equation for its configuration.
[[noreturn]] void stuck(std::string reason);

inline Reg first() { return detail::currentModel().first(); }
/// The machine is stuck at a name so large that the next one would overflow.
inline Reg next(Reg r) {
  if (static_cast<Int>(r) > std::numeric_limits<Int>::max() - 16) stuck("no register after this one");
  return detail::currentModel().next(r);
}

/// A memory of the current model, with value semantics. A default-constructed one is `empty`.
class Mem {
 public:
  Mem() : store_(detail::currentModel().empty()) {}
  Mem(const Mem& other) : store_(other.store_->copy()) {}
  Mem(Mem&& other) noexcept : store_(std::exchange(other.store_, nullptr)) {}
  Mem& operator=(Mem other) noexcept {
    std::swap(store_, other.store_);
    return *this;
  }
  ~Mem() {
    if (store_ != nullptr) store_->~Store();
  }

  void set(Reg r, Term v) { store_->set(r, v); }
  /// Leaves the machine stuck if the register is empty.
  Term get(Reg r) const;
  /// Empties one register.
  void free(Reg r) { store_->free(r); }
  /// Empties every register from `r` on.
  void truncate(Reg r) { store_->truncate(r); }

  // The meta-level: statements may ask these, but a machine that does is not monotonic.

  /// The register's value, or a null Term if it is empty.
  Term peek(Reg r) const { return store_->get(r); }
  bool freeFrom(Reg r) const { return store_->freeFrom(r); }
  /// The model's own ⊑.
  bool below(const Mem& other) const { return store_->below(*other.store_); }
  std::vector<Reg> registers() const { return store_->registers(); }
  /// The same registers with the same values, whatever ⊑ says.
  bool operator==(const Mem& other) const;

 private:
  detail::Store* store_;
};

}  // namespace propcheck
