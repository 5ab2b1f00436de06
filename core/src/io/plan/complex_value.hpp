#pragma once

#include "carillon/interface/grid.hpp"
#include "plan/value.hpp"

namespace carillon {

/// From [re, im], from { re, im }, or from a string such as "0.37-0.08i".
[[nodiscard]] Complex read_complex(const Value& value);

}  // namespace carillon
