// How well a series has converged, judged by its last coefficients.
#pragma once

#include "discrete/contour_series.hpp"

namespace carillon {

/// The norm of the last coefficients in one direction, and the factor by which they fall with each
/// degree or multipole.
struct Tail {
  double size = 0;
  double ratio = 1;
};

struct Tails {
  Tail radial;
  Tail angular;
};

/// Relative to `reference`, or to all the coefficients if that is zero. Multipoles count from l.
[[nodiscard]] Tails tails(const ContourSeries& fields, int l, double reference = 0);

/// For the plain map: a factor for |L| with which the series fall clearly faster, or else 1.
[[nodiscard]] double better_length(const ContourSeries& fields);

/// How far behind the horizon the singularity lies that slows the series down. Infinite if they are
/// not slow, or if the cause lies elsewhere.
[[nodiscard]] double singularity_behind(const ContourSeries& fields);

}  // namespace carillon
