// The angular basis, and its Gauss points.
#pragma once

#include <vector>

namespace carillon {

/// d^k P_l^|m| / dchi^k, as entry k * (highest + 1) + l, for k <= order. The functions have unit
/// norm on [-1, 1] and no Condon-Shortley sign; entries with l < |m| are zero.
[[nodiscard]] std::vector<double> legendre_table(double chi, int m, int highest, int order);

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The Gauss-Legendre rule with 2 * half points; if `north_only`, just those with chi > 0.
[[nodiscard]] Quadrature gauss_legendre(int half, bool north_only);

}  // namespace carillon
