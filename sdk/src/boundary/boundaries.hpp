// What a recorded metric does at the horizon and at infinity, measured on the metric itself.
#pragma once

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

struct Boundaries {
  Horizon horizon;
  double area = 0;
  /// Far away, 1 / N^2 = 1 + 2 mass / r for the lapse N, and g_rr = 1 + 2 stretch / r.
  double mass = 0;
  double stretch = 0;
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

  Program radius_;
  Program area_;
  Program near_;
  Program far_;
};

class QuantityProbe {
 public:
  explicit QuantityProbe(Recording& recording);

  /// The values of Description::quantities.
  [[nodiscard]] std::vector<double> measure(const Bindings& bindings,
                                            const Boundaries& boundaries) const;

 private:
  Program charges_;
  Program extra_entropy_;
};

}  // namespace carillon::sdk
