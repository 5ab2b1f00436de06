#include "background/hole_resolution.hpp"

#include <algorithm>
#include <cmath>

namespace carillon {
namespace {

/// The bounds within which a measured ratio of coefficients is believed.
constexpr double fastest_ratio = 0.1;
constexpr double slowest_ratio = 0.9;
/// Fewer would not show in a tail, which looks at pairs.
constexpr int fewest_added = 2;
/// A series of any length may grow by this many.
constexpr int always_allowed = 8;

// The worse truncation leaves a floor under the series in the other direction, and hides its end.
// A radial tail below this share of the angular one is such a floor.
constexpr double floor_share = 0.2;
/// How far below their floors the true tails lie, and how fast a hidden radial one falls.
constexpr double hidden_radial_depth = 30;
constexpr double hidden_angular_depth = 3;
constexpr double hidden_radial_ratio = 0.4;

int degrees_to_add(const Tail& tail, double accuracy, int present) {
  if (tail.size <= accuracy) {
    return 0;
  }
  const double needed = std::log(accuracy / tail.size) /
                        std::log(std::clamp(tail.ratio, fastest_ratio, slowest_ratio));
  return std::clamp(static_cast<int>(std::ceil(needed)) + 1, fewest_added,
                    std::max(always_allowed, present));
}

}  // namespace

Resolution finer_for_hole(Resolution present, Tails tails, double accuracy) {
  auto [radial, angular] = tails;
  if (radial.size < floor_share * angular.size) {
    radial = {radial.size / hidden_radial_depth, std::min(radial.ratio, hidden_radial_ratio)};
  } else if (angular.size < radial.size) {
    angular.size /= hidden_angular_depth;
  }
  // Multipoles come in pairs, since a function with a symmetry has only every other one.
  const int pairs = (degrees_to_add(angular, accuracy, present.angular_width) + 1) / 2;
  return {present.radial_degree + degrees_to_add(radial, accuracy, present.radial_degree),
          present.angular_width + 2 * pairs};
}

}  // namespace carillon
