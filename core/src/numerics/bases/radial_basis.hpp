// The radial basis: a map from a coordinate z to the height h, polynomials in z, and their points.
//
// The map takes z = 1 to h = 0 and z = -1 to infinity. With y = (1 - z) / 2, the contour's scale L
// and its stretch k,
//
//   h = L sinh(k y / 2) / sinh(k (1 - y) / 2),
//
// which for k = 0 is h = L (1 - z) / (1 + z). It takes h = -L exp(-k / 2) to infinite z, so that a
// singularity there does not slow a series down.
//
// The points lie on Joukowski's aerofoil of thickness c, whose cusp is z = -1:
//
//   z = (w + 1 / w) / 2,   w = c + (1 + c) u,   |u| = 1.
//
// The polynomials are, but for a constant term, Faber's for that curve:
//
//   B_n = (p^n + q^n) / 2,   p = (w - c) / (1 + c),   q = (1 / w - c) / (1 + c).
//
// On it |p| = 1 and |q| <= 1, so they are bounded and nearly orthogonal. They do not depend on the
// number of points, so a series can be cut or padded. For c = 0 the curve is [-1, 1], and both the
// polynomials and the points are Chebyshev's.
#pragma once

#include <span>
#include <vector>

#include "carillon/results/results.hpp"

namespace carillon {

class RadialBasis {
 public:
  explicit RadialBasis(const Contour& contour) : contour_(contour) {}

  [[nodiscard]] const Contour& contour() const { return contour_; }

  [[nodiscard]] Complex height_at(Complex z) const;
  [[nodiscard]] Complex z_at(Complex height) const;

  /// From the horizon outwards, on the two sides of the curve in turn. Point i has |arg u| = pi
  /// (i + 1/2) / count.
  [[nodiscard]] std::vector<Complex> points(int count) const;

  /// d^k B_n / dz^k at z, as entry k * size + n, for n < size and k <= order.
  [[nodiscard]] std::vector<Complex> polynomials(Complex z, int size, int order = 0) const;

  /// The factor of d^k / dz^k in d^a / dh^a, as entry a * (order + 1) + k, for a, k <= order.
  [[nodiscard]] std::vector<Complex> chain_rule(Complex height, int order) const;

  /// The sum of a series at any height.
  [[nodiscard]] Complex sum(std::span<const Complex> coefficients, Complex height) const;

  /// Where p has this value, outside the curve.
  [[nodiscard]] Complex z_of(Complex p) const;

  /// |p|: B_n grows as its n-th power, and so does the error of a series. It is at most 1 within
  /// the curve.
  [[nodiscard]] double growth(Complex height) const;

 private:
  Contour contour_;
};

/// The contour with its outer points moved outwards by `factor`. Near the horizon it stays.
[[nodiscard]] Contour lengthened(const Contour& contour, double factor);

/// The contour with its inner points moved outwards by `factor`. Far away it stays.
[[nodiscard]] Contour widened(const Contour& contour, double factor);

/// The curve down the middle of a loop.
[[nodiscard]] inline Contour thinned(const Contour& contour) {
  return {contour.scale, 0, contour.stretch};
}

[[nodiscard]] double binomial(int n, int k);

}  // namespace carillon
