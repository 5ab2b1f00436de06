// Sums an expansion, and the plugin's observables of it, at real points.
#pragma once

#include "carillon/fields/eigenfunction.hpp"
#include "discrete/mode_system.hpp"

namespace carillon {

/// A mode on the real axis at two resolutions, with the same normalisation.
struct RealMode {
  Sector sector;
  Complex omega;
  double omega_error = 0;
  ContourSeries fine;
  ContourSeries coarse;
};

/// Throws std::invalid_argument if a radius is not finite, or a chi not in [-1, 1].
[[nodiscard]] Reconstruction sample_mode(const FieldSet& field_set, const BlackHole& hole,
                                         const RealMode& mode, const FieldRequest& points);

}  // namespace carillon
