#include "report/meridian.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace carillon {
namespace {

using std::numbers::pi;

constexpr int heights = 64;
constexpr int latitudes = 48;
constexpr std::size_t pixels = 128;

/// Bilinear, at fractional indices.
double interpolate(std::span<const double> values, double height, double latitude) {
  height = std::clamp<double>(height, 0, heights - 1);
  latitude = std::clamp<double>(latitude, 0, latitudes - 1);
  const int i = std::min(static_cast<int>(height), heights - 2);
  const int j = std::min(static_cast<int>(latitude), latitudes - 2);
  const auto along = [&](int row) {
    return std::lerp(values[row * latitudes + j], values[row * latitudes + j + 1], latitude - j);
  };
  return std::lerp(along(i), along(i + 1), height - i);
}

}  // namespace

// Heights go as the square of their index, since waves crowd at the horizon. Both sets are of
// midpoints, which keeps them off the horizon and the axis.
FieldRequest meridian_points(double extent) {
  FieldRequest points{.from_horizon = true};
  for (int i = 0; i < heights; ++i) {
    points.r.push_back(extent * std::pow((i + 0.5) / heights, 2));
  }
  for (int j = 0; j < latitudes; ++j) {
    points.chi.push_back(std::cos(pi * (j + 0.5) / latitudes));
  }
  return points;
}

plot::Image meridian_image(std::span<const double> values, double horizon_radius, double extent,
                           double far_side) {
  const double edge = horizon_radius + extent;
  const auto centre = [&](std::size_t k) {
    return edge * (2 * static_cast<double>(k) / (pixels - 1) - 1);
  };
  plot::Image image{.x_label = "r sin θ / M",
                    .y_label = "r cos θ / M",
                    .x = {-edge, edge},
                    .y = {-edge, edge},
                    .columns = pixels,
                    .disc = horizon_radius};
  for (std::size_t k = 0; k < pixels * pixels; ++k) {
    const double x = centre(k % pixels);
    const double y = centre(k / pixels);
    const double height = std::max(0.0, std::hypot(x, y) - horizon_radius);
    const double theta = std::atan2(std::abs(x), y);
    const double value = interpolate(values, heights * std::sqrt(height / extent) - 0.5,
                                     latitudes * theta / pi - 0.5);
    image.values.push_back(height > extent ? NAN : x < 0 ? far_side * value : value);
  }
  return image;
}

}  // namespace carillon
