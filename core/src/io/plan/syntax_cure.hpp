#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace carillon {

/// For a line that is not TOML: the mistake and its cure, if it is one that people often make.
/// `column` is where the parser gave up.
[[nodiscard]] std::string syntax_cure(std::string_view line, std::size_t column);

}  // namespace carillon
