#include "newton/mode_step.hpp"

#include <algorithm>
#include <cmath>

namespace carillon {
namespace {

/// The cosine left between a remainder and the range of A. The step errs by its square.
constexpr double orthogonality = 1e-3;

/// The series that is largest at the horizon, among the central multipoles. Far away the equations
/// hold the fields only loosely, so a normalisation there would let the mode itself shrink.
Series series_to_pin(const ModeSystem& system, const Vector& v) {
  return std::ranges::max(system.layout().series(), {}, [&](const Series& series) {
    return std::abs(v.segment(series.offset, series.size).sum()) *
           std::pow(0.1, std::abs(series.l - system.sector().l));
  });
}

}  // namespace

// A central difference serves any analytic dependence on omega, and is exact for a quadratic one.
// The step is long because rounding must stay far below c.
Vector frequency_derivative(const ModeSystem& system, Complex omega, const Vector& coefficients) {
  const double h = 2e-3 * std::clamp(std::abs(omega), 1e-3, 1.0);
  return (system.at(omega + h).apply(coefficients) - system.at(omega - h).apply(coefficients)) /
         (2 * h);
}

ModeStepper::ModeStepper(const ModeSystem& system, const Vector& like, LinearSolver method)
    : system_(&system),
      pinned_(series_to_pin(system, like)),
      method_(method),
      projector_(method),
      tangent_(Vector::Zero(like.size())) {}

Vector ModeStepper::relax(const GridOperator& op, Vector& v) {
  const Jacobian jacobian(op, pinned_);
  Projection projection = projector_.project(jacobian, op.apply(v), orthogonality);
  v += jacobian.coefficients(projection.step);
  return std::move(projection.remainder);
}

ModeStep ModeStepper::step(const GridOperator& op, Complex omega, const Vector& v,
                           const Vector& residual) {
  const Jacobian jacobian(op, pinned_);
  const Vector b = frequency_derivative(*system_, omega, v);
  const auto [change, c] = projector_.project(jacobian, b + op.apply(tangent_), orthogonality);
  tangent_ += jacobian.coefficients(change);

  if (method_ == LinearSolver::pseudo_inverse) {
    const Jacobian bordered(op, b, pinned_);
    const Vector step = dense_.step(bordered, op.apply(v), 0);
    return {bordered.coefficients(step), step[v.size()], 1 / c.norm()};
  }
  const Complex domega = -c.dot(residual) / c.squaredNorm();
  return {domega * tangent_, domega, 1 / c.norm()};
}

}  // namespace carillon
