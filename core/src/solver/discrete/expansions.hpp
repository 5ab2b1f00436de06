// Arithmetic on spectral expansions, and measures of how well they have converged.
#pragma once

#include <functional>
#include <span>

#include "carillon/results/results.hpp"

namespace carillon {

/// The same functions on the map of another scale, which should lie on or near the same ray.
[[nodiscard]] Expansion rescaled(const Expansion& expansion, Complex scale);

/// Each field times a function of r - r_H, at the same degree.
[[nodiscard]] Expansion multiplied(Expansion expansion,
                                   const std::function<Complex(int field, Complex height)>& factor);

/// a + factor b, on the scale of a.
void accumulate(Expansion& a, Complex factor, const Expansion& b);

/// The sum of conj(a) b over the coefficients, on the scale of a.
[[nodiscard]] Complex inner_product(const Expansion& a, const Expansion& b);

/// The sine of the angle between two expansions: 0 if one is a multiple of the other.
[[nodiscard]] double misalignment(const Expansion& a, const Expansion& b);

/// The norm of the last coefficients in one direction, and the factor by which they fall with each
/// degree or multipole.
struct Tail {
  double size = 0;
  double ratio = 1;
};

struct Tails {
  Tail radial;
  Tail angular;
};

/// Relative to `reference`, or to the whole expansion if that is zero. Multipoles count from l.
[[nodiscard]] Tails tails(const Expansion& expansion, int l, double reference = 0);

/// The expansion with each multipole damped by its distance from l. The outer ones carry the
/// truncation error, so comparisons and estimates look at this.
[[nodiscard]] Expansion centred_on(Expansion expansion, int l, double damping = 0.3);

/// The expansion times ((1 + z) / 2)^3. Far away the fields are mostly gauge, and loosely held.
[[nodiscard]] Expansion near_zone(Expansion expansion);

/// A scale near the expansion's own on which its series fall clearly faster, or else its own.
[[nodiscard]] Complex better_scale(const Expansion& expansion);

/// The squared norm of the series for which `select` holds.
[[nodiscard]] double power_of(const Expansion& expansion,
                              const std::function<bool(const RadialSeries&)>& select);

/// A derivative in r and chi of one field's sum over the bases, at any points.
void sample(const Expansion& expansion, int m, int field, Derivative derivative, const Grid& grid,
            std::span<Complex> values);

}  // namespace carillon
