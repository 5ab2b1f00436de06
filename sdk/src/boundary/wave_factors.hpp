// The usual asymptotic factors, from the background's own horizon and mass.
//
// With x = r - r_H, d the horizon's clearance, sigma = (omega - m Omega_H) / (2 kappa), and the
// powers p (horizon) and q (infinity) of a FieldSpec:
//
//   A = exp(i k r) x^(-i sigma - p) (x + d)^(i sigma - i nu - p) r^(2 i nu + q + 2 p),
//   k = omega sqrt(1 - mu^2 / omega^2),   nu = (omega^2 (mass + stretch) - mu^2 stretch) / k.
//
// Only the behaviour at the two ends is required. The factor in x + d also follows an ingoing wave
// past the inner horizon, which is what keeps the rest smooth near extremality.
#pragma once

#include <map>
#include <string>

#include "boundary/boundaries.hpp"
#include "carillon/interface/asymptotic_factors.hpp"

namespace carillon::sdk {

class WaveFactors final : public AsymptoticFactors {
 public:
  /// The mass mu that sets the wave number of each family.
  using Masses = std::map<std::string, double, std::less<>>;

  WaveFactors(const std::deque<FieldSpec>& fields, const Boundaries& boundaries, Masses masses)
      : fields_(&fields), boundaries_(boundaries), masses_(std::move(masses)) {}

  void log_factor(int field, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override;

 private:
  const std::deque<FieldSpec>* fields_;
  Boundaries boundaries_;
  Masses masses_;
};

}  // namespace carillon::sdk
