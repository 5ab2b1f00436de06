// What each row of a run is compared with: the same mode, with its couplings off.
#pragma once

#include <span>
#include <stop_token>

#include "report/departure_figures.hpp"

namespace carillon {

/// Takes a baseline from the run where that has it, and solves for the others.
[[nodiscard]] Baselines find_baselines(const Plan& plan, std::span<const ModeResult> rows,
                                       const std::stop_token& stop);

}  // namespace carillon
