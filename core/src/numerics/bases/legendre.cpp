#include "bases/legendre.hpp"

#include <cmath>
#include <cstdlib>
#include <numbers>

namespace carillon {

std::vector<double> legendre_table(double chi, int m, int highest, int order) {
  m = std::abs(m);
  const int size = highest + 1;
  std::vector<double> table(static_cast<std::size_t>(size) * (order + 1));
  if (highest < m) {
    return table;
  }
  const auto at = [&](int k, int l) { return k < 0 || l < m ? 0.0 : table[k * size + l]; };

  // P_m^m is a multiple of sin(theta)^m, so (1 - chi^2) P' = -m chi P; differentiate that k times.
  const double sin2 = 1 - chi * chi;
  table[m] = std::sqrt(0.5);
  for (int j = 1; j <= m; ++j) {
    table[m] *= std::sqrt(sin2 * (2 * j + 1) / (2 * j));
  }
  for (int k = 0; k < order; ++k) {
    table[(k + 1) * size + m] =
        ((2 * k - m) * chi * at(k, m) + k * (k - 1 - m) * at(k - 1, m)) / sin2;
  }

  // chi P_(l-1) = c_l P_l + c_(l-1) P_(l-2).
  const auto c = [m](double l) { return std::sqrt((l * l - m * m) / (4 * l * l - 1)); };
  for (int l = m + 1; l <= highest; ++l) {
    const double above = c(l);
    const double below = c(l - 1);
    for (int k = 0; k <= order; ++k) {
      table[k * size + l] =
          (chi * at(k, l - 1) + k * at(k - 1, l - 1) - below * at(k, l - 2)) / above;
    }
  }
  return table;
}

Quadrature gauss_legendre(int half, bool north_only) {
  // Newton's method doubles the two digits of the first guess with each step.
  constexpr int newton_steps = 5;
  const int n = 2 * half;
  Quadrature rule;
  for (int j = 0; j < (north_only ? half : n); ++j) {
    double chi = std::cos(std::numbers::pi * (j + 0.75) / (n + 0.5));
    double slope = 0;
    for (int step = 0; step < newton_steps; ++step) {
      const std::vector<double> p = legendre_table(chi, 0, n, 1);
      slope = p.back();
      chi -= p[n] / slope;
    }
    rule.nodes.push_back(chi);
    rule.weights.push_back((2 * n + 1) / ((1 - chi * chi) * slope * slope));
  }
  return rule;
}

}  // namespace carillon
