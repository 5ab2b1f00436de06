#include "newton/mode_step.hpp"

#include <algorithm>
#include <cmath>

namespace carillon {
namespace {

/// The cosine left between a remainder and the range of A. The step errs by its square.
constexpr double orthogonality = 1e-3;

}  // namespace

// Far away the equations hold the fields only loosely, so a normalisation there would let the mode
// itself shrink. An extra power at the horizon makes the series vanish on it.
Pin pin_for(const ModeSystem& system, const Vector& v) {
  const bool vanishes = std::ranges::any_of(system.sector().extra_horizon_powers,
                                            [](int power) { return power > 0; });
  const std::vector<double> table =
      chebyshev_table(vanishes ? 0.5 : 1.0, system.layout().longest_series(), 0);
  const Vector basis = Eigen::Map<const Eigen::VectorXd>(table.data(), std::ssize(table));
  const Series series = std::ranges::max(system.layout().series(), {}, [&](const Series& each) {
    return std::abs(basis.head(each.size).dot(v.segment(each.offset, each.size))) *
           std::pow(0.1, std::abs(each.l - system.sector().l));
  });
  return {series, basis.head(series.size)};
}

// A central difference serves any analytic dependence on omega, and is exact for a quadratic one.
// The step is long because rounding must stay far below c.
Vector frequency_derivative(const ModeSystem& system, Complex omega, const Vector& coefficients) {
  const double h = 2e-3 * std::clamp(std::abs(omega), 1e-3, 1.0);
  return (system.at(omega + h).apply(coefficients) - system.at(omega - h).apply(coefficients)) /
         (2 * h);
}

ModeStepper::ModeStepper(const ModeSystem& system, const Vector& like, LinearSolver method)
    : system_(&system),
      pin_(pin_for(system, like)),
      method_(method),
      projector_(method == LinearSolver::qr ? method : LinearSolver::iterative),
      tangent_(Vector::Zero(like.size())) {}

Vector ModeStepper::relax(const GridOperator& op, Vector& v) {
  const Jacobian jacobian(op, pin_);
  Projection projection = projector_.project(jacobian, op.apply(v), orthogonality);
  v += jacobian.coefficients(projection.step);
  return std::move(projection.remainder);
}

std::optional<ModeStep> ModeStepper::step(const GridOperator& op, Complex omega, Vector& v) {
  const Vector residual = relax(op, v);
  const Jacobian jacobian(op, pin_);
  const Vector b = frequency_derivative(*system_, omega, v);
  const auto [change, c, complete] =
      projector_.project(jacobian, b + op.apply(tangent_), orthogonality);
  if (!complete) {
    return std::nullopt;
  }
  tangent_ += jacobian.coefficients(change);
  // A c this small may be mostly what a shifted factor cannot see.
  constexpr double faintest = 5e-7;
  if (projector_.is_shifted() && c.norm() < faintest) {
    return projector_.give_up_gram() ? step(op, omega, v) : std::nullopt;
  }

  const Complex domega = -c.dot(residual) / c.squaredNorm();
  ModeStep result{domega * tangent_, domega, 1 / c.norm(), residual.norm()};
  if (method_ == LinearSolver::pseudo_inverse) {
    const Jacobian bordered(op, b, pin_);
    const Vector whole = dense_.step(bordered, op.apply(v), 0);
    result.coefficients = bordered.coefficients(whole);
    result.omega = whole[v.size()];
  }

  // Once A has changed by much more than its weakest directions, the old factor is blind to them.
  constexpr double blinding = 30;
  drift_ += std::abs(result.omega) * result.sensitivity;
  if (drift_ > blinding) {
    projector_.drop_factor();
    drift_ = 0;
  }
  return result;
}

}  // namespace carillon
