#include "newton/mode_newton.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace carillon {
namespace {

/// Newton's next step corrects what an inexact one leaves, unless omega is very sensitive to it.
double step_accuracy(double sensitivity) { return std::max(0.03 / std::max(sensitivity, 30.0), 1e-9); }

/// The series that is largest at the horizon, among the central multipoles. Far away the equations
/// hold the fields only loosely, so a normalisation there would let the mode itself shrink.
Series series_to_pin(const ModeSystem& system, const Vector& v) {
  return std::ranges::max(system.layout().series(), {}, [&](const Series& series) {
    return std::abs(v.segment(series.offset, series.size).sum()) *
           std::pow(0.1, std::abs(series.l - system.sector().l));
  });
}

/// Radial truncation leaves a residual that oscillates from point to point; angular truncation
/// leaves one that is smooth in radius.
double radial_share(const Collocation& collocation, const Vector& residual) {
  const int points = collocation.radial_points();
  const Eigen::Map<const Matrix> lines(residual.data(), points, residual.size() / points);
  double power = 0;
  for (int n = points - std::max(3, points / 5); n < points; ++n) {
    Eigen::VectorXd wave(points);
    for (int i = 0; i < points; ++i) {
      wave[i] = std::cos(n * std::acos(collocation.z[i]));
    }
    power += wave.normalized().transpose().lazyProduct(lines).squaredNorm();
  }
  return power > 0 ? std::min(1.0, power / residual.squaredNorm()) : 1;
}

}  // namespace

// A central difference serves any analytic dependence on omega, and is exact for a quadratic one.
// The step is long because rounding must stay far below the part of A'v that decides omega, which
// for overtones is a millionth of it.
Vector frequency_derivative(const ModeSystem& system, Complex omega, const Vector& coefficients) {
  const double h = 2e-3 * std::clamp(std::abs(omega), 1e-3, 1.0);
  return (system.at(omega + h).apply(coefficients) - system.at(omega - h).apply(coefficients)) /
         (2 * h);
}

NewtonResult solve_by_newton(const ModeSystem& system, const Eigenpair& start,
                             const NewtonOptions& options) {
  NewtonResult result;
  result.omega = start.omega;
  result.record.resolution = system.resolution();
  Vector v = system.layout().pack(start.expansion, system.scale()).normalized();
  const Series pinned = series_to_pin(system, v);
  LeastSquares least_squares(options.method);

  double previous = std::numeric_limits<double>::infinity();
  for (int count = 0;; ++count) {
    const GridOperator op = system.at(result.omega);
    const Vector residual = op.apply(v);
    result.residual = residual.norm() / v.norm();
    result.record.rows = op.rows();
    result.record.omegas.push_back(result.omega);
    result.record.residuals.push_back(result.residual);
    if (result.converged || count == options.most_steps || !std::isfinite(result.residual) ||
        std::abs(result.omega - start.omega) > options.reach) {
      result.radial_share = radial_share(op.collocation(), residual);
      break;
    }

    const Jacobian jacobian(op, frequency_derivative(system, result.omega, v), pinned);
    const Vector step = least_squares.step(jacobian, residual, step_accuracy(result.sensitivity));
    if (!step.allFinite()) {
      break;
    }
    v += jacobian.coefficients(step);
    result.omega += step[v.size()];
    result.sensitivity = least_squares.last_unknown_sensitivity();

    // The part of the residual that this step removed bounds what it could do to omega.
    const double moved = result.sensitivity * jacobian.apply(step).norm();
    const double contraction = moved / previous;
    if (getenv("TRACE2")) { fprintf(stderr, "      res %.1e moved %.1e dw %.1e dv %.1e |v| %.2f pin %d:", result.residual, moved, std::abs(step[v.size()]), step.norm(), v.norm(), pinned.field); for (auto& s : system.layout().series()) fprintf(stderr, " %d%d:%.0e", s.field + 1, s.l, v.segment(s.offset, s.size).norm()); fprintf(stderr, "\n"); }
    const bool settled = count > 0 && contraction < 0.5 && moved * contraction < options.precision;
    constexpr double rounding_level = 1e-9;
    const bool at_rounding = contraction > 0.5 && moved < rounding_level * result.sensitivity &&
                             step.norm() < 1e-2;
    result.unrest = settled ? moved * contraction : std::abs(step[v.size()]);
    result.converged = settled || at_rounding || moved < options.precision;
    previous = moved;
  }
  result.converged = result.converged && std::isfinite(result.residual) &&
                     std::abs(result.omega - start.omega) <= options.reach;
  result.expansion = system.layout().unpack(v.normalized(), system.scale());
  result.record.unknowns = static_cast<int>(v.size());
  result.record.rank_deficit = least_squares.rank_deficit();
  return result;
}

Expansion best_vector_at(const ModeSystem& system, Complex omega, const Expansion& like,
                         LinearSolver method) {
  Vector v = system.layout().pack(like, system.scale());
  const GridOperator op = system.at(omega);
  const Jacobian jacobian(op, Matrix(op.rows(), 0), series_to_pin(system, v));
  constexpr double accuracy = 1e-8;
  v += jacobian.coefficients(LeastSquares(method).step(jacobian, op.apply(v), accuracy));
  return system.layout().unpack(v.normalized(), system.scale());
}

}  // namespace carillon
