// Leaving items out of a list that fails: the requests of a sequence, or the cases of a file.
#pragma once

#include <algorithm>
#include <vector>

namespace propcheck {

/// Tries without each half, then each quarter and so on, until there would be more than `mostParts`.
/// `adoptIfFailing` takes a shorter list, and gives whether it has made `items` that list or a start of it.
template <class Item, class Adopt>
void leaveOutParts(const std::vector<Item>& items, std::size_t mostParts, Adopt adoptIfFailing) {
  for (std::size_t part = items.size() / 2; part > 0 && items.size() / part <= mostParts; part /= 2) {
    std::vector<Item> passed;
    for (std::size_t from = 0; from < items.size() && part < items.size();) {
      std::vector<Item> rest = items;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(from),
                 rest.begin() + static_cast<std::ptrdiff_t>(std::min(from + part, rest.size())));
      if (rest != passed && adoptIfFailing(rest)) continue;
      passed = std::move(rest);
      from += part;
    }
  }
}

}  // namespace propcheck
