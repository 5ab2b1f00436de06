#pragma once

#include "carillon/solve/solve.hpp"

namespace carillon {

/// solve_track for a label of the kind `bound`, at points that have been admitted.
void solve_bound_track(const Theory& theory, const ModeRequest& mode, const Track& track,
                       const SolverOptions& options, const ModeSink& sink,
                       const std::stop_token& stop);

}  // namespace carillon
