// The solver as a library:
//
//   const ModeResult mode = solve_mode(theory, {.label = {2, 2, 0, "polar"}}, {0.7}, {});
//
// No function here throws because a request is refused, or a plugin or a solve fails: that becomes
// a failed result, whose message says why. The theory's caution about a point joins the message.
// Work is spread over the calling thread's oneTBB arena.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "carillon/interface/theory.hpp"
#include "carillon/results/results.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// Points that differ in one parameter only, so that one continuation passes through them all.
/// Any subset of a track is a track, and gives the same results within their errors.
struct Track {
  /// Where each point stands in the grid that the track was cut from.
  std::vector<std::size_t> indices;
  std::vector<ParameterValues> points;
};

[[nodiscard]] std::vector<Track> split_into_tracks(const Description& description,
                                                   const std::vector<ParameterValues>& grid);

/// Receives each finished point with its entry of Track::indices, in any order but one call at a
/// time. What it throws passes through the solver to the caller.
using ModeSink = std::function<void(std::size_t, ModeResult)>;
using BackgroundSink = std::function<void(std::size_t, BackgroundResult)>;

/// Carries a mode from the origin of the parameters through every point of a track. The guess
/// applies to grid index 0. After a stop is requested, the remaining points are not reported.
void solve_track(const Theory& theory, const ModeRequest& mode, const Track& track,
                 const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                 const ModeSink& sink, const std::stop_token& stop = {});

[[nodiscard]] ModeResult solve_mode(const Theory& theory, const ModeRequest& mode,
                                    const ParameterValues& point, const SolverOptions& options,
                                    const std::optional<ShiftRequest>& shift = {});

void solve_backgrounds(const Theory& theory, const Track& track, const SolverOptions& options,
                       const BackgroundSink& sink, const std::stop_token& stop = {});

[[nodiscard]] SpectrumResult find_spectrum(const Theory& theory, const SpectrumRequest& request,
                                           const ParameterValues& point,
                                           const SolverOptions& options);

}  // namespace carillon
