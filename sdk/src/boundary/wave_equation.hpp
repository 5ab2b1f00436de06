// How one linearised equation acts on one field, at the two ends. Divided by its coefficient of
// d_r^2, and with x = r - r_H, it tends to
//
//   u'' + (b / x) u' + (c / x^2) u             at the horizon, solved by x^s;
//   u'' + (B + B1 / r) u' + (C + C1 / r) u     at infinity, solved by exp(lambda r) r^p.
//
// The coefficients are polynomials in omega and m, whose own coefficients are measured.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon::sdk {

inline constexpr Complex unit_i(0, 1);

/// exp(lambda r) r^power.
struct FarWave {
  Complex lambda;
  Complex power;
};

class WaveEquation {
 public:
  /// Where each coefficient must be given. The last two are far beyond any scale of a theory.
  [[nodiscard]] static const std::vector<Complex>& heights();

  /// Adds a term. `leading` is the coefficient of d_r^2 on the equation's own field.
  void add(const Derivative& derivative, std::span<const Complex> coefficient,
           std::span<const Complex> leading);

  /// Whether every coefficient has a limit at infinity, and waves travel there.
  [[nodiscard]] bool carries_waves() const;
  /// s, for the wave that falls in.
  [[nodiscard]] Complex ingoing(Complex omega, int m) const;
  [[nodiscard]] FarWave outgoing(Complex omega, int m) const;
  /// -k^2 at the frequency where it is largest.
  [[nodiscard]] double mass_squared(int m) const;
  /// What the operator leaves of a wave at infinity, at the orders 1 and 1/r.
  [[nodiscard]] double remainder(const FarWave& wave, Complex omega, int m) const;

 private:
  struct Limits {
    Derivative derivative;
    Complex near;
    Complex far;
    /// The coefficient of 1/r.
    Complex slope;
  };
  /// The coefficients of 1, omega and omega^2.
  using Quadratic = std::array<Complex, 3>;

  [[nodiscard]] Quadratic sum(Complex Limits::*limit, int radial_order, int m) const;
  /// C - B^2 / 4.
  [[nodiscard]] Quadratic wave_number_squared(int m) const;

  std::vector<Limits> terms_;
  bool settles_ = true;
};

}  // namespace carillon::sdk
