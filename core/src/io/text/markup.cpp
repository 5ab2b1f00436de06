#include "text/markup.hpp"

#include <boost/locale/utf.hpp>

namespace carillon {

std::string well_formed(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string result;
  for (const char* next = text.begin(); next != text.end();) {
    const char* const start = next;
    const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
    const bool undecoded = code == utf::illegal || code == utf::incomplete;
    const bool control = code < 0x20 && code != '\n' && code != '\r' && code != '\t';
    if (undecoded || control || code == 0xFFFE || code == 0xFFFF) {
      result += "\uFFFD";
      next = undecoded ? start + 1 : next;
    } else {
      result.append(start, next);
    }
  }
  return result;
}

std::string escaped(std::string_view text) {
  std::string result = replace_all(well_formed(text), "&", "&amp;");
  result = replace_all(result, "<", "&lt;");
  result = replace_all(result, ">", "&gt;");
  return replace_all(result, "\"", "&quot;");
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

}  // namespace carillon
