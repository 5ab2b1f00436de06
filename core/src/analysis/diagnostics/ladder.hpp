// Newton's method as the METRICS paper runs it: at each resolution afresh, from a rough frequency
// and a vector with one coefficient.
#pragma once

#include <vector>

#include "carillon/plan/plan.hpp"
#include "discrete/mode_system.hpp"

namespace carillon {

/// Those of the request, or a few that rise to `own`.
[[nodiscard]] std::vector<Resolution> ladder_resolutions(const DiagnosticsRequest& request,
                                                         Resolution own);

/// The record holds every iterate, whether or not they converge.
[[nodiscard]] SolveRecord solve_from_cold(const ModeSystem& system, Complex omega,
                                          const DiagnosticsRequest& request);

}  // namespace carillon
