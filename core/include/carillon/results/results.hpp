// What the solver returns. Frequencies are M omega, for exp(-i omega t + i m phi).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "carillon/interface/grid.hpp"
#include "carillon/results/mode_kind.hpp"

namespace carillon {

enum class Status {
  converged,   ///< The error is within the tolerance.
  inaccurate,  ///< The right mode, with an honest error above the tolerance.
  failed,      ///< No value; the message says why.
};

struct Resolution {
  int radial_degree = 0;
  int angular_width = 0;

  friend bool operator==(const Resolution&, const Resolution&) = default;
};

/// The Chebyshev coefficients of one multipole of one field.
struct RadialSeries {
  int field = 0;
  int l = 0;
  std::vector<Complex> coefficients;
};

/// Field k is A_k(r) sum v_kln T_n(z) P_l^|m|(chi), with r = r_H + scale (1 - z) / (1 + z) and
/// Legendre functions of unit norm on [-1, 1], without the Condon-Shortley sign.
struct Expansion {
  Complex scale;
  std::vector<RadialSeries> series;
};

/// The curve in complex r on which the equations are solved, from the horizon to infinity.
struct Contour {
  /// L: the curve passes through r - r_H = L, with half its points on either side.
  Complex scale;
  /// Zero for a curve that ends at the horizon. Otherwise it is a loop around it, and this thick.
  double thickness = 0;
  /// k: zero for the map of an Expansion. Otherwise the points are spread evenly in log(r - r_H),
  /// from L exp(-k / 2) to L exp(k / 2).
  Complex stretch{};

  friend bool operator==(const Contour&, const Contour&) = default;
};

/// One Newton solve, at one resolution.
struct SolveRecord {
  Resolution resolution;
  int unknowns = 0;
  int rows = 0;
  /// The first iterate, then one entry after each step.
  std::vector<Complex> omegas;
  std::vector<double> residuals;
  /// Unknowns minus the numerical rank of the Jacobian; only the pseudo-inverse measures it.
  std::optional<int> rank_deficit;
};

/// d omega / d zeta at zeta = 0, where zeta = (parameter - origin)^leading_power.
struct Shift {
  Complex value;
  double error = 0;
};

struct ModeResult {
  Status status = Status::failed;
  Complex omega;
  double error = 0;
  /// Why the row is not converged, and any warning.
  std::string message;
  std::optional<Shift> shift;
  Expansion expansion;
  /// The solves at this point, from coarse to fine. `omega` and `expansion` are the last one's.
  std::vector<SolveRecord> solves;
  /// Where the last solve was made; `expansion` is its result, expanded anew. Unset in rows of
  /// release 1, which were solved on the ray of `expansion` itself.
  std::optional<Contour> contour{};
  /// Of Im omega alone, where that is known better than `error` says.
  std::optional<double> im_error{};
  /// Whether the row was interpolated between solved ones. It then has the contour and the
  /// resolution of a neighbour, and one entry in `solves`, with no steps and a residual of NaN.
  bool interpolated = false;
};

/// A mode found with no label: only continuation from the origin can give one.
struct SpectrumRoot {
  Status status = Status::failed;
  Complex omega;
  double error = 0;
  /// The family and multipole that carry the mode when it is followed to a hole at rest.
  std::string leading_family;
  int leading_l = 0;
  ModeKind kind = ModeKind::quasinormal;
  /// As in ModeResult.
  std::optional<double> im_error{};

  [[nodiscard]] bool unstable() const { return omega.imag() > im_error.value_or(error); }
};

struct SpectrumResult {
  /// Failed if the search could not run; inaccurate if a root is, or if the list may be short.
  Status status = Status::failed;
  std::string message;
  /// The least damped first.
  std::vector<SpectrumRoot> roots;
  /// The parts of the rectangle that were not covered, in words.
  std::vector<std::string> left_out{};
};

struct BackgroundResult {
  Status status = Status::failed;
  /// Named by Description::quantities.
  std::vector<double> quantities;
  /// An estimate of the largest error of a quantity.
  double error = 0;
  /// The largest scaled residual of the field equations between the grid points.
  double residual = 0;
  std::string message;
};

}  // namespace carillon
