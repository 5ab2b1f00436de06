// The rows of a track on one side of the origin, when they are so many that most are interpolated.
#pragma once

#include <functional>
#include <stop_token>
#include <vector>

#include "carillon/solve/solve.hpp"
#include "continuation/mode_follower.hpp"
#include "sweep/line.hpp"

namespace carillon {

struct SweepRow {
  /// What `finish` and the sink know it by.
  std::size_t index = 0;
  /// Along the leg of the rotation, and positive.
  double distance = 0;
  bool must_be_solved = false;
};

/// Refines a row's mode, aiming at a share of the tolerance. It may throw, and is called from
/// several threads.
using FinishRow = std::function<ModeResult(std::size_t index, const ModeState&, double share)>;

/// `rows` are in order of distance. Each goes to the sink once, unless a stop is requested. If
/// `set_out` throws, they all fail for that reason.
void sweep(const std::function<ModeFollower()>& set_out, const std::vector<SweepRow>& rows,
           const LineOptions& options, const FinishRow& finish, const ModeSink& sink,
           const std::stop_token& stop);

}  // namespace carillon
