// A page as a tree. Whatever is put into it as text stays text, since only the tree is ever written out.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace propcheck::html {

class Element {
 public:
  /// Each of these gives the new element.
  Element add(const char* tag, std::string_view classes = "") const;
  Element addText(const char* tag, std::string_view text) const { return add(tag).write(text); }
  Element addLink(const std::string& id, std::string_view text) const {
    return addText("a", text).set("href", "#" + id);
  }
  /// What may be wider than the screen scrolls by itself, and the keyboard has to reach it for that.
  Element addScrolling(const char* tag, std::string_view classes = "") const {
    return add(tag, classes).set("tabindex", "0");
  }
  /// Says what the page has no room for.
  Element addOmission(const std::string& what) const {
    return add("p", "omitted").write("Left out: " + what + ".");
  }

  /// Each of these gives this element. The text may be any bytes; a very long one is cut, and says so.
  Element write(std::string_view text) const;
  Element set(const char* attribute, std::string_view value) const;

  /// About how many bytes the whole page has so far.
  std::size_t pageSize() const { return *pageSize_; }

 private:
  friend class Body;
  Element(pugi::xml_node node, std::size_t& pageSize) : node_(node), pageSize_(&pageSize) {}

  pugi::xml_node node_;
  std::size_t* pageSize_;
};

class Body {
 public:
  Element root() { return {document_.root(), size_}; }
  std::string markup() const;

 private:
  pugi::xml_document document_;
  std::size_t size_ = 0;
};

}  // namespace propcheck::html
