// What `run` needs of solve_track beyond its public form.
#pragma once

#include "carillon/solve/solve.hpp"

namespace carillon {

class HoleStore;

struct TrackAim {
  /// The error to aim at, over the tolerance. A row's status still goes by the tolerance.
  double share = 1;
  /// Whether interpolated rows get their eigenfunctions.
  bool details = true;
  /// If set, the tracks of other modes share their holes with this one.
  HoleStore* holes = nullptr;
};

/// Whether a row at this point may be interpolated, or serve as a node for others.
[[nodiscard]] bool may_interpolate(const Theory& theory, const ModeLabel& label,
                                   const ParameterValues& point, const SolverOptions& options,
                                   const std::optional<ShiftRequest>& shift);

void solve_track(const Theory& theory, const ModeRequest& mode, const Track& track,
                 const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                 const TrackAim& aim, const ModeSink& sink, const std::stop_token& stop);

}  // namespace carillon
