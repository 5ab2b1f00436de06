// A forecast of the error of omega from one solve, for choosing the next resolution. It is good to
// about a factor of ten. The error that is reported comes from comparing resolutions.
#pragma once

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

/// At most how many unknowns a solve like `known` has at another resolution.
[[nodiscard]] double unknowns_at(Resolution resolution, const SolveRecord& known);

/// What rounding in the coefficients of the equations can do to omega.
[[nodiscard]] double rounding_error(const NewtonResult& solution);

/// Whether the mode has no multipole but l, as on a spherical hole.
[[nodiscard]] bool is_single_multipole(const NewtonResult& solution, int l);

}  // namespace carillon
