#include "solve/mode_setting.hpp"

#include <algorithm>
#include <stdexcept>

#include "solve/walk.hpp"

namespace carillon {

Hole hole_on_contour(const Theory& theory, const ParameterValues& point, double angle,
                     double accuracy, const Tracer& tracer) {
  Walk<Hole, Follower> walk(
      theory,
      [&](const ParameterValues& origin) { return hole_at_origin(theory, origin, angle, tracer); },
      [](Leg leg, const Hole& start) { return Follower(std::move(leg), start, {}); });
  return sharpened(walk.reach(point), accuracy);
}

Resolution resolution_of(const ModeResult& mode, int l) {
  if (mode.status == Status::failed || mode.expansion.series.empty()) {
    throw std::invalid_argument(
        "the mode has no expansion: it failed, or its details were dropped");
  }
  Resolution resolution;
  for (const RadialSeries& series : mode.expansion.series) {
    resolution.radial_degree =
        std::max(resolution.radial_degree, static_cast<int>(series.coefficients.size()) - 1);
    resolution.angular_width = std::max(resolution.angular_width, std::abs(series.l - l));
  }
  return resolution;
}

}  // namespace carillon
