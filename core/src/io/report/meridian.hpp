// Pictures of a plane through the axis, with r and theta drawn as polar coordinates.
#pragma once

#include <span>
#include <string>

#include "carillon/plan/plan.hpp"
#include "plot/figure.hpp"

namespace carillon {

/// The heights, up to `extent`, and the latitudes at which a picture needs its values.
[[nodiscard]] FieldRequest meridian_points(double extent);

/// `values` are at meridian_points(extent). The right half of the plane is phi = 0; the left half
/// is phi = pi, where the values are `far_side` times those on the right.
[[nodiscard]] plot::Image meridian_image(std::span<const double> values, double horizon_radius,
                                         double extent, double far_side);

}  // namespace carillon
