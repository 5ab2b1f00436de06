// The leading-order shift d omega / d zeta, where zeta = (parameter - origin)^p.
//
// The full nonlinear problem is solved at a few small values of the parameter, on one grid and with
// one scaling so that discretisation errors cancel, and (omega - omega_0) / zeta is extrapolated to
// zero. The error adds the change between two resolutions, the last extrapolation step and
// rounding.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

/// `unshifted` is the mode with the parameter at its origin. Throws if the frequency moves at a
/// lower power than the plugin declares.
[[nodiscard]] Shift leading_shift(const Theory& theory, const ModeProblem& problem,
                                  const ModeState& unshifted, const ShiftRequest& request);

}  // namespace carillon
