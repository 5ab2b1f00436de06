// A pass over the text before toml++ sees it, which can crash on deep keys and is cryptic about
// the characters that word processors bring in.
#pragma once

#include <string>
#include <string_view>

#include "plan/value.hpp"

namespace carillon {

/// The same lines of UTF-8 without comments, and with plain spaces for invisible characters. Throws
/// InputError for other characters that are neither ASCII nor in quotes, and for deep nesting.
[[nodiscard]] std::string screened(std::string_view text, const Source& source);

}  // namespace carillon
