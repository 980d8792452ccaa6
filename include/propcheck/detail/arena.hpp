// Not part of the public interface: it is installed because building a term is inline.
#pragma once

#include <cstddef>
#include <vector>

namespace propcheck::detail {

/// The unused part of the chunk that this thread allocates from.
struct ArenaCursor {
  std::byte* next = nullptr;
  std::byte* end = nullptr;
  std::size_t chunksInUse = 0;
};

inline constinit thread_local ArenaCursor arena;

void openChunk(std::size_t atLeast);

/// Word-aligned storage that lasts until the innermost ArenaScope ends.
inline void* allocate(std::size_t bytes) {
  bytes = (bytes + 7) & ~std::size_t{7};
  if (static_cast<std::size_t>(arena.end - arena.next) < bytes) [[unlikely]] {
    openChunk(bytes);
  }
  void* const storage = arena.next;
  arena.next += bytes;
  return storage;
}

template <class T>
struct ArenaAllocator {
  using value_type = T;
  ArenaAllocator() = default;
  template <class U>
  explicit ArenaAllocator(const ArenaAllocator<U>& /*other*/) {}
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
  T* allocate(std::size_t count) { return static_cast<T*>(detail::allocate(count * sizeof(T))); }
  void deallocate(T* /*storage*/, std::size_t /*count*/) {}
  bool operator==(const ArenaAllocator&) const = default;
};

template <class T>
using ArenaVector = std::vector<T, ArenaAllocator<T>>;

}  // namespace propcheck::detail
