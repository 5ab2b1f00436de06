// What a recorded metric does at the horizon and at infinity, measured on the metric itself.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "boundary/limits.hpp"
#include "carillon/interface/background_metric.hpp"
#include "tape/program.hpp"
#include "theory/recording.hpp"

namespace carillon::sdk {

/// The quantities that every hole reports, after the theory's own.
inline const std::vector<std::string> horizon_quantities{"horizon_angular_velocity",
                                                         "surface_gravity", "area", "entropy"};

/// A theory may list these among its own quantities. They are 0 with no cosmological horizon.
inline const std::vector<std::string> outer_quantities{"cosmological_angular_velocity",
                                                       "cosmological_surface_gravity"};

struct OuterHorizon {
  double radius = 0;
  double surface_gravity = 0;
  double angular_velocity = 0;
  /// What the slope of the tortoise coordinate has besides its poles at the horizons, half-way
  /// between them, as beta / (r + r_c + r_H). In Schwarzschild-de Sitter that is its last pole.
  double beta = 0;
};

struct Boundaries {
  Horizon horizon;
  double area = 0;
  /// Far away, 1 / N^2 = 1 + 2 mass / r for the lapse N, and g_rr = 1 + 2 stretch / r.
  double mass = 0;
  double stretch = 0;
  std::optional<OuterHorizon> outer{};
};

/// d_r(N^2) d_r(1 / g_rr) / 4, which on the horizon is kappa^2.
[[nodiscard]] Jet surface_gravity_squared(const Tensor& hole);

class BoundaryProbe {
 public:
  explicit BoundaryProbe(Recording& recording);

  [[nodiscard]] Boundaries measure(const Bindings& bindings) const;
  /// At one value of chi. On a hole that was solved for, latitudes differ by its truncation.
  [[nodiscard]] Boundaries measure_at(const Bindings& bindings, double latitude) const;

 private:
  [[nodiscard]] Boundaries measure(const Bindings& bindings, const Rule<double>& coarse,
                                   const Rule<double>& fine) const;

  [[nodiscard]] Boundaries between_horizons(const Bindings& bindings, Horizon horizon, double area,
                                            const Rule<double>& sphere) const;

  Program radius_;
  Program area_;
  Program near_;
  Program far_;
  /// The square of the slope of the tortoise coordinate.
  Program tortoise_;
};

class QuantityProbe {
 public:
  explicit QuantityProbe(Recording& recording);

  /// The values of Description::quantities.
  [[nodiscard]] std::vector<double> measure(const Bindings& bindings,
                                            const Boundaries& boundaries) const;

 private:
  std::vector<std::string> names_;
  Program charges_;
  Program extra_entropy_;
};

}  // namespace carillon::sdk
