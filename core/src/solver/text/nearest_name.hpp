// Suggestions for a name that was mistyped.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace carillon {

/// The known name that `typed` most likely means, if any is close. Case is ignored.
[[nodiscard]] std::optional<std::string> nearest_name(std::string_view typed,
                                                      const std::vector<std::string>& known);

/// `did you mean "b"? The KINDS are: a, b`, without the question if no name is close.
[[nodiscard]] std::string suggestion(std::string_view typed, const std::vector<std::string>& known,
                                     std::string_view kinds);

}  // namespace carillon
