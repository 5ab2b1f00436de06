// Text from users and plugins, made safe to stand in HTML and XML.
#pragma once

#include <string>
#include <string_view>

namespace carillon {

/// Replaces what XML does not allow (bad UTF-8, controls but tabs and line ends) by U+FFFD.
[[nodiscard]] std::string well_formed(std::string_view text);

/// The same, with entities for the characters of markup. Fit for attributes too.
[[nodiscard]] std::string escaped(std::string_view text);

[[nodiscard]] std::string replace_all(std::string_view text, std::string_view from,
                                      std::string_view to);

}  // namespace carillon
