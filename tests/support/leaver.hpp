// The tests' oracle: Kerr modes from the Teukolsky equation, by Leaver's continued fractions
// (Proc. R. Soc. A 402, 285). It shares no code and no equation with the solver.
//
// M = 1 and perturbations go as exp(-i omega t + i m phi), with Re omega > 0. The overtone number
// counts from 0 on Schwarzschild and is carried along the spin. Every function is thread-safe.
#pragma once

#include <complex>
#include <vector>

namespace carillon::test {

/// For s = -2, -1 or 0, max(|s|, |m|) <= l <= 10, n <= 7 and |spin| <= 0.999. Throws otherwise,
/// and for the few high overtones that run into the imaginary axis.
/// Good to 1e-13 for n = 0. Rounding grows with l, n and the spin, to 1e-8 in the far corner.
[[nodiscard]] std::complex<double> leaver_frequency(int s, int l, int m, int n, double spin);

/// Schwarzschild's gravitational overtone n = 9 or 10 of l = 2, which lie beyond omega = -2 i.
[[nodiscard]] std::complex<double> leaver_past_special_mode(int n);

/// The solution psi = R(r) S(chi) of the Teukolsky equation, in an arbitrary normalisation.
class TeukolskyMode {
 public:
  TeukolskyMode(int s, int l, int m, int n, double spin);

  [[nodiscard]] std::complex<double> omega() const { return std::complex<double>(omega_); }
  [[nodiscard]] std::complex<double> separation_constant() const {
    return std::complex<double>(separation_);
  }
  [[nodiscard]] double horizon_radius() const;

  [[nodiscard]] std::complex<double> radial(double r) const;
  [[nodiscard]] std::complex<double> angular(double chi) const;

  /// psi / (r - i a chi)^4: for s = -2, the Weyl scalar psi_4 in Kinnersley's tetrad.
  [[nodiscard]] std::complex<double> psi_4(double r, double chi) const;

 private:
  int s_;
  int m_;
  long double spin_;
  std::complex<long double> omega_;
  std::complex<long double> separation_;
  std::vector<std::complex<long double>> radial_series_;
  std::vector<std::complex<long double>> angular_series_;
};

}  // namespace carillon::test
