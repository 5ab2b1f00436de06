// How messages name a row of each command.
#pragma once

#include <cstddef>
#include <string>

#include "carillon/plan/read_plan.hpp"

namespace carillon {

/// "the spectrum of m = 2 at spin = 0.7", for one.
[[nodiscard]] std::string row_name(const Plan& plan, Purpose purpose, std::size_t row);

}  // namespace carillon
