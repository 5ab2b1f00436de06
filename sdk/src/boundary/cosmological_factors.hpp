// The asymptotic factors between two horizons. With x = r - r_H, the clearance d, R = r_c + r_H and
// the powers p and q of a FieldSpec:
//
//   A = x^(-i sigma - p) (1 - r / r_c)^(-i sigma_c - p)
//       (x + d)^(i sigma - i nu - p) r^(2 i nu + q + 2 p) (1 + r / R)^(i beta w - p),
//
//   sigma = (omega - m Omega_H) / (2 kappa),   w = omega - m Omega_c,   sigma_c = w / (2 kappa_c).
//
// Only the first line is required. With nu = 2 w, and the beta of OuterHorizon, the second makes A
// follow an outgoing wave all the way between them, and tend to that of WaveFactors as r_c grows.
//
// A mass changes neither exponent. A charge changes both, so those of a scalar that is coupled to
// nothing are read off its equation.
#pragma once

#include <map>
#include <optional>

#include "boundary/boundaries.hpp"
#include "boundary/wave_equation.hpp"
#include "carillon/interface/asymptotic_factors.hpp"
#include "theory/linear_operator.hpp"

namespace carillon::sdk {

class CosmologicalFactors final : public AsymptoticFactors {
 public:
  /// `boundaries` has an outer horizon.
  CosmologicalFactors(const std::deque<FieldSpec>& fields, const Boundaries& boundaries,
                      const Linearization& equations, const Bindings& bindings);

  void log_factor(int field, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override;

 private:
  /// sigma and sigma_c, for a neutral field that moves with light.
  [[nodiscard]] std::array<Complex, 2> usual_exponents(Complex omega, int m) const;

  const std::deque<FieldSpec>* fields_;
  Horizon horizon_;
  OuterHorizon outer_;
  /// For a field with other exponents, its equation at each horizon, in the distance from that.
  std::map<int, std::array<WaveEquation, 2>> unusual_;
};

}  // namespace carillon::sdk
