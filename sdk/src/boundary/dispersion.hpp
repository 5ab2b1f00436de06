// The exponents of a wave: (r - r_H)^(-i sigma) at the horizon, and exp(i k r) r^(i nu) at
// infinity. For a neutral field of mass mu that moves with light they follow from the metric:
//
//   sigma = (omega - m Omega_H) / (2 kappa),   k = omega sqrt(1 - mu^2 / omega^2),
//   nu = (omega^2 (mass + stretch) - mu^2 stretch) / k.
//
// A field that alone carries a family, as a scalar or the axial part of a vector does, has a wave
// equation of its own, and its exponents are read off that. They give its mass. If they are not
// the usual ones for that mass, as when it is charged, they replace them.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "boundary/boundaries.hpp"
#include "boundary/wave_equation.hpp"
#include "theory/linear_operator.hpp"

namespace carillon::sdk {

struct Exponents {
  Complex sigma;
  Complex k;
  Complex nu;
};

struct Dispersion {
  double mass_squared = 0;
  /// Present at an end where the usual exponents do not hold.
  std::optional<WaveEquation> near{};
  std::optional<WaveEquation> far{};
  /// Those of the field's FieldSpec, which the factor adds again.
  int horizon_power = 0;
  int infinity_power = 0;

  [[nodiscard]] Exponents at(const Boundaries& boundaries, Complex omega, int m) const;
};

/// By family. One that is missing is neutral and massless.
using Dispersions = std::map<std::string, Dispersion, std::less<>>;

struct WaveSystem {
  const std::deque<FieldSpec>& fields;
  std::vector<double> declared_masses;
  const Linearization& equations;
};

/// Throws Unsupported if no one factor can serve the fields of a mode, or a declared mass is wrong.
[[nodiscard]] Dispersions derive_dispersions(const WaveSystem& system, const BoundaryProbe& probe,
                                             const Bindings& bindings);

}  // namespace carillon::sdk
