// The asymptotic factors. With x = r - r_H, d the horizon's clearance, the exponents sigma, k and
// nu of dispersion.hpp, and the powers p (horizon) and q (infinity) of a FieldSpec:
//
//   A = exp(i k r) x^(-i sigma - p) (x + d)^(i sigma - i nu - p) r^(2 i nu + q + 2 p).
//
// Only the behaviour at the two ends is required. The factor in x + d also follows an ingoing wave
// past the inner horizon, which is what keeps the rest smooth near extremality.
#pragma once

#include "boundary/dispersion.hpp"
#include "carillon/interface/asymptotic_factors.hpp"

namespace carillon::sdk {

class WaveFactors final : public AsymptoticFactors {
 public:
  WaveFactors(const std::deque<FieldSpec>& fields, const Boundaries& boundaries, Dispersions waves)
      : fields_(&fields), boundaries_(boundaries), waves_(std::move(waves)) {}

  void log_factor(int field, const Wave& wave, Complex height,
                  std::span<Complex> derivatives) const override;

 private:
  const std::deque<FieldSpec>* fields_;
  Boundaries boundaries_;
  Dispersions waves_;
};

}  // namespace carillon::sdk
