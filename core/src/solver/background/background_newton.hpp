// Newton's method for the stationary hole at one resolution. All the field equations, constraints
// included, are solved together in least squares on an oversampled grid.
#pragma once

#include "background/background.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// Improves `background` in place, at its own resolution, until it changes by less than `precision`
/// or rounding stops it. False if the iteration diverges.
[[nodiscard]] bool relax_background(const BackgroundEquations& equations,
                                    const ParameterValues& values, double precision,
                                    Background& background);

/// The largest residual of any equation at points that the solve did not use. Each is relative to
/// what a change of order one in the unknowns would give.
[[nodiscard]] double residual_off_grid(const BackgroundEquations& equations,
                                       const ParameterValues& values, const Background& background);

[[nodiscard]] int background_unknowns(const BackgroundEquations& equations, Resolution resolution);

}  // namespace carillon
