// The two spectral bases, the radial map, and their Gauss points.
#pragma once

#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

/// d^k T_n / dz^k at z, as entry k * size + n, for n < size and k <= order.
template <class Scalar>
[[nodiscard]] std::vector<Scalar> chebyshev_table(Scalar z, int size, int order) {
  std::vector<Scalar> table(static_cast<std::size_t>(size) * (order + 1));
  table[0] = 1;
  for (int k = 0; k <= order; ++k) {
    for (int n = 1; n < size; ++n) {
      const int at = k * size + n;
      // The k-th derivative of z T_(n-1).
      const Scalar product = z * table[at - 1] + (k > 0 ? 1.0 * k * table[at - size - 1] : 0.0);
      table[at] = n == 1 ? product : 2.0 * product - table[at - 2];
    }
  }
  return table;
}

/// d^k P_l^|m| / dchi^k, as entry k * (highest + 1) + l, for k <= order. The functions have unit
/// norm on [-1, 1] and no Condon-Shortley sign; entries with l < |m| are zero.
[[nodiscard]] std::vector<double> legendre_table(double chi, int m, int highest, int order);

/// The radial map r - r_H = scale (1 - z) / (1 + z), and its inverse.
[[nodiscard]] inline Complex height_at(double z, Complex scale) {
  return scale * (1 - z) / (1 + z);
}
[[nodiscard]] inline Complex z_at(Complex height, Complex scale) {
  return (scale - height) / (scale + height);
}

/// The factor of d^k / dz^k in d^order / dr^order.
[[nodiscard]] Complex chain_factor(int order, int k, Complex z, Complex scale);

[[nodiscard]] double binomial(int n, int k);

/// The zeros of T_count, from the horizon outwards.
[[nodiscard]] std::vector<double> chebyshev_points(int count);

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The Gauss-Legendre rule with 2 * half points; if `north_only`, just those with chi > 0.
[[nodiscard]] Quadrature gauss_legendre(int half, bool north_only);

}  // namespace carillon
