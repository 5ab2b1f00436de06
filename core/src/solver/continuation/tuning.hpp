// The search for a better contour, for a mode that converges slowly on the usual one.
//
// Near extremality some modes live at the scale of the gap between the horizons and want a thin
// loop close to it, and others live far outside it and want a wide one. No rule says which, so the
// contour is changed in one way at a time, and a change is kept if the forecast error falls.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// The usual map suits a cosmological horizon at this radius.
inline constexpr double usual_reach = 10;

/// False where the contour is not the solver's to choose: the user has, or the hole is known only
/// along its own.
[[nodiscard]] bool is_tunable(const ModeProblem& problem, const Hole& hole);

/// The same mode at the same resolution, on a better contour if one is found. The search ends once
/// the forecast error is below `enough`, or it has taken too long.
[[nodiscard]] ModeState tuned(const ModeProblem& problem, ModeState state, double enough);

/// The state with a map that reaches a distant cosmological horizon; empty if there is none. No
/// small change of the contour finds that map. The solution stays on the old one.
[[nodiscard]] std::optional<ModeState> reaching_outer_horizon(ModeState state);

}  // namespace carillon
