// A numerical solution of a plugin's BackgroundEquations.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "carillon/interface/capabilities.hpp"
#include "discrete/tails.hpp"

namespace carillon {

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
};

/// Rounding keeps the last coefficients from falling below this.
inline constexpr double least_truncation = 1e-13;

/// The size of the last coefficients.
[[nodiscard]] inline double truncation_of(const Background& background) {
  const Tails tail = tails(background.expansion, 0, 1);
  return std::max(tail.radial.size, tail.angular.size);
}

}  // namespace carillon
