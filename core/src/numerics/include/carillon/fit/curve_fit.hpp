// A least-squares Chebyshev series for a complex function of one parameter p, in the variable
//
//   u(p) = (p - lower_edge)^power - (upper_edge - p)^power.
//
// The edges are those of the parameter's declared range. A hole tends to turn extremal there, and
// its frequencies then go as a root of the distance, which a polynomial in p itself cannot follow.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "carillon/interface/description.hpp"
#include "carillon/interface/grid.hpp"

namespace carillon {

struct FitSample {
  double parameter = 0;
  Complex value;
  double error = 0;
};

struct CurveFit {
  /// The first and last sample. The fit says nothing outside them.
  double from = 0;
  double to = 0;
  double lower_edge = 0;
  double upper_edge = 0;
  double power = 1;
  /// Of T_k(x), where x is linear in u and runs from -1 at `from` to 1 at `to`.
  std::vector<Complex> coefficients{};

  /// The worst miss at a sample by the fit to all the others.
  double left_out_error = 0;
  /// An estimate for the whole range: the above or, if larger, the most that the curve moves
  /// anywhere when one sample is left out; plus the largest error of a sample.
  double error = 0;

  [[nodiscard]] double x(double parameter) const;
  [[nodiscard]] Complex operator()(double parameter) const;
};

/// Chooses the power, and the degree unless it is given, for a small `error`. The samples are
/// finite, ascending and within `range`. Throws std::invalid_argument if they are too few.
[[nodiscard]] CurveFit fit_curve(std::span<const FitSample> samples, const Range& range,
                                 std::optional<int> degree = {});

}  // namespace carillon
