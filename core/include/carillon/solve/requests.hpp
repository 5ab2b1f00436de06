// What a caller asks of the solver.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "carillon/interface/description.hpp"
#include "carillon/interface/grid.hpp"
#include "carillon/results/mode_kind.hpp"
#include "carillon/solve/trace.hpp"

namespace carillon {

struct ModeLabel {
  int l = 0;
  int m = 0;
  int n = 0;
  std::string family;
  ModeKind kind = ModeKind::quasinormal;

  friend bool operator==(const ModeLabel&, const ModeLabel&) = default;
};

struct ModeRequest {
  ModeLabel label;
  /// The expected frequency at the first point of the grid. The label is still carried from the
  /// origin, and the row's message says so if Newton's method takes the guess to another mode.
  std::optional<Complex> guess;
};

/// How the Moore-Penrose step is computed.
enum class LinearSolver {
  iterative,       ///< Matrix-free least squares, preconditioned by a Cholesky factor.
  qr,              ///< Dense Householder QR.
  pseudo_inverse,  ///< Dense and rank-revealing, as in the METRICS paper.
};

struct SolverOptions {
  /// On |omega|, absolute.
  double tolerance = 1e-8;
  /// The highest Chebyshev degree. Unset, it follows from the tolerance.
  std::optional<int> radial_degree;
  /// The basis holds the multipoles within this distance of l. Unset, likewise.
  std::optional<int> angular_width;
  /// |L| and arg L, in degrees, of the radial map r = r_H + L (1 - z) / (1 + z).
  std::optional<double> radial_scale;
  std::optional<double> contour_angle;
  LinearSolver linear_solver = LinearSolver::iterative;
  bool parity_split = true;
  /// Added to the exponents of the asymptotic factors: one number for all fields, or one for each.
  std::vector<int> extra_horizon_powers;
  std::vector<int> extra_infinity_powers;
  /// If set, it hears of every solve. It changes no result.
  Trace trace{};
  /// Whether a long sweep is solved at some of its points only, and interpolated between them.
  bool interpolate = true;
  /// Multiplies the arithmetic that one row may take before the solver gives up on it.
  double effort = 1;
};

struct ShiftRequest {
  /// An index into Description::parameters.
  std::size_t parameter = 0;
  double tolerance = 1e-5;
};

struct SpectrumRequest {
  int m = 0;
  /// Opposite corners of the rectangle searched.
  Complex lowest;
  Complex highest;
  /// Empty for every family.
  std::vector<std::string> families;
  /// The highest multipole that may lead a mode. Unset, it follows from the rectangle.
  std::optional<int> highest_l;
};

/// The most that the solver takes on; more is refused.
namespace limits {
inline constexpr int l = 40;
inline constexpr int n = 20;
inline constexpr int radial_degree = 160;
inline constexpr int angular_width = 80;
inline constexpr int extra_power = 10;
/// Unknowns of one discrete system. Its dense factor takes 16 bytes times their square.
inline constexpr int unknowns = 12000;
}  // namespace limits

}  // namespace carillon
