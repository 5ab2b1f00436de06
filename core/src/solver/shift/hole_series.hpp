// The stationary hole as a power series along a ray, F = F_0 + t F_1 + t^2 F_2 + ...
//
// With J the Jacobian of its equations E at t = 0, each term solves a linear problem:
//
//   J F_k = -[the coefficient of t^k in E(F_0 + ... + t^(k - 1) F_(k - 1), t)].
//
// So the equations are never solved at a finite coupling, where higher derivatives would rule.
#pragma once

#include "shift/ray.hpp"

namespace carillon {

class HoleSeries {
 public:
  /// A `start` in closed form is expanded on `contour`, and from that resolution on. The terms are
  /// resolved to `accuracy`, or for as long as that helps. Throws if the hole does not solve the
  /// field equations up to the ray's order.
  HoleSeries(Ray ray, const Hole& start, const Contour& contour, Resolution resolution,
             double accuracy);

  [[nodiscard]] const Ray& ray() const { return ray_; }
  /// The hole at t = 0, in the ray's model.
  [[nodiscard]] const Hole& centre() const { return centre_; }
  /// Whether that has a closed form, so that the contour is the one asked for.
  [[nodiscard]] bool starts_closed() const { return starts_closed_; }
  /// The sum of the series, which solves the equations up to that order only.
  [[nodiscard]] Hole at(double t) const;

  /// A step for a Stencil, short enough that the hole changes little over it.
  [[nodiscard]] double step() const { return step_; }
  /// The size of the last coefficients of any term.
  [[nodiscard]] double truncation() const { return truncation_; }

 private:
  struct Quality {
    Tails tails;
    /// The share of a source that no term takes up, at the worst order.
    double misfit = 0;
  };

  [[nodiscard]] Background sum(double t) const;
  void require_solution(const BackgroundEquations& equations) const;
  void resolve(const BackgroundEquations& equations, Resolution resolution, double accuracy);
  [[nodiscard]] Quality solve(const BackgroundEquations& equations, Resolution resolution);

  Ray ray_;
  Hole centre_;
  bool starts_closed_ = true;
  /// F_1, F_2 and so on.
  std::vector<Background> terms_;
  double step_;
  double truncation_ = 0;
};

}  // namespace carillon
