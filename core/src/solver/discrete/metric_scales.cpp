#include "discrete/metric_scales.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <stdexcept>

namespace carillon {
namespace {

enum Index { t, r, chi, phi };

/// Heights are in units of the clearance. This is well inside any light ring.
constexpr double near_horizon = 0.01;
/// A relative difference between components that is more than rounding.
constexpr double significant = 1e-11;

class Components {
 public:
  /// Empty if the plugin has no metric.
  static std::optional<Components> of(const BackgroundMetric& metric, const Grid& grid) {
    Components result(grid.size());
    try {
      metric.components(grid, result.values_);
    } catch (const std::exception&) {
      return std::nullopt;
    }
    return result;
  }

  [[nodiscard]] double operator()(Index a, Index b, std::size_t point) const {
    return values_[(4 * a + b) * points_ + point].real();
  }

 private:
  explicit Components(std::size_t points) : points_(points), values_(16 * points) {}

  std::size_t points_;
  std::vector<Complex> values_;
};

}  // namespace

// A circular light ray is an extremum in r of dphi / dt = (-g_tphi +- sqrt(g_tphi^2 - g_tt
// g_phiphi)) / g_phiphi. The slower one runs against the hole.
double slowest_light_ring(const BackgroundMetric& metric) {
  // From 0.05 to 12 horizon radii. The maximum is flat, so this finds it to a percent.
  constexpr int count = 30;
  constexpr double innermost = 0.05;
  constexpr double spacing = 1.21;
  const Horizon horizon = metric.horizon();
  std::array<Complex, count> heights{};
  for (int i = 0; i < count; ++i) {
    heights[i] = innermost * horizon.radius * std::pow(spacing, i);
  }
  const std::array equator{0.0};
  const auto g = Components::of(metric, {heights, equator});
  const double sense = std::copysign(1.0, horizon.angular_velocity);
  double fastest = 0;
  for (int i = 0; g && i < count; ++i) {
    const double cross = (*g)(t, phi, i);
    const double around = (*g)(phi, phi, i);
    fastest = std::fmax(
        fastest, (sense * cross + std::sqrt(cross * cross - (*g)(t, t, i) * around)) / around);
  }
  return fastest > 0 ? fastest : horizon.surface_gravity;
}

// From two Chebyshev coefficients of 1 / g_rr in chi, with which the equations are multiplied.
double multipole_falloff(const BackgroundMetric& metric) {
  constexpr int count = 16;
  constexpr int early = 2;
  constexpr int late = 6;
  const auto angle = [](int j) { return std::numbers::pi * (j + 0.5) / count; };
  std::array<double, count> latitudes{};
  for (int j = 0; j < count; ++j) {
    latitudes[j] = std::cos(angle(j));
  }
  const std::array<Complex, 1> height{near_horizon * metric.horizon().clearance};
  const auto g = Components::of(metric, {height, latitudes});
  const auto coefficient = [&](int n) {
    double sum = 0;
    for (int j = 0; j < count; ++j) {
      sum += std::cos(n * angle(j)) / (*g)(r, r, j);
    }
    return std::abs(sum);
  };
  // Small coefficients say little, and couple little.
  constexpr double least_telling = 1e-3;
  if (!g || !(coefficient(late) > least_telling * coefficient(0))) {
    return std::numeric_limits<double>::infinity();
  }
  return std::pow(coefficient(early) / coefficient(late), 1.0 / (late - early));
}

bool is_spherical(const BackgroundMetric& metric) {
  const Horizon horizon = metric.horizon();
  const std::array<Complex, 1> height{near_horizon * horizon.clearance};
  const std::array latitudes{0.2, -0.7};
  const auto g = Components::of(metric, {height, latitudes});
  const auto differs = [&](Index a) {
    return std::abs((*g)(a, a, 0) - (*g)(a, a, 1)) > significant * std::abs((*g)(a, a, 0));
  };
  return horizon.angular_velocity == 0 && !(g && (differs(t) || differs(r)));
}

}  // namespace carillon
