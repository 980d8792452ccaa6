#include "src/report/html/element.hpp"

#include <algorithm>
#include <cstring>
#include <sstream>

#include "src/support/text.hpp"

namespace propcheck::html {
namespace {

std::size_t escapedSize(std::string_view text) {
  const auto isSpecial = [](char c) { return c == '&' || c == '<' || c == '>' || c == '"'; };
  return text.size() + (4 * static_cast<std::size_t>(std::ranges::count_if(text, isSpecial)));
}

}  // namespace

Element Element::add(const char* tag, std::string_view classes) const {
  *pageSize_ += (2 * std::strlen(tag)) + 5;
  const Element child(pugi::xml_node(node_).append_child(tag), *pageSize_);
  return classes.empty() ? child : child.set("class", classes);
}

Element Element::write(std::string_view text) const {
  constexpr std::size_t mostBytes = 64'000;
  std::vector<std::string> lines = split(text.substr(0, mostBytes), '\n');
  for (std::string& line : lines) line = printable(line);
  std::string safe = join(lines, "\n");
  if (text.size() > mostBytes) safe += "… (" + counted(text.size() - mostBytes, "more byte") + " left out)";
  *pageSize_ += escapedSize(safe);
  pugi::xml_node(node_).append_child(pugi::node_pcdata).set_value(safe.c_str());
  return *this;
}

Element Element::set(const char* attribute, std::string_view value) const {
  const std::string safe = excerpt(value, 400);
  *pageSize_ += std::strlen(attribute) + escapedSize(safe) + 4;
  pugi::xml_node(node_).append_attribute(attribute).set_value(safe.c_str());
  return *this;
}

std::string Body::markup() const {
  std::ostringstream out;
  document_.save(out, "",
                 pugi::format_raw | pugi::format_no_declaration | pugi::format_no_empty_element_tags);
  return out.str();
}

}  // namespace propcheck::html
