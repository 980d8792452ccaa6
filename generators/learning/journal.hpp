// The cases that have been asked, by their digests. It keeps only the first so many, so memory stays flat.
#pragma once

#include <unordered_map>
#include <vector>

#include "src/harness/learner.hpp"

namespace propcheck::learning {

class Journal {
 public:
  struct Entry {
    Round round;
    std::optional<Digest> answer;
  };

  /// The first entry for a case stays.
  void add(Digest term, Entry entry) {
    constexpr std::size_t most = 100'000;
    if (entries_.size() == most) return;
    entries_.try_emplace(term, entry);
    terms_.add(term);
    if (entry.answer) answers_.add(*entry.answer);
  }

  const Entry* find(Digest term) const {
    const auto found = terms_.mayHave(term) ? entries_.find(term) : entries_.end();
    return found == entries_.end() ? nullptr : &found->second;
  }

  /// False only if no entry has it.
  bool mayHaveAnswer(Digest answer) const { return answers_.mayHave(answer); }

 private:
  /// A bit for each digest. It fits in the processor's cache, as the entries do not.
  class BloomFilter {
   public:
    void add(Digest digest) { bits_[position(digest)] = true; }
    bool mayHave(Digest digest) const { return bits_[position(digest)]; }

   private:
    static constexpr std::size_t length = std::size_t{1} << 21U;
    static std::size_t position(Digest digest) { return static_cast<std::uint64_t>(digest) % length; }

    std::vector<bool> bits_ = std::vector<bool>(length);
  };

  std::unordered_map<Digest, Entry> entries_;
  BloomFilter terms_;
  BloomFilter answers_;
};

}  // namespace propcheck::learning
