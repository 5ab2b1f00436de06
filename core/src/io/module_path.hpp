#pragma once

#include <filesystem>
#include <string_view>

namespace carillon {

/// lib/carillon/NAME.module, under the prefix of the shared library if this code is in one, and
/// otherwise under the program's.
[[nodiscard]] std::filesystem::path module_path(std::string_view name);

}  // namespace carillon
