#include "spectrum/tiles.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/path.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {
namespace {

/// About the spacing of modes, over which a quadratic model of A(omega) holds.
constexpr double tile_side = 0.3;
/// A side that is a whole number of tiles, but for rounding, gets no further one.
constexpr double rounding_slack = 1e-9;
/// A tile's disc has this multiple of its diagonal, plus this, as radius: neighbours overlap.
constexpr double radius_in_diagonals = 0.55;
constexpr double overlap = 0.03;
/// The centre is off the exact middle, which a user may well have put on a mode or on zero.
constexpr Complex centre_offset{0.011, 0.007};
/// Enough for the most sensitive root that the search can find.
constexpr double hole_accuracy = 1e-8;

/// Static perturbations and gauge transformations solve the equations at omega = 0.
constexpr double zero_frequency = 1e-3;

/// Cuts an interval into equal pieces no longer than a tile; returns their ends.
std::vector<double> cuts(double from, double to) {
  const int count =
      std::max(1, static_cast<int>(std::ceil((to - from) / tile_side - rounding_slack)));
  std::vector<double> ends;
  for (int k = 0; k <= count; ++k) {
    ends.push_back(from + (to - from) * k / count);
  }
  return ends;
}

}  // namespace

std::vector<Tile> cut_into_tiles(const Theory& theory, const SpectrumRequest& request,
                                 const ParameterValues& point, const SolverOptions& options) {
  std::vector<Tile> tiles;
  const double surface_gravity =
      hole_at_origin(theory, origin_of(theory.description(), point), {}).horizon().surface_gravity;
  const std::vector<double> y = cuts(request.lowest.imag(), request.highest.imag());
  const auto add_side = [&](double left, double right) {
    const std::vector<double> x = cuts(left, right);
    const double side = left < 0 ? -1 : 1;
    for (std::size_t j = 0; j + 1 < y.size(); ++j) {
      // A row of tiles shares a contour, and with it a numerical background.
      const double middle = (y[j] + y[j + 1]) / 2;
      const Complex typical(side * std::max(zero_frequency, std::abs(left + right) / 2),
                            y[j] < 0 ? std::min(middle, 0.0) : middle);
      const Hole hole = hole_on_contour(theory, point, route_for(options, typical, surface_gravity),
                                        hole_accuracy, {options.trace, "spectrum"});
      for (std::size_t i = 0; i + 1 < x.size(); ++i) {
        const Complex diagonal(x[i + 1] - x[i], y[j + 1] - y[j]);
        const Complex centre = Complex(x[i], y[j]) + diagonal / 2.0 +
                               Complex(side * centre_offset.real(), centre_offset.imag());
        tiles.push_back({centre, radius_in_diagonals * std::abs(diagonal) + overlap, hole});
      }
    }
  };
  // The contour turns with the sign of Re omega, so no tile may straddle the imaginary axis.
  const double left = request.lowest.real();
  const double right = request.highest.real();
  if (left < 0) {
    add_side(left, std::min(right, 0.0));
  }
  if (right > 0 || left >= 0) {
    add_side(std::max(left, 0.0), right);
  }
  return tiles;
}

bool is_wanted(const SpectrumRequest& request, const Tile& tile, Complex omega, double margin) {
  // Below the real axis, a root across the imaginary axis from its contour is on another sheet.
  const bool right_sheet =
      omega.imag() > 0 || omega.real() * std::copysign(1.0, tile.centre.real()) > -margin;
  return right_sheet && std::abs(omega) > zero_frequency &&
         omega.real() >= request.lowest.real() - margin &&
         omega.real() <= request.highest.real() + margin &&
         omega.imag() >= request.lowest.imag() - margin &&
         omega.imag() <= request.highest.imag() + margin;
}

}  // namespace carillon
