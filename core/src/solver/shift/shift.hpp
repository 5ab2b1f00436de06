// The leading-order shift of a mode, by perturbation theory at rising resolutions.
#pragma once

#include <string>

#include "continuation/mode_problem.hpp"
#include "shift/ray.hpp"

namespace carillon {

struct ShiftResult {
  Shift shift;
  /// Says so if the mode mixes with a twin.
  std::string note;
};

/// `unshifted` is the mode at x = 0. Throws if its frequency moves at a lower power than the
/// variation's, or if the hole or the asymptotic factors do not fit the equations at that order.
[[nodiscard]] ShiftResult leading_shift(ModelCache& models, const ModeProblem& problem,
                                        const ModeState& unshifted, const Variation& variation,
                                        double tolerance);

}  // namespace carillon
