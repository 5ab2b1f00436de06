// A numerical solution of a plugin's BackgroundEquations.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "carillon/interface/capabilities.hpp"
#include "discrete/tails.hpp"

namespace carillon {

/// One series keeps its value on the horizon, and a parameter is solved for in its place.
struct HeldSeries {
  int field = 0;
  int l = 0;
  std::size_t parameter = 0;
  /// Of the parameter. Its imaginary part is as small as the truncation.
  Complex value;
  /// Whether the series' value is then moved until the parameter is the one asked for. Near a
  /// branch point plain least squares would shrink the hair instead, since that lowers the
  /// residual.
  bool meets_parameter = false;
};

/// The functions are sums of B_n(z) P_l(chi), on a contour in complex r like the modes'.
struct Background final : BackgroundSolution {
  [[nodiscard]] Complex constant(int index) const override { return constants.at(index); }
  void sample(int function, Derivative derivative, const Grid& grid,
              std::span<Complex> values) const override {
    carillon::sample(expansion, 0, function, derivative, grid, values);
  }

  /// One for each RadialSeries::field.
  std::vector<std::string> function_names;
  ContourSeries expansion;
  std::vector<Complex> constants;
  /// The plugin's guesses for the constants, to carry the difference to a neighbouring point.
  std::vector<double> guessed_constants;
  Resolution resolution;
  std::optional<HeldSeries> held;
};

/// Rounding keeps the last coefficients from falling below this.
inline constexpr double least_truncation = 1e-13;

/// The size of the last coefficients.
[[nodiscard]] inline double truncation_of(const Background& background) {
  const Tails tail = tails(background.expansion, 0, 1);
  return std::max(tail.radial.size, tail.angular.size);
}

}  // namespace carillon
