// The gate of the solver's entry points. What breaks a rule of refusals.hpp comes back as a failed
// result, and every other result carries the theory's caution about its point.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "carillon/solve/solve.hpp"

namespace carillon {

/// Why the theory does not take these values; empty if it does.
[[nodiscard]] std::string point_refusal(const Theory& theory, const ParameterValues& point);

/// The part of a track that may be solved. The other points go to the sink, as failed.
[[nodiscard]] Track admitted_points(const Theory& theory, const ModeRequest& mode,
                                    const Track& track, const SolverOptions& options,
                                    const std::optional<ShiftRequest>& shift, const ModeSink& sink);
[[nodiscard]] Track admitted_points(const Theory& theory, const Track& track,
                                    const SolverOptions& options, const BackgroundSink& sink);

/// A sink that adds the caution and passes the result on. It refers to all three arguments.
[[nodiscard]] ModeSink with_cautions(const Theory& theory, const Track& track,
                                     const ModeSink& sink);
[[nodiscard]] BackgroundSink with_cautions(const Theory& theory, const Track& track,
                                           const BackgroundSink& sink);

/// Unless the request is refused, calls `search` with the lower left corner as `lowest`. What that
/// throws becomes a failed result.
[[nodiscard]] SpectrumResult admitted_search(
    const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
    const SolverOptions& options,
    const std::function<SpectrumResult(const SpectrumRequest&)>& search);

/// Adds the theory's warning about a point to a message, unless it is there already.
void add_caution(std::string& message, const Theory& theory, const ParameterValues& point);

/// Whether the message of a failed result puts it down to a lack of memory.
[[nodiscard]] bool is_for_memory(const std::string& message);

}  // namespace carillon
