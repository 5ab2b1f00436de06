#pragma once

#include <string_view>

namespace carillon {

/// The release, as "major.minor.patch".
[[nodiscard]] std::string_view version();

}  // namespace carillon
