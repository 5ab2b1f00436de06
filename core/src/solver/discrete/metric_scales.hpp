// What the solver reads off a hole's metric, to know where to look and how to weight its rows.
// None of it decides a result. A plugin need not have a metric, and then gets the neutral answers.
#pragma once

#include "carillon/interface/background_metric.hpp"

namespace carillon {

/// The angular velocity of the slowest circular light ray in the equator. A mode of high l rings
/// at about l + 1/2 times it, or faster. With no such ray, the surface gravity.
[[nodiscard]] double slowest_light_ring(const BackgroundMetric& metric);

/// The factor by which the metric's multipoles fall from one to the next, near the horizon. It
/// sets how strongly the equations couple distant ones. Infinite if they do not.
[[nodiscard]] double multipole_falloff(const BackgroundMetric& metric);

/// Whether the hole is at rest, and alike at all latitudes.
[[nodiscard]] bool is_spherical(const BackgroundMetric& metric);

}  // namespace carillon
