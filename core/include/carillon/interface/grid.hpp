// Where the host asks a plugin for values.
//
// Coordinates are (t, r, chi, phi), with chi = cos(theta), in units G = c = M = 1.
#pragma once

#include <complex>
#include <cstddef>
#include <span>

namespace carillon {

using Complex = std::complex<double>;

/// A tensor-product grid. Point (i, j) has index i * chi.size() + j.
struct Grid {
  /// r - r_H. It is complex on a rotated contour, so what is evaluated must be analytic in r.
  std::span<const Complex> height;
  std::span<const double> chi;

  [[nodiscard]] std::size_t size() const { return height.size() * chi.size(); }
};

/// How many times a function is differentiated along each coordinate.
struct Derivative {
  int t = 0;
  int r = 0;
  int chi = 0;
  int phi = 0;

  [[nodiscard]] int order() const { return t + r + chi + phi; }
  friend bool operator==(const Derivative&, const Derivative&) = default;
};

}  // namespace carillon
