// What a plugin's asymptotic factor does far away, read off the factor itself. A massive field goes
// as exp(-q r) r^p, with
//
//   q^2 = s^2 (mu^2 - (omega - c)^2),   p = p_0 + N(omega) / q,
//
// where N is a quadratic, and s = 1 and c = 0 in most theories. Above the real axis the outgoing
// wave is the one that decays, so these are fitted there. Below it Re q < 0 for a quasinormal mode,
// and Re q > 0 for a bound state.
#pragma once

#include <array>
#include <optional>

#include "carillon/interface/asymptotic_factors.hpp"

namespace carillon {

/// exp(rate r) r^power.
struct FarWave {
  Complex rate;
  Complex power;
};

[[nodiscard]] FarWave far_wave(const AsymptoticFactors& factors, int field, const Wave& wave);

/// The power of r - r_H with which the factor starts.
[[nodiscard]] Complex horizon_power(const AsymptoticFactors& factors, int field, const Wave& wave);

struct MassiveWave {
  /// mu, c and s.
  double mass = 0;
  double centre = 0;
  double slowness = 1;
  /// p_0, and the coefficients of N in (omega - c) / mu.
  Complex base_power;
  std::array<Complex, 3> pull{};

  /// The branch point on one side, +1 or -1, at which bound states gather.
  [[nodiscard]] double threshold(double side) const { return centre + side * mass; }
  /// N there. The states have q near this over a whole number, so they need it to be positive.
  [[nodiscard]] double attraction(double side) const;

  /// The q with a positive real part, and its inverse.
  [[nodiscard]] Complex decay_at(Complex omega) const;
  [[nodiscard]] Complex omega_at(Complex decay, double side) const;
  [[nodiscard]] Complex power_at(Complex omega, Complex decay) const;
};

/// Empty if the field has no mass, or if its factor has another form. The frequency of `wave` is
/// not used.
[[nodiscard]] std::optional<MassiveWave> massive_wave(const AsymptoticFactors& factors, int field,
                                                      Wave wave);

}  // namespace carillon
