// Limits at the horizon and at infinity, and means over the sphere, as weighted sums.
#pragma once

#include <vector>

#include "tape/program.hpp"

namespace carillon::sdk {

/// Nodes, and weights that sum to one.
template <class Point>
struct Rule {
  std::vector<Point> nodes;
  std::vector<double> weights;
};

/// The value at the horizon, as the mean over a small circle around it in complex r. The
/// coordinates are singular on the horizon itself.
/// A cosmological horizon lies at another `height`.
[[nodiscard]] Rule<Complex> horizon_limit(double height = 0);

/// The value at infinity, by polynomial extrapolation in 1 / (r - r_H).
[[nodiscard]] Rule<Complex> infinity_limit();

/// The mean over -1 < chi < 1, by Fejer's first rule.
[[nodiscard]] Rule<double> sphere_mean(int points);

/// The real part of each output of the program, summed by both rules.
[[nodiscard]] std::vector<double> means(const Program& program, const Bindings& bindings,
                                        const Rule<Complex>& radial, const Rule<double>& angular);

}  // namespace carillon::sdk
