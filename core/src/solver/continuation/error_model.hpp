// A forecast of the error of omega from one solve. It is good to about a factor of ten.
//
// A residual f moves omega by c^H f / |c|^2, with the c of newton/mode_step.hpp. So the rows at one
// distance from the mode's l leave open at most the product of the norms of f and of c / |c|^2 in
// them. Radial truncation shows in the inner rows, and angular truncation in the outermost.
#pragma once

#include <algorithm>

#include "newton/mode_newton.hpp"

namespace carillon {

struct ErrorForecast {
  double radial = 0;
  double angular = 0;
  /// The factors by which they fall with each degree, and with each unit of width.
  double radial_rate = 0;
  double angular_rate = 0;

  [[nodiscard]] double total() const { return radial + angular; }
};

[[nodiscard]] ErrorForecast forecast_error(const NewtonResult& solution, int l);

/// The resolution, from `present` up, at which the forecast meets `target`.
[[nodiscard]] Resolution resolution_for(const ErrorForecast& forecast, Resolution present,
                                        double target);

[[nodiscard]] inline Resolution operator+(Resolution a, Resolution b) {
  return {a.radial_degree + b.radial_degree, a.angular_width + b.angular_width};
}

[[nodiscard]] inline Resolution finer_of(Resolution a, Resolution b) {
  return {std::max(a.radial_degree, b.radial_degree), std::max(a.angular_width, b.angular_width)};
}

/// At most how many unknowns a solve like `known` has at another resolution.
[[nodiscard]] double unknowns_at(Resolution resolution, const SolveRecord& known);

/// What rounding in the coefficients of the equations can do to omega.
[[nodiscard]] double rounding_error(const NewtonResult& solution);

/// Whether the mode has no multipole but l, as on a spherical hole.
[[nodiscard]] bool is_single_multipole(const NewtonResult& solution, int l);

}  // namespace carillon
