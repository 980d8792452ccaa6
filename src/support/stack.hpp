// Storage for a search that goes back: it grows at its top, and is cut down again.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace propcheck {

using Height = std::uint32_t;

/// Unlike a std::vector, it neither clears new items nor needs a call to add several.
template <class T>
class Stack {
 public:
  Height height() const { return height_; }
  T& operator[](std::size_t i) { return items_[i]; }
  const T& operator[](std::size_t i) const { return items_[i]; }

  /// Adds items that the caller must fill in, and gives the position of the first.
  Height raise(std::size_t count) {
    if (height_ + count > capacity_) grow(count);
    const Height first = height_;
    height_ += static_cast<Height>(count);
    return first;
  }
  void push(T item) { (*this)[raise(1)] = item; }
  void cutTo(Height height) { height_ = height; }

 private:
  [[gnu::noinline]] void grow(std::size_t count) {
    constexpr std::size_t least = 32;
    capacity_ = std::max(least, 2 * (height_ + count));
    items_.resize(capacity_);
  }

  std::vector<T> items_;
  /// The vector's size, which would take a division to work out.
  std::size_t capacity_ = 0;
  Height height_ = 0;
};

}  // namespace propcheck
