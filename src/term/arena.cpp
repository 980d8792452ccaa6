#include <algorithm>
#include <propcheck/detail/arena.hpp>

namespace propcheck::detail {

void openChunk(std::size_t atLeast) {
  constexpr std::size_t chunkBytes = std::size_t{64} * 1024;
  thread_local std::vector<std::vector<std::byte>> chunks;

  if (arena.chunksInUse == chunks.size()) chunks.emplace_back();
  auto& chunk = chunks[arena.chunksInUse++];
  if (chunk.size() < atLeast) chunk = std::vector<std::byte>(std::max(atLeast, chunkBytes));
  arena.next = chunk.data();
  arena.end = chunk.data() + chunk.size();
}

}  // namespace propcheck::detail
