// Taylor coefficients at t = 0 from the polynomial through a few values near it.
#pragma once

#include <span>
#include <vector>

#include "algebra/algebra.hpp"

namespace carillon {

class Stencil {
 public:
  /// For coefficients up to `order`. The nodes are multiples of `step`, and 0 is not among them.
  Stencil(int order, double step, bool two_sided);

  /// A step at which truncation and rounding balance, if the function changes on a scale of 1.
  [[nodiscard]] static double natural_step(int order);

  [[nodiscard]] const std::vector<double>& nodes() const { return nodes_; }

  /// The coefficient of t^k, from f(t) - f(0) at each node.
  [[nodiscard]] Vector coefficient(int k, std::span<const Vector> changes) const;

  /// The step over the scale on which f changes, as the highest coefficient shows it. That
  /// coefficient is taken to be at least of size 1.
  [[nodiscard]] double coarseness(std::span<const Vector> changes) const;

  /// The factor by which the highest coefficient magnifies rounding in f.
  [[nodiscard]] double magnification() const;

 private:
  int order_;
  std::vector<double> nodes_;
};

}  // namespace carillon
