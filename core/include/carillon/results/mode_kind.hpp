#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace carillon {

enum class ModeKind {
  quasinormal,  ///< Outgoing at infinity, with Re omega > 0.
  mirror,       ///< Likewise, with Re omega < 0.
  bound,        ///< A massive field that decays at infinity.
};

/// As in the key and the column `kind`.
inline constexpr std::array<std::string_view, 3> kind_names{"quasinormal", "mirror", "bound"};

[[nodiscard]] constexpr std::string_view kind_name(ModeKind kind) {
  return kind_names.at(static_cast<std::size_t>(kind));
}

}  // namespace carillon
