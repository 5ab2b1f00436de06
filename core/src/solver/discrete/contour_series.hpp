// Fields as series in the radial basis of a contour and in Legendre functions, and their
// arithmetic.
#pragma once

#include <functional>
#include <span>

#include "carillon/results/results.hpp"

namespace carillon {

/// Field k is sum v_kln B_n(z) P_l^|m|(chi), with the polynomials and the map of RadialBasis.
struct ContourSeries {
  Contour contour;
  std::vector<RadialSeries> series;
};

[[nodiscard]] int longest_series(const ContourSeries& fields);

/// The same functions in the basis of another contour, which should lie within or near their own.
[[nodiscard]] ContourSeries moved_to(const ContourSeries& fields, const Contour& contour);

/// To and from the Chebyshev series that callers get and that files hold.
[[nodiscard]] Expansion as_expansion(const ContourSeries& fields);
[[nodiscard]] ContourSeries as_series(const Expansion& expansion);

/// Each field times a function of r - r_H, at the same degree.
[[nodiscard]] ContourSeries multiplied(
    ContourSeries fields, const std::function<Complex(int field, Complex height)>& factor);

/// a + factor b, on the contour of a.
void accumulate(ContourSeries& a, Complex factor, const ContourSeries& b);

/// The sum of conj(a) b over the coefficients, on the contour of a.
[[nodiscard]] Complex inner_product(const ContourSeries& a, const ContourSeries& b);

/// The sine of the angle between two sets of fields: 0 if one is a multiple of the other.
[[nodiscard]] double misalignment(const ContourSeries& a, const ContourSeries& b);

/// The fields with each multipole times damping^|its distance from l|. The outer ones carry the
/// truncation error, so comparisons and estimates look at this.
[[nodiscard]] ContourSeries centred_on(ContourSeries fields, int l, double damping);

/// The fields times ((1 + z) / 2)^3. Far away they are mostly gauge, and loosely held.
[[nodiscard]] ContourSeries near_zone(ContourSeries fields);

/// The squared norm of the series for which `select` holds.
[[nodiscard]] double power_of(const ContourSeries& fields,
                              const std::function<bool(const RadialSeries&)>& select);

/// A derivative in r and chi of one field, at any points.
void sample(const ContourSeries& fields, int m, int field, Derivative derivative, const Grid& grid,
            std::span<Complex> values);

}  // namespace carillon
