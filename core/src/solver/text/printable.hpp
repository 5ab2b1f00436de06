// Text from users and plugins, made fit for one line of a terminal.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace carillon {

/// Whether a byte of UTF-8 continues a character.
[[nodiscard]] inline bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

[[nodiscard]] inline std::size_t character_count(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), continues_character);
}

/// Control characters become spaces, so that the text cannot move the cursor.
[[nodiscard]] inline std::string printable(std::string_view text) {
  std::string result(text);
  const auto is_control = [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; };
  std::replace_if(result.begin(), result.end(), is_control, ' ');
  return result;
}

/// The same, cut to a length that a message can quote.
[[nodiscard]] inline std::string excerpt(std::string_view text) {
  std::size_t end = 100;
  if (text.size() <= end) {
    return printable(text);
  }
  while (end > 0 && continues_character(text[end])) {
    --end;
  }
  return printable(text.substr(0, end)) + "...";
}

}  // namespace carillon
